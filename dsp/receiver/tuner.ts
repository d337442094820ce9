import { moved, type Taps } from '../filters/design.ts';
import { weightsFor, windowCount } from '../filters/weights.ts';
import { kernels } from '../kernels/choice.ts';
import type { Weights } from '../kernels/kernels.ts';
import { newOscillator } from '../kernels/oscillator.ts';
import { encodeSamples } from '../samples/conversion.ts';
import { type IqInput, type Layout, layoutOf } from '../samples/formats.ts';
import { Backlog } from '../streams/backlog.ts';
import { Scratch } from '../streams/scratch.ts';

/**
 * Takes raw bytes, cut anywhere, and gives the complex signal around `offsetHz`, moved to 0 Hz and decimated.
 *
 * Mixing and then filtering equals filtering with taps moved to the station and then mixing. So the mixer runs at the
 * low rate, and all the work at the input rate is one kernel.
 */
export class Tuner {
  readonly #layout: Layout;
  readonly #weights: Weights;
  readonly #backlog: Backlog<Uint8Array>;
  readonly #oscillator: Float64Array;
  readonly #output = new Scratch();

  constructor({ inputRateHz, format }: IqInput, offsetHz: number, lowPass: Taps, decimation: number) {
    this.#layout = layoutOf(format);
    this.#weights = weightsFor(moved(lowPass, inputRateHz, offsetHz), 'complex', decimation);
    this.#backlog = new Backlog(encodeSamples(new Float32Array(this.#weights.width - this.#weights.step), format));
    this.#oscillator = newOscillator((-2 * Math.PI * offsetHz * decimation) / inputRateHz);
  }

  process(input: Uint8Array): Float32Array {
    const { held } = this.#backlog;
    const count = windowCount(this.#weights, (held.length + input.length) / this.#layout.bytes);
    const output = this.#output.take(2 * count);
    kernels.tune(held, input, this.#layout, this.#weights, this.#oscillator, output);
    this.#backlog.pass(input, count * this.#weights.step * this.#layout.bytes);
    return output;
  }
}
