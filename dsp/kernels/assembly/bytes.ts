// The first filter for 8-bit samples, in 16-bit integers: twice the lanes of floats, and nothing to convert before it.
//
// A tap c + js takes three products in place of four:
//
//     I' = c·(I + Q) − (s + c)·Q        Q' = c·(I + Q) + (s − c)·I

import { highHalves, lowHalves } from './lanes';

/** Says how to turn sums of integers into outputs. Written by ../byte-weights.ts. */
@unmanaged
export class Scaling {
  /** For I, Q, I and Q: the sums that silence gives. */
  silence: v128;
  lowBytes: v128;
  scale: f32;
}

function dotAdd(a: v128, b: v128, sum: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(a, b), sum);
}

/** I and Q, each in two parts. */
function combine(fromBoth: v128, fromI: v128, fromQ: v128): v128 {
  const i = i32x4.add(fromBoth, fromQ);
  const q = i32x4.add(fromBoth, fromI);
  return i32x4.add(v128.shuffle<i32>(i, q, 0, 4, 1, 5), v128.shuffle<i32>(i, q, 2, 6, 3, 7));
}

/** Adds 128 to each, in place. */
export function flipSigns(bytes: u32, size: u32): void {
  for (const end = bytes + size; bytes < end; bytes += 16) {
    v128.store(bytes, v128.xor(v128.load(bytes), i8x16.splat(-128)));
  }
}

/** Takes unsigned bytes, two windows at a time. */
export function filterBytes(
  bytes: u32,
  scaling: Scaling,
  weights: u32,
  weightsSize: u32,
  step: u32,
  output: u32,
  count: u32,
): void {
  const lowBytes = scaling.lowBytes;
  for (const end = output + 8 * count; output < end; output += 16, bytes += 2 * step) {
    let aBoth = i32x4.splat(0);
    let aI = aBoth;
    let aQ = aBoth;
    let bBoth = aBoth;
    let bI = aBoth;
    let bQ = aBoth;
    let place = bytes;
    let weight = weights;
    do {
      const forBoth = v128.load(weight);
      const forI = v128.load(weight, 16);
      const forQ = v128.load(weight, 32);
      const first = v128.load(place);
      let i = v128.and(first, lowBytes);
      let q = i16x8.shr_u(first, 8);
      aBoth = dotAdd(i16x8.add(i, q), forBoth, aBoth);
      aI = dotAdd(i, forI, aI);
      aQ = dotAdd(q, forQ, aQ);
      const second = v128.load(place + step);
      i = v128.and(second, lowBytes);
      q = i16x8.shr_u(second, 8);
      bBoth = dotAdd(i16x8.add(i, q), forBoth, bBoth);
      bI = dotAdd(i, forI, bI);
      bQ = dotAdd(q, forQ, bQ);
      place += 16;
      weight += 48;
    } while (weight < weights + weightsSize);
    const a = combine(aBoth, aI, aQ);
    const b = combine(bBoth, bI, bQ);
    const sums = i32x4.sub(i32x4.add(lowHalves(a, b), highHalves(a, b)), scaling.silence);
    v128.store(output, f32x4.mul(f32x4.convert_i32x4_s(sums), f32x4.splat(scaling.scale)));
  }
}
