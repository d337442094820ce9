import { IqReceiver } from '../iq/receiver.ts';
import { offersAt, tuningAt } from '../iq/tuning.ts';
import { type ConnectionListener, LinkKeeper } from '../link/link.ts';
import type { ConnectStream, StreamConnection } from '../link/stream-connection.ts';
import { Throughput } from '../link/throughput.ts';
import { type Clock, StoppableClock } from '../link/timers.ts';
import {
  type ControlName,
  covers,
  type Facts,
  type Fault,
  type MoveTarget,
  type Receiver,
  type ReceiverEvent,
  type Receivers,
  type Source,
  type Wish,
} from '../receiver.ts';
import { endpointOf, parseAddress } from './address.ts';
import { nearest } from './controls.ts';
import { MODEST_RATE_HZ } from './hardware.ts';
import { Session } from './session.ts';
import type { RateOrder, Visit } from './visit.ts';

const MINUTE_MS = 60_000;
/** The server's timer keeps to whole seconds. */
const LIMIT_TOLERANCE_MS = 1500;

interface Surroundings {
  readonly clock: Clock;
  readonly connect: ConnectStream;
  readonly random: () => number;
}

/** SDRangel's Remote TCP Sink and rtl_tcp, as a kind of source. */
export function sdra(clock: Clock, connect: ConnectStream, random: () => number): Receivers {
  return {
    parse: parseAddress,
    open: (source, wish, listener) => new StreamReceiver({ clock, connect, random }, source, wish, listener),
  };
}

/** One visit to a server, which may take many connections. */
class StreamReceiver implements Receiver {
  readonly #clock: StoppableClock;
  readonly #listener: (event: ReceiverEvent) => void;
  readonly #visit: Visit;
  #session: Session | undefined;
  #facts: Facts | undefined;
  /** Of the last connection, if the server closed it after a whole number of them. */
  #lastMinutes: number | undefined;
  /** Once is enough: a second try at a rate that the operator has capped would only drop everybody again. */
  #hasWidened = false;
  /** A rate, other than by the address. */
  #hasOrdered = false;
  /** Whether the next stream is the end of a `move`. */
  #isMoving = false;

  constructor(
    { clock, connect, random }: Surroundings,
    source: Source,
    wish: Wish,
    listener: (event: ReceiverEvent) => void,
  ) {
    const endpoint = endpointOf(source.address);
    const { isUnattended = false } = source;
    const rateHz = isUnattended ? undefined : endpoint.rateHz;
    const emit = (event: ReceiverEvent): void => this.#emit(event);
    const dial = (connectionListener: ConnectionListener): StreamConnection => {
      const ended: ConnectionListener['ended'] = (fault, mayLinger, certificate) => {
        const meant = this.#meaningOf(fault);
        this.#endSession();
        connectionListener.ended(meant, mayLinger, certificate);
      };
      return connect(endpoint.streamAddress, { ...connectionListener, ended }, source.certificate);
    };
    const converse = (connection: StreamConnection, connectionClock: StoppableClock): Session => {
      this.#session = new Session(connectionClock, connection, this.#visit);
      return this.#session;
    };
    const link = new LinkKeeper(clock, random, { mayConnect: () => true, connect: dial, converse }, (state) =>
      emit({ type: 'link', link: state }),
    );

    this.#clock = new StoppableClock(clock);
    this.#listener = listener;
    this.#visit = {
      endpoint,
      link,
      emit,
      iq: new IqReceiver(this.#clock, wish, { emit, playing: () => link.playing() }, source.controls),
      throughput: new Throughput(clock, () => emit({ type: 'tooSlow' })),
      isUnattended,
      rateOrder: rateHz === undefined ? undefined : { rateHz, bringsStation: false },
      controls: source.controls ?? {},
      rateHz: endpoint.rateHz,
      centreHz: endpoint.centreHz,
      antenna: undefined,
      hasCompany: false,
    };
  }

