import { Resampler } from '../../dsp/filters/resampler.ts';
import { RingBuffer } from '../../dsp/streams/ring-buffer.ts';
import {
  type Cancel,
  type Clock,
  OUTPUT_RATE_HZ,
  SPEECH_RATE_HZ,
  type Speech,
  type Utterance,
} from '../../hal/board.ts';
import { FADE_LENGTH, FadingQueue } from '../audio/fading-queue.ts';
import { renderTone, type Tone } from './tones.ts';

/** A phrase that is kept waiting, as while a synthesiser is replaced, is marked by a tick now and then. */
const FIRST_TICK_LENGTH = 0.4 * OUTPUT_RATE_HZ;
const TICK_INTERVAL_LENGTH = OUTPUT_RATE_HZ;

interface Phrase {
  readonly samples: RingBuffer;
  readonly cancel?: Cancel;
  readonly onEnd: (spoken: boolean) => void;
  /** Undefined while the synthesiser is still at work. */
  spoken: boolean | undefined;
}

/** Sounds one phrase and one tone at a time. What to say, and when, is decided by `Voice`. */
export class Speaker {
  readonly #speech: Speech;
  readonly #clock: Clock;
  readonly #resampler = new Resampler(SPEECH_RATE_HZ, OUTPUT_RATE_HZ);
  readonly #piece = new Float32Array(128);
  readonly #speechQueue = new FadingQueue();
  readonly #toneQueue = new FadingQueue();
  readonly #tones = new Map<Tone, readonly Float32Array[]>();
  #phrase: Phrase | undefined;
  #untilTickLength = 0;

  constructor(speech: Speech, clock: Clock) {
    this.#speech = speech;
    this.#clock = clock;
  }

  get isSpeaking(): boolean {
    return this.#phrase !== undefined;
  }

  /** `onEnd` is called when the phrase has been heard, or could not be spoken; never for one that was stopped. */
  say(utterance: Utterance, onEnd: (spoken: boolean) => void): void {
    this.stop();
    this.#untilTickLength = FIRST_TICK_LENGTH;
    let hasBegun = false;
    const phrase: Phrase = {
      samples: new RingBuffer(),
      onEnd,
      spoken: undefined,
      cancel: this.#speech.synthesise(utterance, {
        samples(samples): void {
          // eSpeak leaves up to 50 ms of silence before a first consonant.
          const start = hasBegun ? 0 : samples.findIndex((sample) => sample !== 0);
          hasBegun = start >= 0;
          if (hasBegun) phrase.samples.write(samples.subarray(start));
        },
        end: (spoken) => {
          phrase.spoken = spoken;
        },
      }),
    };
    this.#phrase = phrase;
  }

  /** Like `say`, for a phrase that is ready made at the rate of speech. */
  play(pieces: readonly Float32Array[], onEnd: (spoken: boolean) => void): void {
    this.stop();
    const samples = new RingBuffer(pieces.reduce((sum, { length }) => sum + length, 0));
    for (const piece of pieces) samples.write(piece);
    this.#phrase = { samples, onEnd, spoken: true };
  }

  stop(): void {
    if (!this.#phrase) return;
    this.#phrase.cancel?.();
    this.#phrase = undefined;
    this.#speechQueue.stop();
  }

  /** Replaces any tone that is sounding with these, one after the other. */
  beep(...tones: readonly Tone[]): void {
    this.#toneQueue.stop();
    for (const tone of tones) {
      const notes = this.#tones.get(tone) ?? renderTone(tone);
      this.#tones.set(tone, notes);
      for (const note of notes) this.#toneQueue.write(note);
    }
  }

  render(speech: Float32Array, tones: Float32Array): void {
    if (this.#phrase) this.#feed(this.#phrase, speech.length + FADE_LENGTH);
    this.#speechQueue.read(speech);
    this.#toneQueue.read(tones);
  }

  /** Resamples only what is about to be played, since a whole phrase at once would stall the sound. */
  #feed(phrase: Phrase, wantedLength: number): void {
    while (this.#speechQueue.length < wantedLength && phrase.samples.length > 0) {
      const piece = this.#piece.subarray(0, phrase.samples.read(this.#piece));
      this.#speechQueue.write(this.#resampler.process(piece));
    }
    if (this.#speechQueue.length >= wantedLength) return;
    this.#speechQueue.cut();
    const { spoken } = phrase;
    if (spoken === undefined) {
      this.#markWait(wantedLength - FADE_LENGTH);
      return;
    }
    phrase.spoken = undefined;
    this.#untilTickLength = Number.POSITIVE_INFINITY;
    // Outside the audio path, because the next phrase may start from here.
    this.#clock.after(0, () => {
      if (this.#phrase !== phrase) return;
      this.#phrase = undefined;
      phrase.onEnd(spoken);
    });
  }

  #markWait(length: number): void {
    this.#untilTickLength -= length;
    if (this.#untilTickLength > 0 || this.#toneQueue.length > 0) return;
    this.#untilTickLength = TICK_INTERVAL_LENGTH;
    this.beep('tick');
  }
}
