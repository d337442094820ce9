import { kernels } from '../kernels/choice.ts';
import { Scratch } from '../streams/scratch.ts';

/** Multiplies real or complex samples by a constant. */
export class Gain {
  readonly #factor: number;
  readonly #output = new Scratch();

  constructor(factor: number) {
    this.#factor = factor;
  }

  process(input: Float32Array): Float32Array {
    const output = this.#output.take(input.length);
    kernels.scale(input, this.#factor, output);
    return output;
  }
}
