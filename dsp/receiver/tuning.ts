import type { Passband } from '../filters/design.ts';

export const USUAL_BANDWIDTHS_HZ = {
  am: 9000,
  sam: 9000,
  usb: 2700,
  lsb: 2700,
  cw: 500,
  nfm: 12_500,
  wfm: 240_000,
} as const;

/** @useDeclaredType */
export type Mode = keyof typeof USUAL_BANDWIDTHS_HZ;

export const NARROWEST_BANDWIDTH_HZ = 50;

/** A sideband filter starts this far from the carrier, so that its skirt ends there. */
export const SIDEBAND_GAP_HZ = 150;

export interface Tuning {
  /** From the centre of the input to the carrier, real or suppressed, in CW too. */
  readonly offsetHz: number;
  readonly mode: Mode;
  /** Between the points 6 dB down. A sideband filter grows away from the carrier; any other is centred on it. */
  readonly bandwidthHz?: number;
  /** Both edges, from the carrier, in place of `bandwidthHz`. */
  readonly passband?: Passband;
  /** On the scale of `levelDb`. Null, or none, is always open. */
  readonly squelchDb?: number | null;
  /** The tone at which a CW carrier is heard: 700 unless given. */
  readonly cwPitchHz?: number;
  /** Whether broadcast FM gives two channels. */
  readonly stereo?: boolean;
  /** Whether broadcast FM has its RDS decoded. */
  readonly hasRds?: boolean;
  /** For broadcast FM: 50 unless given; 75 in the Americas and South Korea. */
  readonly deemphasisUs?: number;
}

/** A tuning with nothing left out, except the squelch, which can change without any filter being made anew. */
export type Settings = Required<Omit<Tuning, 'bandwidthHz' | 'squelchDb'>>;

function passbandOf(mode: Mode, bandwidthHz: number): Passband {
  if (mode === 'usb') return { lowHz: SIDEBAND_GAP_HZ, highHz: SIDEBAND_GAP_HZ + bandwidthHz };
  if (mode === 'lsb') return { lowHz: -SIDEBAND_GAP_HZ - bandwidthHz, highHz: -SIDEBAND_GAP_HZ };
  return { lowHz: -bandwidthHz / 2, highHz: bandwidthHz / 2 };
}

/** Fills in what is left out, and refuses what makes no sense. */
export function settingsOf(tuning: Tuning): Settings {
  const { offsetHz, mode, cwPitchHz = 700, stereo = false, hasRds = false, deemphasisUs = 50 } = tuning;
  if (!Object.hasOwn(USUAL_BANDWIDTHS_HZ, mode)) {
    throw new RangeError(`The mode must be one of ${Object.keys(USUAL_BANDWIDTHS_HZ).join(', ')}, not ${mode}.`);
  }
  const { lowHz, highHz } = tuning.passband ?? passbandOf(mode, tuning.bandwidthHz ?? USUAL_BANDWIDTHS_HZ[mode]);
  for (const [name, value, least] of [
    ['The distance from the centre', Math.abs(offsetHz), 0],
    ['The bandwidth', highHz - lowHz, NARROWEST_BANDWIDTH_HZ],
    ['The CW pitch', cwPitchHz, 0],
    ['The de-emphasis', deemphasisUs, 1],
  ] as const) {
    if (!(Number.isFinite(value) && value >= least)) {
      throw new RangeError(`${name} must be a number, ${least} or more, not ${value}.`);
    }
  }
  return { offsetHz, mode, passband: { lowHz, highHz }, cwPitchHz, stereo, hasRds, deemphasisUs };
}
