import {
  type AudioBlock,
  covers,
  type Facts,
  type FrameCounts,
  type Link,
  moveToReach,
  type Receiver,
  type ReceiverEvent,
  type Wish,
} from '../client/receiver.ts';
import { english } from '../firmware/language/english.ts';
import { phrase, shown, type Text } from '../firmware/language/text.ts';
import type { Cancel } from '../hal/board.ts';
import type { SoundSettings } from '../hal/device/settings.ts';
import { systemClock } from '../hal/system-clock.ts';
import { orderedWish, type StationOptions } from './arguments.ts';
import type { CleaningOptions } from './cleaning.ts';
import { untilStopped } from './cleanup.ts';
import { type DecodeOptions, modeFor, openPrinter, SHARED_OUTPUT } from './decoding.ts';
import { isStandardOutput } from './demod/targets.ts';
import { Failure, UsageFailure } from './failure.ts';
import { explain } from './faults.ts';
import { loadConfiguration } from './places.ts';
import { fileSink, type Sink, silentSink, soundCardSink } from './sinks.ts';
import { tell, warn } from './terminal.ts';
import { prepareVisit, type VisitOptions } from './visit.ts';

export interface ListenOptions extends VisitOptions, StationOptions, DecodeOptions, CleaningOptions {
  readonly seconds?: number;
  readonly wav?: string;
  readonly moveOthers?: boolean;
}

const START_LIMIT_MS = 15_000;

const REFUSALS = {
  locked: "the profile for that frequency is locked; add the operator's key to the address as #key=…",
  ignored: 'it would not move to that frequency; choose one in its present range',
  noControl: 'its remote control cannot be used; check the address given for that, after the question mark',
};

export function listen(address: string, options: ListenOptions): Promise<void> {
  return untilStopped(async (closeLater, stopped) => {
    if (options.decode && options.wav && isStandardOutput(options.wav)) throw new UsageFailure(SHARED_OUTPUT);
    const mode = modeFor(options.decode, options.mode);
    const visit = await prepareVisit(address, options, closeLater);
    const { hardware } = await loadConfiguration(options);
    const sink = closeLater(await openSink(options, hardware.sound));
    const transcript = options.decode && closeLater(await openPrinter(options.decode));
    const play = (block: AudioBlock): void => {
      transcript?.hear(block);
      sink.write(block);
    };
    const wish = { ...visit.source.wish, ...orderedWish({ ...options, mode }) };
    const listening = new Promise<void>((resolve, reject) => {
      const end = (reason?: string): void =>
        reason ? reject(new Failure(`Cannot play ${visit.name}: ${reason}.`)) : resolve();
      const listener = closeLater(new Listener(visit.name, wish, options, play, end));
      visit.open(wish, (event, receiver) => {
        if (event.type !== 'stationName' && event.type !== 'stationText') listener.receive(event, receiver);
        else if (listener.isOnStation) transcript?.take?.(event);
      });
    });
    await Promise.race([listening, sink.end, stopped]);
  });
}

async function openSink(options: ListenOptions, sound: SoundSettings): Promise<Sink> {
  const { wav, seconds, decode } = options;
  if (wav) return fileSink(wav, seconds, options);
  return soundCardSink(seconds, sound, options).catch((error) => {
    if (!(decode && error instanceof Failure)) throw error;
    tell('No sound card can be used, so there is only the text.');
    return silentSink(seconds);
  });
}

const say = (text: Text): void => tell(shown(text).replace(/(?<![.?!])$/, '.'));

/** Gets one station out of a receiver and into a sink. Until its audio has begun, any trouble is a failure. */
class Listener {
  readonly #name: string;
  readonly #wish: Wish;
  readonly #options: ListenOptions;
  readonly #play: Sink['write'];
  /** With a reason, in failure. */
  readonly #end: (reason?: string) => void;
  readonly #cancelLimit: Cancel;
  #isQueued = false;
  #isOnStation = false;
  #hasMoved = false;
  #hasBegun = false;
  #isLost = false;
  #frames: FrameCounts | undefined;

  constructor(name: string, wish: Wish, options: ListenOptions, play: Sink['write'], end: (reason?: string) => void) {
    this.#name = name;
    this.#wish = wish;
    this.#options = options;
    this.#play = play;
    this.#end = end;
    this.#cancelLimit = systemClock.after(START_LIMIT_MS, () => {
      const cause = this.#isQueued
        ? 'others are ahead in its queue'
        : `no audio came in ${START_LIMIT_MS / 1000} seconds`;
      end(`${cause}; try again later, or another server`);
    });
  }

  get isOnStation(): boolean {
    return this.#isOnStation;
  }

  close(): void {
    this.#cancelLimit();
    if (this.#hasBegun && this.#frames) say(english.link.frames(this.#frames));
  }

  receive(event: ReceiverEvent, receiver: Receiver): void {
    switch (event.type) {
      case 'audio':
        if (!this.#isOnStation) return;
        this.#hasBegun = true;
        this.#cancelLimit();
        this.#play(event.block);
        return;
      case 'tuned':
        this.#onTuned(event, receiver);
        return;
      case 'link':
        this.#onLink(event.link);
        return;
      case 'moveRefused':
        this.#end(REFUSALS[event.reason]);
        return;
      case 'frames':
        this.#frames = event;
        return;
      case 'queued':
        this.#isQueued = true;
        say(english.link.queued(event.position));
        return;
      case 'wrapped':
        if (this.#options.seconds === undefined) this.#end();
        return;
      case 'tooSlow':
        say(english.link.tooSlow);
        return;
      case 'notice':
        say(english.link.notice(event.text, event.from));
    }
  }

  #onLink(link: Link): void {
    const wasLost = this.#isLost;
    this.#isLost = link.state === 'lost';
    if (link.state !== 'lost') return;
    if (!this.#hasBegun || !link.retrying) this.#end(explain(link.fault));
    else if (!wasLost) warn(`Lost ${this.#name}, and trying again.`);
  }

  #onTuned({ cause, tuning, facts }: ReceiverEvent & { type: 'tuned' }, receiver: Receiver): void {
    const { frequencyHz = tuning.frequencyHz, mode = tuning.mode } = this.#wish;
    // A recording of one frequency must not fill with another station.
    this.#isOnStation = covers(facts.span, frequencyHz);
    if (!this.#isOnStation && !this.#hasBegun) {
      this.#reach(frequencyHz, facts, receiver);
      return;
    }
    if (cause === 'movedByOther') say(english.move.byOther);
    if (mode !== tuning.mode) say(`${this.#name} has no ${mode}`);
    say(
      this.#isOnStation
        ? phrase`Playing ${english.frequency(tuning.frequencyHz)} ${tuning.mode} from ${this.#name}`
        : phrase`${english.move.outOfReach(frequencyHz)}, so there is silence until it is back`,
    );
    if (this.#wish.frequencyHz === undefined && cause === 'connected') receiver.tune(tuning);
  }

  #reach(frequencyHz: number, facts: Facts, receiver: Receiver): void {
    const target = this.#hasMoved ? undefined : moveToReach(facts, frequencyHz);
    const frequency = shown(english.frequency(frequencyHz));
    const range = shown(english.range(facts.span.lowHz, facts.span.highHz));
    if (!target) {
      this.#end(`${frequency} is out of its reach; choose a frequency from ${range}`);
    } else if (facts.otherListeners > 0 && !this.#options.moveOthers) {
      this.#end(`reaching ${frequency} would move other listeners; stay within ${range}, or add --move-others`);
    } else {
      this.#hasMoved = true;
      receiver.move(target, this.#wish);
    }
  }
}
