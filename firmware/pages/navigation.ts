import { KEYS } from '../../hal/board.ts';
import { sentences } from '../language/text.ts';
import { notify, type RadioState } from '../state.ts';
import { pressInText, turnInText } from '../text/review.ts';
import { tuneBy } from '../tuning/dial.ts';
import { typeKey } from '../tuning/entry.ts';
import { pressInName } from './naming.ts';
import { back, home, NAME_KEYS, type Page, replaceTop } from './page.ts';

/** Lists wrap round; the first item has its own beep. */
const wrapped = (index: number, length: number): number => ((index % length) + length) % length;

export function turnInPage(state: RadioState, page: Page, detents: number): RadioState {
  switch (page.kind) {
    case 'list': {
      const index = wrapped(page.index + detents, page.items.length);
      const moved = replaceTop(state, { ...page, index });
      return page.items.at(index)?.visit?.(moved) ?? moved;
    }
    case 'entry':
      return replaceTop(state, { ...page, index: wrapped(page.index + detents, KEYS.length) });
    case 'name':
      return replaceTop(state, { ...page, index: wrapped(page.index + detents, NAME_KEYS.length), repeats: undefined });
    case 'text':
      return turnInText(state, page, detents);
    case 'value':
      return page.turn(state, detents);
    case 'question':
      if (page.direction === undefined) return cancel(state);
      return Math.sign(detents) === page.direction ? state : tuneBy(home(state), detents);
    case 'describe':
    case 'busy':
      return state;
  }
}

export function pressInPage(state: RadioState, page: Page): RadioState {
  switch (page.kind) {
    case 'list':
      return page.items.at(page.index)?.choose(state) ?? state;
    case 'entry':
      return typeKey(state, KEYS[page.index] ?? 'enter', page.index);
    case 'name':
      return pressInName(state, page);
    case 'text':
      return pressInText(state, page);
    case 'question':
      return page.yes(home(state));
    case 'value':
      return page.done?.(back(state)) ?? back(state);
    case 'describe':
    case 'busy':
      return back(state);
  }
}

export function holdInPage(state: RadioState, page: Page): RadioState {
  return page.kind === 'question' ? cancel(state) : back(state);
}

function cancel(state: RadioState): RadioState {
  const { words, tuning } = state;
  const text = sentences(words.pages.cancelled, words.frequency(tuning.frequencyHz));
  return notify(home(state), { kind: 'focus', text, tone: 'rejected' });
}
