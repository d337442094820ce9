import { KEYS, type Key } from '../../hal/board.ts';
import { clauses, sentences, type Text, unshown } from '../language/text.ts';
import type { Sequence } from '../sequence.ts';
import type { Action, RadioState, TurnAction } from '../state.ts';
import { type TextPage, textFocus } from '../text/page.ts';

/** Whatever takes over the tune knob. Each kind is drawn and spoken in one place, so no page can be silent. */
export type Page = (ListPage | ValuePage | QuestionPage | EntryPage | NamePage | TextPage | DescribePage | BusyPage) & {
  /** Marks a page whose end a plugin is waiting for. */
  readonly dialog?: symbol;
};

export interface Item {
  readonly label: Text;
  readonly value?: (state: RadioState) => Text;
  readonly isCurrent?: boolean;
  /** Done when the knob comes to it. */
  readonly visit?: Action;
  readonly choose: Action;
}

/** The items are fixed when the list opens, so nothing moves under the listener's hand. */
export interface ListPage {
  readonly kind: 'list';
  readonly title: Text;
  /** Never empty. */
  readonly items: Sequence<Item>;
  readonly index: number;
}

/** A value that a knob changes. It takes effect as it is turned. */
export interface Adjustment {
  readonly title: Text;
  readonly value: (state: RadioState) => Text;
  readonly fraction: (state: RadioState) => number;
  readonly turn: TurnAction;
}

export interface ValuePage extends Adjustment {
  readonly kind: 'value';
  /** Done when it is left by a press, and not by a hold. */
  readonly done?: Action;
}

/** A press is yes, and anything else is no. */
export interface QuestionPage {
  readonly kind: 'question';
  readonly text: Text;
  readonly yes: Action;
  /**
   * Asked because the knob ran into an edge this way. Turning on is then no answer, and turning back tunes again.
   * 0 is for an offer that came unasked, which must not cost a detent either way.
   */
  readonly direction?: 1 | -1 | 0;
}

/** A frequency being typed: on the keypad, or by turning to each key in `KEYS` and pressing. */
export interface EntryPage {
  readonly kind: 'entry';
  readonly digits: string;
  readonly index: number;
}

/** What the knob offers for a name. Going back from the first reaches the digits. */
export const NAME_KEYS: readonly string[] = ['done', 'delete', 'clear', ...' ABCDEFGHIJKLMNOPQRSTUVWXYZ-/0123456789'];

/** A name being written: by turning to each of `NAME_KEYS` and pressing, or on the keypad. */
export interface NamePage {
  readonly kind: 'name';
  readonly title: Text;
  readonly name: string;
  readonly index: number;
  /** The key that wrote the last sign, which changes it if pressed again. */
  readonly repeats?: Key;
  readonly done: (state: RadioState, name: string) => RadioState;
}

/** Controls tell what they do instead of doing it. */
export interface DescribePage {
  readonly kind: 'describe';
  readonly text: Text;
}

/** Stands while something is being done. A press or a hold leaves it. */
export interface BusyPage {
  readonly kind: 'busy';
  readonly text: Text;
}

export const topPage = (state: RadioState): Page | undefined => state.pages.at(-1);
export const open = (state: RadioState, page: Page): RadioState => ({ ...state, pages: [...state.pages, page] });
export const back: Action = (state) => ({ ...state, pages: state.pages.slice(0, -1) });
export const home: Action = (state) => (state.pages.length > 0 ? { ...state, pages: [] } : state);
export const replaceTop = (state: RadioState, page: Page): RadioState => open(back(state), page);

/** Opens on the current item, if there is one. A long list says which that is, rather than having every item made. */
export function openList(
  state: RadioState,
  title: Text,
  items: Sequence<Item>,
  index = currentIndex(items),
): RadioState {
  return open(state, { kind: 'list', title, items, index: Math.max(0, index) });
}

function currentIndex(items: Sequence<Item>): number {
  return Array.from({ length: items.length }, (_, index) => items.at(index)?.isCurrent).indexOf(true);
}

export function submenu(label: Text, items: readonly Item[]): Item {
  return { label, choose: (state) => openList(state, label, items) };
}

export function adjust(adjustment: Adjustment): Item {
  return {
    label: adjustment.title,
    value: adjustment.value,
    choose: (state) => open(state, { kind: 'value', ...adjustment }),
  };
}

export function titleOf(page: Page, { words }: RadioState): Text | undefined {
  if (page.kind === 'entry') return sentences(words.pages.entryTitle, unshown(words.pages.entryHint));
  if (page.kind === 'name') return sentences(clauses(page.title, words.pages.named(page.name)), words.pages.nameHint);
  if (page.kind === 'text') return words.text.review;
  return page.kind === 'list' || page.kind === 'value' ? page.title : undefined;
}

/** Where the listener is within a page. */
export function focusOf(page: Page, state: RadioState): Text {
  const { pages } = state.words;
  switch (page.kind) {
    case 'list': {
      const item = page.items.at(page.index);
      return clauses(item?.label, item?.value?.(state), item?.isCurrent && pages.current);
    }
    case 'value':
      return page.value(state);
    case 'question':
      return sentences(page.text, pages.answerHint);
    case 'entry':
      return pages.key(KEYS[page.index] ?? 'enter');
    case 'name':
      return pages.nameKey(NAME_KEYS[page.index] ?? 'done', state.settings.spellsPhonetically);
    case 'text':
      return textFocus(state, page);
    case 'describe':
    case 'busy':
      return page.text;
  }
}
