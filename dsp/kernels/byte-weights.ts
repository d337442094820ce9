import type { Layout } from '../samples/formats.ts';
import type { Weights } from './kernels.ts';

const LANES = 8;
const LARGEST_WEIGHT = 2 ** 15 - 2;
const FULL_SCALE = 128;

/** `twoRows` weights as assembly/bytes.ts takes them. Their rounding stays about 85 dB below full scale. */
export interface ByteWeights {
  /** For each eight taps: the weights of I + Q, those of I, and those of Q. */
  readonly values: Uint8Array;
  readonly scaling: Uint8Array;
}

const known = { signed: new WeakMap<Weights, ByteWeights>(), unsigned: new WeakMap<Weights, ByteWeights>() };

function quantised({ values, width }: Weights, zeroCode: number): ByteWeights {
  const taps = Array.from({ length: width / 2 }, (_, n) => ({
    real: values[2 * n]!,
    imaginary: values[width + 2 * n]!,
  }));
  const sizes = taps.map(({ real, imaginary }) => Math.abs(real) + Math.abs(imaginary));
  // As fine as 16 bits allow, and as the 32 bits of a result allow. On the way to it a sum may wrap round unharmed.
  const unit = Math.max(
    Math.max(...sizes) / LARGEST_WEIGHT,
    (FULL_SCALE * sizes.reduce((sum, size) => sum + size)) / 2 ** 30,
  );
  const integers = new Int16Array(3 * LANES * Math.ceil(taps.length / LANES));
  let [silentI, silentQ] = [0, 0];
  taps.forEach(({ real, imaginary }, n) => {
    const [cosine, sine] = [Math.round(real / unit), Math.round(imaginary / unit)];
    const place = 3 * n - 2 * (n % LANES);
    integers[place] = cosine;
    integers[place + LANES] = sine - cosine;
    integers[place + 2 * LANES] = -sine - cosine;
    silentI += zeroCode * (cosine - sine);
    silentQ += zeroCode * (cosine + sine);
  });
  const scaling = Int32Array.of(silentI, silentQ, silentI, silentQ, ...Array(4).fill(0x00ff00ff), 0);
  new Float32Array(scaling.buffer)[8] = unit / FULL_SCALE;
  return { values: new Uint8Array(integers.buffer), scaling: new Uint8Array(scaling.buffer) };
}

export function byteWeightsFor(weights: Weights, { kind }: Layout): ByteWeights {
  const [cache, zeroCode] = kind === 'unsigned' ? [known.unsigned, FULL_SCALE - 0.5] : [known.signed, FULL_SCALE];
  const found = cache.get(weights) ?? quantised(weights, zeroCode);
  cache.set(weights, found);
  return found;
}
