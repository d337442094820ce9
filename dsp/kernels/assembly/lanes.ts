// Small steps on vectors of four floats. The compiler inlines them.

export function multiplyAdd(a: v128, b: v128, sum: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), sum);
}

/** a0 a2 b0 b2: the I of four complex samples. */
export function evens(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
}

/** a1 a3 b1 b3: their Q. */
export function odds(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
}

/** a0 a1 b0 b1 */
export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** a2 a3 b2 b3 */
export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** a2 a3 a0 a1 */
export function swapHalves(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

/** a0+a2 a1+a3 b0+b2 b1+b3 */
export function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(lowHalves(a, b), highHalves(a, b));
}

/** The sum of each vector's lanes. */
export function sums(a: v128, b: v128, c: v128, d: v128): v128 {
  const first = pairSums(a, b);
  const second = pairSums(c, d);
  return f32x4.add(evens(first, second), odds(first, second));
}

/** Adds eight values from memory, weighted. Taking two vectors at once halves the work of finding them. */
export function weighAdd(values: u32, low: v128, high: v128, sum: v128): v128 {
  return f32x4.add(multiplyAdd(v128.load(values), low, f32x4.mul(v128.load(values, 16), high)), sum);
}
