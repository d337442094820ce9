import { kernels } from '../kernels/choice.ts';

const LEAST_SIZE = 16;

/** As `Kernels.transform` wants them. */
export function twiddlesFor(size: number): Float32Array {
  if (!(size >= LEAST_SIZE && Number.isInteger(Math.log2(size)))) {
    throw new RangeError(`An FFT's size must be a power of two, ${LEAST_SIZE} or more, not ${size}.`);
  }
  const quarter = size / 4;
  return new Float32Array(6 * quarter).map((_, place) => {
    const row = Math.floor(place / quarter);
    const angle = (-2 * Math.PI * (place % quarter) * ((row >> 1) + 1)) / size;
    return row % 2 === 0 ? Math.cos(angle) : Math.sin(angle);
  });
}

/**
 * The Fourier transform of `size` complex samples. Bin 0 is at 0 Hz, and the upper half holds the negative frequencies.
 * `inverse` undoes `forward`. Their result is valid until the next call of either.
 */
export class Fft {
  readonly #twiddles: Float32Array;
  readonly #output: Float32Array;

  constructor(size: number) {
    this.#twiddles = twiddlesFor(size);
    this.#output = new Float32Array(2 * size);
  }

  forward(samples: Float32Array): Float32Array {
    return this.#transform(samples, false);
  }

  inverse(bins: Float32Array): Float32Array {
    return this.#transform(bins, true);
  }

  #transform(input: Float32Array, inverse: boolean): Float32Array {
    if (input.length !== this.#output.length) {
      throw new RangeError(`This FFT takes ${this.#output.length} values, not ${input.length}.`);
    }
    kernels.transform(input, this.#twiddles, inverse, this.#output);
    return this.#output;
  }
}
