import type { Weights } from '../kernels/kernels.ts';
import type { Taps } from './design.ts';

export type Signal = 'real' | 'complex';

/** Lays taps out for the kernels: newest last, with zeros in front to fill two vectors and to span a whole step. */
export function weightsFor({ real, imaginary }: Taps, input: Signal, decimation: number): Weights {
  if (!Number.isInteger(decimation) || decimation < 1) {
    throw new RangeError(`Decimation must be by a whole number, not by ${decimation}.`);
  }
  const parts = input === 'complex' ? 2 : 1;
  const width = 8 * Math.ceil((parts * Math.max(real.length, decimation)) / 8);
  const values = new Float32Array(imaginary ? 2 * width : width);
  real.forEach((tap, age) => {
    const place = width - parts * (age + 1);
    if (!imaginary) {
      values.fill(tap, place, place + parts);
      return;
    }
    values[place] = tap;
    values[width + place] = imaginary[age]!;
    if (input === 'complex') {
      values[place + 1] = -imaginary[age]!;
      values[width + place + 1] = tap;
    }
  });
  const kind = imaginary ? 'twoRows' : input === 'complex' ? 'alternate' : 'sum';
  return { kind, values, width, step: parts * decimation };
}

/** How many whole windows there are in so many values. */
export function windowCount({ width, step }: Weights, valueCount: number): number {
  return Math.max(0, Math.floor((valueCount - width) / step) + 1);
}
