import type { Layout } from '../samples/formats.ts';
import type * as loops from './loops/index.ts';

/** A FIR filter's taps as weights for a window of values, oldest first. */
export interface Weights {
  /**
   * `sum` gives one value for each window. `alternate` gives two: the sums over its even and its odd places.
   * `twoRows` gives two as well, having a whole row of weights for each.
   */
  readonly kind: 'sum' | 'alternate' | 'twoRows';
  readonly values: Float32Array;
  /** The values in a window: a multiple of 8, and at least `step`. */
  readonly width: number;
  /** The values by which the window moves on. */
  readonly step: number;
}

/** A resampler's weights: a row for each of `phases` places between two samples, and one more for the next sample. */
export interface PhaseTable {
  readonly values: Float32Array;
  /** The values in a row: a multiple of 8. */
  readonly width: number;
  readonly phases: number;
}

export type Loops = typeof loops;

/**
 * The inner loops of the library. They keep nothing between calls, so blocks own all their state as ordinary arrays and
 * need no freeing. Each fills the whole of `output` unless it says otherwise. One that takes `held` reads it and what
 * follows as one stream.
 */
export interface Kernels extends Loops {
  decode(bytes: Uint8Array, layout: Layout, output: Float32Array): void;
  /** Into integers, rounded and clipped at full scale. */
  encode(samples: Float32Array, layout: Layout, output: Uint8Array): void;
  /** Turns unsigned bytes into signed ones, or back. */
  flipSigns(bytes: Uint8Array, output: Uint8Array): void;
  /** To full scale, in place. */
  clip(samples: Float32Array): void;
  filter(held: Float32Array, samples: Float32Array, weights: Weights, output: Float32Array): void;
  /** Multiplies complex samples by an oscillator of oscillator.ts, which takes a step after each. */
  shift(samples: Float32Array, oscillator: Float64Array, output: Float32Array): void;
  /** `decode`, a `twoRows` filter of complex samples, and `shift`, in one call. */
  tune(
    held: Uint8Array,
    bytes: Uint8Array,
    layout: Layout,
    weights: Weights,
    oscillator: Float64Array,
    output: Float32Array,
  ): void;
  /** The angle from each complex sample to the next, in radians times `gain`. */
  discriminate(held: Float32Array, samples: Float32Array, gain: number, output: Float32Array): void;
  /**
   * Moves a window by `step` phases at a time for as long as it fits, and gives the number of values written. `cursor`
   * holds the window's index and phase, apart so that rounding cannot depend on the size of blocks. `step` is a whole
   * multiple of 2⁻³².
   */
  resample(samples: Float32Array, table: PhaseTable, step: number, cursor: Float64Array, output: Float32Array): number;
  /** The sums of I, Q, I², Q² and I·Q over an even number of samples. */
  moments(samples: Float32Array, output: Float32Array): void;
  /** With `terms` a, b, c and d: I becomes I + a, and Q becomes b·I + c·Q + d. */
  straighten(samples: Float32Array, terms: Float32Array, output: Float32Array): void;
  /**
   * The Fourier transform of N complex samples; the inverse is divided by N. `twiddles` has six rows of N/4: the real
   * and imaginary parts of w^k, w^2k and w^3k, where w = exp(−2πj/N).
   */
  transform(samples: Float32Array, twiddles: Float32Array, inverse: boolean, output: Float32Array): void;
  /**
   * The mean power of the bins of `count` windowed transforms that overlap by half: in decibels, no lower than `floorDb`,
   * and lowest frequency first.
   */
  spectrum(
    samples: Float32Array,
    window: Float32Array,
    twiddles: Float32Array,
    count: number,
    floorDb: number,
    output: Float32Array,
  ): void;
  /**
   * Turns the transform of 2N real samples, taken as N complex ones, into their N + 1 bins; `inverse` turns it back.
   * `turns` holds the cosine and sine of πk/N for k from 0 to N/2 + 1.
   */
  untangle(bins: Float32Array, turns: Float32Array, inverse: boolean, output: Float32Array): void;
}
