import type { Rds } from '../decoders/rds/decoder.ts';
import { bytesPerSample } from '../samples/formats.ts';
import { RecentBytes } from '../streams/recent-bytes.ts';
import { Crossfade } from './crossfade.ts';
import { type FrontEnd, frontEndFor, type ReceiverInput } from './front-end.ts';
import { SignalPath } from './signal-path.ts';
import { type Settings, settingsOf, type Tuning } from './tuning.ts';

const FADE_MS = 10;
/** Enough for the filters of a usual sideband to settle. */
const RECENT_MS = 30;
const LEAST_RATE_HZ = 8000;

interface Changeover {
  readonly next: SignalPath;
  readonly fades: readonly Crossfade[];
}

/**
 * Turns raw IQ into the audio of one station. For several stations, give the same bytes to several demodulators.
 *
 * A retune starts a second signal path, lets it settle unheard and then fades over to it, so no change can click. The
 * path settles on input that has already been heard, so the change is not kept waiting.
 */
export class Demodulator {
  readonly outputRateHz: number;
  readonly #frontEnd: FrontEnd;
  readonly #sampleBytes: number;
  readonly #recent: RecentBytes;
  #path: SignalPath;
  #changeover: Changeover | undefined;
  /** Settings that no path has yet. */
  #wanted: Settings | undefined;
  #squelchDb: number | null;
  /** Bytes that are missing from the last sample. */
  #owedBytes = 0;

  constructor(input: ReceiverInput, tuning: Tuning, outputRateHz = 48_000) {
    for (const rateHz of [input.inputRateHz, outputRateHz]) {
      if (!(Number.isFinite(rateHz) && rateHz >= LEAST_RATE_HZ)) {
        throw new RangeError(`A sample rate must be ${LEAST_RATE_HZ} Hz or more, not ${rateHz}.`);
      }
    }
    this.outputRateHz = outputRateHz;
    this.#frontEnd = frontEndFor(input);
    this.#sampleBytes = bytesPerSample(this.#frontEnd.output.format);
    this.#recent = new RecentBytes(this.#sampleBytes * Math.ceil((RECENT_MS * input.inputRateHz) / 1000));
    this.#path = new SignalPath(this.#frontEnd.output, outputRateHz, settingsOf(tuning));
    this.#squelchDb = tuning.squelchDb ?? null;
  }

  /** The power in the passband over about the last 100 ms, where a carrier at full scale is 0 dB. */
  get levelDb(): number {
    return this.#path.meter.levelDb;
  }

  /** While this is false the output is silence. */
  get isSquelchOpen(): boolean {
    return this.#path.squelch.isOpen || (this.#changeover?.next.squelch.isOpen ?? false);
  }

  /** Undefined where none is decoded, and during a retune, when it would be the last station's. */
  get rds(): Rds | undefined {
    return this.#wanted || this.#changeover ? undefined : this.#path.rds;
  }

  /** Replaces the whole tuning. It is cheap: of many calls during one changeover only the last is acted on. */
  retune(tuning: Tuning): void {
    const settings = settingsOf(tuning);
    const latest = this.#changeover?.next ?? this.#path;
    this.#wanted = JSON.stringify(settings) === JSON.stringify(latest.settings) ? undefined : settings;
    this.#squelchDb = tuning.squelchDb ?? null;
  }

  /** Takes bytes, cut anywhere. Gives one channel, or left and right, valid until the next call. */
  process(input: Uint8Array): readonly Float32Array[] {
    const bytes = this.#frontEnd.process(input);
    if (this.#wanted && !this.#changeover) this.#begin(this.#wanted);
    this.#owedBytes = (this.#owedBytes + (this.#sampleBytes - 1) * bytes.length) % this.#sampleBytes;
    this.#recent.write(bytes);
    this.#path.squelch.thresholdDb = this.#squelchDb;
    const audio = this.#path.process(bytes);
    return this.#changeover ? this.#changeOver(this.#changeover, audio, bytes) : audio;
  }

  #begin(settings: Settings): void {
    const next = new SignalPath(this.#frontEnd.output, this.outputRateHz, settings, this.#path);
    next.squelch.thresholdDb = this.#squelchDb;
    const waitSamples = Math.max(0, next.settlingSamples - this.#replayInto(next));
    const fadeSamples = Math.round((FADE_MS * this.outputRateHz) / 1000);
    const fades = [0, 1].map(() => new Crossfade(waitSamples, fadeSamples));
    this.#changeover = { next, fades };
    this.#wanted = undefined;
  }

  /** Gives how many samples of audio that made. */
  #replayInto(path: SignalPath): number {
    const [older, newer] = this.#recent.pieces;
    // Once the oldest bytes have been dropped, as many are left over of the first sample as the last one lacks.
    const skipBytes = older.length > 0 ? this.#owedBytes : 0;
    const pieces = [older.subarray(skipBytes), newer.subarray(Math.max(0, skipBytes - older.length))];
    return pieces.reduce((count, piece) => count + (path.process(piece)[0]?.length ?? 0), 0);
  }

  #changeOver({ next, fades }: Changeover, leaving: readonly Float32Array[], bytes: Uint8Array): Float32Array[] {
    next.squelch.thresholdDb = this.#squelchDb;
    const arriving = next.process(bytes);
    // Both sides always run, so that they stay in step whichever path is stereo.
    const sides = fades.map((fade, side) => fade.process(leaving[side] ?? leaving[0]!, arriving[side] ?? arriving[0]!));
    if (fades[0]!.isDone) {
      this.#path = next;
      this.#changeover = undefined;
    }
    return sides.slice(0, Math.max(leaving.length, arriving.length));
  }
}
