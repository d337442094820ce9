import { transform } from './fft';
import { evens, multiplyAdd, odds } from './lanes';

/** Within 1e-4 dB: the exponent, and a series for a mantissa that is brought between √½ and √2. */
function decibels(powers: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(powers, f32x4.splat(Mathf.SQRT1_2)), 23);
  const mantissa = i32x4.sub(powers, i32x4.shl(exponent, 23));
  const ratio = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
  const square = f32x4.mul(ratio, ratio);
  const series = multiplyAdd(square, multiplyAdd(square, f32x4.splat(0.4), f32x4.splat(2.0 / 3)), f32x4.splat(2));
  const logarithm = multiplyAdd(f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2), f32x4.mul(ratio, series));
  return f32x4.mul(logarithm, f32x4.splat(10 / Mathf.LN10));
}

/** `size` is that of the window and of the output. `frame` and `spare` are twice as large. */
export function spectrum(
  samples: u32,
  window: u32,
  size: u32,
  twiddles: u32,
  count: u32,
  floorDb: f32,
  frame: u32,
  spare: u32,
  output: u32,
): void {
  memory.fill(output, 0, size);
  for (const end = samples + count * size; samples < end; samples += size) {
    for (let n: u32 = 0; n < size; n += 16) {
      const weights = v128.load(window + n);
      const low = v128.shuffle<f32>(weights, weights, 0, 0, 1, 1);
      const high = v128.shuffle<f32>(weights, weights, 2, 2, 3, 3);
      v128.store(frame + 2 * n, f32x4.mul(v128.load(samples + 2 * n), low));
      v128.store(frame + 2 * n, f32x4.mul(v128.load(samples + 2 * n, 16), high), 16);
    }
    const bins = transform(frame, spare, 2 * size, twiddles, false);
    for (let n: u32 = 0; n < size; n += 16) {
      const real = evens(v128.load(bins + 2 * n), v128.load(bins + 2 * n, 16));
      const imaginary = odds(v128.load(bins + 2 * n), v128.load(bins + 2 * n, 16));
      const place = output + (n ^ (size / 2));
      v128.store(place, multiplyAdd(real, real, multiplyAdd(imaginary, imaginary, v128.load(place))));
    }
  }
  for (let place = output; place < output + size; place += 16) {
    const mean = f32x4.mul(v128.load(place), f32x4.splat(1 / <f32>count));
    v128.store(place, f32x4.pmax(decibels(mean), f32x4.splat(floorDb)));
  }
}
