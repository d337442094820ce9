import { kernels } from '../kernels/choice.ts';
import { Scratch } from '../streams/scratch.ts';

/** y[n] = b0·x[n] + b1·x[n−1] + b2·x[n−2] − a1·y[n−1] − a2·y[n−2] */
export type Section = Readonly<Record<'b0' | 'b1' | 'b2' | 'a1' | 'a2', number>>;

/** A second-order recursive filter for real samples. */
export class Biquad {
  readonly #section: Section;
  readonly #state = new Float64Array(2);
  readonly #output = new Scratch();

  constructor(section: Section) {
    this.#section = section;
  }

  process(input: Float32Array): Float32Array {
    const { b0, b1, b2, a1, a2 } = this.#section;
    const output = this.#output.take(input.length);
    kernels.biquad(input, b0, b1, b2, a1, a2, this.#state, output);
    return output;
  }
}

/** Two sections of the first order and a gain, as one section. */
export function inSeries(first: Section, second: Section, gain: number): Section {
  return {
    b0: gain * first.b0 * second.b0,
    b1: gain * (first.b0 * second.b1 + first.b1 * second.b0),
    b2: gain * first.b1 * second.b1,
    a1: first.a1 + second.a1,
    a2: first.a1 * second.a1,
  };
}

/** The analogue filters (s²·c2 + s/q·c1 + c0) / (s² + s/q + 1), as c2, c1 and c0. */
const NUMERATORS = { lowPass: [0, 0, 1], highPass: [1, 0, 0], bandPass: [0, 1, 0], notch: [1, 0, 1] } as const;

/** By the bilinear transform, exact at `frequencyHz`. The usual `q` gives a Butterworth response. */
export function section(
  shape: keyof typeof NUMERATORS,
  rateHz: number,
  frequencyHz: number,
  q = Math.SQRT1_2,
): Section {
  if (!(frequencyHz > 0 && frequencyHz < rateHz / 2)) {
    throw new RangeError(`A biquad's frequency must lie between 0 and half the rate, not at ${frequencyHz} Hz.`);
  }
  const [c2, c1, c0] = NUMERATORS[shape];
  const k = Math.tan((Math.PI * frequencyHz) / rateHz);
  const a0 = 1 + k / q + k * k;
  return {
    b0: (c2 + (c1 * k) / q + c0 * k * k) / a0,
    b1: (2 * (c0 * k * k - c2)) / a0,
    b2: (c2 - (c1 * k) / q + c0 * k * k) / a0,
    a1: (2 * (k * k - 1)) / a0,
    a2: (1 - k / q + k * k) / a0,
  };
}
