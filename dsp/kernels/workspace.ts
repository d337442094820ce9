const PAGE_BYTES = 65_536;
/** Kernels work on whole vectors, and so overrun the end of an array by up to this much. */
const SLACK_BYTES = 64;

export type Values = Uint8Array | Float32Array | Float64Array;

const spanOf = (byteCount: number): number => (Math.ceil(byteCount / SLACK_BYTES) + 1) * SLACK_BYTES;

/** The memory of the WebAssembly kernels. Each call lays out its arrays afresh, so nothing is ever freed. */
export class Workspace {
  readonly #memory: WebAssembly.Memory;
  readonly #firstFree: number;
  #bytes = new Uint8Array(0);
  #words = new Uint32Array(0);
  #floats = new Float32Array(0);
  #doubles = new Float64Array(0);
  #used = 0;

  constructor(memory: WebAssembly.Memory, firstFree: number) {
    this.#memory = memory;
    this.#firstFree = spanOf(firstFree);
  }

  /** Forgets all arrays. */
  clear(): void {
    this.#used = this.#firstFree;
  }

  /** Forgets all arrays, and gives the address of a first one. */
  start(values: Values): number {
    this.clear();
    return this.put(values);
  }

  /** The same for an array that is given in two parts. */
  startWithBoth<Both extends Values>(first: Both, second: Both): number {
    this.clear();
    const address = this.reserve(first.byteLength + second.byteLength);
    const view = this.#viewLike(first);
    view.set(first, address / first.BYTES_PER_ELEMENT);
    view.set(second, address / first.BYTES_PER_ELEMENT + first.length);
    return address;
  }

  /** Gives the address of a copy, which has its length in the word before it. */
  put(values: Values): number {
    const address = this.reserve(values.byteLength);
    this.#words[address / 4 - 1] = values.length;
    this.#viewLike(values).set(values, address / values.BYTES_PER_ELEMENT);
    return address;
  }

  reserve(byteCount: number): number {
    const address = this.#used;
    this.#used += spanOf(byteCount);
    if (this.#used > this.#bytes.length) {
      this.#memory.grow(Math.ceil(Math.max(0, this.#used - this.#memory.buffer.byteLength) / PAGE_BYTES));
      this.#bytes = new Uint8Array(this.#memory.buffer);
      this.#words = new Uint32Array(this.#memory.buffer);
      this.#floats = new Float32Array(this.#memory.buffer);
      this.#doubles = new Float64Array(this.#memory.buffer);
    }
    return address;
  }

  /** Fills `output` from `address`. */
  get(address: number, output: Values): void {
    const start = address / output.BYTES_PER_ELEMENT;
    output.set(this.#viewLike(output).subarray(start, start + output.length));
  }

  #viewLike({ BYTES_PER_ELEMENT: size }: Values): Values {
    return size === 4 ? this.#floats : size === 1 ? this.#bytes : this.#doubles;
  }
}
