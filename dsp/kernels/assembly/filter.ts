// The filters work on four windows at once, which share each load of weights and keep the adders busy. At the end the
// last window stands in for those that are missing, so every output comes from the same sums in the same order.

import { decode, Recipe } from './decode';
import { multiplyAdd, pairSums, sums, weighAdd } from './lanes';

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
