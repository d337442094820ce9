import type { Rds } from '../decoders/rds/decoder.ts';
import { converterFor } from '../filters/resampler.ts';
import { kernels } from '../kernels/choice.ts';
import { LevelMeter } from '../levels/level-meter.ts';
import { Squelch } from '../levels/squelch.ts';
import type { IqInput } from '../samples/formats.ts';
import type { Block } from '../streams/block.ts';
import { Scratch } from '../streams/scratch.ts';
import { Channel } from './channel.ts';
import { type Detection, detectionFor, shapeOf } from './modes.ts';
import type { Settings } from './tuning.ts';

/** From the first detected sample until the squelch has opened and the audio has passed all filters. */
const RISE_MS = 10;

function overlap(first: Settings, second: Settings): boolean {
  const apartHz = second.offsetHz - first.offsetHz;
  return (
    apartHz + second.passband.lowHz < first.passband.highHz && first.passband.lowHz < apartHz + second.passband.highHz
  );
}

/**
 * A whole receiver for one fixed tuning:
 *
 *     bytes ─▶ channel ─┬─▶ detection ─────────▶ × ─▶ resampler ─▶ audio
 *                       └─▶ meter ─▶ squelch ────┘
 */
export class SignalPath {
  readonly settings: Settings;
  readonly meter: LevelMeter;
  readonly squelch: Squelch;
  /** So many of the first outputs are silent or still rising. */
  readonly settlingSamples: number;
  readonly #channel: Channel;
  readonly #detection: Detection;
  readonly #sides: readonly { readonly gated: Scratch; readonly resampler: Block }[];
  /** Audio samples for which the channel's filters are still filling. Detectors are spared that transient. */
  #muteCount: number;
  #skipValues: number;

  constructor(input: IqInput, outputRateHz: number, settings: Settings, earlier?: SignalPath) {
    this.settings = settings;
    this.#channel = new Channel(input, settings.offsetHz, shapeOf(settings));
    this.#detection = detectionFor(this.#channel.rateHz, settings);
    const { decimation, agc } = this.#detection;
    const audioRateHz = this.#channel.rateHz / decimation;
    this.meter = new LevelMeter(this.#channel.rateHz, decimation);
    this.squelch = new Squelch(audioRateHz, null);
    this.#sides = Array.from({ length: settings.stereo ? 2 : 1 }, () => ({
      gated: new Scratch(),
      resampler: converterFor(audioRateHz, outputRateHz),
    }));
    this.#muteCount = Math.ceil(this.#channel.settlingSamples / decimation);
    this.#skipValues = 2 * decimation * this.#muteCount;
    this.settlingSamples = Math.ceil((this.#muteCount / audioRateHz + RISE_MS / 1000) * outputRateHz);
    // On the same station the gain carries on, so that noise does not rush up at each step of the dial.
    if (agc && earlier && overlap(settings, earlier.settings)) agc.envelope = earlier.#detection.agc?.envelope ?? 0;
  }

  get rds(): Rds | undefined {
    return this.#detection.rdsDecoder?.rds;
  }

  process(bytes: Uint8Array): Float32Array[] {
    const all = this.#channel.process(bytes);
    const samples = all.subarray(this.#skipValues);
    this.#skipValues -= all.length - samples.length;
    const muted = this.#muteCount - Math.ceil(this.#skipValues / (2 * this.#detection.decimation));
    this.#muteCount -= muted;

    const gains = this.squelch.process(this.meter.process(samples));
    return this.#detection.process(samples).map((audio, side) => {
      const { gated, resampler } = this.#sides[side]!;
      const output = gated.take(muted + audio.length).fill(0, 0, muted);
      output.set(audio, muted);
      kernels.multiply(gains, output.subarray(muted));
      const resampled = resampler.process(output);
      // Noise overshoots the limiter between its samples, and broadcast FM has none.
      kernels.clip(resampled);
      return resampled;
    });
  }
}
