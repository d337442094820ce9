import { evens, multiplyAdd, odds, pairSums } from './lanes';

/** Two complex samples times two others, given as `cosines` c c c' c' and `sines` −s s −s' s'. */
function turned(samples: v128, cosines: v128, sines: v128): v128 {
  return multiplyAdd(v128.shuffle<f32>(samples, samples, 1, 0, 3, 2), sines, f32x4.mul(samples, cosines));
}

/** As ../oscillator.ts lays it out. */
@unmanaged
export class Oscillator {
  cosine: f64;
  sine: f64;
  stepCosine: f64;
  stepSine: f64;
  steps: f64;
}

/** Of 64 samples. */
const LAP_SIZE = 512;
const LAP = <u32>memory.data(2 * LAP_SIZE + 16, 16);

/**
 * Each sample is turned by its place in a lap, from a table, and then by the lap's own phasor. That one is in doubles, so
 * it does not drift, and the laps run on from call to call, so nothing depends on where blocks end.
 */
export function shift(samples: u32, oscillator: Oscillator, output: u32, size: u32): void {
  let lapCosine: f64 = 1;
  let lapSine: f64 = 0;
  for (let at = LAP; at < LAP + LAP_SIZE; at += 8) {
    v128.store64_lane(at, f32x4.splat(<f32>lapCosine), 0);
    store<f32>(at, <f32>-lapSine, LAP_SIZE);
    store<f32>(at, <f32>lapSine, LAP_SIZE + 4);
    const next = lapCosine * oscillator.stepCosine - lapSine * oscillator.stepSine;
    lapSine = lapCosine * oscillator.stepSine + lapSine * oscillator.stepCosine;
    lapCosine = next;
  }
  let place = 8 * <u32>oscillator.steps;
  while (size > 0) {
    const cosine = oscillator.cosine;
    const sine = oscillator.sine;
    const cosines = f32x4.splat(<f32>cosine);
    const sines = v128.shuffle<f32>(f32x4.splat(<f32>-sine), f32x4.splat(<f32>sine), 0, 4, 1, 5);
    const run = min<u32>(size, LAP_SIZE - place);
    for (let n: u32 = 0; n < run; n += 16) {
      const within = turned(v128.load(samples + n), v128.load(place + n, LAP), v128.load(place + n, LAP + LAP_SIZE));
      v128.store(output + n, turned(within, cosines, sines));
    }
    samples += run;
    output += run;
    size -= run;
    place = (place + run) % LAP_SIZE;
    if (place > 0) break;
    oscillator.cosine = cosine * lapCosine - sine * lapSine;
    oscillator.sine = cosine * lapSine + sine * lapCosine;
  }
  oscillator.steps = place / 8;
}

// In memory, since V8 would build a constant vector afresh at each use.
const SERIES = <u32>memory.data<f32>([-0.0117212, 0.05265332, -0.11643287, 0.19354346, -0.33262347, 0.99997726]);
const TURNS = <u32>memory.data<f32>([Mathf.PI / 2, Mathf.PI, f32.MIN_NORMAL_VALUE, -0.0]);

/** Within 2e-6 radians: an odd polynomial over the first eighth of the circle, mirrored to the rest. */
function angle(y: v128, x: v128): v128 {
  const signBit = v128.load32_splat(TURNS, 12);
  const across = v128.andnot(y, signBit);
  const along = v128.andnot(x, signBit);
  // Floats without a sign compare as integers, for which every processor has one instruction.
  const larger = i32x4.max_s(i32x4.max_s(across, along), v128.load32_splat(TURNS, 8));
  const ratio = f32x4.div(i32x4.min_s(across, along), larger);
  const square = f32x4.mul(ratio, ratio);
  let series = multiplyAdd(square, v128.load32_splat(SERIES), v128.load32_splat(SERIES, 4));
  series = multiplyAdd(square, series, v128.load32_splat(SERIES, 8));
  series = multiplyAdd(square, series, v128.load32_splat(SERIES, 12));
  series = multiplyAdd(square, series, v128.load32_splat(SERIES, 16));
  series = multiplyAdd(square, series, v128.load32_splat(SERIES, 20));
  // Each mirroring leaves the sign wrong, and `andnot` clears it.
  const steep = v128.and(i32x4.gt_s(across, along), v128.load32_splat(TURNS));
  const quarter = v128.andnot(f32x4.sub(steep, f32x4.mul(ratio, series)), signBit);
  const behind = v128.and(f32x4.lt(x, signBit), v128.load32_splat(TURNS, 4));
  return v128.or(v128.andnot(f32x4.sub(behind, quarter), signBit), v128.xor(y, across));
}

export function discriminate(samples: u32, gain: f32, output: u32, outputSize: u32): void {
  for (const end = output + outputSize; output < end; output += 16, samples += 32) {
    const lastI = evens(v128.load(samples), v128.load(samples, 16));
    const lastQ = odds(v128.load(samples), v128.load(samples, 16));
    const i = evens(v128.load(samples, 8), v128.load(samples, 24));
    const q = odds(v128.load(samples, 8), v128.load(samples, 24));
    const along = multiplyAdd(i, lastI, f32x4.mul(q, lastQ));
    const across = f32x4.sub(f32x4.mul(q, lastI), f32x4.mul(i, lastQ));
    v128.store(output, f32x4.mul(angle(across, along), f32x4.splat(gain)));
  }
}

export function moments(samples: u32, size: u32, output: u32): void {
  let plain = f32x4.splat(0);
  let squares = plain;
  let crossed = plain;
  for (let n: u32 = 0; n < size; n += 16) {
    const pairs = v128.load(samples + n);
    plain = f32x4.add(plain, pairs);
    squares = multiplyAdd(pairs, pairs, squares);
    crossed = multiplyAdd(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2), crossed);
  }
  v128.store(output, pairSums(plain, squares));
  v128.store(output, pairSums(crossed, crossed), 16);
}

export function straighten(samples: u32, terms: u32, output: u32, size: u32): void {
  const abcd = v128.load(terms);
  const offsets = v128.shuffle<f32>(abcd, abcd, 0, 3, 0, 3);
  const fromI = v128.shuffle<f32>(abcd, f32x4.splat(0), 4, 1, 4, 1);
  const gains = v128.shuffle<f32>(abcd, f32x4.splat(1), 4, 2, 4, 2);
  for (let n: u32 = 0; n < size; n += 16) {
    const pairs = v128.load(samples + n);
    const i = v128.shuffle<f32>(pairs, pairs, 0, 0, 2, 2);
    v128.store(output + n, multiplyAdd(pairs, gains, multiplyAdd(i, fromI, offsets)));
  }
}
