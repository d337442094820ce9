import type { Doubles, Floats } from './values.ts';

/** Full modulation doubles the envelope. The rest is room for a carrier that fades more than its sidebands. */
const GREATEST_SWING = 4;

export function realPartsOf(input: Floats, output: Floats): void {
  for (let n = 0; n < output.length; n++) output[n] = input[2 * n]!;
}

export function envelopesOf(input: Floats, output: Floats): void {
  for (let n = 0; n < output.length; n++) {
    output[n] = Math.sqrt(input[2 * n]! * input[2 * n]! + input[2 * n + 1]! * input[2 * n + 1]!);
  }
}

/**
 * Turns `amplitudes` into depths of modulation, in place. The carrier is the envelope, smoothed twice so that no audio is
 * left in it to distort the output. An envelope far above it is not modulation, and is blanked. If that lasts, a new
 * station has come on the air. `state` is four values, which start at 0.
 */
export function depthsOf(
  envelopes: Floats,
  amplitudes: Floats,
  settledCount: number,
  longestCrash: number,
  state: Doubles,
): void {
  let count = state[0]!;
  let excessCount = state[1]!;
  let once = state[2]!;
  let twice = state[3]!;
  for (let n = 0; n < amplitudes.length; n++) {
    if (count > 0 && envelopes[n]! > GREATEST_SWING * twice) {
      if (++excessCount < longestCrash) {
        amplitudes[n] = 0;
        continue;
      }
      count = 0;
      excessCount = 0;
    } else if (excessCount > 0) {
      excessCount--;
    }
    // At first a plain mean, so that the level is right from the start.
    const isSettled = count >= settledCount;
    const weight = 1 / (isSettled ? count : ++count);
    once += (envelopes[n]! - once) * weight;
    twice += (once - twice) * (isSettled ? weight : 1);
    amplitudes[n] = twice > 0 ? amplitudes[n]! / twice - 1 : 0;
  }
  state[0] = count;
  state[1] = excessCount;
  state[2] = once;
  state[3] = twice;
}
