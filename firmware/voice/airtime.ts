import { Allowance } from '../../dsp/streams/allowance.ts';
import type { Clock } from '../../hal/board.ts';
import type { RadioState } from '../state.ts';
import type { Announcement } from './announcement.ts';

/** The part of all time that a source may keep the voice talking. Each is apart, so that chat cannot hide a lost link. */
export const VOICE_SHARES = { asides: 0.15, link: 0.1, otherNews: 0.05 } as const;
/** So much may be said in a row, after a quiet spell. */
const SAVED_MS = { asides: 6000, link: 30_000, otherNews: 15_000 } as const;
/** Even one that is only a beep interrupts the listener. */
const LEAST_CHARGE_MS = 1000;
/** Morse is so slow that at its true length one piece of news would hold up the next for minutes. */
const MORSE_NEWS_MS = 5000;

type Purse = keyof typeof VOICE_SHARES;

const allowanceFor = (purse: Purse): Allowance => new Allowance(1000 * VOICE_SHARES[purse], SAVED_MS[purse]);

/** Marks the notice that a source's report has left in the state, if it has left one. */
export function fromSource(before: RadioState, after: RadioState): RadioState {
  const { notice } = after;
  return notice && notice !== before.notice ? { ...after, notice: { ...notice, isFromSource: true } } : after;
}

/** Holds what a source causes to be said to a share of the time, however often and at whatever length it reports. */
export class Airtime {
  readonly #clock: Clock;
  readonly #purses = {
    asides: allowanceFor('asides'),
    link: allowanceFor('link'),
    otherNews: allowanceFor('otherNews'),
  };

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  allows(announcement: Announcement): boolean {
    return !this.#purseOf(announcement)?.isOverdrawn(this.#clock.nowMs());
  }

  begin(announcement: Announcement): void {
    this.#purseOf(announcement)?.spend(LEAST_CHARGE_MS, this.#clock.nowMs());
  }

  end(announcement: Announcement, durationMs: number, isMorse: boolean): void {
    const countedMs = isMorse && announcement.kind !== 'aside' ? Math.min(durationMs, MORSE_NEWS_MS) : durationMs;
    this.#purseOf(announcement)?.spend(Math.max(0, countedMs - LEAST_CHARGE_MS), this.#clock.nowMs());
  }

  /** After a gesture the next news may be its outcome, which must not wait. */
  renewNews(): void {
    this.#purses.link.renew();
    this.#purses.otherNews.renew();
  }

  #purseOf({ isFromSource, kind, topic }: Announcement): Allowance | undefined {
    if (!isFromSource) return undefined;
    return this.#purses[kind === 'aside' ? 'asides' : topic === 'link' ? 'link' : 'otherNews'];
  }
}
