import { kernels } from '../kernels/choice.ts';
import { FLOOR_DB } from '../levels/level-meter.ts';
import { Channel } from '../receiver/channel.ts';
import { type FrontEnd, frontEndFor, type ReceiverInput } from '../receiver/front-end.ts';
import { SampleDecoder } from '../samples/conversion.ts';
import { bytesPerSample, type IqInput } from '../samples/formats.ts';
import { Backlog } from '../streams/backlog.ts';
import { Scratch } from '../streams/scratch.ts';
import { twiddlesFor } from './fft.ts';
import { makeWindow, type WindowName } from './windows.ts';

export interface SpectrumOptions {
  /** Bins in a row: a power of two. */
  readonly size: number;
  /** There are fewer where one row needs more samples than arrive in that time. */
  readonly rowsPerSecond: number;
  /** Transforms, overlapping by half, whose powers are averaged into a row: 1 unless given. */
  readonly averages?: number;
  /** Blackman-Harris unless given. */
  readonly window?: WindowName;
  /** Looks closely at a part of the input. The rows cover that part, and the skirts of its filter beside it. */
  readonly zoom?: { readonly offsetHz: number; readonly spanHz: number };
}

type Source = Pick<Channel, 'rateHz' | 'settlingSamples' | 'process'>;

function sourceFor(input: IqInput, zoom: SpectrumOptions['zoom']): Source {
  if (!zoom) return Object.assign(new SampleDecoder(input.format), { rateHz: input.inputRateHz, settlingSamples: 0 });
  const transitionHz = zoom.spanHz / 8;
  const highHz = (zoom.spanHz + transitionHz) / 2;
  const leastRateHz = 2 * highHz + transitionHz;
  return new Channel(input, zoom.offsetHz, { passband: { lowHz: -highHz, highHz }, transitionHz, leastRateHz });
}

/** Turns raw IQ into rows of levels. It reads only the bytes that a row needs, and passes over the rest. */
export class SpectrumAnalyser {
  /** Bin k lies at `lowHz` + k × `binHz` from the centre of the input. */
  readonly lowHz: number;
  readonly binHz: number;
  readonly #frontEnd: FrontEnd;
  readonly #source: Source;
  readonly #averages: number;
  readonly #window: Float32Array;
  readonly #twiddles: Float32Array;
  readonly #rowBytes: number;
  readonly #periodBytes: number;
  readonly #gathered = new Backlog<Uint8Array>(new Uint8Array(0));
  readonly #rows = new Scratch();
  /** Bytes since the period began. */
  #place = 0;

  constructor(input: ReceiverInput, options: SpectrumOptions) {
    const { size, rowsPerSecond, averages = 1, window = 'blackmanHarris', zoom } = options;
    if (!(rowsPerSecond > 0 && Number.isInteger(averages) && averages > 0)) {
      throw new RangeError('A spectrum needs more than 0 rows a second, and a whole number of averages above 0.');
    }
    this.#twiddles = twiddlesFor(size);
    this.#frontEnd = frontEndFor(input);
    this.#source = sourceFor(this.#frontEnd.output, zoom);
    this.#averages = averages;
    const shape = makeWindow(window, size);
    const gain = shape.reduce((sum, weight) => sum + weight);
    this.#window = shape.map((weight) => weight / gain);

    const { rateHz, settlingSamples } = this.#source;
    const sampleBytes = bytesPerSample(input.format);
    const rowSamples = settlingSamples + ((averages + 1) * size) / 2;
    this.#rowBytes = sampleBytes * rowSamples * Math.round(input.inputRateHz / rateHz);
    this.#periodBytes = Math.max(this.#rowBytes, sampleBytes * Math.round(input.inputRateHz / rowsPerSecond));
    this.lowHz = (zoom?.offsetHz ?? 0) - rateHz / 2;
    this.binHz = rateHz / size;
  }

  /**
   * Takes bytes, cut anywhere. Gives the rows that they complete, valid until the next call: lowest frequency first, in
   * decibels, where a carrier at full scale is 0 dB.
   */
  process(bytes: Uint8Array): Float32Array[] {
    const size = this.#window.length;
    const memory = this.#rows.take(size * Math.ceil(bytes.length / this.#periodBytes));
    const rows: Float32Array[] = [];
    for (let start = 0; start < bytes.length; ) {
      const isWanted = this.#place < this.#rowBytes;
      const count = Math.min(bytes.length - start, (isWanted ? this.#rowBytes : this.#periodBytes) - this.#place);
      const gathered = isWanted ? this.#gathered.append(bytes.subarray(start, start + count)) : undefined;
      if (gathered?.length === this.#rowBytes) {
        rows.push(this.#analyse(gathered, memory.subarray(rows.length * size, (rows.length + 1) * size)));
        this.#gathered.drop(this.#rowBytes);
      }
      start += count;
      this.#place = (this.#place + count) % this.#periodBytes;
    }
    return rows;
  }

  #analyse(bytes: Uint8Array, row: Float32Array): Float32Array {
    const samples = this.#source.process(this.#frontEnd.process(bytes)).subarray(2 * this.#source.settlingSamples);
    kernels.spectrum(samples, this.#window, this.#twiddles, this.#averages, FLOOR_DB, row);
    return row;
  }
}
