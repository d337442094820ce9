/** A block's output memory. It grows to the largest size asked for and is then reused, so steady state allocates none. */
export class Scratch {
  #samples = new Float32Array(0);

  /** Room for `length` samples, valid until the next call. Its contents are undefined. */
  take(length: number): Float32Array {
    if (length > this.#samples.length) this.#samples = new Float32Array(Math.ceil(length * 1.5));
    return this.#samples.subarray(0, length);
  }

  /** The same for `length` bytes. */
  takeBytes(length: number): Uint8Array {
    return new Uint8Array(this.take(Math.ceil(length / 4)).buffer, 0, length);
  }
}
