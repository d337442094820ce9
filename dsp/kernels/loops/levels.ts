import { type Doubles, type Floats, larger, type Whole } from './values.ts';

export function scale(input: Floats, factor: number, output: Floats): void {
  for (let n = 0; n < input.length; n++) output[n] = input[n]! * factor;
}

/** In place. */
export function multiply(gains: Floats, samples: Floats): void {
  for (let n = 0; n < samples.length; n++) samples[n] = samples[n]! * gains[n]!;
}

export function rectify(input: Floats, output: Floats): void {
  for (let n = 0; n < input.length; n++) output[n] = Math.abs(input[n]!);
}

/**
 * Follows a level that leaps to each peak and sinks by `decay` to the threshold, and turns each of `thresholds` into the
 * gain that brings that level to `ceiling`. Gives the last level.
 */
export function followPeaks(peaks: Floats, thresholds: Floats, ceiling: number, decay: number, start: number): number {
  let level = start;
  for (let n = 0; n < peaks.length; n++) {
    level = larger(larger(peaks[n]!, thresholds[n]!), level * decay);
    thresholds[n] = ceiling / level;
  }
  return level;
}

/** The same with a level that sinks to `least`. The thresholds are `headroom` times that level. */
export function followLasting(
  peaks: Floats,
  least: number,
  headroom: number,
  decay: number,
  start: number,
  thresholds: Floats,
): number {
  let level = start;
  for (let n = 0; n < peaks.length; n++) {
    level = larger(larger(peaks[n]!, least), level * decay);
    thresholds[n] = level * headroom;
  }
  return level;
}

/** The power of the complex sample at every `step` values. `state` holds their mean, and how many it is the mean of. */
export function meter(input: Floats, step: Whole, settledCount: number, state: Doubles, output: Floats): void {
  let mean = state[0]!;
  let count = state[1]!;
  for (let n = 0, place = 0; n < output.length; n++, place += step) {
    const power = input[place]! * input[place]! + input[place + 1]! * input[place + 1]!;
    // At first a plain mean, so that the reading is right from the start and does not creep up.
    if (count < settledCount) count++;
    mean += (power - mean) * (1 / count);
    output[n] = power;
  }
  state[0] = mean;
  state[1] = count;
}