  tune(wish: Wish): void {
    const { iq } = this.#visit;
    const isTouched = wish.frequencyHz !== iq.wish.frequencyHz || wish.mode !== iq.wish.mode;
    if (isTouched && covers(this.#facts?.reach, wish.frequencyHz ?? -1)) this.#widenFor(wish);
    iq.tune(wish);
  }

  move(target: MoveTarget, wish: Wish): void {
    const { iq } = this.#visit;
    if ('centreHz' in target && this.#facts?.canRecentre && this.#widenFor(wish)) {
      this.#isMoving = true;
      iq.tune(wish);
    } else {
      iq.move(target, wish);
    }
  }

  adjust(name: ControlName, value: number): void {
    const visit = this.#visit;
    const hardware = this.#session?.hardware;
    const facts = this.#facts;
    if (visit.iq.adjust(name, value) || !hardware?.header.allowsControl || !facts) return;
    visit.controls = {
      ...visit.controls,
      [name]: value,
      ...(name === 'gainDb' && hardware.header.dialect === 'rtlTcp' && { agc: 0 }),
    };
    if (name !== 'sampleRateHz') {
      this.#session?.adjust(name, value);
      return;
    }
    const rateHz = nearest(hardware.ratesHz, value);
    if (rateHz === hardware.rateHz) return;
    this.#changeRate({ rateHz, bringsStation: covers(facts.span, visit.iq.wish.frequencyHz ?? -1) });
    const controls = facts.controls?.map((control) =>
      control.name === name ? { ...control, value: rateHz } : control,
    );
    this.#emit({ type: 'facts', facts: { ...facts, controls } });
  }

  sendMessage(from: string, text: string): boolean {
    return this.#session?.sendMessage(from, text) ?? false;
  }

  close(): Promise<void> {
    this.#clock.stop();
    this.#endSession();
    return this.#visit.link.close();
  }

  /** Asks for a wider stream if the wished station needs one, and gives whether it did. */
  #widenFor(wish: Wish): boolean {
    const hardware = this.#session?.hardware;
    if (!hardware || this.#hasWidened || wish.frequencyHz === undefined) return false;
    const { mode } = tuningAt(wish.frequencyHz, wish, MODEST_RATE_HZ);
    const rateHz = hardware.ratesHz.find((choiceHz) => choiceHz >= MODEST_RATE_HZ);
    const isOffered = offersAt(hardware.rateHz).some((offer) => offer.mode === mode);
    if (isOffered || !rateHz || !hardware.toRecentre(wish.frequencyHz, rateHz)) return false;
    this.#hasWidened = true;
    this.#changeRate({ rateHz, bringsStation: true });
    return true;
  }

  #changeRate(order: RateOrder): void {
    this.#hasOrdered = true;
    this.#visit.rateOrder = order;
    this.#endSession();
    this.#visit.link.reconnect();
  }

  /** With FLAC a time limit is a close with no word. Two in a row after the same whole minutes are taken for one. */
  #meaningOf(fault: Fault): Fault {
    const activeMs = this.#session?.activeMs;
    if (!activeMs) return fault;
    const minutes = Math.round(activeMs / MINUTE_MS);
    const isPunctual =
      fault === 'dropped' && minutes > 0 && Math.abs(activeMs - minutes * MINUTE_MS) <= LIMIT_TOLERANCE_MS;
    const isLimit = isPunctual && minutes === this.#lastMinutes;
    this.#lastMinutes = isPunctual ? minutes : undefined;
    return isLimit ? 'timeLimit' : fault;
  }

  #endSession(): void {
    this.#session = undefined;
    this.#facts = undefined;
    this.#visit.iq.restart();
    this.#visit.throughput.restart();
  }

  #emit(event: ReceiverEvent): void {
    if (this.#clock.stopped) return;
    if (this.#session && (event.type === 'tuned' || event.type === 'facts')) this.#facts = event.facts;
    if (event.type === 'link' && event.link.state === 'lost') {
      // An order that waited for the link's return would disturb others at a moment that nobody chose.
      if (this.#hasOrdered) this.#visit.rateOrder = undefined;
      this.#isMoving = false;
      // With no device the connection stands.
      if (event.link.fault !== 'noDevice') this.#endSession();
      if (!event.link.retrying) this.#clock.stop();
    }
    const hasMoved = this.#isMoving && event.type === 'tuned';
    if (hasMoved) this.#isMoving = false;
    this.#listener(hasMoved ? { ...event, cause: 'moved' } : event);
  }
}
