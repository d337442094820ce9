/**
 * Turns raw IQ into audio and spectra. It does no I/O, and also runs in a browser.
 *
 * Every `process` takes its input cut anywhere, and gives memory of its own that is valid until the next call. A setting
 * that makes no sense throws a `RangeError` that names it.
 * @module dsp
 */
import * as resampling from './filters/resampler.ts';
import * as receiver from './receiver/demodulator.ts';
import type { Tuning } from './receiver/tuning.ts';
import type { IqInput } from './samples/formats.ts';
import * as spectrum from './spectrum/spectrum-analyser.ts';

export type { Mode } from './receiver/tuning.ts';
export type { IqInput, SampleFormat } from './samples/formats.ts';

/** What to listen to, and how. */
export interface Station extends Omit<Tuning, 'passband' | 'hasRds'> {}

/** Gives the audio of one station. For several, give the same bytes to several demodulators. */
export interface Demodulator {
  /** The power in the passband over about the last 100 ms, where a carrier at full scale is 0 dB. */
  readonly levelDb: number;
  /** While this is false the output is silence. */
  readonly isSquelchOpen: boolean;
  /** Fades over to another station, filter or mode, with no click. */
  retune(station: Station): void;
  /** Gives one channel, or left and right, between -1 and 1. */
  process(bytes: Uint8Array): readonly Float32Array[];
}

/** Makes a demodulator whose audio has the rate `outputRateHz`. */
export function createDemodulator(input: IqInput, station: Station, outputRateHz = 48_000): Demodulator {
  return new receiver.Demodulator(input, station, outputRateHz);
}

/** How fine a spectrum is, in frequency and in time. */
export interface SpectrumOptions extends Pick<spectrum.SpectrumOptions, 'size' | 'rowsPerSecond' | 'averages'> {}

/** Gives the rows of a waterfall, through a Blackman-Harris window. */
export interface SpectrumAnalyser {
  /** Bin k lies at `lowHz` + k × `binHz` from the centre of the input. */
  readonly lowHz: number;
  readonly binHz: number;
  /** Gives the rows that these bytes complete, in decibels, where a carrier at full scale is 0 dB. */
  process(bytes: Uint8Array): readonly Float32Array[];
}

/** Makes an analyser of the whole input. */
export function createSpectrumAnalyser(input: IqInput, options: SpectrumOptions): SpectrumAnalyser {
  return new spectrum.SpectrumAnalyser(input, options);
}

/** Changes the rate of one channel of audio. */
export interface Resampler {
  process(samples: Float32Array): Float32Array;
}

/** Makes a resampler between any two rates. It is flat to 0.4 of the lower one. */
export function createResampler(inputRateHz: number, outputRateHz: number): Resampler {
  return new resampling.Resampler(inputRateHz, outputRateHz);
}
