import { kernels } from '../kernels/choice.ts';
import { Backlog } from '../streams/backlog.ts';
import { Scratch } from '../streams/scratch.ts';
import { type Layout, layoutOf, type SampleFormat } from './formats.ts';

/** Turns bytes, cut anywhere, into whole complex samples with a full scale of 1. */
export class SampleDecoder {
  readonly #layout: Layout;
  readonly #backlog = new Backlog<Uint8Array>(new Uint8Array(0));
  readonly #output = new Scratch();

  constructor(format: SampleFormat) {
    this.#layout = layoutOf(format);
  }

  process(input: Uint8Array): Float32Array {
    const bytes = this.#backlog.append(input);
    const output = this.#output.take(2 * Math.floor(bytes.length / (2 * this.#layout.bytes)));
    const used = output.length * this.#layout.bytes;
    kernels.decode(bytes.subarray(0, used), this.#layout, output);
    this.#backlog.drop(used);
    return output;
  }
}

/** Turns samples into bytes. Integers are rounded, and clipped at full scale. */
export class SampleEncoder {
  readonly #layout: Layout;
  readonly #output = new Scratch();

  constructor(format: SampleFormat) {
    this.#layout = layoutOf(format);
  }

  process(samples: Float32Array): Uint8Array {
    const size = samples.length * this.#layout.bytes;
    return encode(samples, this.#layout, this.#output.takeBytes(size));
  }
}

/** The same into new bytes. */
export function encodeSamples(samples: Float32Array, format: SampleFormat): Uint8Array {
  const layout = layoutOf(format);
  return encode(samples, layout, new Uint8Array(samples.length * layout.bytes));
}

function encode(samples: Float32Array, layout: Layout, output: Uint8Array): Uint8Array {
  const { kind, bytes, bigEndian } = layout;
  if (kind !== 'float') {
    kernels.encode(samples, layout, output);
    return output;
  }
  const view = new DataView(output.buffer);
  for (let n = 0; n < samples.length; n++) {
    if (bytes === 4) view.setFloat32(4 * n, samples[n]!, !bigEndian);
    else view.setFloat64(8 * n, samples[n]!, !bigEndian);
  }
  return output;
}
