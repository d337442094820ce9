// At each byte position, the sender makes recovery block r from the data blocks j = 0…127 with a Cauchy matrix:
//
//     B(r) = Σ B(j) · (128 + j) / (r + j)
//
// Over the common denominator A(z) = Π (z + j), that sum is P(r) / A(r) for a polynomial P of degree below 128. So every
// block, of either kind, is a value of P, scaled:
//
//     P(r) = B(r) · A(r)          P(j) = B(j) · (128 + j) · A'(j), where A' leaves out the factor that is zero
//
// Any 128 values determine P, and Lagrange's formula gives each of the others as a weighted sum of them. No matrix has
// to be inverted, and a lost block costs one pass over the frame.

import { addMultiple, logarithmOf, powerOfTwo } from './field.ts';
import { DATA_BLOCKS, PAYLOAD_BYTES } from './layout.ts';

export const DATA_INDICES: readonly number[] = Array.from({ length: DATA_BLOCKS }, (_, index) => index);

/** The logarithm of Π (z + point), without any factor that is zero. */
function logProduct(z: number, points: readonly number[]): number {
  let sum = 0;
  for (const point of points) if (point !== z) sum += logarithmOf(z ^ point);
  return sum;
}

const logScales: number[] = [];

/** The logarithm of P(index) / B(index). Worked out when needed, since most radios never lose a block. */
function logScaleOf(index: number): number {
  logScales[index] ??= logProduct(index, DATA_INDICES) + (index < DATA_BLOCKS ? logarithmOf(DATA_BLOCKS ^ index) : 0);
  return logScales[index];
}

/** Fills in the `lost` blocks from exactly 128 `known` ones. `payloads` has a place for every index, in order. */
export function recover(payloads: Uint8Array, known: readonly number[], lost: readonly number[]): void {
  const wordsOf = (index: number): Int32Array =>
    new Int32Array(payloads.buffer, payloads.byteOffset + index * PAYLOAD_BYTES, PAYLOAD_BYTES / 4);
  const blockAt = (index: number): { index: number; words: Int32Array; logWeight: number } => ({
    index,
    words: wordsOf(index),
    logWeight: logScaleOf(index) - logProduct(index, known),
  });
  const sources = known.map(blockAt);
  for (const target of lost.map(blockAt)) {
    target.words.fill(0);
    for (const source of sources) {
      const factor = powerOfTwo(source.logWeight - target.logWeight - logarithmOf(source.index ^ target.index));
      addMultiple(target.words, source.words, factor);
    }
  }
}
