import type { Clock } from '../../hal/board.ts';
import { type Action, notify, type RadioState } from '../state.ts';
import type { Announcement } from '../voice/announcement.ts';

/** What a plugin says this soon after the listener turned to it is the answer, and cuts in. */
const FLOOR_MS = 1000;
/** What comes unasked waits this long after input and speech. */
const QUIET_MS = 2000;

export interface StageOptions {
  readonly clock: Clock;
  readonly currentState: () => RadioState;
  /** For a change that came by itself. */
  readonly dispatch: (action: Action) => void;
  /** For a change that answers the listener. */
  readonly reply: (action: Action) => void;
  readonly quietMs: () => number;
}

/** Where plugins, which are written as calls, meet the firmware, which is written as steps from state to state. */
export class Stage {
  readonly #options: StageOptions;
  #draft: RadioState | undefined;
  #speaker: string | undefined;
  #turnedAtMs = -Infinity;
  #hasAnswered = false;

  constructor(options: StageOptions) {
    this.#options = options;
  }

  get state(): RadioState {
    return this.#draft ?? this.#options.currentState();
  }

  get isQuiet(): boolean {
    return this.#options.quietMs() >= QUIET_MS;
  }

  /** Makes all that a plugin does during `call` part of one gesture's step. */
  during(state: RadioState, name: string, call: () => void): RadioState {
    this.giveFloor(name);
    this.#draft = state;
    try {
      call();
      return this.#draft;
    } finally {
      this.#draft = undefined;
    }
  }

  apply(action: Action): void {
    if (this.#draft) this.#draft = action(this.#draft);
    else this.#options.dispatch(action);
  }

  /** Only for a plugin that has the floor. Its first words cut in, and the rest wait their turn. */
  answer(announcement: Announcement): void {
    const action: Action = (state) => notify(state, announcement);
    const isFirst = !this.#hasAnswered;
    this.#hasAnswered = true;
    if (!isFirst) this.#options.dispatch((state) => notify(state, { ...announcement, kind: 'progress' }));
    else if (this.#draft) this.apply(action);
    else this.#options.reply(action);
  }

  /** Gives the floor back to a plugin that the listener has been waiting for. */
  resume(name: string, action: Action): void {
    this.giveFloor(name);
    this.#options.reply(action);
  }

  giveFloor(name: string | undefined): void {
    this.#speaker = name;
    this.#turnedAtMs = this.#options.clock.nowMs();
    this.#hasAnswered = false;
  }

  hasFloor(name: string): boolean {
    return this.#speaker === name && this.#options.clock.nowMs() - this.#turnedAtMs < FLOOR_MS;
  }
}
