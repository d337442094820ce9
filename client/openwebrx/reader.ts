import type { Excess } from '../receiver.ts';
import { AdpcmDecoder, type AudioDecoder, PcmDecoder } from './wire/audio.ts';
import { AUDIO_RATE_HZ, HD_AUDIO_RATE_HZ } from './wire/commands.ts';
import { type Config, parseMessage, type ServerMessage } from './wire/messages.ts';
import { MOST_BINS, SpectrumDecoder } from './wire/spectrum.ts';

/** The first byte of a binary message. */
const SPECTRUM = 1;
const AUDIO = 2;
const DECODER_SPECTRUM = 3;
const HD_AUDIO = 4;

/** Samples are valid only until the next reading. */
export type Reading =
  | ServerMessage
  | { readonly type: 'leftOut'; readonly excess: Excess }
  | { readonly type: 'audio'; readonly samples: Float32Array; readonly rateHz: number }
  | { readonly type: 'spectrum' | 'decoderSpectrum'; readonly levelsDb: Float32Array };

/** Whether an OpenWebRX server could begin with this. Most greet first, but version 1.1 does so last. */
export function isOpening(message: string | Uint8Array): boolean {
  return typeof message === 'string' && (message.startsWith('CLIENT DE SERVER') || parseMessage(message) !== undefined);
}

/** Decodes all that the server sends on one connection, and decides nothing. */
export class Reader {
  readonly #spectrum = new SpectrumDecoder();
  readonly #excesses = new Set<Excess>();
  /** Both rates share one decoder, as they share the server's encoder. */
  #audio: AudioDecoder = new AdpcmDecoder();
  #config: Config = {};
  #decoderBins: number | undefined;

  /** All the changes so far, merged. */
  get config(): Config {
    return this.#config;
  }

  *read(message: string | Uint8Array): Generator<Reading> {
    if (typeof message !== 'string') yield* this.#readBinary(message[0], message.subarray(1));
    else yield* this.#readJson(message);
  }

  *#readJson(json: string): Generator<Reading> {
    const message = parseMessage(json);
    if (message?.type === 'config') this.#merge(message.value);
    if (message?.type === 'secondary_config') this.#decoderBins = message.value.secondary_fft_size;
    if (message) yield message;
    if (message?.isCutShort) yield* this.#leaveOut('list');
  }

  *#leaveOut(excess: Excess): Generator<Reading> {
    if (this.#excesses.has(excess)) return;
    this.#excesses.add(excess);
    yield { type: 'leftOut', excess };
  }

  #merge(changes: Config): void {
    const coding = changes.audio_compression;
    if (coding && coding !== this.#config.audio_compression) {
      this.#audio = coding === 'none' ? new PcmDecoder() : new AdpcmDecoder();
    }
    this.#config = { ...this.#config, ...changes };
  }

  *#readBinary(kind: number | undefined, payload: Uint8Array): Generator<Reading> {
    if (kind === AUDIO || kind === HD_AUDIO) {
      const samples = this.#audio.decode(payload);
      if (samples.length > 0)
        yield { type: 'audio', samples, rateHz: kind === AUDIO ? AUDIO_RATE_HZ : HD_AUDIO_RATE_HZ };
    } else if (kind === SPECTRUM || kind === DECODER_SPECTRUM) {
      const bins = kind === SPECTRUM ? this.#config.fft_size : this.#decoderBins;
      if (kind === SPECTRUM && bins && bins > MOST_BINS) yield* this.#leaveOut('spectrum');
      if (!bins || bins > MOST_BINS) return;
      for (const levelsDb of this.#spectrum.rows(payload, bins, this.#config.fft_compression !== 'none')) {
        yield { type: kind === SPECTRUM ? 'spectrum' : 'decoderSpectrum', levelsDb };
      }
    }
  }
}
