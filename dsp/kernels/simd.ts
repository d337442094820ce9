import { LARGEST_FLOAT, type Layout } from '../samples/formats.ts';
import { binary } from './binary.js';
import { byteWeightsFor } from './byte-weights.ts';
import type { Kernels, Loops, Weights } from './kernels.ts';
import * as loops from './loops/index.ts';
import { type Values, Workspace } from './workspace.ts';

/** The functions of assembly/index.ts, which take addresses and sizes in bytes. */
type Assembly = Record<
  | Exclude<keyof Kernels, 'filter' | 'tune'>
  | 'decodeAndFilter'
  | 'filterBytes'
  | 'filterOneRow'
  | 'filterTwoRows'
  | 'resampleWhole',
  (...numbers: number[]) => number
> & { memory: WebAssembly.Memory; firstFree: WebAssembly.Global };

/** Decoded values that are filtered in one go. With the weights they fit a first-level cache of 32 kB. */
const TILE_VALUES = 4096;

const recipes = new WeakMap<Layout, Uint8Array>();

/** The `Recipe` of assembly/decode.ts. */
function recipeFor(layout: Layout): Uint8Array {
  const known = recipes.get(layout);
  if (known) return known;
  const { kind, bytes, bits, bigEndian } = layout;
  const laneBytes = Math.max(4, bytes);
  const recipe = new Uint8Array(36);
  for (let place = 0; place < 16; place++) {
    const significance = (place % laneBytes) - (laneBytes - bits / 8);
    const source = Math.floor(place / laneBytes) * bytes + (bigEndian ? bytes - 1 - significance : significance);
    // A source outside the vector gives a zero.
    recipe[place] = significance < 0 ? 255 : source;
  }
  new Uint32Array(recipe.buffer, 16).set([bytes, Number(kind === 'float'), kind === 'unsigned' ? 2 ** 31 : 0]);
  new Float32Array(recipe.buffer, 28).set([kind === 'unsigned' ? 2 ** -bits : 0, LARGEST_FLOAT]);
  recipes.set(layout, recipe);
  return recipe;
}

/** The `order` of assembly/encode.ts. */
function orderFor({ bytes, bigEndian }: Layout): Uint8Array {
  const order = new Uint8Array(16);
  for (let place = 0; place < 4 * bytes; place++) {
    order[place] = 4 * Math.floor(place / bytes) + (bigEndian ? bytes - 1 - (place % bytes) : place % bytes);
  }
  return order;
}

type Loop = (...parameters: (Values | number)[]) => number;

/** A loop's arrays are short, so all are simply copied in, and all but the first are copied back. */
function wrapLoop(loop: Assembly[keyof Loops], space: Workspace): Loop {
  const numbers: number[] = [];
  return (...parameters) => {
    space.clear();
    for (let n = 0; n < parameters.length; n++) {
      const parameter = parameters[n]!;
      numbers[n] = typeof parameter === 'number' ? parameter : space.put(parameter);
    }
    const result = loop(...numbers);
    for (let n = 1; n < parameters.length; n++) {
      const parameter = parameters[n]!;
      if (typeof parameter !== 'number') space.get(numbers[n]!, parameter);
    }
    return result;
  };
}

