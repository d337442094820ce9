/** Input that a block could not use up yet, kept in one piece with what follows, so that a window can slide over both. */
export class Backlog<Values extends Float32Array | Uint8Array> {
  #memory: Values;
  #length: number;

  /** Takes `start` over as its first contents. */
  constructor(start: Values) {
    this.#memory = start;
    this.#length = start.length;
  }

  /** All that waits, valid until the next call. */
  get held(): Values {
    return this.#memory.subarray(0, this.#length) as Values;
  }

  /** Gives all that waits, valid until the next call. */
  append(input: Values): Values {
    const length = this.#length + input.length;
    if (length > this.#memory.length) {
      const larger = new (this.#memory.constructor as new (length: number) => Values)(Math.ceil(length * 1.5));
      larger.set(this.#memory);
      this.#memory = larger;
    }
    this.#memory.set(input, this.#length);
    this.#length = length;
    return this.held;
  }

  /** Forgets the oldest values, of which there must be that many. */
  drop(count: number): void {
    this.#memory.copyWithin(0, count, this.#length);
    this.#length -= count;
  }

  /** As `append` and then `drop`, but copies only what stays. */
  pass(input: Values, count: number): void {
    const heldCount = Math.min(count, this.#length);
    this.drop(heldCount);
    this.append(input.subarray(count - heldCount) as Values);
  }
}
