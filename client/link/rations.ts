import { Allowance } from '../../dsp/streams/allowance.ts';
import type { Clock } from './timers.ts';

/** How much one connection may bring in a second. */
export const RATIONS = {
  messages: 5000,
  textBytes: 1_000_000,
  /** Messages that change the stream or what is offered, each of which is much work. */
  changes: 50,
  /** Of audio or IQ, however few bytes it was packed in. */
  soundMs: 10_000,
} as const;

/** A ration that is not used is saved for this long, so that the backlog of a stall gets through. */
const SAVED_SECONDS = 10;

type Kind = keyof typeof RATIONS;

/** Keeps a server from giving the radio more work than it can do while the knobs still answer. */
export class Rations {
  readonly #clock: Clock;
  readonly #allowances = new Map<Kind, Allowance>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Gives false when that is more than is left. */
  spend(kind: Kind, amount = 1): boolean {
    const allowance = this.#allowances.get(kind) ?? new Allowance(RATIONS[kind], SAVED_SECONDS * RATIONS[kind]);
    const nowMs = this.#clock.nowMs();
    this.#allowances.set(kind, allowance);
    allowance.spend(amount, nowMs);
    return !allowance.isOverdrawn(nowMs);
  }
}
