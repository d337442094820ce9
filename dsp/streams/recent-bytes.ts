/** The latest bytes of a stream. */
export class RecentBytes {
  readonly #ring: Uint8Array;
  #end = 0;
  #isFull = false;

  constructor(capacity: number) {
    this.#ring = new Uint8Array(capacity);
  }

  /** Oldest first, and valid until the next `write`. */
  get pieces(): readonly [Uint8Array, Uint8Array] {
    return [this.#ring.subarray(this.#isFull ? this.#end : this.#ring.length), this.#ring.subarray(0, this.#end)];
  }

  write(bytes: Uint8Array): void {
    const ring = this.#ring;
    const kept = bytes.length > ring.length ? bytes.subarray(-ring.length) : bytes;
    const untilWrap = ring.length - this.#end;
    if (kept.length < untilWrap) {
      ring.set(kept, this.#end);
    } else {
      ring.set(kept.subarray(0, untilWrap), this.#end);
      ring.set(kept.subarray(untilWrap));
      this.#isFull = true;
    }
    this.#end = (this.#end + kept.length) % ring.length;
  }
}
