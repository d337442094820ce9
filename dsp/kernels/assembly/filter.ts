// The filters work on four windows at once, which share each load of weights and keep the adders busy. At the end the
// last window stands in for those that are missing, so every output comes from the same sums in the same order.

import { decode, Recipe } from './decode';
import { multiplyAdd, pairSums, sums } from './lanes';

const ONE: f64 = 4294967296;

/** Eight values at a time, which halves the work of finding them. */
function weighAdd(values: u32, low: v128, high: v128, sum: v128): v128 {
  return f32x4.add(multiplyAdd(v128.load(values), low, f32x4.mul(v128.load(values, 16), high)), sum);
}

export function filterOneRow(
  samples: u32,
  weights: u32,
  width: u32,
  step: u32,
  alternate: bool,
  output: u32,
  count: u32,
): void {
  const end = samples + count * step;
  for (let first = samples; first < end; first += 4 * step) {
    const second = min(first + step, end - step);
    const third = min(second + step, end - step);
    const fourth = min(third + step, end - step);
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let k: u32 = 0;
    do {
      const low = v128.load(weights + k);
      const high = v128.load(weights + k, 16);
      a = weighAdd(first + k, low, high, a);
      b = weighAdd(second + k, low, high, b);
      c = weighAdd(third + k, low, high, c);
      d = weighAdd(fourth + k, low, high, d);
      k += 32;
    } while (k < width);
    if (alternate) {
      v128.store(output, pairSums(a, b));
      v128.store(output, pairSums(c, d), 16);
      output += 32;
    } else {
      v128.store(output, sums(a, b, c, d));
      output += 16;
    }
  }
}

export function filterTwoRows(samples: u32, weights: u32, width: u32, step: u32, output: u32, count: u32): void {
  const end = samples + count * step;
  const secondRow = weights + width;
  for (let first = samples; first < end; first += 4 * step, output += 32) {
    const second = min(first + step, end - step);
    const third = min(second + step, end - step);
    const fourth = min(third + step, end - step);
    let aI = f32x4.splat(0);
    let aQ = aI;
    let bI = aI;
    let bQ = aI;
    let cI = aI;
    let cQ = aI;
    let dI = aI;
    let dQ = aI;
    let k: u32 = 0;
    do {
      const forI = v128.load(weights + k);
      const forQ = v128.load(secondRow + k);
      const a = v128.load(first + k);
      aI = multiplyAdd(a, forI, aI);
      aQ = multiplyAdd(a, forQ, aQ);
      const b = v128.load(second + k);
      bI = multiplyAdd(b, forI, bI);
      bQ = multiplyAdd(b, forQ, bQ);
      const c = v128.load(third + k);
      cI = multiplyAdd(c, forI, cI);
      cQ = multiplyAdd(c, forQ, cQ);
      const d = v128.load(fourth + k);
      dI = multiplyAdd(d, forI, dI);
      dQ = multiplyAdd(d, forQ, dQ);
      k += 16;
    } while (k < width);
    v128.store(output, sums(aI, aQ, bI, bQ));
    v128.store(output, sums(cI, cQ, dI, dQ), 16);
  }
}

/** Decodes only `batch` windows at a time, into `tile`, so that the floats never leave the first-level cache. */
export function decodeAndFilter(
  bytes: u32,
  recipe: Recipe,
  weights: u32,
  width: u32,
  step: u32,
  tile: u32,
  batch: u32,
  output: u32,
  count: u32,
): void {
  for (let done: u32 = 0; done < count; done += batch) {
    const windows = min(batch, count - done);
    decode(bytes + done * (step / 4) * recipe.size, recipe, tile, (windows - 1) * step + width);
    filterTwoRows(tile, weights, width, step, output + 8 * done, windows);
  }
}

function weigh(values: u32, weights: u32, width: u32): v128 {
  let sum = f32x4.splat(0);
  let k: u32 = 0;
  do {
    sum = weighAdd(values + k, v128.load(weights + k), v128.load(weights + k, 16), sum);
    k += 32;
  } while (k < width);
  return sum;
}

/** The phase is kept in fixed point, with 32 bits of fraction. Rounding a double would stall each output on the last. */
export function resample(
  samples: u32,
  size: u32,
  table: u32,
  width: u32,
  phases: u32,
  step: f64,
  cursor: u32,
  output: u32,
): u32 {
  let start = <u32>load<f64>(cursor) * 4;
  let phase = <u64>(load<f64>(cursor, 8) * ONE);
  const stride = <u64>(step * ONE);
  const lap = (<u64>phases) << 32;
  let count: u32 = 0;
  for (; start + width <= size; count++) {
    const row = table + <u32>(phase >> 32) * width;
    let between = weigh(samples + start, row, width);
    if (<u32>phase !== 0) {
      const share = f32x4.mul(f32x4.convert_i32x4_s(i32x4.splat(<u32>phase >> 1)), f32x4.splat(<f32>(2 / ONE)));
      between = multiplyAdd(f32x4.sub(weigh(samples + start, row + width, width), between), share, between);
    }
    const halves = pairSums(between, between);
    store<f32>(output + 4 * count, f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1));
    for (phase += stride; phase >= lap; phase -= lap) start += 4;
  }
  store<f64>(cursor, <f64>(start / 4));
  store<f64>(cursor, <f64>phase / ONE, 8);
  return count;
}
