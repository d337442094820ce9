import type { Fault, Link } from '../receiver.ts';
import { type Clock, SilenceWatch, StoppableClock, Timer } from './timers.ts';

export type Message = string | Uint8Array;

export const CLOSE_LIMIT_MS = 1000;
/** After this much quiet the system starts to ask whether the far end is still there. */
export const KEEP_ALIVE_MS = 15_000;

export interface Connection {
  /** Ends it within about `CLOSE_LIMIT_MS`, whatever the far end does. */
  close(): void;
}

/** What a transport reports about one connection, never from inside a call to it. */
export interface ConnectionListener {
  opened(): void;
  received(message: Message): void;
  /**
   * Comes last and always, after `close` too. With `mayLinger`, the server may not know that we have gone. The
   * fingerprint of a certificate comes with the fault `selfSigned`.
   */
  ended(fault: Fault, mayLinger: boolean, certificate?: string): void;
}

/** A protocol's side of one connection. */
export interface Conversation {
  /** How long the server may say nothing before the connection counts as dead. */
  readonly silenceLimitMs: number;
  receive(message: Message): void;
}

interface Protocol<C extends Connection> {
  /** False while another connection would be bad manners. */
  mayConnect(): boolean;
  connect(listener: ConnectionListener): C;
  /** Called once the connection is open, with a clock that stops when it ends. */
  converse(connection: C, clock: StoppableClock): Conversation;
}

const CONNECT_LIMIT_MS = 10_000;
const ASK_AGAIN_MS = 250;
const FIRST_RETRY_MS = 500;
const SLOWEST_RETRY_MS = 15_000;
/** With no network a try troubles nobody, and the network may be up at any moment. */
const SLOWEST_OFFLINE_RETRY_MS = 2000;
const TURNED_AWAY_RETRY_MS = 30_000;
const RESTART_LIMIT_MS = 5000;
const TURNED_AWAY_FAULTS: readonly Fault[] = ['full', 'loginNeeded', 'excessive'];
/** A connection that ends so soon after it began to play has as good as failed. A few in a row are forgiven. */
const FLAP_MS = 1000;
const FORGIVEN_FLAPS = 3;
const FINAL_FAULTS: readonly Fault[] = ['banned', 'timeLimit', 'selfSigned', 'certificateChanged'];

