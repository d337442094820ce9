import { sentences, type Text } from '../language/text.ts';
import { back, focusOf, open, type Page, titleOf } from '../pages/page.ts';
import { type Action, clamp, notify, type RadioState } from '../state.ts';
import { every } from '../time/time.ts';
import type { Kit, Scale } from './api.ts';
import { checkNumber, checkScale, checkText } from './declaration.ts';
import type { Guest } from './guest.ts';
import { fractionOf, turned, valueText } from './scale.ts';

const WAIT_STEP_MS = 500;
const BUSY_REMINDER_MS = 5000;
/** Of a flood, only the latest wait for the voice. */
const MOST_WAITING_NOTICES = 3;
/** A plugin that goes on at once replaces the radio's own confirmation before it is begun. */
const FOLLOW_UP_MS = 30;

export const acknowledge = (state: RadioState, text: Text): RadioState =>
  notify(state, { kind: 'reply', text, tone: 'accepted', isShown: true, restMs: FOLLOW_UP_MS });

/** Ends a dialog with its answer, and confirms that. */
type Answer<Result> = (state: RadioState, result: Result, text: Text) => RadioState;

interface Dialog {
  readonly page: Page;
  readonly leave: () => void;
  isOpen: boolean;
}

/** One plugin's interface kit. Each dialog is an ordinary page, and is drawn and spoken like any other. */
export class Dialogs implements Kit {
  readonly #guest: Guest;
  readonly #dialogs = new Map<symbol, Dialog>();
  #noticeCount = 0;
  #isWaiting = false;

  constructor(guest: Guest) {
    this.#guest = guest;
  }

  notice(unchecked: Text): void {
    const { stage, name } = this.#guest;
    const text = checkText(unchecked);
    const topic = `${name} ${this.#noticeCount++ % MOST_WAITING_NOTICES}`;
    if (stage.hasFloor(name)) stage.answer({ kind: 'reply', text, isShown: true });
    else stage.apply((state) => notify(state, { kind: 'news', topic, text, isShown: true }));
  }

  async ask(question: Text): Promise<boolean> {
    const text = checkText(question);
    // One that comes unasked must not cost a detent.
    const direction = this.#guest.stage.hasFloor(this.#guest.name) ? undefined : 0;
    const yes = await this.#hold<true>((answer) => ({
      kind: 'question',
      text,
      direction,
      yes: (state) => answer(state, true, state.words.plugins.yes),
    }));
    return yes ?? false;
  }

  choose(title: Text, choices: readonly Text[]): Promise<number | undefined> {
    if (choices.length === 0) throw new RangeError('There is nothing to choose from');
    const labels = choices.map(checkText);
    return this.#hold<number>((answer) => ({
      kind: 'list',
      title: checkText(title),
      items: labels.map((label, index) => ({ label, choose: (state) => answer(back(state), index, label) })),
      index: 0,
    }));
  }

  number(title: Text, scale: Scale, start: number): Promise<number | undefined> {
    checkScale(scale);
    let value = clamp(checkNumber(start), scale.least, scale.most);
    const text = (): Text => this.#guest.words(() => valueText(scale, value));
    return this.#hold<number>((answer) => ({
      kind: 'value',
      title: checkText(title),
      value: text,
      fraction: () => fractionOf(scale, value),
      turn(state, detents): RadioState {
        const before = value;
        value = turned(scale, value, detents);
        return notify(state, { kind: 'focus', text: text(), tone: value === before ? 'limit' : undefined });
      },
      done: (state) => answer(state, value, text()),
    }));
  }

  async busy<Result>(text: Text, work: Promise<Result>): Promise<Result> {
    const { stage, clock, name } = this.#guest;
    const id = this.#add({ kind: 'busy', text: checkText(text) }, () => {});
    const isShowing = (): boolean => stage.state.pages.at(-1)?.dialog === id;
    const stopReminding = every(clock, BUSY_REMINDER_MS, () => {
      if (isShowing())
        stage.apply((state) =>
          notify(state, { kind: 'progress', topic: 'busy', text: state.words.plugins.stillBusy, tone: 'tick' }),
        );
    });
    try {
      return await work;
    } finally {
      stopReminding();
      this.#dialogs.delete(id);
      const wasShowing = isShowing();
      stage.apply(without([id]));
      if (wasShowing) stage.resume(name, (state) => acknowledge(state, state.words.plugins.done));
    }
  }

  /** A page can be left in many ways, and each of them ends its dialog. */
  follow({ pages }: RadioState): void {
    for (const [id, { isOpen, leave }] of this.#dialogs) {
      if (!isOpen || pages.some(({ dialog }) => dialog === id)) continue;
      this.#dialogs.delete(id);
      leave();
    }
  }

  /** Their promises are left unsettled, so that no more of the plugin runs. */
  closeAll(): void {
    this.#guest.stage.apply(without([...this.#dialogs.keys()]));
    this.#dialogs.clear();
  }

  #hold<Result>(pageFor: (answer: Answer<Result>) => Page): Promise<Result | undefined> {
    let settle: (result?: Result) => void;
    const answered = new Promise<Result | undefined>((resolve) => {
      settle = resolve;
    });
    const page = pageFor((state, result, text) => {
      this.#guest.stage.giveFloor(this.#guest.name);
      settle(result);
      return acknowledge(state, text);
    });
    this.#add(page, () => settle());
    return answered;
  }

  #add(page: Page, leave: () => void): symbol {
    const { stage, name } = this.#guest;
    const id = Symbol();
    const dialog = { page: { ...page, dialog: id }, leave, isOpen: false };
    this.#dialogs.set(id, dialog);
    if (stage.hasFloor(name)) stage.answer({ kind: 'focus', text: this.#open(dialog) });
    else if (!this.#isWaiting) this.#openWhenFree();
    return id;
  }

  /** Gives the words that introduce it. */
  #open(dialog: Dialog): Text {
    const { stage } = this.#guest;
    stage.apply((state) => {
      dialog.isOpen = true;
      return open(state, dialog.page);
    });
    return sentences(titleOf(dialog.page, stage.state), focusOf(dialog.page, stage.state));
  }

  #openWhenFree(): void {
    const { stage, clock } = this.#guest;
    const dialog = [...this.#dialogs.values()].find(({ isOpen }) => !isOpen);
    this.#isWaiting = dialog !== undefined;
    if (!dialog) return;
    const { pages, isLocked, isAsleep } = stage.state;
    if (stage.isQuiet && pages.length === 0 && !isLocked && !isAsleep) {
      const text = this.#open(dialog);
      stage.apply((state) => notify(state, { kind: 'progress', text, tone: 'first' }));
    }
    clock.after(WAIT_STEP_MS, () => this.#openWhenFree());
  }
}

function without(ids: readonly symbol[]): Action {
  return (state) => {
    const pages = state.pages.filter(({ dialog }) => !dialog || !ids.includes(dialog));
    return pages.length === state.pages.length ? state : { ...state, pages };
  };
}
