import { kernels } from '../kernels/choice.ts';
import { Backlog } from '../streams/backlog.ts';
import { Scratch } from '../streams/scratch.ts';

/** Gives the frequency of a complex signal from moment to moment, where `deviationHz` reads as 1. */
export class FmDetector {
  readonly #gain: number;
  readonly #backlog = new Backlog<Float32Array>(new Float32Array(2));
  readonly #output = new Scratch();

  constructor(rateHz: number, deviationHz: number) {
    this.#gain = rateHz / (2 * Math.PI * deviationHz);
  }

  process(input: Float32Array): Float32Array {
    const output = this.#output.take(input.length / 2);
    kernels.discriminate(this.#backlog.held, input, this.#gain, output);
    this.#backlog.pass(input, input.length);
    return output;
  }
}