function wrap(assembly: Assembly): Kernels {
  const space = new Workspace(assembly.memory, assembly.firstFree.value);
  const names = Object.keys(loops) as (keyof Loops)[];

  function filterBytes(from: number, size: number, layout: Layout, weights: Weights, to: number, count: number): void {
    const { values, scaling } = byteWeightsFor(weights, layout);
    if (layout.kind === 'signed') assembly.flipSigns(from, size);
    assembly.filterBytes(from, space.put(scaling), space.put(values), values.length, weights.step, to, count);
  }

  function decodeAndFilter(from: number, layout: Layout, weights: Weights, to: number, count: number): void {
    const { values, width, step } = weights;
    const batch = 4 * Math.ceil(TILE_VALUES / step / 4);
    const [recipe, rows] = [space.put(recipeFor(layout)), space.put(values)];
    const tile = space.reserve(4 * (batch * step + width));
    assembly.decodeAndFilter(from, recipe, rows, 4 * width, 4 * step, tile, batch, to, count);
  }

  function shift(from: number, oscillator: Float64Array, output: Float32Array): void {
    const state = space.put(oscillator);
    const to = space.reserve(output.byteLength);
    assembly.shift(from, state, to, output.byteLength);
    space.get(state, oscillator);
    space.get(to, output);
  }

  return {
    ...(Object.fromEntries(names.map((name) => [name, wrapLoop(assembly[name], space)])) as Record<keyof Loops, Loop>),

    decode(bytes, layout, output): void {
      const from = space.start(bytes);
      const to = space.reserve(output.byteLength);
      assembly.decode(from, space.put(recipeFor(layout)), to, output.byteLength);
      space.get(to, output);
    },

    encode(samples, layout, output): void {
      const from = space.start(samples);
      const order = space.put(orderFor(layout));
      const to = space.reserve(output.length);
      const { bytes, bits, kind } = layout;
      assembly.encode(from, samples.byteLength, order, bytes, bits, Number(kind === 'unsigned'), to);
      space.get(to, output);
    },

    flipSigns(bytes, output): void {
      const place = space.start(bytes);
      assembly.flipSigns(place, bytes.length);
      space.get(place, output);
    },

    clip(samples): void {
      const place = space.start(samples);
      assembly.clip(place, samples.byteLength);
      space.get(place, samples);
    },

    filter(held, samples, { kind, values, width, step }, output): void {
      const from = space.startWithBoth(held, samples);
      const weights = space.put(values);
      const to = space.reserve(output.byteLength);
      const count = kind === 'sum' ? output.length : output.length / 2;
      if (kind === 'twoRows') assembly.filterTwoRows(from, weights, 4 * width, 4 * step, to, count);
      else assembly.filterOneRow(from, weights, 4 * width, 4 * step, Number(kind === 'alternate'), to, count);
      space.get(to, output);
    },

    shift: (samples, oscillator, output) => shift(space.start(samples), oscillator, output),

    tune(held, bytes, layout, weights, oscillator, output): void {
      const from = space.startWithBoth(held, bytes);
      const filtered = space.reserve(output.byteLength);
      const count = output.length / 2;
      if (layout.bytes === 1) filterBytes(from, held.length + bytes.length, layout, weights, filtered, count);
      else decodeAndFilter(from, layout, weights, filtered, count);
      shift(filtered, oscillator, output);
    },

    discriminate(held, samples, gain, output): void {
      const from = space.startWithBoth(held, samples);
      const to = space.reserve(output.byteLength);
      assembly.discriminate(from, gain, to, output.byteLength);
      space.get(to, output);
    },

    resample(samples, { values, width, phases }, step, cursor, output): number {
      const from = space.start(samples);
      const table = space.put(values);
      const state = space.put(cursor);
      const isWhole = Number.isInteger(step) && Number.isInteger(cursor[1]);
      const to = space.reserve(output.byteLength + (isWhole ? 12 * (phases + step) : 0));
      const count = (isWhole ? assembly.resampleWhole : assembly.resample)(
        from,
        samples.byteLength,
        table,
        4 * width,
        phases,
        step,
        state,
        to,
      );
      space.get(state, cursor);
      space.get(to, output);
      return count;
    },

    moments(samples, output): void {
      const from = space.start(samples);
      const to = space.reserve(output.byteLength);
      assembly.moments(from, samples.byteLength, to);
      space.get(to, output);
    },

    straighten(samples, terms, output): void {
      const place = space.start(samples);
      assembly.straighten(place, space.put(terms), place, output.byteLength);
      space.get(place, output);
    },

    transform(samples, twiddles, inverse, output): void {
      const from = space.start(samples);
      const spare = space.reserve(samples.byteLength);
      space.get(assembly.transform(from, spare, samples.byteLength, space.put(twiddles), Number(inverse)), output);
    },

    spectrum(samples, window, twiddles, count, floorDb, output): void {
      const size = output.byteLength;
      const from = space.start(samples);
      const [frame, spare, to] = [space.reserve(2 * size), space.reserve(2 * size), space.reserve(size)];
      assembly.spectrum(from, space.put(window), size, space.put(twiddles), count, floorDb, frame, spare, to);
      space.get(to, output);
    },

    untangle(bins, turns, inverse, output): void {
      const from = space.start(bins);
      const to = space.reserve(output.byteLength);
      assembly.untangle(from, Math.min(bins.byteLength, output.byteLength), space.put(turns), Number(inverse), to);
      space.get(to, output);
    },
  };
}

/** Gives undefined where there is no WebAssembly, no SIMD, or no address space for its memory. */
export function loadSimdKernels(): Kernels | undefined {
  try {
    return wrap(new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as Assembly);
  } catch {
    return undefined;
  }
}
