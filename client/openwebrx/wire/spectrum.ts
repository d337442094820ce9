import { ImaAdpcm } from '../../../dsp/codecs/ima-adpcm.ts';
import { Scratch } from '../../../dsp/streams/scratch.ts';
import { viewOf } from '../../link/wire/bytes.ts';

/** The finder keeps twelve seconds of rows, which at this size take 28 MB. */
export const MOST_BINS = 65_536;

/** A compressed row starts with values that only let the codec settle. */
const PADDING = 10;
const STEPS_PER_DB = 100;
const FLOOR_DB = -200;

export class SpectrumDecoder {
  readonly #codec = new ImaAdpcm();
  readonly #scratch = new Scratch();

  /** The rows of one message, in dB, each valid until the next. None if it was made for another size or coding. */
  *rows(bytes: Uint8Array, bins: number, isCompressed: boolean): Generator<Float32Array> {
    const rowBytes = isCompressed ? (bins + PADDING) >> 1 : 4 * bins;
    if (bytes.length % rowBytes !== 0) return;
    for (let start = 0; start < bytes.length; start += rowBytes) {
      const row = bytes.subarray(start, start + rowBytes);
      yield isCompressed ? this.#expand(row) : this.#copy(viewOf(row), bins);
    }
  }

  #expand(row: Uint8Array): Float32Array {
    const levelsDb = this.#scratch.take(2 * row.length);
    this.#codec.reset();
    this.#codec.decode(row, levelsDb, 1 / STEPS_PER_DB);
    return levelsDb.subarray(PADDING);
  }

  #copy(row: DataView, bins: number): Float32Array {
    const levelsDb = this.#scratch.take(bins);
    for (let bin = 0; bin < bins; bin++) {
      const levelDb = row.getFloat32(4 * bin, true);
      levelsDb[bin] = Number.isFinite(levelDb) ? levelDb : FLOOR_DB;
    }
    return levelsDb;
  }
}
