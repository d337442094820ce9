const PAGE_BYTES = 65_536;
/** Kernels work on whole vectors, and so overrun the end of an array by up to this much. */
const SLACK_BYTES = 64;

export type Values = Uint8Array | Float32Array | Float64Array;

const spanOf = (byteCount: number): number => (Math.ceil(byteCount / SLACK_BYTES) + 1) * SLACK_BYTES;

/** The memory of the WebAssembly kernels. Each call lays out its arrays afresh, so nothing is ever freed. */
export class Workspace {
  readonly #memory: WebAssembly.Memory;
  readonly #firstFree: number;
  #buffer = new ArrayBuffer(0);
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
    this.#copy(first, address);
    this.#copy(second, address + first.byteLength);
    return address;
  }

  /** Gives the address of a copy, which has its length in the word before it. */
  put(values: Values): number {
    const address = this.reserve(values.byteLength);
    this.#words[address / 4 - 1] = values.length;
    this.#copy(values, address);
    return address;
  }

  reserve(byteCount: number): number {
    const address = this.#used;
    this.#used += spanOf(byteCount);
    if (this.#used > this.#bytes.length) {
      this.#memory.grow(Math.ceil(Math.max(0, this.#used - this.#memory.buffer.byteLength) / PAGE_BYTES));
      this.#buffer = this.#memory.buffer;
      this.#bytes = new Uint8Array(this.#buffer);
      this.#words = new Uint32Array(this.#buffer);
      this.#floats = new Float32Array(this.#buffer);
      this.#doubles = new Float64Array(this.#buffer);
    }
    return address;
  }

  /** Fills `output` from `address`. */
  get(address: number, output: Values): void {
    const { BYTES_PER_ELEMENT: size, length } = output;
    if (size === 4) output.set(new Float32Array(this.#buffer, address, length));
    else if (size === 1) output.set(new Uint8Array(this.#buffer, address, length));
    // Doubles are a few values of state, and not worth a view.
    else for (let n = 0; n < length; n++) output[n] = this.#doubles[address / 8 + n]!;
  }

  #copy(values: Values, address: number): void {
    const size = values.BYTES_PER_ELEMENT;
    (size === 4 ? this.#floats : size === 1 ? this.#bytes : this.#doubles).set(values, address / size);
  }
}
