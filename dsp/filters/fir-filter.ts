import { kernels } from '../kernels/choice.ts';
import type { Weights } from '../kernels/kernels.ts';
import { Backlog } from '../streams/backlog.ts';
import { Scratch } from '../streams/scratch.ts';
import type { Taps } from './design.ts';
import { type Signal, weightsFor, windowCount } from './weights.ts';

/**
 * Convolves with `taps`, and of every `decimation` outputs computes only the last. The output is complex if the input
 * or the taps are.
 */
export class FirFilter {
  readonly #weights: Weights;
  readonly #backlog: Backlog<Float32Array>;
  readonly #output = new Scratch();

  constructor(taps: Taps, input: Signal, decimation = 1) {
    this.#weights = weightsFor(taps, input, decimation);
    this.#backlog = new Backlog(new Float32Array(this.#weights.width - this.#weights.step));
  }

  process(input: Float32Array): Float32Array {
    const { held } = this.#backlog;
    const count = windowCount(this.#weights, held.length + input.length);
    const output = this.#output.take(this.#weights.kind === 'sum' ? count : 2 * count);
    kernels.filter(held, input, this.#weights, output);
    this.#backlog.pass(input, count * this.#weights.step);
    return output;
  }
}
