import { type Doubles, type Floats, larger, type Whole } from './values.ts';

/** `state` holds what earlier samples add to the next output, and to the one after. */
export function biquad(
  input: Floats,
  b0: number,
  b1: number,
  b2: number,
  a1: number,
  a2: number,
  state: Doubles,
  output: Floats,
): void {
  let next = state[0]!;
  let afterNext = state[1]!;
  for (let n = 0; n < input.length; n++) {
    const x = input[n]!;
    const y = b0 * x + next;
    next = b1 * x + afterNext - a1 * y;
    afterNext = b2 * x - a2 * y;
    output[n] = y;
  }
  state[0] = next;
  state[1] = afterNext;
}

/** `window` is a ring whose oldest value is at `start`, and `state` holds its sum. Gives the next start. */
export function movingAverage(input: Floats, window: Floats, start: Whole, state: Doubles, output: Floats): Whole {
  let place = start;
  let sum = state[0]!;
  for (let n = 0; n < input.length; n++) {
    sum += input[n]! - window[place]!;
    window[place] = input[n]!;
    if (++place === window.length) {
      // Summed afresh, or the rounding errors of a loud passage would outweigh a quiet one for ever.
      place = 0;
      sum = 0;
      for (let k = 0; k < window.length; k++) sum += window[k]!;
    }
    output[n] = sum / window.length;
  }
  state[0] = sum;
  return place;
}

/**
 * The stream is taken in laps as long as the window. A window is then the tail of the last lap, whose extremes are
 * worked out once, and the head of this one, whose extreme is in `state`. Up to `start`, `lap` holds this lap's samples;
 * from there on, the greatest of the last lap's from each place to its end; and last, minus infinity. A `sign` of −1
 * gives the minimum. Gives the next start.
 */
export function slidingExtreme(
  input: Floats,
  sign: number,
  lap: Floats,
  start: Whole,
  state: Doubles,
  output: Floats,
): Whole {
  const end = lap.length - 1;
  let place = start;
  let head = state[0]!;
  for (let n = 0; n < input.length; n++) {
    const value = sign * input[n]!;
    lap[place] = value;
    head = larger(head, value);
    output[n] = sign * larger(head, lap[++place]!);
    if (place < end) continue;
    head = lap[end]!;
    for (let tail = head; place > 0; place--) {
      tail = larger(tail, lap[place - 1]!);
      lap[place - 1] = tail;
    }
  }
  state[0] = head;
  return place;
}
