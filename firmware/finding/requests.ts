import type { Text } from '../language/text.ts';
import { notify, type RadioState, refuse } from '../state.ts';
import { type Glance, PROGRESS, type Request, stopSearch } from './search.ts';
import type { Survey } from './survey.ts';

const LATE_MS = 3000;
const HOPELESS_MS = 12_000;
/** A band is called empty only after about four seconds, since its stations may all have been pausing. */
const ROWS_OF_AN_EMPTY_BAND = 36;

export function request(state: RadioState, answer: Request['answer'], needsQuiet = false): RadioState {
  return begin(state, { kind: 'request', answer, needsQuiet });
}

export const glance = (state: RadioState, answer: Glance['answer']): RadioState =>
  begin(state, { kind: 'glance', answer });

function begin(state: RadioState, search: Request | Glance): RadioState {
  const { words, link } = state;
  if (link.state !== 'playing') return refuse(state, words.link.notConnected);
  return notify({ ...state, search }, { ...PROGRESS, text: words.finding.searching, isShown: true });
}

export function fail(state: RadioState, text: Text): RadioState {
  return notify(stopSearch(state), { ...PROGRESS, text, tone: 'rejected', isShown: true });
}

export function answerRequest(
  state: RadioState,
  search: Request,
  survey: Survey | undefined,
  waitedMs: number,
): RadioState {
  const { finding } = state.words;
  const signals = survey?.signals;
  if (signals?.length) return search.answer(stopSearch(state), signals);
  if (signals && (survey?.rows ?? 0) >= ROWS_OF_AN_EMPTY_BAND) return fail(state, finding.none);
  if (waitedMs < (search.isLate ? HOPELESS_MS : LATE_MS)) return state;
  if (search.isLate) return fail(state, signals ? finding.none : finding.noSpectrum);
  return notify({ ...state, search: { ...search, isLate: true } }, { ...PROGRESS, text: finding.late, isShown: true });
}
