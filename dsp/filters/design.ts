import { kaiserLength, kaiserWindow, sinc } from './kaiser.ts';

const ATTENUATION_DB = 80;

/** Edges are where the response is 6 dB down. They may be negative, since complex signals have two sides. */
export interface Passband {
  readonly lowHz: number;
  readonly highHz: number;
}

/** An impulse response. One without an imaginary part treats both sides of 0 Hz alike. */
export interface Taps {
  readonly real: Float32Array;
  readonly imaginary?: Float32Array;
}

/**
 * A linear-phase low-pass with a gain of 1 and a stopband about 80 dB down. The transition is centred on the cut-off.
 * The length is odd, so the delay is a whole number of samples. With `gainAt` the passband follows that gentle curve.
 */
export function lowPass(rateHz: number, cutOffHz: number, transitionHz: number, gainAt?: (hz: number) => number): Taps {
  if (!(rateHz > 0 && cutOffHz > 0 && transitionHz > 0)) {
    throw new RangeError('A filter needs a rate, a width and a transition above 0 Hz.');
  }
  if (2 * cutOffHz >= rateHz) return { real: Float32Array.of(1) };
  const half = Math.ceil(kaiserLength(ATTENUATION_DB, transitionHz / rateHz) / 2);
  // The curve is a staircase of ideal low-passes, with steps so narrow that the window smooths them away.
  const stepCount = gainAt ? Math.ceil((3 * cutOffHz) / transitionHz) : 1;
  const side = new Float64Array(half + 1);
  for (let step = stepCount, above = 0; step > 0; step--) {
    const gain = gainAt?.((cutOffHz * (step - 0.5)) / stepCount) ?? 1;
    const width = (2 * cutOffHz * step) / stepCount / rateHz;
    for (let n = 0; n <= half; n++) side[n]! += (gain - above) * width * sinc(width * n);
    above = gain;
  }
  const window = kaiserWindow(ATTENUATION_DB);
  const later = Array.from(side, (tap, n) => tap * window(n / half));
  const shape = [...later.slice(1).reverse(), ...later];
  const sum = shape.reduce((total, tap) => total + tap);
  return { real: Float32Array.from(shape, (tap) => tap / sum) };
}

/** A low-pass moved to the middle of `passband`: it passes that side of 0 Hz only. */
export function bandPass(rateHz: number, { lowHz, highHz }: Passband, transitionHz: number): Taps {
  const taps = lowPass(rateHz, (highHz - lowHz) / 2, transitionHz);
  return lowHz === -highHz ? taps : moved(taps, rateHz, (lowHz + highHz) / 2);
}

/** The response of real taps moved up by `byHz`. Its phase is kept at the middle tap. */
export function moved({ real }: Taps, rateHz: number, byHz: number): Required<Taps> {
  const angle = (n: number): number => (2 * Math.PI * byHz * (n - (real.length - 1) / 2)) / rateHz;
  return {
    real: real.map((tap, n) => tap * Math.cos(angle(n))),
    imaginary: real.map((tap, n) => tap * Math.sin(angle(n))),
  };
}

/**
 * Turns a real signal into its analytic signal: I is the input, delayed, and Q is its Hilbert transform. It is exact
 * from `lowestHz` to as far below half the rate.
 */
export function hilbert(rateHz: number, lowestHz: number): Required<Taps> {
  const { real, imaginary } = moved(lowPass(rateHz, rateHz / 4, 2 * lowestHz), rateHz, rateHz / 4);
  return { real: real.map((tap) => 2 * tap), imaginary: imaginary.map((tap) => 2 * tap) };
}
