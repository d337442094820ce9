import type { Cancel, Clock } from '../../hal/board.ts';
import { clauses, sentences, spoken } from '../language/text.ts';
import { hasSpeech } from '../settings.ts';
import type { RadioState } from '../state.ts';
import { isSquelchOpen } from '../tuning/meter.ts';
import { Airtime } from './airtime.ts';
import { type Announcement, isQueued } from './announcement.ts';
import { morsePieces } from './morse.ts';
import type { Speaker } from './speaker.ts';
import type { Tone } from './tones.ts';

/** How long after a message the say button repeats it, rather than giving the frequency. */
const FRESH_MS = 8000;
/** An aside waits this long after input and after other speech, so a talkative server cannot hold the voice. */
const QUIET_BEFORE_ASIDE_MS = 2000;
/** An aside yields to a transmission for no longer than this. */
const LONGEST_YIELD_MS = 60_000;
/** Of a flood, only the latest are said. */
const MOST_ASIDES = 3;
/** An aside is cut off then, since news waits behind it. The say button gives all of it. */
export const LONGEST_ASIDE_MS = 30_000;
/** Running text keeps out of the gaps between the gestures of a hand at work. */
const QUIET_BEFORE_READING_MS = 700;

export interface VoiceOptions {
  readonly clock: Clock;
  /** Without one the voice is switched off: phrases are still reported, and take no time. */
  readonly speaker: Speaker | undefined;
  readonly currentState: () => RadioState;
  readonly onPhrase: (text: string) => void;
  /** Running text is hushed between two words too. Gives whether there was any. */
  readonly hushReading: () => boolean;
}

/** Decides what is said when: replies cut in, news waits its turn, and a turning knob is left to come to rest. */
export class Voice {
  readonly #options: VoiceOptions;
  readonly #airtime: Airtime;
  #queue: Announcement[] = [];
  #saying: Announcement | undefined;
  #sayingSinceMs = 0;
  #last: Announcement | undefined;
  #lastMessage: { readonly announcement: Announcement; endedAtMs: number } | undefined;
  /** The label of a phrase that input cut short: the listener knows it, and is in a hurry. */
  #cutLabel: string | undefined;
  #cancelRest: Cancel | undefined;
  #cancelRetry: Cancel | undefined;
  #cancelCutOff: Cancel | undefined;
  #quietSinceMs: number;

  constructor(options: VoiceOptions) {
    this.#options = options;
    this.#airtime = new Airtime(options.clock);
    this.#quietSinceMs = options.clock.nowMs();
  }

  /** How long there has been neither input nor speech, apart from running text. */
  get quietMs(): number {
    return this.#isBusy ? 0 : this.#options.clock.nowMs() - this.#quietSinceMs;
  }

  get mayRead(): boolean {
    return this.#saying === undefined && this.quietMs >= QUIET_BEFORE_READING_MS;
  }

  get #isBusy(): boolean {
    return (this.#saying !== undefined && this.#saying.kind !== 'reading') || this.#cancelRest !== undefined;
  }

