import type { ModeOffer } from '../receiver.ts';
import { AUDIO_RATE_HZ } from './wire/commands.ts';
import type { Payload } from './wire/messages.ts';

export const USUAL_PITCH_HZ = 800;
const WIDEST_FM_EDGE_HZ = 100_000;

/** A mode that the server can demodulate, with its usual passband in hertz from the tuned point. */
export interface Mode {
  readonly mode: string;
  readonly name: string;
  readonly lowHz: number;
  readonly highHz: number;
  readonly hasSquelch: boolean;
}

const basic = (mode: string, lowHz: number, highHz: number): Mode => ({
  mode,
  name: mode.toUpperCase(),
  lowHz,
  highHz,
  hasSquelch: true,
});

/** What every version has, for a server that has not listed its own. */
const BASIC_MODES: readonly [Mode, ...Mode[]] = [
  basic('am', -4000, 4000),
  basic('usb', 300, 3000),
  basic('lsb', -3000, -300),
  basic('cw', 700, 900),
  basic('nfm', -4000, 4000),
  basic('wfm', -75_000, 75_000),
];

const NEAREST = new Map(Object.entries({ sam: 'am', am: 'sam', cw: 'usb', usbd: 'usb', wfm: 'nfm', nfm: 'wfm' }));

export class Modes {
  readonly offered: readonly [Mode, ...Mode[]];
  readonly #byName: ReadonlyMap<string | undefined, Mode>;
  readonly #carriers: ReadonlyMap<string | undefined, readonly string[] | undefined>;

  /** Upstream lists even the modes that it lacks the programs for, and choosing one stops the audio. */
  constructor(listed: Payload<'modes'>, features: Payload<'features'>) {
    const [first, ...others] = listed.flatMap(({ modulation, name, type, requirements = [], squelch, bandpass }) => {
      if (type !== 'analog' || !requirements.every((feature) => features[feature])) return [];
      const usual = bandpass
        ? basic(modulation, bandpass.low_cut, bandpass.high_cut)
        : BASIC_MODES.find(({ mode }) => mode === modulation);
      return usual ? [{ ...usual, name: name || usual.name, hasSquelch: squelch ?? true }] : [];
    });
    this.offered = first ? [first, ...others] : BASIC_MODES;
    // Reversed, so that the first of two with one name counts.
    this.#byName = new Map(this.offered.toReversed().map((offer) => [offer.mode, offer]));
    this.#carriers = new Map(listed.toReversed().map(({ modulation, underlying }) => [modulation, underlying]));
  }

  /** The mode itself, else the one that carries it if it is digital, else the one that sounds most like it. */
  nearest(name: string | undefined): Mode | undefined {
    const carriers = this.#carriers.get(name) ?? [];
    return [name, ...carriers, NEAREST.get(name ?? '')]
      .map((candidate) => this.#byName.get(candidate))
      .find((found) => found !== undefined);
  }
}

/** Where a sideband's filter starts, in hertz from the carrier; undefined for a filter that is centred. */
export function innerEdgeHz({ lowHz, highHz }: Mode): number | undefined {
  if (lowHz >= 0) return lowHz;
  return highHz <= 0 ? -highHz : undefined;
}

export function widestBandwidthHz(mode: Mode, pitchHz: number): number {
  const edgeHz = Math.max(mode.mode === 'wfm' ? WIDEST_FM_EDGE_HZ : AUDIO_RATE_HZ / 2, -mode.lowHz, mode.highHz);
  if (mode.mode === 'cw') return 2 * Math.min(pitchHz, edgeHz - pitchHz);
  const innerHz = innerEdgeHz(mode);
  return innerHz === undefined ? 2 * edgeHz : edgeHz - innerHz;
}

export function offerOf(mode: Mode): ModeOffer {
  return {
    mode: mode.mode,
    name: mode.name,
    usualBandwidthHz: mode.highHz - mode.lowHz,
    widestBandwidthHz: widestBandwidthHz(mode, USUAL_PITCH_HZ),
  };
}

/** The dial frequency of what the server's page plays when tuned to `pointHz`: in CW, the middle of the passband. */
export function dialFrequencyHz(pointHz: number, mode: Mode): number {
  return mode.mode === 'cw' ? pointHz + Math.round((mode.lowHz + mode.highHz) / 2) : pointHz;
}
