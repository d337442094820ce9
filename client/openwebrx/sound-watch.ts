import { type Clock, SilenceWatch } from '../link/timers.ts';

const SILENCE_LIMIT_MS = 6000;
/** A small server takes its time to start a demodulator. */
const START_LIMIT_MS = 20_000;

/** Notices a demodulator that has died on a server which still sends its spectrum. */
export class SoundWatch {
  readonly #watch: SilenceWatch;
  #silentMs = 0;
  #limitMs = START_LIMIT_MS;

  constructor(clock: Clock) {
    this.#watch = new SilenceWatch(clock, (silentMs) => {
      this.#silentMs = silentMs;
    });
  }

  get isOverdue(): boolean {
    return this.#silentMs > this.#limitMs;
  }

  heard(): void {
    this.#restart(SILENCE_LIMIT_MS);
  }

  /** No sound is due just now. */
  excuse(): void {
    this.#restart(START_LIMIT_MS);
  }

  #restart(limitMs: number): void {
    this.#watch.heard();
    this.#silentMs = 0;
    this.#limitMs = limitMs;
  }
}