  /** Answers a gesture. `isHold` adds the sound that tells the finger to let go. */
  reply(announcement: Announcement, isHold: boolean): void {
    const isSayKey = announcement.kind === 'query' || announcement.kind === 'repeat';
    const isHush = isSayKey && (this.#options.hushReading() || this.#saying !== undefined);
    this.#interrupt();
    this.#airtime.renewNews();
    const reply = isSayKey ? this.#recall(announcement, isHush) : announcement;
    if (!isSayKey) this.#lastMessage = undefined;
    if (isHush) this.#queue = [];
    this.#beep(isHold ? 'hold' : undefined, reply && this.#toneFor(reply));

    if (!reply || isQueued(reply)) {
      if (reply) this.#enqueue(reply);
      this.#sayNext();
    } else if (reply.restMs === undefined) {
      this.#say(reply);
    } else {
      this.#cancelRest = this.#options.clock.after(reply.restMs, () => {
        this.#cancelRest = undefined;
        this.#say(reply);
      });
    }
  }

  /** Tells of something that no gesture caused, once the voice is free. */
  tell(announcement: Announcement): void {
    const { kind, topic } = announcement;
    // "Connecting to…" is not worth finishing once it has failed.
    if (kind === 'news' && topic && this.#saying?.kind === 'progress' && this.#saying.topic === topic) {
      this.#options.speaker?.stop();
      this.#finish();
    }
    this.#enqueue(announcement);
    this.#sayNext();
  }

  /** Only when `mayRead`. Anything else cuts it short, and `onHeard` is then not called. */
  read(text: string, onHeard: () => void): void {
    this.#say({ kind: 'reading', text, isAlwaysSpoken: true }, onHeard);
  }

  stop(): void {
    this.#queue = [];
    this.#interrupt();
  }

  #interrupt(): void {
    if (this.#saying) {
      this.#cutLabel = this.#saying.label && spoken(this.#saying.label);
      this.#finish();
    }
    this.#options.speaker?.stop();
    this.#cancelRest?.();
    this.#cancelRest = undefined;
    this.#cancelRetry?.();
    this.#quietSinceMs = this.#options.clock.nowMs();
    this.#queue = this.#queue
      .filter(({ kind }) => kind !== 'progress')
      .map((waiting) => ({ ...waiting, detail: undefined }));
  }

  /** What the say button says. A message is repeated once; after that the button gives the frequency again. */
  #recall(request: Announcement, isHush: boolean): Announcement | undefined {
    if (isHush) return undefined;
    const message = this.#lastMessage;
    this.#lastMessage = undefined;
    const fresh = message && this.#options.clock.nowMs() - message.endedAtMs < FRESH_MS ? message : undefined;
    const again = request.kind === 'repeat' ? this.#last : fresh?.announcement;
    return again ? { kind: request.kind, label: again.label, text: again.text, detail: again.detail } : request;
  }

  #enqueue(announcement: Announcement): void {
    const others = this.#queue.filter(({ topic }) => topic === undefined || topic !== announcement.topic);
    const stale = [...others, announcement].filter(({ kind }) => kind === 'aside').slice(0, -MOST_ASIDES);
    this.#queue = [...others, announcement].filter((waiting) => !stale.includes(waiting));
  }

  #sayNext(): void {
    this.#cancelRetry?.();
    if (this.#isBusy) return;
    this.#queue = this.#queue.filter(({ isStale }) => !isStale?.(this.#options.currentState()));
    const due = this.#queue.filter((waiting) => this.#airtime.allows(waiting));
    const next = due.find(({ kind }) => kind !== 'aside') ?? (this.#isTimeForAside() && due[0]);
    if (next) {
      this.#airtime.begin(next);
      this.#queue = this.#queue.filter((waiting) => waiting !== next);
      this.#beep(this.#toneFor(next));
      this.#say(next);
    } else if (this.#queue.length > 0) {
      this.#cancelRetry = this.#options.clock.after(QUIET_BEFORE_ASIDE_MS / 4, () => this.#sayNext());
    }
  }

  #isTimeForAside(): boolean {
    const isTransmission = isSquelchOpen(this.#options.currentState()) === true;
    return this.quietMs >= (isTransmission ? LONGEST_YIELD_MS : QUIET_BEFORE_ASIDE_MS);
  }

  #say(announcement: Announcement, onHeard?: () => void): void {
    const { clock, speaker, currentState, onPhrase } = this.#options;
    const { words, settings, configuration } = currentState();
    if (!this.#isWanted(announcement)) {
      this.#sayNext();
      return;
    }
    const { kind, label, text, detail } = announcement;
    const hasLabel = label && settings.voiceDetail === 'full' && spoken(label) !== this.#cutLabel;
    const phrase = spoken(sentences(clauses(hasLabel && label, text), detail));
    this.#cutLabel = undefined;
    this.#saying = this.#last = announcement;
    this.#sayingSinceMs = clock.nowMs();
    if (kind === 'news' || kind === 'aside' || (kind === 'reply' && announcement.isShown)) {
      this.#lastMessage = { announcement, endedAtMs: Number.POSITIVE_INFINITY };
    }
    onPhrase(phrase);

    const onEnd = (wasSpoken: boolean): void => {
      if (!wasSpoken && !announcement.tone) this.#beep('tick');
      this.#finish();
      onHeard?.();
      this.#sayNext();
    };
    const cutOff = (): void => {
      speaker?.stop();
      onEnd(true);
    };
    if (kind === 'aside') this.#cancelCutOff = clock.after(LONGEST_ASIDE_MS, cutOff);
    const voice = configuration.voiceName ?? words.voice;
    if (!speaker) {
      onEnd(true);
    } else if (settings.usesMorse && !announcement.isAlwaysSpoken) {
      speaker.play(morsePieces(words.abbreviate(phrase), settings.morseWordsPerMinute, settings.cwPitchHz), onEnd);
    } else {
      speaker.say({ text: words.pronounce(phrase), voice, wordsPerMinute: settings.wordsPerMinute }, onEnd);
    }
  }

  #finish(): void {
    const { clock, currentState } = this.#options;
    this.#cancelCutOff?.();
    if (this.#saying)
      this.#airtime.end(this.#saying, clock.nowMs() - this.#sayingSinceMs, currentState().settings.usesMorse);
    if (this.#saying?.kind !== 'reading') this.#quietSinceMs = clock.nowMs();
    if (this.#lastMessage && this.#lastMessage.announcement === this.#saying) {
      this.#lastMessage.endedAtMs = this.#quietSinceMs;
    }
    this.#saying = undefined;
  }

  #isWanted({ kind, isAlwaysSpoken }: Announcement): boolean {
    const { voiceDetail, saysFrequency } = this.#options.currentState().settings;
    if (isAlwaysSpoken) return true;
    if (!hasSpeech(voiceDetail) || (kind === 'frequency' && !saysFrequency)) return false;
    return voiceDetail !== 'onRequest' || (kind !== 'value' && kind !== 'frequency' && kind !== 'aside');
  }

  /** What goes unsaid is at least marked by a tick, except each detent of tuning. */
  #toneFor(announcement: Announcement): Tone | undefined {
    const isUnsaid = !this.#isWanted(announcement) && announcement.kind !== 'frequency';
    return announcement.tone ?? (isUnsaid ? 'tick' : undefined);
  }

  #beep(...tones: readonly (Tone | undefined)[]): void {
    const sounding = tones.filter((tone) => tone !== undefined);
    if (sounding.length > 0 && this.#options.currentState().settings.voiceDetail !== 'silent') {
      this.#options.speaker?.beep(...sounding);
    }
  }
}
