import { kernels } from '../kernels/choice.ts';
import { Scratch } from '../streams/scratch.ts';

/** Makes a complex signal audible by keeping I. Both sides of 0 Hz sound alike, so a filter must first choose one. */
export class ProductDetector {
  readonly #output = new Scratch();

  process(input: Float32Array): Float32Array {
    const output = this.#output.take(input.length / 2);
    kernels.realPartsOf(input, output);
    return output;
  }
}
