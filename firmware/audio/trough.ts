const SLOT_MS = 1000;
const LEAST_SLOTS = 3;
const MOST_SLOTS = 30;
export const TROUGH_MEMORY_MS = MOST_SLOTS * SLOT_MS;

/** The lowest that a level has been in the last half minute. */
export class Trough {
  #slots: number[] = [];
  #lowest = Number.POSITIVE_INFINITY;
  #slotAgeMs = 0;

  /** How far the lows of the seconds lie apart. */
  get spread(): number {
    return Math.max(...this.#slots) - Math.min(...this.#slots);
  }

  /** Gives the trough once a second, when enough has been seen to trust it of a level that rises every `periodMs`. */
  watch(level: number, elapsedMs: number, periodMs: number): number | undefined {
    this.#slotAgeMs += elapsedMs;
    if (this.#slotAgeMs > 0) this.#lowest = Math.min(this.#lowest, level);
    if (this.#slotAgeMs < SLOT_MS) return undefined;
    this.#slots = [...this.#slots.slice(1 - MOST_SLOTS), this.#lowest];
    this.#lowest = Number.POSITIVE_INFINITY;
    this.#slotAgeMs = 0;
    const leastSlots = LEAST_SLOTS + Math.floor(periodMs / SLOT_MS);
    return this.#slots.length >= leastSlots ? Math.min(...this.#slots) : undefined;
  }

  /** Starts afresh, after looking away for `pauseMs`. */
  forget(pauseMs = 0): void {
    this.#slots = [];
    this.#lowest = Number.POSITIVE_INFINITY;
    this.#slotAgeMs = -pauseMs;
  }
}