/** Keeps one connection going, for any protocol: connects, notices failure, backs off and tries again. */
export class LinkKeeper<C extends Connection> {
  readonly #clock: StoppableClock;
  readonly #retry: Timer;
  readonly #random: () => number;
  readonly #protocol: Protocol<C>;
  readonly #report: (link: Link) => void;
  readonly #whenGone: (() => void)[] = [];
  #attempt: { readonly connection: C; readonly clock: StoppableClock } | undefined;
  #link: Link | undefined;
  #failures = 0;
  #flaps = 0;
  #playingSinceMs: number | undefined;
  #restartEndMs = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock, random: () => number, protocol: Protocol<C>, report: (link: Link) => void) {
    this.#clock = new StoppableClock(clock);
    this.#retry = new Timer(this.#clock);
    this.#random = random;
    this.#protocol = protocol;
    this.#report = report;
    this.#clock.after(0, () => {
      this.#change({ state: 'connecting' });
      this.#connect();
    });
  }

  get isLost(): boolean {
    return this.#link?.state === 'lost';
  }

  get isRestarting(): boolean {
    return this.#clock.nowMs() < this.#restartEndMs;
  }

  /** Until it plays again, or for a few seconds, a connection that ends is made anew at once and with no report. */
  expectRestart(): void {
    this.#restartEndMs = this.#clock.nowMs() + RESTART_LIMIT_MS;
  }

  /** Starts afresh, with no report unless that fails. */
  reconnect(): void {
    this.expectRestart();
    this.fail('dropped');
  }

  playing(): void {
    if (!this.#isConnected) return;
    this.#restartEndMs = Number.NEGATIVE_INFINITY;
    if (this.#link?.state === 'playing') return;
    this.#playingSinceMs = this.#clock.nowMs();
    this.#change({ state: 'playing' });
  }

  /** Reports a fault that the server may mend by itself, and keeps the connection. */
  interrupt(fault: Fault): void {
    if (!this.#isConnected) return;
    this.#endPlaying();
    this.#change({ state: 'lost', fault, retrying: true });
  }

  /** Gives the connection up, and tries again if the fault allows. */
  fail(fault: Fault, certificate?: string): void {
    if (this.#clock.stopped) return;
    if (this.isRestarting && (fault === 'dropped' || fault === 'refused')) {
      this.#retry.start(ASK_AGAIN_MS, () => this.#connect());
      this.#hangUp();
      return;
    }
    this.#endPlaying();
    const retrying = !FINAL_FAULTS.includes(fault);
    if (retrying) this.#retry.start(this.#nextRetryMs(fault), () => this.#connect());
    else this.#clock.stop();
    this.#hangUp();
    this.#change({ state: 'lost', fault, retrying, ...(certificate && { certificate }) });
  }

  /** Resolves when the connection is gone. */
  close(): Promise<void> {
    this.#clock.stop();
    this.#hangUp();
    return new Promise((resolve) => (this.#attempt ? this.#whenGone.push(resolve) : resolve()));
  }

  get #isConnected(): boolean {
    return this.#attempt?.clock.stopped === false;
  }

  #connect(): void {
    if (this.#clock.stopped) return;
    if (this.#attempt || !this.#protocol.mayConnect()) {
      this.#retry.start(ASK_AGAIN_MS, () => this.#connect());
      return;
    }
    const clock = new StoppableClock(this.#clock);
    let conversation: Conversation | undefined;
    const watch = new SilenceWatch(clock, (silentMs) => {
      if (silentMs > (conversation?.silenceLimitMs ?? CONNECT_LIMIT_MS))
        this.fail(conversation ? 'silent' : 'noAnswer');
    });
    const connection = this.#protocol.connect({
      opened: () => {
        watch.heard();
        if (!clock.stopped) conversation = this.#protocol.converse(connection, clock);
      },
      received: (message) => {
        watch.heard();
        if (!clock.stopped) conversation?.receive(message);
      },
      ended: (fault, _, certificate) => {
        const wasWanted = !clock.stopped;
        clock.stop();
        this.#attempt = undefined;
        for (const resolve of this.#whenGone.splice(0)) resolve();
        if (wasWanted) this.fail(fault, certificate);
      },
    });
    this.#attempt = { connection, clock };
  }

  #hangUp(): void {
    if (!this.#isConnected) return;
    this.#attempt?.clock.stop();
    this.#attempt?.connection.close();
  }

  #endPlaying(): void {
    if (this.#playingSinceMs === undefined) return;
    this.#flaps = this.#clock.nowMs() - this.#playingSinceMs < FLAP_MS ? this.#flaps + 1 : 0;
    this.#failures = Math.max(0, this.#flaps - FORGIVEN_FLAPS);
    this.#playingSinceMs = undefined;
  }

  /** Up to twice the base, at random, so that the listeners of a restarted server do not all return at once. */
  #nextRetryMs(fault: Fault): number {
    const slowestMs = fault === 'unreachable' ? SLOWEST_OFFLINE_RETRY_MS : SLOWEST_RETRY_MS;
    const doubledMs = Math.min(slowestMs, FIRST_RETRY_MS * 2 ** this.#failures++);
    const baseMs = TURNED_AWAY_FAULTS.includes(fault) ? TURNED_AWAY_RETRY_MS : doubledMs;
    return baseMs * (1 + this.#random());
  }

  #change(link: Link): void {
    if (JSON.stringify(link) === JSON.stringify(this.#link)) return;
    this.#link = link;
    this.#report(link);
  }
}
