import { plainText } from '../plain-text.ts';
import { type Bookmark, covers, type DecoderOffer, type Facts, type Profile, type Span } from '../receiver.ts';
import { decodersIn } from './decoders.ts';
import { dialFrequencyHz, Modes, offerOf } from './modes.ts';
import type { Reading } from './reader.ts';
import { type Position, spanAround } from './tuning.ts';
import { type Config, type Payload, parseStatus, type Status } from './wire/messages.ts';

const TOP_OF_HF_HZ = 30e6;
/** Anything longer is no limit in practice, and would overflow a timer. */
const LONGEST_VISIT_S = 7 * 24 * 3600;

type Fetch = (name: string, callback: (text: string | undefined) => void) => void;

function spansByName({ sdrs }: Status): Map<string, Span[]> {
  const spans = new Map<string, Span[]>();
  for (const device of sdrs) {
    for (const profile of device.profiles) {
      const name = plainText(`${device.name} ${profile.name}`);
      const namesakes = spans.get(name) ?? [];
      namesakes.push(spanAround(profile.center_freq, profile.sample_rate));
      spans.set(name, namesakes);
    }
  }
  return spans;
}

/** What the server has said that it offers. Each list replaces the last of its kind. */
export class Catalogue {
  readonly #fetch: Fetch;
  readonly #onStatus: () => void;
  #details: Payload<'receiver_details'> | undefined;
  #features: Payload<'features'> = {};
  #listedModes: Payload<'modes'> | undefined;
  #modes = new Modes([], {});
  #decoders: DecoderOffer[] = [];
  #profiles: Payload<'profiles'> | undefined;
  #bookmarks: Payload<'bookmarks'> = [];
  #bands: Payload<'bands'> = [];
  #clients = 1;
  #spans = new Map<string, Span[]>();
  #fetching: 'no' | 'yes' | 'outdated' = 'no';

  /** `onStatus` is called when a fetch of status.json has ended, well or badly. */
  constructor(fetch: Fetch, onStatus: () => void) {
    this.#fetch = fetch;
    this.#onStatus = onStatus;
  }

  get modes(): Modes {
    return this.#modes;
  }

  get decoders(): DecoderOffer[] {
    return this.#decoders;
  }

  /** The first thing that is still to come, in the order that a server sends them. */
  get awaited(): 'modes' | 'profiles' | 'status' | undefined {
    if (!this.#listedModes) return 'modes';
    if (!this.#profiles) return 'profiles';
    return this.#fetching === 'no' ? undefined : 'status';
  }

  /** Returns false for a message that is none of its business. */
  take(message: Reading): boolean {
    if (message.type === 'receiver_details') this.#details = message.value;
    else if (message.type === 'features') this.#setModes(this.#listedModes, message.value);
    else if (message.type === 'modes') this.#setModes(message.value, this.#features);
    else if (message.type === 'profiles') this.#setProfiles(message.value);
    else if (message.type === 'bookmarks') this.#bookmarks = message.value;
    else if (message.type === 'bands') this.#bands = message.value;
    else if (message.type === 'clients') this.#clients = message.value;
    else return false;
    return true;
  }

  fetchStatus(): void {
    const isBusy = this.#fetching !== 'no';
    this.#fetching = isBusy ? 'outdated' : 'yes';
    if (isBusy) return;
    this.#fetch('status.json', (text) => {
      const isOutdated = this.#fetching === 'outdated';
      this.#fetching = 'no';
      const status = parseStatus(text ?? '');
      if (status) this.#spans = spansByName(status);
      if (isOutdated) this.fetchStatus();
      this.#onStatus();
    });
  }

  facts({ span, profileId }: Position, config: Config): Facts {
    const limitS = this.#details?.session_timeout ?? 0;
    return {
      name: this.#details?.receiver_name ?? '',
      span,
      modes: this.#modes.offered.map(offerOf),
      profiles: this.#profilesWithSpans(),
      profileId,
      decoders: this.decoders,
      canRecentre: config.allow_center_freq_changes === true,
      bookmarks: this.#bookmarksIn(span, 'allow_center_freq_changes' in config),
      bands: this.#bands.map(({ name, low_bound, high_bound }) => ({ name, lowHz: low_bound, highHz: high_bound })),
      otherListeners: Math.max(0, this.#clients - 1),
      timeLimitMs: limitS > 0 && limitS <= LONGEST_VISIT_S ? limitS * 1000 : undefined,
    };
  }

  #setModes(listed: Payload<'modes'> | undefined, features: Payload<'features'>): void {
    this.#listedModes = listed;
    this.#features = features;
    this.#modes = new Modes(listed ?? [], features);
    this.#decoders = decodersIn(listed ?? [], features);
  }

  #setProfiles(profiles: Payload<'profiles'>): void {
    if (this.#profiles && JSON.stringify(profiles) !== JSON.stringify(this.#profiles)) this.fetchStatus();
    this.#profiles = profiles;
  }

  /** status.json has no ids, so profiles are matched by name, and those that share a name in their order. */
  #profilesWithSpans(): Profile[] {
    const matched = new Map<string, number>();
    return (this.#profiles ?? []).map(({ id, name }) => {
      const index = matched.get(name) ?? 0;
      matched.set(name, index + 1);
      return { id, name, span: this.#spans.get(name)?.[index] };
    });
  }

  #bookmarksIn(span: Span, isPlus: boolean): Bookmark[] {
    const modes = this.#modes;
    return this.#bookmarks
      .map(({ name, frequency, modulation, underlying }) => {
        // OpenWebRX+ does not list the digital modes that it cannot decode, so their carrier has to be guessed.
        const likely = frequency < TOP_OF_HF_HZ ? 'usb' : 'nfm';
        const mode =
          modes.nearest(underlying) ?? modes.nearest(modulation) ?? modes.nearest(likely) ?? modes.offered[0];
        // Only OpenWebRX+ marks a CW station by its carrier.
        return { name, frequencyHz: isPlus ? frequency : dialFrequencyHz(frequency, mode), mode: mode.mode };
      })
      .filter(({ frequencyHz }) => covers(span, frequencyHz))
      .sort((a, b) => a.frequencyHz - b.frequencyHz);
  }
}
