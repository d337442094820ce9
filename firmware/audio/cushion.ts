const LEAST_MS = 40;
const MOST_MS = 360;
const GROWTH_MS = 40;
/** A frame may be held back for its stragglers, and a source of long frames is slow to answer anyway. */
const MOST_FOR_BURSTS_MS = 160;
/** A link is trusted again when it has not needed a third of the cushion for this long. */
const CALM_MS = 180_000;
/** It then wins back one underrun's growth in about three minutes. */
const DECAY = 1 / 5000;

/** How much audio to keep in hand for lateness that has not been seen lately. */
export class Cushion {
  #learntMs = LEAST_MS;
  #forBurstsMs = 0;
  #calmMs = 0;

  get ms(): number {
    return this.#learntMs + this.#forBurstsMs;
  }

  allowFor(burstMs: number): void {
    this.#forBurstsMs = Math.min(MOST_FOR_BURSTS_MS, burstMs / 2);
  }

  /** After an underrun. One that comes out of the blue shows lateness too rare for the trough to remember. */
  widen(isOutOfTheBlue: boolean): void {
    this.#learntMs = Math.min(MOST_MS, this.#learntMs + (isOutOfTheBlue ? this.#learntMs : GROWTH_MS));
    this.#calmMs = 0;
  }

  ease(heldMs: number, elapsedMs: number): void {
    this.#calmMs = heldMs < (2 / 3) * this.ms ? 0 : this.#calmMs + elapsedMs;
    if (this.#calmMs > CALM_MS) this.#learntMs = Math.max(LEAST_MS, this.#learntMs - elapsedMs * DECAY);
  }
}
