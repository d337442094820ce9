import type { Clock } from '../../../firmware/plugins/api.ts';
import { Dialogue, type Talk } from './dialogue.ts';
import { type Dial, Remote } from './remote.ts';

/** The pause between two looks at the PTT. */
const PTT_MS = 40;
const DIAL_MS = 150;
/** A connection that has brought no reading for so long is given up. */
const PATIENCE_MS = 5000;
const RETRY_MS = 2000;

export interface Connection {
  send(text: string): void;
  /** No call to the listener follows. */
  close(): void;
}

/** Starts connecting. What is sent meanwhile waits. The listener is never called before this returns. */
export type Connect = (listener: { received(text: string): void; ended(): void }) => Connection;

export interface LinkListener {
  /** Called for changes only. A drop that the next attempt mends is none. */
  changed(state: 'connected' | 'lost'): void;
  /** Called with each reading of a transceiver that is receiving, and may talk to it. */
  read(dial: Dial, remote: Remote): Talk<void>;
}

/** Polls a transceiver for as long as it answers, and connects again when it does not. */
export class Link {
  readonly #clock: Clock;
  readonly #connect: Connect;
  readonly #listener: LinkListener;
  #state: 'connecting' | 'connected' | 'lost' = 'connecting';
  #connection: Connection | undefined;
  #remote: Remote | undefined;
  /** Connections that have ended since the last reading. */
  #failures = 0;
  #dialDueMs = 0;
  #cancelNext = (): void => {};
  #cancelPatience = (): void => {};

  constructor(clock: Clock, connect: Connect, listener: LinkListener) {
    this.#clock = clock;
    this.#connect = connect;
    this.#listener = listener;
    this.#open();
  }

  get state(): 'connecting' | 'connected' | 'lost' {
    return this.#state;
  }

  /** Never true without a connection. */
  get isTransmitting(): boolean {
    return this.#remote?.isTransmitting ?? false;
  }

  close(): void {
    this.#cancelNext();
    this.#cancelPatience();
    this.#connection?.close();
    this.#connection = undefined;
    this.#remote = undefined;
  }

  #open(): void {
    const remote = new Remote();
    const dialogue = new Dialogue((text) => this.#connection?.send(text));
    const poll = (): void =>
      dialogue.hold(this.#poll(remote), () => {
        this.#cancelNext = this.#clock.after(PTT_MS, poll);
      });
    this.#remote = remote;
    this.#connection = this.#connect({
      received: (text) => {
        if (!dialogue.receive(text)) this.#fail();
      },
      ended: () => this.#fail(),
    });
    this.#renewPatience();
    dialogue.hold(remote.greet(), poll);
  }

  *#poll(remote: Remote): Talk<void> {
    const isDialDue = !remote.isTransmitting && this.#clock.nowMs() >= this.#dialDueMs;
    const dial = isDialDue ? yield* remote.readDial() : undefined;
    if (isDialDue) this.#dialDueMs = this.#clock.nowMs() + DIAL_MS;
    // After the dial, since one that works split shows its other frequency as soon as it is keyed.
    const ptt = yield* remote.checkPtt();
    if (!dial && ptt !== 'transmitting') return;
    this.#failures = 0;
    this.#renewPatience();
    this.#enter('connected');
    if (dial && !remote.isTransmitting) yield* this.#listener.read(dial, remote);
  }

  #renewPatience(): void {
    this.#cancelPatience();
    this.#cancelPatience = this.#clock.after(PATIENCE_MS, () => this.#fail());
  }

  #fail(): void {
    this.close();
    this.#cancelNext = this.#clock.after(RETRY_MS, () => this.#open());
    if (++this.#failures > 1) this.#enter('lost');
  }

  #enter(state: 'connected' | 'lost'): void {
    if (state === this.#state) return;
    this.#state = state;
    this.#listener.changed(state);
  }
}
