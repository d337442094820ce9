import { kernels } from '../kernels/choice.ts';
import type { PhaseTable } from '../kernels/kernels.ts';
import { Backlog } from '../streams/backlog.ts';
import { Scratch } from '../streams/scratch.ts';
import { kaiserLength, kaiserWindow, sinc } from './kaiser.ts';

const ATTENUATION_DB = 75;
/** Of the lower rate, centred on its Nyquist frequency: the passband ends at 0.4 of that rate. */
const TRANSITION = 0.2;

/** Reads a real signal between its samples, with a windowed sinc that is tabulated at `phases` places. */
export class Polyphase {
  readonly #table: PhaseTable;
  readonly #backlog: Backlog<Float32Array>;
  readonly #cursor = new Float64Array(2);
  readonly #output = new Scratch();

  constructor(phases: number, outputsPerInput: number) {
    const bandwidth = Math.min(1, outputsPerInput);
    const half = 4 * Math.ceil((kaiserLength(ATTENUATION_DB, TRANSITION * bandwidth) - 1) / 8);
    const width = 2 * half;
    const window = kaiserWindow(ATTENUATION_DB);
    const values = new Float32Array((phases + 1) * width).map((_, n) => {
      const distance = (n % width) - (half - 1) - Math.floor(n / width) / phases;
      return bandwidth * sinc(bandwidth * distance) * window(distance / half);
    });
    this.#table = { values, width, phases };
    this.#backlog = new Backlog(new Float32Array(width - 1));
  }

  /** Gives an output every `step` phases. Between two rows of the table it interpolates. */
  process(input: Float32Array, step: number): Float32Array {
    const samples = this.#backlog.append(input);
    const output = this.#output.take(Math.ceil((input.length * this.#table.phases) / step) + 1);
    // Rounded up, so that an exact ratio never gives a sample too many.
    const stride = Math.ceil(step * 2 ** 32) / 2 ** 32;
    const count = kernels.resample(samples, this.#table, stride, this.#cursor, output);
    this.#backlog.drop(input.length);
    this.#cursor[0]! -= input.length;
    return output.subarray(0, count);
  }
}
