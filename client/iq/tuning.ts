import { NARROWEST_BANDWIDTH_HZ, settingsOf, USUAL_BANDWIDTHS_HZ } from '../../dsp/receiver/tuning.ts';
import { bytesPerSample, type SampleFormat } from '../../dsp/samples/formats.ts';
import { covers, type KnownMode, MODES, type ModeOffer, type Span, type Tuning, type Wish } from '../receiver.ts';

/** What must be known to tune in a stream of raw samples. */
export interface IqStream {
  readonly format: SampleFormat;
  readonly rateHz: number;
  readonly centreHz: number;
}

export interface IqTuning extends Tuning {
  readonly mode: KnownMode;
}

export const LOWEST_RATE_HZ = 8000;
export const HIGHEST_RATE_HZ = 100e6;

const WIDEST_HZ = { am: 20_000, sam: 20_000, usb: 6000, lsb: 6000, cw: 2400, nfm: 25_000, wfm: 250_000 };
/** A mode can still be understood through this part of its usual filter. */
const LEAST_PART = 3 / 4;
const USUAL_PITCH_HZ = 800;
const LOWEST_PITCH_HZ = 100;
const HIGHEST_PITCH_HZ = 3000;
/** The part of a span that lies clear of the skirts of the source's own filter. */
const FLAT_PART = 0.9;

/** From and to, in kHz. The first that holds a frequency gives its mode. */
const BAND_MODES: readonly (readonly [number, number, KnownMode])[] = [
  [1800, 2000, 'lsb'],
  [3500, 3900, 'lsb'],
  [7000, 7199, 'lsb'],
  [10_100, 10_150, 'usb'],
  [14_000, 14_350, 'usb'],
  [18_068, 18_168, 'usb'],
  [21_000, 21_450, 'usb'],
  [24_890, 24_990, 'usb'],
  [28_000, 29_000, 'usb'],
  [0, 29_000, 'am'],
  [87_500, 108_000, 'wfm'],
  [108_000, 137_000, 'am'],
];

const clamp = (value: number, lowest: number, highest: number): number => Math.max(lowest, Math.min(highest, value));

const modesAt = (rateHz: number): KnownMode[] =>
  MODES.filter((mode) => rateHz >= LEAST_PART * USUAL_BANDWIDTHS_HZ[mode]);

const widestHz = (mode: KnownMode, rateHz: number): number => Math.min(WIDEST_HZ[mode], Math.floor(rateHz));

export function durationMsOf({ format, rateHz, bytes }: Omit<IqStream, 'centreHz'> & { bytes: Uint8Array }): number {
  return (1000 * bytes.length) / bytesPerSample(format) / rateHz;
}

export function spanOf({ centreHz, rateHz }: IqStream): Span {
  return { lowHz: centreHz - rateHz / 2, highHz: centreHz + rateHz / 2 };
}

export function offersAt(rateHz: number): ModeOffer[] {
  return modesAt(rateHz).map((mode) => ({
    mode,
    name: mode.toUpperCase(),
    usualBandwidthHz: Math.min(USUAL_BANDWIDTHS_HZ[mode], widestHz(mode, rateHz)),
    widestBandwidthHz: widestHz(mode, rateHz),
  }));
}

/** What a wish comes to at `frequencyHz`, wherever the span may be. */
export function tuningAt(frequencyHz: number, wish: Wish, rateHz: number): IqTuning {
  const modes = modesAt(rateHz);
  const usual = BAND_MODES.find(([from, to]) => covers({ lowHz: 1000 * from, highHz: 1000 * to }, frequencyHz))?.[2];
  const mode = [wish.mode, usual, 'nfm'].flatMap((name) => modes.filter((known) => known === name))[0] ?? 'am';
  const wantedWidthHz = ((wish.mode ?? mode) === mode && wish.bandwidthHz) || USUAL_BANDWIDTHS_HZ[mode];
  return {
    frequencyHz: Math.round(frequencyHz),
    mode,
    bandwidthHz: clamp(Math.round(wantedWidthHz), NARROWEST_BANDWIDTH_HZ, widestHz(mode, rateHz)),
    squelchDb: wish.squelchDb ?? null,
    cwPitchHz: clamp(Math.round(wish.cwPitchHz || USUAL_PITCH_HZ), LOWEST_PITCH_HZ, HIGHEST_PITCH_HZ),
  };
}

/** What a wish comes to in a stream: the centre plays in place of a station that is not in it. */
export function tuningIn(stream: IqStream, wish: Wish): IqTuning {
  const { frequencyHz = stream.centreHz, squelchDb, cwPitchHz } = wish;
  return covers(spanOf(stream), frequencyHz)
    ? tuningAt(frequencyHz, wish, stream.rateHz)
    : tuningAt(stream.centreHz, { squelchDb, cwPitchHz }, stream.rateHz);
}

/** How far from the dial the passband reaches. */
function extentHz(tuning: IqTuning): number {
  const { lowHz, highHz } = settingsOf({ ...tuning, offsetHz: 0 }).passband;
  return Math.max(-lowHz, highHz);
}

/** Whether the whole passband lies in a span with this centre. */
export function fits(tuning: IqTuning, centreHz: number, rateHz: number): boolean {
  return Math.abs(tuning.frequencyHz - centreHz) + extentHz(tuning) <= rateHz / 2;
}

/**
 * A centre that keeps a station off the spike in the middle and off the skirts. It lies on the side that the dial came
 * from, so that turning on does not cross the spike.
 */
export function centreFor(tuning: IqTuning, rateHz: number, fromHz = 0): number {
  const marginHz = Math.round(clamp((FLAT_PART * rateHz) / 2 - extentHz(tuning), 0, rateHz / 8));
  const isBelow = fromHz < tuning.frequencyHz && tuning.frequencyHz >= marginHz;
  return tuning.frequencyHz + (isBelow ? -marginHz : marginHz);
}
