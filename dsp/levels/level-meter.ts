import { kernels } from '../kernels/choice.ts';
import { Scratch } from '../streams/scratch.ts';

const TIME_CONSTANT_MS = 100;
/** What silence reads as. */
export const FLOOR_DB = -200;

export function decibels(power: number): number {
  return Math.max(FLOOR_DB, 10 * Math.log10(power));
}

/** Measures complex samples. Of every `decimation` it looks only at the last, and its output is the power of those. */
export class LevelMeter {
  readonly #decimation: number;
  readonly #settledCount: number;
  readonly #output = new Scratch();
  /** The mean power, and of how many samples. */
  readonly #state = new Float64Array(2);
  #skipValues: number;

  constructor(rateHz: number, decimation = 1) {
    this.#decimation = decimation;
    this.#settledCount = Math.ceil((TIME_CONSTANT_MS * rateHz) / decimation / 1000);
    this.#skipValues = 2 * (decimation - 1);
  }

  /** The power over about the last 100 ms, where a carrier at full scale is 0 dB. */
  get levelDb(): number {
    return decibels(this.#state[0]!);
  }

  process(input: Float32Array): Float32Array {
    const step = 2 * this.#decimation;
    const output = this.#output.take(Math.max(0, Math.ceil((input.length - this.#skipValues) / step)));
    kernels.meter(input.subarray(this.#skipValues), step, this.#settledCount, this.#state, output);
    this.#skipValues += output.length * step - input.length;
    return output;
  }
}
