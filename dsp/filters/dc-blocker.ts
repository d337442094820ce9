import { Biquad, type Section } from './biquad.ts';

/** One zero and one pole: y[n] = x[n] − x[n−1] + p·y[n−1]. */
export function dcBlocking(rateHz: number, cornerHz: number): Section {
  return { b0: 1, b1: -1, b2: 0, a1: -Math.exp((-2 * Math.PI * cornerHz) / rateHz), a2: 0 };
}

/** Removes DC from real samples. */
export class DcBlocker extends Biquad {
  constructor(rateHz: number, cornerHz = 20) {
    super(dcBlocking(rateHz, cornerHz));
  }
}
