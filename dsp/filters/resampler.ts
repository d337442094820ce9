import { type Block, Chain } from '../streams/block.ts';
import { Polyphase } from './polyphase.ts';

const PHASES = 128;

/**
 * Converts real samples between any two rates; it is flat to 0.4 of the lower one. Its speed can be trimmed while it
 * runs, to follow another clock.
 */
export class Resampler {
  /** Above 1 the input is used up faster: fewer samples come out, and the pitch rises. */
  speed = 1;
  readonly #step: number;
  readonly #polyphase: Polyphase;

  constructor(inputRateHz: number, outputRateHz: number) {
    if (!(inputRateHz > 0 && outputRateHz > 0)) throw new RangeError('A resampler needs two rates above 0 Hz.');
    this.#step = (PHASES * inputRateHz) / outputRateHz;
    this.#polyphase = new Polyphase(PHASES, outputRateHz / inputRateHz);
  }

  process(input: Float32Array): Float32Array {
    return this.#polyphase.process(input, this.#step * this.speed);
  }
}

/** Gives exactly `up` real samples for every `down`. With `down` left out it is an interpolator. */
export class RationalResampler {
  readonly #down: number;
  readonly #polyphase: Polyphase;

  constructor(up: number, down = 1) {
    if (![up, down].every((factor) => Number.isInteger(factor) && factor > 0)) {
      throw new RangeError(`A rational resampler needs two whole numbers above 0, not ${up} and ${down}.`);
    }
    this.#down = down;
    this.#polyphase = new Polyphase(up, up / down);
  }

  process(input: Float32Array): Float32Array {
    return this.#polyphase.process(input, this.#down);
  }
}

/** The cheapest block between two rates that never change. */
export function converterFor(inputRateHz: number, outputRateHz: number): Block {
  if (inputRateHz === outputRateHz) return new Chain();
  for (let up = 1; up <= PHASES; up++) {
    const down = (up * inputRateHz) / outputRateHz;
    if (Math.abs(down / Math.round(down) - 1) < 1e-12) return new RationalResampler(up, Math.round(down));
  }
  return new Resampler(inputRateHz, outputRateHz);
}
