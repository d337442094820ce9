// A hand that works the panel at random. Blind chance would hardly ever get past the main menu, so it also runs errands:
// it picks an item that it has seldom chosen, and goes there by the knob.
import { BUTTONS, KEYS, KNOBS } from '../../hal/board.ts';
import { isInMenu, keyInFocus, mapMenu } from './menu-map.ts';

export const PRESS_MS = 20;
export const HOLD_MS = 620;
export const LONG_HOLD_MS = 3020;
const FREQUENCIES = ['7074', '7.18', '14200', '145.51', '98.5', '3700', '433.55', '0', '1053', '99999999999', '1.2.3'];

/** What the panel sends for a move, as pairs of an input and the time until the next. */
export function inputsOf({ type, control, direction, key, downMs, restMs }) {
  if (type === 'key') return [[{ type, key }, restMs]];
  if (type === 'turn') return [[{ type: 'detent', control, direction }, restMs]];
  return [
    [{ type: 'down', control }, downMs],
    [{ type: 'up', control }, restMs],
  ];
}

/** Moves are `{ type: 'turn', control, direction }`, `{ type: 'push', control, downMs }` or `{ type: 'key', key }`. */
export class Hand {
  #dice;
  #currentState;
  #isOneKnob;
  #chosen;
  #ways = new Map();
  #mappedFrom = [];

  /** `chosen` counts how often each item of the menu has been chosen, by this hand and earlier ones. */
  constructor(dice, currentState, { isOneKnob = false, chosen = new Map() } = {}) {
    this.#dice = dice;
    this.#currentState = currentState;
    this.#isOneKnob = isOneKnob;
    this.#chosen = chosen;
  }

  /** Each comes with `restMs`, the pause after it. The state must have followed one before the next is asked for. */
  *moves() {
    for (;;) {
      const whim = this.#dice.weighted([
        [30, this.#runErrand],
        [25, this.#turn],
        [30, this.#push],
        [this.#isOneKnob ? 0 : 6, this.#type],
      ]);
      for (const move of whim.call(this)) {
        const key = move.control === 'tune' && move.downMs === PRESS_MS && keyInFocus(this.#currentState());
        if (key) this.#chosen.set(key, (this.#chosen.get(key) ?? 0) + 1);
        yield move;
      }
    }
  }

  #rest() {
    return this.#dice.weighted([
      [5, 0],
      [3, 60],
      [2, 400],
    ]);
  }

  #tuneKnob(downMs) {
    return { type: 'push', control: 'tune', downMs, restMs: this.#rest() };
  }

  *#turn() {
    const dice = this.#dice;
    const control = this.#isOneKnob || dice.chance(0.8) ? 'tune' : 'volume';
    const direction = dice.pick([1, -1]);
    const gapMs = dice.pick([5, 20, 60]);
    for (let left = dice.pick([1, 1, 2, 4, 12]); left > 0; left--) {
      yield { type: 'turn', control, direction, restMs: left > 1 ? gapMs : this.#rest() };
    }
  }

  *#push() {
    const dice = this.#dice;
    const control = this.#isOneKnob || dice.chance(0.4) ? 'tune' : dice.pick([...KNOBS, ...BUTTONS]);
    const downMs = dice.weighted([
      [75, PRESS_MS],
      [23, HOLD_MS],
      [2, LONG_HOLD_MS],
    ]);
    yield { type: 'push', control, downMs, restMs: this.#rest() };
  }

  *#type() {
    const dice = this.#dice;
    const keys = dice.chance(0.5) ? [...dice.pick(FREQUENCIES), 'enter'] : [dice.pick(KEYS)];
    for (const key of keys) yield { type: 'key', key, restMs: this.#rest() };
  }

  /** It gives up when the radio is not where it should be, since a server's event may have come between. */
  *#runErrand() {
    const state = this.#currentState;
    for (let tries = 0; tries < 8 && !(isInMenu(state()) && state().pages.length === 1); tries++) {
      const isUnlocking = state().isLocked && state().pages.length > 0;
      yield this.#tuneKnob(isUnlocking ? PRESS_MS : HOLD_MS);
    }
    for (const [depth, index] of this.#leastTroddenWay().entries()) {
      for (;;) {
        const page = state().pages[depth];
        if (state().pages.length !== depth + 1 || page.kind !== 'list' || index >= page.items.length) return;
        if (page.index === index) break;
        const ahead = (index - page.index + page.items.length) % page.items.length;
        // Too slow to count as a spin, which would overshoot in a long list.
        yield { type: 'turn', control: 'tune', direction: 2 * ahead > page.items.length ? -1 : 1, restMs: 50 };
      }
      yield this.#tuneKnob(PRESS_MS);
    }
    if (state().pages.at(-1)?.kind === 'question' && this.#dice.chance(0.7)) yield this.#tuneKnob(PRESS_MS);
  }

  #leastTroddenWay() {
    const state = this.#currentState();
    // Mapping takes as long as many gestures, so it is done again only when the lists have probably changed.
    const from = [state.visitId, state.link.state, state.memories?.length, state.tape.recordings?.length];
    if (from.some((part, n) => part !== this.#mappedFrom[n])) this.#ways = mapMenu(state);
    this.#mappedFrom = from;
    const ways = [...this.#ways].map(([key, way]) => [1 / (1 + (this.#chosen.get(key) ?? 0)) ** 3, way]);
    return this.#dice.weighted(ways);
  }
}
