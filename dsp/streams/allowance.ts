/** A token bucket that may be overdrawn: it refills at a steady rate, and what is not spent is saved up to a limit. */
export class Allowance {
  readonly #perMs: number;
  readonly #most: number;
  /** When it will be full again. */
  #fullAtMs = Number.NEGATIVE_INFINITY;

  constructor(perSecond: number, most: number) {
    this.#perMs = perSecond / 1000;
    this.#most = most;
  }

  isOverdrawn(nowMs: number): boolean {
    return (this.#fullAtMs - nowMs) * this.#perMs > this.#most;
  }

  spend(amount: number, nowMs: number): void {
    this.#fullAtMs = Math.max(this.#fullAtMs, nowMs) + amount / this.#perMs;
  }

  renew(): void {
    this.#fullAtMs = Number.NEGATIVE_INFINITY;
  }
}
