import * as v from 'valibot';
import { ITU_REGIONS } from './bands/plan.ts';

/** A number that a knob moves through in even steps. */
export interface Scale {
  readonly least: number;
  readonly most: number;
  readonly step: number;
}

export const SCALES = {
  volume: { least: 0, most: 100, step: 5 },
  // Never zero, or the listener could not hear the way back.
  voiceVolume: { least: 10, most: 100, step: 5 },
  beepVolume: { least: 0, most: 100, step: 5 },
  stationUnderVoicePercent: { least: 0, most: 100, step: 10 },
  wordsPerMinute: { least: 100, most: 440, step: 20 },
  cwPitchHz: { least: 400, most: 1000, step: 50 },
  morseWordsPerMinute: { least: 10, most: 40, step: 2 },
  scanHoldSeconds: { least: 0, most: 30, step: 1 },
  menuTimeOutSeconds: { least: 0, most: 120, step: 10 },
  bassDb: { least: -12, most: 12, step: 2 },
  trebleDb: { least: -12, most: 12, step: 2 },
} as const satisfies Record<string, Scale>;

export const VOICE_DETAILS = ['full', 'brief', 'onRequest', 'beeps', 'silent'] as const;
export type VoiceDetail = (typeof VOICE_DETAILS)[number];

export const hasSpeech = (detail: VoiceDetail): boolean => detail !== 'beeps' && detail !== 'silent';

/** A value that is missing or wrong costs only itself. */
const or = <Value>(schema: v.GenericSchema<unknown, Value>, usual: Value): v.GenericSchema<unknown, Value> =>
  v.fallback(schema, usual);
const on = ({ least, most }: Scale): v.GenericSchema<unknown, number> =>
  v.pipe(v.number(), v.minValue(least), v.maxValue(most), v.transform(Math.round));
const pluginValue = v.union([v.boolean(), v.number(), v.string()]);
const hertzByName = v.record(v.string(), v.pipe(v.number(), v.minValue(1)));

/** What the listener sets on the panel. What the builder sets is in `configuration.ts`. */
export const settingsSchema = v.object({
  volume: or(on(SCALES.volume), 50),
  voiceDetail: or(v.picklist(VOICE_DETAILS), 'full'),
  voiceVolume: or(on(SCALES.voiceVolume), 65),
  beepVolume: or(on(SCALES.beepVolume), 50),
  stationUnderVoicePercent: or(on(SCALES.stationUnderVoicePercent), 20),
  wordsPerMinute: or(on(SCALES.wordsPerMinute), 200),
  usesMorse: or(v.boolean(), false),
  morseWordsPerMinute: or(on(SCALES.morseWordsPerMinute), 20),
  saysFrequency: or(v.boolean(), true),
  spellsPhonetically: or(v.boolean(), true),
  readsTextAloud: or(v.boolean(), true),
  cwPitchHz: or(on(SCALES.cwPitchHz), 800),
  hasNotch: or(v.boolean(), false),
  reducesNoise: or(v.boolean(), false),
  hasCwPeak: or(v.boolean(), false),
  bassDb: or(on(SCALES.bassDb), 0),
  trebleDb: or(on(SCALES.trebleDb), 0),
  levels: or(v.boolean(), true),
  accelerates: or(v.boolean(), true),
  largePrint: or(v.boolean(), false),
  /** Zero is never. */
  menuTimeOutSeconds: or(on(SCALES.menuTimeOutSeconds), 30),
  /** Zero is for as long as the station sends. */
  scanHoldSeconds: or(on(SCALES.scanHoldSeconds), 5),
  region: or(v.picklist(ITU_REGIONS), 1),
  failsOver: or(v.boolean(), false),
  keysArePresets: or(v.boolean(), false),
  recordsOnlySignals: or(v.boolean(), false),
  isAlarmOn: or(v.boolean(), false),
  /** Since local midnight. */
  alarmMinute: or(on({ least: 0, most: 1439, step: 5 }), 420),
  /** The step last chosen in each step plan, and the filter last chosen in each mode. */
  stepsHz: or(hertzByName, {}),
  bandwidthsHz: or(hertzByName, {}),
  /** By plugin and key, with the configured value that each replaces. Those of an absent plugin are kept for its return. */
  plugins: or(v.record(v.string(), v.record(v.string(), v.object({ value: pluginValue, replaces: pluginValue }))), {}),
});

export type Settings = Readonly<v.InferOutput<typeof settingsSchema>>;

export const usualSettings: Settings = v.parse(settingsSchema, {});
