import { durationMsOf, HIGHEST_RATE_HZ, LOWEST_RATE_HZ } from '../iq/tuning.ts';
import type { Conversation, Message } from '../link/link.ts';
import { Rations } from '../link/rations.ts';
import type { StreamConnection } from '../link/stream-connection.ts';
import { type Clock, SilenceWatch, type StoppableClock, Timer } from '../link/timers.ts';
import { plainText } from '../plain-text.ts';
import type { ControlName } from '../receiver.ts';
import { isTunable } from './controls.ts';
import { Hardware } from './hardware.ts';
import { LONGEST_CALLSIGN, LONGEST_TEXT, News } from './news.ts';
import { orderRate, setUpMute } from './opening.ts';
import { type Samples, type Unpacked, Unpacker } from './unpacker.ts';
import type { Visit } from './visit.ts';
import type { Header } from './wire/header.ts';
import { encodeText } from './wire/messages.ts';
import { ServerReader } from './wire/reader.ts';
import type { Setting } from './wire/settings.ts';

const START_LIMIT_MS = 4000;
const SILENCE_LIMIT_MS = 6000;
/** The connection may be what is wrong, so a server with no samples is called anew now and then. */
const RECONNECT_FOR_DEVICE_MS = 60_000;
/** How long samples from before a command keep coming. rtl_tcp holds half a second of them at the modest rate. */
const SETTLING_MS = { brief: 300, long: 600 } as const;
/** Revision 0 changes its rate in place and unmarked, so a server that has not closed by then is left. */
const RESTART_WAIT_MS = 1000;
/** The server keeps all that a slow link has not taken. Beyond this, a new connection sheds it. */
const LONGEST_LAG_MS = 10_000;

/** One connection to SDRangel or rtl_tcp. */
export class Session implements Conversation {
  /** A queue is silent for any length of time, so the session watches for itself. */
  readonly silenceLimitMs = Number.POSITIVE_INFINITY;
  readonly #clock: Clock;
  readonly #connection: StreamConnection;
  readonly #visit: Visit;
  readonly #reader: ServerReader;
  readonly #unpacker: Unpacker;
  readonly #rations: Rations;
  readonly #news: News;
  readonly #watch: SilenceWatch;
  readonly #settling: Timer;
  #hardware: Hardware | undefined;
  #activeSinceMs: number | undefined;
  /** Why samples are being thrown away, if they are. */
  #waitingFor: 'centre' | 'restart' | undefined;
  /** The server's compressor holds on to samples from before. */
  #isNextBlockStale = false;
  #gapBefore = true;

