import { kernels } from '../kernels/choice.ts';
import { newOscillator, setStep } from '../kernels/oscillator.ts';
import { Scratch } from '../streams/scratch.ts';

/** Moves a complex signal up in frequency, or down for a negative shift. */
export class FrequencyShifter {
  readonly #rateHz: number;
  readonly #oscillator = newOscillator(0);
  readonly #output = new Scratch();

  constructor(rateHz: number, shiftHz: number) {
    this.#rateHz = rateHz;
    this.retune(shiftHz);
  }

  /** The phase runs on unbroken. */
  retune(shiftHz: number): void {
    setStep(this.#oscillator, (2 * Math.PI * shiftHz) / this.#rateHz);
  }

  process(input: Float32Array): Float32Array {
    const output = this.#output.take(input.length);
    kernels.shift(input, this.#oscillator, output);
    return output;
  }
}
