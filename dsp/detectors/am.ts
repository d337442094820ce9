// Both detectors give the depth of modulation, from -1 to 1, whatever the carrier's strength.

import { kernels } from '../kernels/choice.ts';
import { Scratch } from '../streams/scratch.ts';

const CARRIER_TIME_CONSTANT_MS = 30;
const LONGEST_CRASH_MS = 5;
const LOOP_NATURAL_HZ = 50;
const LOOP_DAMPING = 0.8;
const LOOP_RANGE_HZ = 1000;

/** Measures the carrier, and divides by it. */
class Carrier {
  readonly #settledCount: number;
  readonly #longestCrash: number;
  readonly #state = new Float64Array(4);

  constructor(rateHz: number) {
    this.#settledCount = (CARRIER_TIME_CONSTANT_MS * rateHz) / 1000;
    this.#longestCrash = (LONGEST_CRASH_MS * rateHz) / 1000;
  }

  /** In place. */
  depthsOf(amplitudes: Float32Array, envelopes: Float32Array): Float32Array {
    kernels.depthsOf(envelopes, amplitudes, this.#settledCount, this.#longestCrash, this.#state);
    return amplitudes;
  }
}

/** Follows the envelope. */
export class AmDetector {
  readonly #carrier: Carrier;
  readonly #envelopes = new Scratch();
  readonly #output = new Scratch();

  constructor(rateHz: number) {
    this.#carrier = new Carrier(rateHz);
  }

  process(input: Float32Array): Float32Array {
    const envelopes = this.#envelopes.take(input.length / 2);
    kernels.envelopesOf(input, envelopes);
    const output = this.#output.take(envelopes.length);
    output.set(envelopes);
    return this.#carrier.depthsOf(output, envelopes);
  }
}

/** Locks an oscillator to the carrier and keeps what is in phase with it, so a fading carrier does not distort. */
export class SynchronousAmDetector {
  readonly #carrier: Carrier;
  readonly #natural: number;
  readonly #range: number;
  readonly #envelopes = new Scratch();
  readonly #output = new Scratch();
  // In radians, and radians a sample.
  #phase = 0;
  #frequency = 0;

  constructor(rateHz: number) {
    this.#carrier = new Carrier(rateHz);
    this.#natural = (2 * Math.PI * LOOP_NATURAL_HZ) / rateHz;
    this.#range = (2 * Math.PI * LOOP_RANGE_HZ) / rateHz;
  }

  process(input: Float32Array): Float32Array {
    const output = this.#output.take(input.length / 2);
    for (let n = 0; n < output.length; n++) {
      const cosine = Math.cos(this.#phase);
      const sine = Math.sin(this.#phase);
      const along = input[2 * n]! * cosine + input[2 * n + 1]! * sine;
      const across = input[2 * n + 1]! * cosine - input[2 * n]! * sine;
      output[n] = along;
      this.#steer(Math.atan2(across, along));
    }
    const envelopes = this.#envelopes.take(output.length);
    kernels.envelopesOf(input, envelopes);
    return this.#carrier.depthsOf(output, envelopes);
  }

  #steer(error: number): void {
    this.#frequency = Math.max(-this.#range, Math.min(this.#range, this.#frequency + this.#natural ** 2 * error));
    this.#phase = (this.#phase + this.#frequency + 2 * LOOP_DAMPING * this.#natural * error) % (2 * Math.PI);
  }
}
