/** IMA ADPCM: four bits a sample, the low nibble of each byte first. Samples are 16-bit integers. */

const STEPS = Int16Array.of(
  ...[7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97],
  ...[107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796],
  ...[876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428],
  ...[4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350],
  ...[22385, 24623, 27086, 29794, 32767],
);
const INDEX_CHANGES = Int8Array.of(-1, -1, -1, -1, 2, 4, 6, 8);

export const LAST_STEP_INDEX = STEPS.length - 1;

/** What each of the 16 codes does at each step: to the predictor, and to the step. */
const DIFFERENCES = new Int32Array(16 * STEPS.length);
const NEXT_INDICES = new Uint8Array(DIFFERENCES.length);
for (let entry = 0; entry < DIFFERENCES.length; entry++) {
  const step = STEPS[entry >> 4]!;
  const size = (step >> 3) + (entry & 1 ? step >> 2 : 0) + (entry & 2 ? step >> 1 : 0) + (entry & 4 ? step : 0);
  DIFFERENCES[entry] = entry & 8 ? -size : size;
  NEXT_INDICES[entry] = Math.max(0, Math.min(LAST_STEP_INDEX, (entry >> 4) + INDEX_CHANGES[entry & 7]!));
}

const clipped = (sample: number): number => Math.max(-32768, Math.min(32767, sample));

/** One direction of a stream. Encoder and decoder keep the same state, which a stream may send along to resynchronise. */
export class ImaAdpcm {
  /** From 0 to `LAST_STEP_INDEX`. */
  stepIndex = 0;
  predictor = 0;

  reset(): void {
    this.stepIndex = 0;
    this.predictor = 0;
  }

  /** Writes two samples for each byte, multiplied by `scale`, to the start of `output`. */
  decode(bytes: Uint8Array, output: Float32Array, scale = 1): void {
    let { stepIndex, predictor } = this;
    for (let n = 0; n < 2 * bytes.length; n++) {
      const code = (bytes[n >> 1]! >> (4 * (n & 1))) & 15;
      predictor = clipped(predictor + DIFFERENCES[16 * stepIndex + code]!);
      stepIndex = NEXT_INDICES[16 * stepIndex + code]!;
      output[n] = predictor * scale;
    }
    this.stepIndex = stepIndex;
    this.predictor = predictor;
  }

  /** Fills `output` with a byte for each two samples, which are first multiplied by `scale`. */
  encode(samples: Float32Array, output: Uint8Array, scale = 1): void {
    let { stepIndex, predictor } = this;
    let byte = 0;
    for (let n = 0; n < 2 * output.length; n++) {
      // In quarters and whole numbers, with no branch on the sample: noise would have each one mispredicted.
      const quarters = (4 * samples[n]! * scale - 4 * predictor) | 0;
      const sign = quarters >> 31;
      const steps = (((quarters ^ sign) - sign) / STEPS[stepIndex]!) | 0;
      const code = (sign & 8) | ((steps | ((7 - steps) >> 31)) & 7);
      predictor = clipped(predictor + DIFFERENCES[16 * stepIndex + code]!);
      stepIndex = NEXT_INDICES[16 * stepIndex + code]!;
      byte = (byte >> 4) | (code << 4);
      output[n >> 1] = byte;
    }
    this.stepIndex = stepIndex;
    this.predictor = predictor;
  }
}
