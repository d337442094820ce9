// What is said about a bad link, so that the listener knows of it and is not told over and over.

import type { Fault, Link } from '../../client/receiver.ts';
import { sentences, type Text } from '../language/text.ts';
import { notify, type RadioState } from '../state.ts';
import { linkText } from '../voice/answers.ts';

/** Further breaks in a row are summed up in one phrase. */
const MOST_BREAKS_TOLD = 3;
/** Playing for this long ends a row of breaks. */
const STEADY_MS = 30_000;
/** So does being lost for longer than any back-off: that is an outage of its own. */
const OUTAGE_MS = 45_000;
/** With underruns at so many looks in a row, the buffer is not going to adapt. */
const RAGGED_LOOKS = 4;
/** A drop is followed by refusals, time-outs and the like. Only these add anything worth knowing. */
const TELLING_FAULTS: readonly Fault[] = ['full', 'noDevice', 'excessive'];

export interface Trouble {
  /** How often in a row the link has stopped playing. */
  readonly breaks: number;
  /** Since it last played. */
  readonly faults: readonly Fault[];
  /** When it was first seen to be playing, or not playing, as it is now. */
  readonly sinceMs?: number;
  readonly raggedLooks: number;
}

export const NO_TROUBLE: Trouble = { breaks: 0, faults: [], raggedLooks: 0 };

export const isUnsteady = ({ trouble }: RadioState): boolean => trouble.breaks > MOST_BREAKS_TOLD;

/** How long the link has been playing, or not playing, to within a look. */
export const spellMs = ({ trouble, time }: RadioState): number => time.nowMs - (trouble.sinceMs ?? time.nowMs);

const withTrouble = (state: RadioState, changes: Partial<Trouble>): RadioState => ({
  ...state,
  trouble: { ...state.trouble, ...changes },
});

export const alertOfLink = (state: RadioState, text: Text): RadioState =>
  notify(state, { kind: 'news', topic: 'link', text, tone: 'alert', isShown: true });

export const notePlaying = (state: RadioState): RadioState => withTrouble(state, { faults: [], sinceMs: undefined });

/** The source has said so itself. */
export const noteTooSlow = (state: RadioState): RadioState => withTrouble(state, { raggedLooks: RAGGED_LOOKS });

/** `state` has the lost link in it already. */
export function noteLoss(
  state: RadioState,
  { fault, retrying }: Link & { state: 'lost' },
  isBreak: boolean,
): RadioState {
  const { breaks, faults } = state.trouble;
  const noted = withTrouble(state, {
    faults: [...new Set([...faults, fault])],
    ...(isBreak && { breaks: breaks + 1, sinceMs: undefined }),
  });
  const isNews = faults.length === 0 || (TELLING_FAULTS.includes(fault) && !faults.includes(fault));
  if (!retrying || (isNews && !isUnsteady(noted))) return alertOfLink(noted, linkText(noted));
  if (isUnsteady(state) || !isUnsteady(noted)) return noted;
  const { words, server } = state;
  return alertOfLink(noted, sentences(words.trouble.unsteady(server.name), words.link.retrying));
}

/** One look at the link, of which there is one every few seconds. */
export function watchTrouble(before: RadioState, hadUnderrun: boolean): RadioState {
  const isStamped = before.trouble.sinceMs !== undefined;
  const state = isStamped ? before : withTrouble(before, { sinceMs: before.time.nowMs });
  const isPlaying = state.link.state === 'playing';
  if (state.trouble.breaks === 0 || spellMs(state) < (isPlaying ? STEADY_MS : OUTAGE_MS)) {
    return watchSound(state, hadUnderrun);
  }
  const calm = withTrouble(state, { breaks: 0 });
  if (!isUnsteady(state)) return calm;
  if (!isPlaying) return alertOfLink(calm, linkText(calm));
  const text = state.words.link.reconnectedTo(state.server.name);
  return notify(calm, { kind: 'news', topic: 'link', text, tone: 'accepted' });
}

function watchSound(state: RadioState, hadUnderrun: boolean): RadioState {
  const { link, trouble, tuning, words } = state;
  // A slow link may be lost and found many times in one spell.
  if (link.state !== 'playing') return state;
  // A server does not always mark the gaps that its squelch makes.
  const raggedLooks = hadUnderrun && tuning.squelchDb === null ? trouble.raggedLooks + 1 : 0;
  if (raggedLooks === trouble.raggedLooks) return state;
  const noted = withTrouble(state, { raggedLooks });
  if (raggedLooks !== RAGGED_LOOKS) return noted;
  return notify(noted, { kind: 'news', topic: 'speed', text: words.trouble.breakingUp, isShown: true });
}