  constructor(clock: StoppableClock, connection: StreamConnection, visit: Visit) {
    this.#clock = clock;
    this.#connection = connection;
    this.#visit = visit;
    this.#reader = new ServerReader(visit.endpoint.bits);
    this.#unpacker = new Unpacker(
      (item) => this.#take(item),
      () => !clock.stopped,
    );
    this.#rations = new Rations(clock);
    this.#news = new News(visit);
    this.#watch = new SilenceWatch(clock, (silentMs) => this.#checkSilence(silentMs));
    this.#settling = new Timer(clock);
  }

  /** Undefined until samples flow: one who waits in the queue must not touch the radio, though the server would let it. */
  get hardware(): Hardware | undefined {
    return this.#activeSinceMs === undefined ? undefined : this.#hardware;
  }

  /** How long samples have been flowing. */
  get activeMs(): number {
    return this.#clock.nowMs() - (this.#activeSinceMs ?? this.#clock.nowMs());
  }

  receive(message: Message): void {
    if (typeof message !== 'string') this.#unpacker.push(this.#reader.read(message));
  }

  adjust(name: ControlName, value: number): void {
    this.hardware?.set(this.hardware.toAdjust(name, value));
    this.#describe();
  }

  sendMessage(from: string, text: string): boolean {
    if (!this.#hardware?.header.hasMessages) return false;
    // Short enough for one packet: the server would read a late part as commands.
    const callsign = plainText(from, LONGEST_CALLSIGN);
    this.#connection.send(encodeText({ isBroadcast: true, callsign, text: [...text].slice(0, LONGEST_TEXT).join('') }));
    return true;
  }

  #take(item: Unpacked): void {
    const hardware = this.#hardware;
    if (item.type === 'header') this.#begin(item.header);
    else if (item.type === 'broken' || !hardware) this.#visit.link.fail(hardware ? 'dropped' : 'notAReceiver');
    else if (item.type === 'excessive' || !this.#admits(item, hardware)) this.#visit.link.fail('excessive');
    else if (item.type === 'samples') this.#play(item, hardware);
    else if (item.type === 'damaged') this.#gapBefore = true;
    else if (item.type === 'setting') this.#hear(item, hardware);
    else {
      this.#news.receive(item);
      this.#describe();
    }
  }

  #admits(item: Unpacked, { rateHz }: Hardware): boolean {
    if (item.type === 'samples') return this.#rations.spend('soundMs', durationMsOf({ ...item, rateHz }));
    return this.#rations.spend(item.type === 'text' ? 'messages' : 'changes');
  }

  #begin(header: Header): void {
    const { link, endpoint } = this.#visit;
    const hardware = new Hardware(this.#clock, header, (bytes) => this.#connection.send(bytes));
    this.#hardware = hardware;
    this.#isNextBlockStale = header.hasMessages;
    this.#watch.heard();
    // SDRangel states no centre for a file that it plays.
    if (!isTunable(header) && header.settings.deviceCentreHz === 0)
      hardware.assume({ deviceCentreHz: endpoint.centreHz ?? 0 });
    if (hardware.isMute && header.dialect !== 'rtlTcp' && this.#visit.isUnattended) {
      // Its stream can be known only by setting it, for all who share it.
      link.fail('refused');
    } else if (hardware.isMute) {
      setUpMute(hardware, this.#visit);
      this.#settle(SETTLING_MS.long);
    } else if (orderRate(hardware, this.#visit)) {
      this.#waitingFor = 'restart';
      this.#settling.start(RESTART_WAIT_MS, () => link.reconnect());
    } else if (hardware.rateHz < LOWEST_RATE_HZ || hardware.rateHz > HIGHEST_RATE_HZ) {
      link.fail('notAReceiver');
    }
    this.#describe();
  }

  #play({ format, bytes }: Samples, { centreHz, rateHz }: Hardware): void {
    const { iq, link, throughput } = this.#visit;
    const isStale = this.#isNextBlockStale || this.#waitingFor !== undefined;
    const gapBefore = this.#gapBefore;
    this.#isNextBlockStale = false;
    this.#gapBefore = isStale;
    this.#activeSinceMs ??= this.#clock.nowMs();
    this.#watch.heard();
    this.#news.noteSamples();
    throughput.arrived(durationMsOf({ format, bytes, rateHz }));
    if (throughput.lagMs > LONGEST_LAG_MS) {
      link.reconnect();
    } else if (!isStale) {
      this.#visit.centreHz = centreHz;
      iq.push({ format, rateHz, centreHz, bytes, gapBefore });
    }
  }

  #hear(setting: Setting, hardware: Hardware): void {
    const beforeHz = hardware.centreHz;
    hardware.hear(setting);
    const hasArrived = this.#waitingFor === 'centre' && hardware.isCentreConfirmed;
    if (hasArrived) this.#waitingFor = undefined;
    this.#isNextBlockStale ||= hasArrived || hardware.centreHz !== beforeHz;
    this.#describe();
  }

  #recentre(centreHz: number, hardware: Hardware): void {
    const settings = hardware.toRecentre(centreHz);
    if (!settings) return;
    hardware.set(settings);
    this.#settle(hardware.header.dialect === 'rtlTcp' ? SETTLING_MS.long : SETTLING_MS.brief);
  }

  /** An echo may end the wait sooner, but it need not come. */
  #settle(durationMs: number): void {
    this.#waitingFor = 'centre';
    this.#settling.start(durationMs, () => {
      this.#waitingFor = undefined;
    });
  }

  #describe(): void {
    const { iq, antenna, hasCompany } = this.#visit;
    const hardware = this.#hardware;
    const range = hardware?.range;
    iq.describe({
      antenna,
      controls: hardware?.controls,
      otherListeners: hasCompany ? 1 : 0,
      steering: range && { range, recentre: (centreHz) => this.#recentre(centreHz, hardware) },
    });
  }

  #checkSilence(silentMs: number): void {
    const { link, endpoint } = this.#visit;
    const hardware = this.#hardware;
    const { standing } = this.#news;
    if (this.#activeSinceMs !== undefined) {
      if (silentMs > SILENCE_LIMIT_MS) link.fail('silent');
    } else if (silentMs < START_LIMIT_MS || standing === 'queued') {
      return;
    } else if (!hardware) {
      if (endpoint.mayKeepWaiting) this.#news.queue(undefined);
      else link.fail('noAnswer');
    } else if (hardware.header.hasMessages && hardware.header.allowsControl && hardware.rateHz % 10 !== 0) {
      // Nobody gets samples at such a rate, so changing it disturbs nobody.
      this.#visit.rateOrder = { rateHz: hardware.rateHz, bringsStation: false };
      link.reconnect();
    } else if (standing === undefined && (hardware.header.dialect === 'rtl0' || hardware.header.dialect === 'sdra1')) {
      // A stream of bare samples does not tell its queue.
      this.#visit.hasCompany = true;
      this.#news.queue(undefined);
    } else if (silentMs >= RECONNECT_FOR_DEVICE_MS) {
      link.fail('noDevice');
    } else {
      link.interrupt('noDevice');
    }
  }
}
