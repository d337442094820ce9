// Statistics of the last `length` real samples, at a cost that does not depend on that length.

import { kernels } from '../kernels/choice.ts';
import { Scratch } from '../streams/scratch.ts';

function checked(length: number): number {
  if (Number.isInteger(length) && length > 0) return length;
  throw new RangeError(`A window must be a whole number of samples long, not ${length}.`);
}

/** Before the start the signal counts as 0. */
export class MovingAverage {
  readonly #window: Float32Array;
  readonly #sum = new Float64Array(1);
  readonly #output = new Scratch();
  #place = 0;

  constructor(length: number) {
    this.#window = new Float32Array(checked(length));
  }

  process(input: Float32Array): Float32Array {
    const output = this.#output.take(input.length);
    this.#place = kernels.movingAverage(input, this.#window, this.#place, this.#sum, output);
    return output;
  }
}

/** Before the start there is no signal. */
export class SlidingExtreme {
  readonly #sign: number;
  readonly #lap: Float32Array;
  readonly #head = Float64Array.of(Number.NEGATIVE_INFINITY);
  readonly #output = new Scratch();
  #place = 0;

  constructor(extreme: 'minimum' | 'maximum', length: number) {
    this.#sign = extreme === 'maximum' ? 1 : -1;
    this.#lap = new Float32Array(checked(length) + 1).fill(Number.NEGATIVE_INFINITY);
  }

  process(input: Float32Array): Float32Array {
    const output = this.#output.take(input.length);
    this.#place = kernels.slidingExtreme(input, this.#sign, this.#lap, this.#place, this.#head, output);
    return output;
  }
}
