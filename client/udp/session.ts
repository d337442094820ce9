import type { IqBlock } from '../iq/receiver.ts';
import type { Conversation, Message } from '../link/link.ts';
import { Rations } from '../link/rations.ts';
import { type Clock, SilenceWatch } from '../link/timers.ts';
import type { Fault } from '../receiver.ts';
import type { Port } from './socket.ts';
import type { Tally } from './tally.ts';
import { frameMsOf, isSameStream, type Metadata } from './wire/metadata.ts';
import { FrameReader } from './wire/reader.ts';
import { TICK_MS } from './wire/sequencer.ts';

const FIRST_FRAME_LIMIT_MS = 10_000;
const LEAST_SILENCE_MS = 3000;
/** Half as much again as the longest frame. */
const MOST_SILENCE_MS = 6000;
const SILENT_FRAMES = 4;
const MOST_CANDIDATES = 4;

export interface SessionListener {
  samples(block: IqBlock, stated: Metadata): void;
  /** There is no stream. The next samples begin a new one. */
  interrupted(fault: Fault): void;
  /** The sender has gone beyond its rations. */
  overwhelmed(): void;
}

/** Listens at an open port. It follows the first sender to deliver a frame, and no other until that one falls silent. */
export class Session implements Conversation {
  /** Closing a quiet port would mend nothing, and would miss the sender's return. */
  readonly silenceLimitMs = Number.POSITIVE_INFINITY;
  readonly #port: Port;
  readonly #tally: Tally;
  readonly #listener: SessionListener;
  readonly #rations: Rations;
  readonly #watch: SilenceWatch;
  /** By sender. */
  readonly #readers = new Map<string, FrameReader>();
  #followed: { readonly sender: string; readonly limitMs: number } | undefined;
  #lastBlock: IqBlock | undefined;

  constructor(clock: Clock, port: Port, tally: Tally, listener: SessionListener) {
    this.#port = port;
    this.#tally = tally;
    this.#listener = listener;
    this.#rations = new Rations(clock);
    this.#watch = new SilenceWatch(clock, (silentMs) => {
      if (silentMs > (this.#followed?.limitMs ?? FIRST_FRAME_LIMIT_MS)) this.#giveUp();
    });
    const tick = (): void => {
      clock.after(TICK_MS, tick);
      for (const reader of this.#readers.values()) reader.tick();
      tally.report();
    };
    clock.after(TICK_MS, tick);
  }

  receive(datagram: Message): void {
    const { sender } = this.#port;
    if (typeof datagram === 'string' || (this.#followed && sender !== this.#followed.sender)) return;
    (this.#readers.get(sender) ?? this.#admit(sender)).receive(datagram);
  }

  forgetRate(): void {
    for (const reader of this.#readers.values()) reader.forgetRate();
  }

  #admit(sender: string): FrameReader {
    const [oldest = ''] = this.#readers.keys();
    if (this.#readers.size === MOST_CANDIDATES) this.#readers.delete(oldest);
    const reader = new FrameReader({
      counted: (missingBlocks, wasRecovered) => this.#tally.count(missingBlocks, wasRecovered),
      samples: (block, stated) => {
        if (!this.#admits(block)) return this.#listener.overwhelmed();
        this.#follow(sender, frameMsOf(block));
        this.#tally.report();
        this.#listener.samples(block, stated);
      },
    });
    this.#readers.set(sender, reader);
    return reader;
  }

  #admits(block: IqBlock): boolean {
    const isChange = this.#lastBlock !== undefined && !isSameStream(block, this.#lastBlock);
    this.#lastBlock = block;
    return this.#rations.spend('soundMs', frameMsOf(block)) && (!isChange || this.#rations.spend('changes'));
  }

  #follow(sender: string, frameMs: number): void {
    for (const other of this.#readers.keys()) if (other !== sender) this.#readers.delete(other);
    this.#followed = {
      sender,
      limitMs: Math.max(LEAST_SILENCE_MS, Math.min(MOST_SILENCE_MS, SILENT_FRAMES * frameMs)),
    };
    this.#watch.heard();
  }

  #giveUp(): void {
    const isOnlyNoise = !this.#followed && this.#readers.size > 0;
    this.#readers.clear();
    this.#followed = undefined;
    this.#watch.heard();
    this.#listener.interrupted(isOnlyNoise ? 'notAReceiver' : 'silent');
  }
}
