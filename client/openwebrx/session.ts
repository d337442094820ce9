import type { Conversation, Message } from '../link/link.ts';
import { Rations } from '../link/rations.ts';
import { type Clock, SilenceWatch, Timer } from '../link/timers.ts';
import type { WebConnection } from '../link/web-connection.ts';
import { covers, type Facts, type Fault, type ReceiverEvent, type TunedCause, type Wish } from '../receiver.ts';
import { Catalogue } from './catalogue.ts';
import { withDecoder } from './decoders.ts';
import { type Move, Mover } from './mover.ts';
import { admitsMessage, admitsReading } from './rations.ts';
import { isOpening, Reader, type Reading } from './reader.ts';
import type { RobotScore } from './robot-score.ts';
import { SoundWatch } from './sound-watch.ts';
import { Station } from './station.ts';
import { isInReach, isSamePosition, type Plan, type Position, planFor, positionOf } from './tuning.ts';
import { HELLO, SET_RATES } from './wire/commands.ts';
import type { Config, Payload } from './wire/messages.ts';

/** The server reports its load every 3 s, but only once it has started its device and listed its modes. */
const SILENCE_LIMIT_MS = 6000;
const STARTING_SILENCE_LIMIT_MS = 20_000;
/** Longer than a server takes to fail over to another device. */
const NO_DEVICE_MS = 10_000;
const RECONNECT_FOR_DEVICE_MS = 60_000;

/**
 * How long to wait for more before taking a position as settled. OpenWebRX+ changes profile in two messages, with
 * the centre in the second; but when two profiles share a centre there is no second.
 */
const SETTLE_MS = { whole: 50, plausible: 300, torn: 2000 };
/** How long the first `tuned` waits for each thing that its facts should hold. */
const AWAIT_MS = { modes: 5000, profiles: 500, status: 2000 };

/** What outlives a connection. */
export interface Visit {
  readonly key: string | undefined;
  wish: Wish;
  decoderId?: string | undefined;
  emit(event: ReceiverEvent): void;
  readonly link: { playing(): void; interrupt(fault: Fault): void; fail(fault: Fault): void };
}

/** A change of position that has not been acted on yet. */
interface Change {
  readonly state: keyof typeof SETTLE_MS;
  /** The server has let go of our demodulator. */
  readonly reset?: 'device' | 'locked' | undefined;
  hasNewWish?: boolean;
}

/** One connection to an OpenWebRX server: follows where its hardware stands, and keeps our station tuned on it. */
export class Session implements Conversation {
  readonly #score: RobotScore;
  readonly #visit: Visit;
  readonly #reader = new Reader();
  readonly #rations: Rations;
  readonly #catalogue: Catalogue;
  readonly #station: Station;
  readonly #mover: Mover;
  readonly #settling: Timer;
  readonly #echo: Timer;
  readonly #device: SilenceWatch;
  readonly #sound: SoundWatch;
  #hasSpoken = false;
  #hasUsedDecoder = false;
  /** The server's last word. */
  #position: Position | undefined;
  #change: Change | undefined;
  /** What the listener has been told. */
  #told: { readonly position: Position; readonly facts: Facts } | undefined;

