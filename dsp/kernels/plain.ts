import { LARGEST_FLOAT, type Layout } from '../samples/formats.ts';
import { Scratch } from '../streams/scratch.ts';
import type { Kernels, PhaseTable, Weights } from './kernels.ts';
import * as loops from './loops/index.ts';
import { catchUp } from './oscillator.ts';

const spare = new Scratch();
const frame = new Scratch();
const undecoded = new Scratch();

function joined(held: Float32Array, samples: Float32Array): Float32Array {
  const all = spare.take(held.length + samples.length);
  all.set(held);
  all.set(samples, held.length);
  return all;
}

function decodeIntegers(bytes: Uint8Array, layout: Layout, output: Float32Array): void {
  const { bytes: size, bits, bigEndian } = layout;
  const [signFlip, halfCode] = layout.kind === 'unsigned' ? [1 << 31, 2 ** -bits] : [0, 0];
  for (let n = 0; n < output.length; n++) {
    let word = 0;
    for (let k = 0; 8 * k < bits; k++) word = (word >>> 8) | (bytes[n * size + (bigEndian ? size - 1 - k : k)]! << 24);
    output[n] = (word ^ signFlip) * 2 ** -31 + halfCode;
  }
}

function decodeFloats(bytes: Uint8Array, { bytes: size, bigEndian }: Layout, output: Float32Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let n = 0; n < output.length; n++) {
    const value = size === 4 ? view.getFloat32(4 * n, !bigEndian) : Math.fround(view.getFloat64(8 * n, !bigEndian));
    output[n] = Math.abs(value) <= LARGEST_FLOAT ? value : 0;
  }
}

function decode(bytes: Uint8Array, layout: Layout, output: Float32Array): void {
  (layout.kind === 'float' ? decodeFloats : decodeIntegers)(bytes, layout, output);
}

function encode(samples: Float32Array, { kind, bytes, bits, bigEndian }: Layout, output: Uint8Array): void {
  const fullScale = 2 ** (bits - 1);
  for (let n = 0; n < samples.length; n++) {
    const scaled = samples[n]! * fullScale;
    const rounded = (kind === 'unsigned' ? Math.floor(scaled) : Math.round(scaled)) || 0;
    const code = Math.max(-fullScale, Math.min(fullScale - 1, rounded)) + (kind === 'unsigned' ? fullScale : 0);
    for (let k = 0; k < bytes; k++) output[n * bytes + (bigEndian ? bytes - 1 - k : k)] = code >> (8 * k);
  }
}

function flipSigns(bytes: Uint8Array, output: Uint8Array): void {
  for (let n = 0; n < bytes.length; n++) output[n] = bytes[n]! ^ 0x80;
}

function clip(samples: Float32Array): void {
  for (let n = 0; n < samples.length; n++) samples[n] = Math.max(-1, Math.min(1, samples[n]!));
}

function dot(samples: Float32Array, start: number, weights: Float32Array, from: number, to: number, by = 1): number {
  let sum = 0;
  for (let n = start, k = from; k < to; n += by, k += by) sum += samples[n]! * weights[k]!;
  return sum;
}

function slide(samples: Float32Array, { kind, values, width, step }: Weights, output: Float32Array): void {
  for (let n = 0, start = 0; n < output.length; start += step) {
    output[n++] = dot(samples, start, values, 0, width, kind === 'alternate' ? 2 : 1);
    if (kind === 'alternate') output[n++] = dot(samples, start + 1, values, 1, width, 2);
    if (kind === 'twoRows') output[n++] = dot(samples, start, values, width, 2 * width);
  }
}

function filter(held: Float32Array, samples: Float32Array, weights: Weights, output: Float32Array): void {
  slide(joined(held, samples), weights, output);
}

function shift(samples: Float32Array, oscillator: Float64Array, output: Float32Array): void {
  catchUp(oscillator);
  let cosine = oscillator[0]!;
  let sine = oscillator[1]!;
  for (let n = 0; n < output.length; n += 2) {
    const i = samples[n]!;
    output[n] = i * cosine - samples[n + 1]! * sine;
    output[n + 1] = i * sine + samples[n + 1]! * cosine;
    const turned = cosine * oscillator[2]! - sine * oscillator[3]!;
    sine = cosine * oscillator[3]! + sine * oscillator[2]!;
    cosine = turned;
  }
  oscillator[0] = cosine;
  oscillator[1] = sine;
}

function tune(
  held: Uint8Array,
  bytes: Uint8Array,
  layout: Layout,
  weights: Weights,
  oscillator: Float64Array,
  output: Float32Array,
): void {
  const all = undecoded.takeBytes(held.length + bytes.length);
  all.set(held);
  all.set(bytes, held.length);
  const samples = spare.take(Math.floor(all.length / layout.bytes));
  decode(all, layout, samples);
  slide(samples, weights, output);
  shift(output, oscillator, output);
}

function discriminate(held: Float32Array, input: Float32Array, gain: number, output: Float32Array): void {
  const samples = joined(held, input);
  for (let n = 0; n < output.length; n++) {
    const along = samples[2 * n + 2]! * samples[2 * n]! + samples[2 * n + 3]! * samples[2 * n + 1]!;
    const across = samples[2 * n + 3]! * samples[2 * n]! - samples[2 * n + 2]! * samples[2 * n + 1]!;
    // Adding 0 turns −0 into 0, so that silence has no angle.
    output[n] = gain * Math.atan2(across, along + 0);
  }
}

