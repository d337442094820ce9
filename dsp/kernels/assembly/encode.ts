export function clip(samples: u32, size: u32): void {
  for (const end = samples + size; samples < end; samples += 16) {
    v128.store(samples, f32x4.pmax(f32x4.pmin(v128.load(samples), f32x4.splat(1)), f32x4.splat(-1)));
  }
}

/** `order` is a vector that says, for each byte of output, which byte of four 32-bit integers belongs there. */
export function encode(
  samples: u32,
  samplesSize: u32,
  order: u32,
  size: u32,
  bits: u32,
  isUnsigned: bool,
  output: u32,
): void {
  const fullScale: u32 = 1 << (bits - 1);
  const scale = f32x4.splat(<f32>fullScale);
  const least = i32x4.splat(-fullScale);
  const most = i32x4.splat(fullScale - 1);
  const zero = i32x4.splat(isUnsigned ? fullScale : 0);
  // Unsigned zero lies between two codes, so there the nearest code is the floor.
  const halfway = f32x4.splat(isUnsigned ? 2 : 0.5);
  for (const end = samples + samplesSize; samples < end; samples += 16, output += 4 * size) {
    const scaled = f32x4.mul(v128.load(samples), scale);
    const floor = f32x4.floor(scaled);
    // A comparison that holds is −1.
    const code = i32x4.sub(i32x4.trunc_sat_f32x4_s(floor), f32x4.ge(f32x4.sub(scaled, floor), halfway));
    v128.store(output, i8x16.swizzle(i32x4.add(i32x4.max_s(least, i32x4.min_s(most, code)), zero), v128.load(order)));
  }
}