  constructor(clock: Clock, connection: WebConnection, score: RobotScore, visit: Visit) {
    this.#score = score;
    this.#visit = visit;
    this.#rations = new Rations(clock);
    this.#catalogue = new Catalogue(connection.fetch.bind(connection), () => this.#onCatalogue());
    this.#station = new Station(clock, (text) => connection.send(text));
    this.#mover = new Mover(clock, connection, score, {
      key: visit.key,
      position: () => this.#position,
      settledFacts: () => this.#settled?.facts,
      review: () => this.#settle(),
      emit: (event) => visit.emit(event),
    });
    this.#settling = new Timer(clock);
    this.#echo = new Timer(clock);
    this.#sound = new SoundWatch(clock);
    this.#device = new SilenceWatch(clock, (silentMs) => {
      if (silentMs >= RECONNECT_FOR_DEVICE_MS) visit.link.fail('noDevice');
      else if (silentMs >= NO_DEVICE_MS) this.#onNoDevice();
    });
    connection.send(HELLO);
    connection.send(SET_RATES);
  }

  get silenceLimitMs(): number {
    const isStarting = this.#hasSpoken && !this.#told && this.#catalogue.awaited === 'modes';
    return isStarting ? STARTING_SILENCE_LIMIT_MS : SILENCE_LIMIT_MS;
  }

  get isTuned(): boolean {
    return this.#told !== undefined && this.#position !== undefined;
  }

  get #settled(): { readonly position: Position; readonly facts: Facts } | undefined {
    return this.#change ? undefined : this.#told;
  }

  get #decoder(): string | undefined {
    return this.#catalogue.decoders.find(({ id }) => id === this.#visit.decoderId)?.id;
  }

  /** Follows a new wish. While the position is changing that is left to `#settle`. */
  retune(): void {
    this.#echo.stop();
    if (this.#change) this.#change.hasNewWish = true;
    if (!this.#settled) return;
    const plan = this.#planAt(this.#settled.position);
    this.#station.follow(plan);
    if (plan.isMet) return;
    // Not from inside the caller's own call.
    this.#echo.start(0, () => {
      const facts = this.#settled?.facts;
      if (facts) this.#visit.emit({ type: 'tuned', cause: 'outOfReach', tuning: plan.tuning, facts });
    });
  }

  followDecoder(): void {
    if (this.#settled) this.#station.follow(this.#planAt(this.#settled.position));
  }

  move(move: Move): void {
    this.#mover.request(move);
  }

  receive(message: Message): void {
    if (!this.#hasSpoken) {
      this.#hasSpoken = true;
      if (isOpening(message)) this.#catalogue.fetchStatus();
      else this.#visit.link.fail('notAReceiver');
    }
    if (!this.#read(message)) this.#visit.link.fail('excessive');
  }

  /** Gives false, and reads no further, where the rations run out. */
  #read(message: Message): boolean {
    if (!admitsMessage(this.#rations, message)) return false;
    for (const reading of this.#reader.read(message)) {
      if (!admitsReading(this.#rations, reading)) return false;
      this.#take(reading);
    }
    return true;
  }

  #planAt(position: Position): Plan {
    const plan = planFor(this.#visit.wish, position, this.#catalogue.modes);
    this.#hasUsedDecoder ||= this.#decoder !== undefined;
    return this.#hasUsedDecoder ? withDecoder(plan, this.#decoder ?? false) : plan;
  }

  #take(reading: Reading): void {
    if (reading.type === 'audio') this.#onAudio(reading.samples, reading.rateHz);
    else if (reading.type === 'spectrum') this.#onSpectrum(reading.levelsDb);
    else if (reading.type === 'smeter') this.#onMeter(reading.value);
    else if (reading.type === 'config') this.#onConfig(reading.value);
    else if (reading.type === 'metadata') this.#onRds(reading.value);
    else if (reading.type === 'secondary_demod') this.#onDecoded(reading.value);
    else if (reading.type === 'chat_message') this.#onChat(reading.name, reading.text);
    else if (reading.type === 'log_message' || reading.type === 'demodulator_error') this.#onNotice(reading.value);
    else if (reading.type === 'leftOut') this.#visit.emit(reading);
    else if (reading.type === 'sdr_error') this.#onNoDevice();
    else if (reading.type === 'backoff')
      this.#visit.link.fail(/banned/i.test(reading.reason ?? '') ? 'banned' : 'full');
    else if (this.#catalogue.take(reading)) this.#onCatalogue();
  }

  #onAudio(samples: Float32Array, rateHz: number): void {
    this.#device.heard();
    // Audio shows that the server has finished, and `tuned` must come before it.
    if (this.#change?.state === 'whole' || !this.#told) this.#settle();
    if (!this.#told) return;
    this.#sound.heard();
    if (this.#position) this.#visit.link.playing();
    this.#visit.emit({ type: 'audio', block: this.#station.audio(samples, rateHz) });
  }

  #onSpectrum(levelsDb: Float32Array): void {
    if (this.#position) this.#noteDevice();
    if (this.#settled)
      this.#visit.emit({ type: 'spectrum', spectrum: { span: this.#settled.position.span, levelsDb } });
  }

  #onMeter(power: number): void {
    if (!this.#settled) return;
    if (this.#station.hasSquelch) {
      this.#sound.heard();
      this.#visit.link.playing();
    }
    this.#noteDevice();
    this.#visit.emit({ type: 'meter', levelDb: this.#station.meter(power) });
  }

  /** The device works, so sound is due too. */
  #noteDevice(): void {
    this.#device.heard();
    if (!this.#settled || !this.#station.isAnalogue) this.#sound.excuse();
    if (this.#sound.isOverdue) this.#visit.link.fail('silent');
  }

  #onRds({ ps, radiotext }: Payload<'metadata'>): void {
    if (!this.#settled) return;
    for (const event of this.#station.rdsEvents({ name: ps, text: radiotext })) this.#visit.emit(event);
  }

  #onDecoded(text: string): void {
    if (text && this.#decoder) this.#visit.emit({ type: 'decoded', text });
  }

  #onChat(from: string, text: string): void {
    if (text) this.#visit.emit({ type: 'notice', text, from });
  }

  #onNotice(text: string): void {
    if (/profile is locked/i.test(text) && this.#mover.refuse('locked'))
      this.#expect({ state: 'torn', reset: 'locked' });
    else if (text) this.#visit.emit({ type: 'notice', text });
  }

  #onNoDevice(): void {
    this.#mover.drop();
    this.#sound.excuse();
    this.#station.markGap();
    this.#visit.link.interrupt('noDevice');
  }

  #onConfig(changes: Config): void {
    this.#score.admit();
    const before = this.#position;
    const position = positionOf(this.#reader.config);
    this.#position = position;
    if (isSamePosition(position, before)) {
      this.#onCatalogue();
      return;
    }
    if (position) this.#device.heard();
    const reset = this.#change?.reset ?? (position ? undefined : 'device');
    const isPlausible = position && covers(position.span, position.startHz ?? position.centreHz);
    this.#expect({ state: changes.center_freq !== undefined ? 'whole' : isPlausible ? 'plausible' : 'torn', reset });
  }

  #onCatalogue(): void {
    if (this.#settled) this.#reportFacts(this.#settled.position);
    else if (this.#change && !this.#told) this.#expect(this.#change);
  }

  #expect(change: Change): void {
    this.#change = { ...this.#change, ...change };
    const awaited = this.#told ? undefined : this.#catalogue.awaited;
    // The spans of other profiles matter at once only to a listener who needs one of them.
    const isNeeded = awaited !== 'status' || (this.#position && !isInReach(this.#visit.wish, this.#position));
    this.#settling.start(awaited && isNeeded ? AWAIT_MS[awaited] : SETTLE_MS[change.state], () => this.#settle());
  }

  #settle(): void {
    const position = this.#position;
    if (!position || this.#mover.isPassingThrough) return;
    const move = this.#mover.arrive();
    const change = this.#change;
    if (!move && !change) return;
    const cause = move ? 'moved' : this.#causeOf(position);
    this.#change = undefined;
    this.#settling.stop();
    this.#echo.stop();
    if (move) this.#visit.wish = move.wish;
    const plan = this.#planAt(position);
    this.#station.start(plan);
    this.#sound.excuse();
    if (!cause) {
      this.#reportFacts(position);
      if (change?.hasNewWish) this.retune();
      return;
    }
    const facts = this.#catalogue.facts(position, this.#reader.config);
    this.#told = { position, facts };
    this.#visit.emit({ type: 'tuned', cause, tuning: plan.tuning, facts });
  }

  /** Undefined when all is as it was. */
  #causeOf(position: Position): TunedCause | undefined {
    if (!this.#told) return 'connected';
    const reset = this.#change?.reset;
    if (reset !== 'device' && isSamePosition(position, this.#told.position)) return undefined;
    // Even a refused request for a profile on another device leaves us on that device.
    return reset ? 'deviceChanged' : 'movedByOther';
  }

  #reportFacts(position: Position): void {
    const facts = this.#catalogue.facts(position, this.#reader.config);
    if (JSON.stringify(facts) === JSON.stringify(this.#told?.facts)) return;
    this.#told = { position, facts };
    this.#visit.emit({ type: 'facts', facts });
  }
}
