import { type IqBlock, IqReceiver } from '../iq/receiver.ts';
import { LinkKeeper } from '../link/link.ts';
import { type Clock, StoppableClock } from '../link/timers.ts';
import type {
  ControlName,
  ControlValues,
  Link,
  MoveTarget,
  Receiver,
  ReceiverEvent,
  Receivers,
  Wish,
} from '../receiver.ts';
import { type Endpoints, parseAddress, readAddress } from './address.ts';
import { findSink } from './rest.ts';
import { Session } from './session.ts';
import { type OpenPort, openPort, type Port } from './socket.ts';
import { Tally } from './tally.ts';
import { Tuner } from './tuner.ts';
import { frameMsOf, HIGHEST_CENTRE_HZ, type Metadata } from './wire/metadata.ts';

/** What a test may replace. */
interface Network {
  readonly openPort: OpenPort;
  readonly findSink: typeof findSink;
}

/** SDRangel's Remote Sink, as a kind of source. */
export function sdrangelUdp(clock: Clock, random: () => number, network: Network = { openPort, findSink }): Receivers {
  return {
    parse: parseAddress,
    open(source, wish, listener): Receiver {
      const endpoints = readAddress(source.address);
      if (!('problem' in endpoints))
        return new UdpReceiver({ clock, random, ...network }, endpoints, wish, listener, source.controls);
      // A stored address may have been edited by hand.
      const link = { state: 'lost', fault: 'unknownHost', retrying: false } as const;
      const cancel = clock.after(0, () => listener({ type: 'link', link }));
      return { tune: () => {}, move: () => {}, close: async () => cancel() };
    },
  };
}

interface Shared extends Network {
  readonly clock: Clock;
  readonly random: () => number;
}

/** The stream does not tell what its device can tune. */
const ANYWHERE = { lowHz: 0, highHz: HIGHEST_CENTRE_HZ };

class UdpReceiver implements Receiver {
  readonly #clock: StoppableClock;
  readonly #listener: (event: ReceiverEvent) => void;
  readonly #iq: IqReceiver;
  readonly #link: LinkKeeper<Port>;
  readonly #tuner: Tuner | undefined;
  #session: Session | undefined;
  /** Of the last frame that was played. */
  #last: { readonly stated: Metadata; readonly rateHz: number; readonly frameMs: number } | undefined;
  #hasSkipped = false;
  /** The sender's rate is mended once for each centre, in case mending does not help. */
  #mendedCentreHz: number | undefined;
  #hasToldRefusal = false;

  constructor(
    shared: Shared,
    endpoints: Endpoints,
    wish: Wish,
    listener: (event: ReceiverEvent) => void,
    controls?: ControlValues,
  ) {
    const { clock, random } = shared;
    const { local, rest } = endpoints;
    const emit = (event: ReceiverEvent): void => this.#emit(event);
    this.#clock = new StoppableClock(clock);
    this.#listener = listener;
    this.#iq = new IqReceiver(this.#clock, wish, { emit, playing: () => this.#link.playing() }, controls);
    this.#tuner = rest && new Tuner(clock, (deviceSet) => shared.findSink(rest, local.port, deviceSet));
    if (rest) this.#iq.describe({ steering: { range: ANYWHERE, recentre: (centreHz) => this.#recentre(centreHz) } });

    const tally = new Tally(clock, emit);
    const converse = (port: Port, portClock: Clock): Session => {
      this.#session = new Session(portClock, port, tally, {
        samples: (block, stated) => this.#play(block, stated),
        overwhelmed: () => this.#link.fail('excessive'),
        interrupted: (fault) => this.#link.interrupt(fault),
      });
      return this.#session;
    };
    this.#link = new LinkKeeper(
      clock,
      random,
      { mayConnect: () => true, connect: (portListener) => shared.openPort(local, portListener), converse },
      (link) => this.#changeLink(link),
    );
  }

  tune(wish: Wish): void {
    this.#iq.tune(wish);
  }

  move(target: MoveTarget, wish: Wish): void {
    this.#iq.move(target, wish);
  }

  adjust(name: ControlName, value: number): void {
    this.#iq.adjust(name, value);
  }

  async close(): Promise<void> {
    this.#clock.stop();
    await Promise.all([this.#link.close(), this.#tuner?.close()]);
  }

  #play(block: IqBlock, stated: Metadata): void {
    if (this.#tuner?.disturbs(frameMsOf(stated))) {
      this.#session?.forgetRate();
      this.#hasSkipped = true;
      return;
    }
    const last = this.#last;
    const isRateCorrected =
      block.rateHz !== last?.rateHz &&
      stated.rateHz === last?.stated.rateHz &&
      stated.centreHz === last.stated.centreHz;
    // Nobody has moved anything, so the listener is not to be told that somebody has.
    if (isRateCorrected) this.#iq.restart();
    if (block.rateHz !== stated.rateHz && stated.centreHz !== this.#mendedCentreHz) {
      this.#mendedCentreHz = stated.centreHz;
      this.#tuner?.mendRate(stated);
    }
    const gapBefore = block.gapBefore || this.#hasSkipped;
    this.#last = { stated, rateHz: block.rateHz, frameMs: frameMsOf(block) };
    this.#hasSkipped = false;
    this.#iq.push({ ...block, gapBefore });
  }

  #recentre(centreHz: number): void {
    this.#hasToldRefusal = false;
    if (!this.#last) return;
    this.#tuner?.recentre(centreHz, this.#last.stated, () => {
      this.#emit({ type: 'moveRefused', reason: 'noControl' });
      this.#hasToldRefusal = true;
    });
  }

  #changeLink(link: Link): void {
    if (link.state === 'lost') {
      this.#iq.restart();
      this.#mendedCentreHz = undefined;
    }
    this.#emit({ type: 'link', link });
  }

  #emit(event: ReceiverEvent): void {
    // A move that could not be asked for also times out.
    if (this.#clock.stopped || (event.type === 'moveRefused' && this.#hasToldRefusal)) return;
    const burstMs = this.#last?.frameMs;
    this.#listener(event.type === 'audio' ? { ...event, block: { ...event.block, burstMs } } : event);
  }
}
