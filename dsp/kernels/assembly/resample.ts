import { multiplyAdd, pairSums, sums, weighAdd } from './lanes';

const ONE: f64 = 4294967296;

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
    const window = samples + start;
    const row = table + <u32>(phase >> 32) * width;
    let early = f32x4.splat(0);
    let late = early;
    for (let k: u32 = 0; k < width; k += 16) {
      const values = v128.load(window + k);
      early = multiplyAdd(values, v128.load(row + k), early);
      late = multiplyAdd(values, v128.load(row + width + k), late);
    }
    const share = f32x4.mul(f32x4.convert_i32x4_s(i32x4.splat(<u32>phase >> 1)), f32x4.splat(<f32>(2 / ONE)));
    const between = multiplyAdd(f32x4.sub(late, early), share, early);
    const halves = pairSums(between, between);
    store<f32>(output + 4 * count, f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1));
    for (phase += stride; phase >= lap; phase -= lap) start += 4;
  }
  store<f64>(cursor, <f64>(start / 4));
  store<f64>(cursor, <f64>phase / ONE, 8);
  return count;
}

/**
 * The same where the step and the phase are whole. Outputs that lie `phases` apart then share a row, and are made four
 * at a time. So it overruns its output by three times `phases` values, and its input by three times `step`.
 */
export function resampleWhole(
  samples: u32,
  size: u32,
  table: u32,
  width: u32,
  phases: u32,
  step: u32,
  cursor: u32,
  output: u32,
): u32 {
  // In phases.
  const first = <i64>load<f64>(cursor) * phases + <i64>load<f64>(cursor, 8);
  const limit = ((<i64>size - width) / 4 + 1) * phases;
  const count = <u32>(max(0, limit - first + step - 1) / step);
  for (let n: u32 = 0; n < min(phases, count); n++) {
    const position = first + <i64>n * step;
    const row = table + <u32>(position % phases) * width;
    let window = samples + 4 * <u32>(position / phases);
    for (let place = output + 4 * n; place < output + 4 * count; place += 16 * phases, window += 16 * step) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      let k: u32 = 0;
      do {
        const low = v128.load(row + k);
        const high = v128.load(row + k, 16);
        a = weighAdd(window + k, low, high, a);
        b = weighAdd(window + 4 * step + k, low, high, b);
        c = weighAdd(window + 8 * step + k, low, high, c);
        d = weighAdd(window + 12 * step + k, low, high, d);
        k += 32;
      } while (k < width);
      const four = sums(a, b, c, d);
      v128.store32_lane(place, four, 0);
      v128.store32_lane(place + 4 * phases, four, 1);
      v128.store32_lane(place + 8 * phases, four, 2);
      v128.store32_lane(place + 12 * phases, four, 3);
    }
  }
  const next = first + <i64>count * step;
  store<f64>(cursor, <f64>(next / phases));
  store<f64>(cursor, <f64>(next % phases), 8);
  return count;
}
