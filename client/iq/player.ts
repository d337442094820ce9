import { Demodulator } from '../../dsp/receiver/demodulator.ts';
import { type FrontEnd, frontEndFor, type Repairs } from '../../dsp/receiver/front-end.ts';
import type { Tuning as Settings } from '../../dsp/receiver/tuning.ts';
import { bytesPerSample } from '../../dsp/samples/formats.ts';
import { SpectrumAnalyser } from '../../dsp/spectrum/spectrum-analyser.ts';
import { RdsNews } from '../rds-news.ts';
import type { ReceiverEvent } from '../receiver.ts';
import { type IqStream, type IqTuning, spanOf } from './tuning.ts';
import { WholeSamples } from './whole-samples.ts';

const ROWS_PER_SECOND = 9;
/** These take twice as many samples as a row has bins. */
const AVERAGES = 3;
const MOST_BINS = 4096;
/** Only whole steps are played, since a network may hand over a packet at a time, and each piece has a fixed cost. */
const STEPS_PER_SECOND = 100;
/** Few enough that a squelch cannot open and close again within them. */
const MOST_STEPS_AT_ONCE = 5;
const STEPS_PER_READING = 25;

interface Blocks {
  readonly frontEnd: FrontEnd;
  readonly demodulator: Demodulator;
  readonly analyser: SpectrumAnalyser;
}

function blocksFor({ format, rateHz }: IqStream, repairs: Repairs, settings: Settings): Blocks {
  const frontEnd = frontEndFor({ format, inputRateHz: rateHz, ...repairs });
  const size = Math.min(MOST_BINS, 2 ** Math.floor(Math.log2(rateHz / ROWS_PER_SECOND / 2)));
  return {
    frontEnd,
    demodulator: new Demodulator(frontEnd.output, settings),
    analyser: new SpectrumAnalyser(frontEnd.output, { size, rowsPerSecond: ROWS_PER_SECOND, averages: AVERAGES }),
  };
}

/** Makes audio, meter readings and spectrum rows from a stream whose facts do not change. Its time is the samples'. */
export class Player {
  readonly stream: IqStream;
  readonly #emit: (event: ReceiverEvent) => void;
  readonly #wholeSamples: WholeSamples;
  readonly #stepBytes: number;
  readonly #wholeSteps: WholeSamples;
  #blocks: Blocks;
  #settings: Settings;
  /** Undefined while there is nothing to hear. */
  #tuning: IqTuning | undefined;
  /** Since the last meter reading. */
  #stepCount = 0;
  #gapBefore = true;
  #iqGapBefore = true;
  #rdsNews = new RdsNews();

  constructor(stream: IqStream, tuning: IqTuning, repairs: Repairs, emit: (event: ReceiverEvent) => void) {
    const { format, rateHz } = stream;
    this.stream = stream;
    this.#emit = emit;
    this.#tuning = tuning;
    this.#settings = this.#settingsFor(tuning);
    this.#blocks = blocksFor(stream, repairs, this.#settings);
    this.#wholeSamples = new WholeSamples(bytesPerSample(format));
    this.#stepBytes = bytesPerSample(format) * Math.round(rateHz / STEPS_PER_SECOND);
    this.#wholeSteps = new WholeSamples(this.#stepBytes);
  }

  /** Without a tuning, only the spectrum goes on. */
  retune(tuning: IqTuning | undefined): void {
    const isSameStation = tuning?.frequencyHz === this.#tuning?.frequencyHz && tuning?.mode === this.#tuning?.mode;
    if (!isSameStation) this.#rdsNews = new RdsNews();
    this.#tuning = tuning;
    if (!tuning) return;
    this.#settings = this.#settingsFor(tuning);
    this.#blocks.demodulator.retune(this.#settings);
  }

  /** The audio starts afresh, after a gap. */
  repair(repairs: Repairs): void {
    this.#blocks = blocksFor(this.stream, repairs, this.#settings);
    this.#gapBefore = true;
  }

  play(bytes: Uint8Array, gapBefore: boolean): void {
    this.#passOn(bytes, gapBefore);
    this.#gapBefore ||= gapBefore;
    for (const steps of this.#wholeSteps.cut(bytes, gapBefore)) {
      for (let start = 0; start < steps.length; ) {
        const mostCount = Math.min(MOST_STEPS_AT_ONCE, STEPS_PER_READING - this.#stepCount);
        const piece = steps.subarray(start, start + mostCount * this.#stepBytes);
        this.#playSteps(piece);
        start += piece.length;
      }
    }
  }

  #playSteps(bytes: Uint8Array): void {
    const { frontEnd, analyser } = this.#blocks;
    const repaired = frontEnd.process(bytes);
    this.#stepCount = (this.#stepCount + bytes.length / this.#stepBytes) % STEPS_PER_READING;
    this.#demodulate(repaired);
    if (this.#stepCount === 0 && this.#tuning) this.#report();
    for (const levelsDb of analyser.process(repaired)) {
      this.#emit({ type: 'spectrum', spectrum: { span: spanOf(this.stream), levelsDb } });
    }
  }

  #passOn(bytes: Uint8Array, gapBefore: boolean): void {
    this.#iqGapBefore ||= gapBefore;
    for (const whole of this.#wholeSamples.cut(bytes, gapBefore)) {
      this.#emit({ type: 'iq', samples: { ...this.stream, bytes: whole, gapBefore: this.#iqGapBefore } });
      this.#iqGapBefore = false;
    }
  }

  #report(): void {
    this.#emit({ type: 'meter', levelDb: this.#blocks.demodulator.levelDb });
    for (const event of this.#rdsNews.eventsFor(this.#blocks.demodulator.rds ?? {})) this.#emit(event);
  }

  #demodulate(bytes: Uint8Array): void {
    const { demodulator } = this.#blocks;
    const wasOpen = demodulator.isSquelchOpen;
    const channels = demodulator.process(bytes);
    if (!channels[0]?.length) return;
    const isHeard = this.#tuning && (this.#tuning.squelchDb === null || wasOpen || demodulator.isSquelchOpen);
    const gapBefore = this.#gapBefore;
    this.#gapBefore = !isHeard;
    if (isHeard) this.#emit({ type: 'audio', block: { channels, rateHz: demodulator.outputRateHz, gapBefore } });
  }

  #settingsFor({ frequencyHz, ...rest }: IqTuning): Settings {
    const isBroadcast = rest.mode === 'wfm';
    return { ...rest, offsetHz: frequencyHz - this.stream.centreHz, stereo: isBroadcast, hasRds: isBroadcast };
  }
}