function resample(
  samples: Float32Array,
  { values, width, phases }: PhaseTable,
  step: number,
  cursor: Float64Array,
  output: Float32Array,
): number {
  let index = cursor[0]!;
  let phase = cursor[1]!;
  let count = 0;
  while (index + width <= samples.length) {
    const row = Math.floor(phase);
    const early = dot(samples, index, values, row * width, (row + 1) * width);
    const late = phase === row ? early : dot(samples, index, values, (row + 1) * width, (row + 2) * width);
    output[count++] = early + (late - early) * (phase - row);
    for (phase += step; phase >= phases; phase -= phases) index++;
  }
  cursor[0] = index;
  cursor[1] = phase;
  return count;
}

function moments(samples: Float32Array, output: Float32Array): void {
  let [sumI, sumQ, sumII, sumQQ, sumIQ] = [0, 0, 0, 0, 0];
  for (let n = 0; n < samples.length; n += 2) {
    const i = samples[n]!;
    const q = samples[n + 1]!;
    sumI += i;
    sumQ += q;
    sumII += i * i;
    sumQQ += q * q;
    sumIQ += i * q;
  }
  output.set([sumI, sumQ, sumII, sumQQ, sumIQ]);
}

function straighten(samples: Float32Array, terms: Float32Array, output: Float32Array): void {
  for (let n = 0; n < output.length; n += 2) {
    output[n] = samples[n]! + terms[0]!;
    output[n + 1] = terms[1]! * samples[n]! + terms[2]! * samples[n + 1]! + terms[3]!;
  }
}

/** Radix 2, decimated in time. The inverse is the same between two conjugations. */
function transform(samples: Float32Array, twiddles: Float32Array, inverse: boolean, output: Float32Array): void {
  const size = samples.length / 2;
  const quarter = size / 4;
  const [realScale, imaginaryScale] = inverse ? [1 / size, -1 / size] : [1, 1];
  // Copied, since the input may be the output.
  const input = spare.take(samples.length);
  input.set(samples);
  for (let n = 0, reversed = 0; n < size; n++) {
    output[2 * reversed] = input[2 * n]! * realScale;
    output[2 * reversed + 1] = input[2 * n + 1]! * imaginaryScale;
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const power = (k * size) / (2 * half);
      // A quarter turn on, the cosine is the earlier sine, which the table's second row holds at this very place.
      const cosine = twiddles[power]!;
      const sine = power < quarter ? twiddles[quarter + power]! : -twiddles[power - quarter]!;
      for (let a = 2 * k, b = a + 2 * half; b < 2 * size; a += 4 * half, b += 4 * half) {
        const real = output[b]! * cosine - output[b + 1]! * sine;
        const imaginary = output[b]! * sine + output[b + 1]! * cosine;
        output[b] = output[a]! - real;
        output[b + 1] = output[a + 1]! - imaginary;
        output[a]! += real;
        output[a + 1]! += imaginary;
      }
    }
  }
  if (inverse) for (let n = 1; n < output.length; n += 2) output[n] = -output[n]!;
}

function spectrum(
  samples: Float32Array,
  window: Float32Array,
  twiddles: Float32Array,
  count: number,
  floorDb: number,
  output: Float32Array,
): void {
  const size = output.length;
  const bins = frame.take(2 * size);
  output.fill(0);
  for (let start = 0; start < count * size; start += size) {
    for (let n = 0; n < bins.length; n++) bins[n] = samples[start + n]! * window[n >> 1]!;
    transform(bins, twiddles, false, bins);
    // Swapping the halves puts the negative frequencies first.
    for (let n = 0; n < size; n++) output[n ^ (size >> 1)]! += bins[2 * n]! ** 2 + bins[2 * n + 1]! ** 2;
  }
  for (let n = 0; n < size; n++) output[n] = Math.max(floorDb, 10 * Math.log10(output[n]! / count));
}

/** Works on each bin and its mirror image together. */
function untangle(bins: Float32Array, turns: Float32Array, inverse: boolean, output: Float32Array): void {
  for (let low = 0, high = Math.min(bins.length, output.length); low <= high; low += 2, high -= 2) {
    // In the short transform, bin 0 is its own mirror image.
    const mirror = high % bins.length;
    const evenReal = (bins[low]! + bins[mirror]!) / 2;
    const evenImaginary = (bins[low + 1]! - bins[mirror + 1]!) / 2;
    const oddReal = (bins[low + 1]! + bins[mirror + 1]!) / 2;
    const oddImaginary = (bins[mirror]! - bins[low]!) / 2;
    const cosine = inverse ? -turns[low]! : turns[low]!;
    const turnedReal = oddReal * cosine + oddImaginary * turns[low + 1]!;
    const turnedImaginary = oddImaginary * cosine - oddReal * turns[low + 1]!;
    output[low] = evenReal + turnedReal;
    output[low + 1] = turnedImaginary + evenImaginary;
    if (high === output.length) continue;
    output[high] = evenReal - turnedReal;
    output[high + 1] = turnedImaginary - evenImaginary;
  }
}

/** The kernels in plain TypeScript, for machines without WebAssembly SIMD. */
export const plainKernels: Kernels = {
  ...loops,
  decode,
  encode,
  flipSigns,
  clip,
  filter,
  shift,
  tune,
  discriminate,
  resample,
  moments,
  straighten,
  transform,
  spectrum,
  untangle,
};
