import { StoppableClock } from '../../client/link/timers.ts';
import type { Receiver, ReceiverEvent, Receivers, Source, Wish } from '../../client/receiver.ts';
import type { Board, Cancel } from '../../hal/board.ts';
import { guarded } from '../strays.ts';

/**
 * The board and the receivers, lent to one radio. Its exceptions do not reach them, and they can be taken back whole
 * from a radio that could not finish starting or stopping.
 */
export class Loan {
  readonly board: Board;
  readonly receivers: Receivers;
  readonly #clock: StoppableClock;
  readonly #subscriptions = new Set<Cancel>();
  readonly #openReceivers = new Set<Receiver>();

  /** The first receiver that is opened keeps away from its server for `holdMs`. */
  constructor(board: Board, receivers: Receivers, holdMs: number) {
    const { clock, inputs, audio, parts } = board;
    let nextHoldMs = holdMs;
    this.#clock = new StoppableClock(clock);
    this.board = {
      ...board,
      clock: {
        nowMs: () => clock.nowMs(),
        utcMs: () => clock.utcMs(),
        after: (delayMs, callback) => this.#clock.after(delayMs, callback),
      },
      inputs: { listen: (listener) => this.#noted(inputs.listen(guarded(listener))) },
      audio: { play: (render) => this.#noted(audio.play(guarded(render))) },
      parts: parts && { listen: (listener) => this.#noted(parts.listen(guarded(listener))) },
    };
    this.receivers = {
      parse: (text, hints) => receivers.parse(text, hints),
      open: (source, wish, listener) => {
        const receiver = this.#open(receivers, source, wish, guarded(listener), nextHoldMs);
        nextHoldMs = 0;
        return receiver;
      },
    };
  }

  /** Whether every connection is known to be gone. */
  get isReturned(): boolean {
    return this.#openReceivers.size === 0;
  }

  async closeReceivers(): Promise<void> {
    await Promise.all([...this.#openReceivers].map((receiver) => receiver.close()));
  }

  /** From now on the radio hears nothing from the board. */
  end(): void {
    this.#clock.stop();
    for (const cancel of this.#subscriptions) cancel();
  }

  #noted(cancel: Cancel): Cancel {
    this.#subscriptions.add(cancel);
    return () => this.#subscriptions.delete(cancel) && cancel();
  }

  #open(
    receivers: Receivers,
    source: Source,
    firstWish: Wish,
    listener: (event: ReceiverEvent) => void,
    holdMs: number,
  ): Receiver {
    const hold = new StoppableClock(this.#clock);
    let wish = firstWish;
    let decoderId: string | undefined;
    let real: Receiver | undefined;
    let closing: Promise<void> | undefined;
    const connect = (): void => {
      real = receivers.open(source, wish, listener);
      if (decoderId) real.decode?.(decoderId);
    };
    const close = async (): Promise<void> => {
      hold.stop();
      await real?.close();
      this.#openReceivers.delete(receiver);
    };
    const receiver: Receiver = {
      tune(newWish): void {
        wish = newWish;
        real?.tune(wish);
      },
      decode(id): void {
        decoderId = id;
        real?.decode?.(id);
      },
      move: (target, newWish) => real?.move(target, newWish),
      adjust: (name, value) => real?.adjust?.(name, value),
      sendMessage: (from, text) => real?.sendMessage?.(from, text) ?? false,
      close: () => (closing ??= close()),
    };
    this.#openReceivers.add(receiver);
    if (holdMs === 0) {
      connect();
    } else {
      hold.after(0, () => listener({ type: 'link', link: { state: 'lost', fault: 'ownFault', retrying: true } }));
      hold.after(holdMs, connect);
    }
    return receiver;
  }
}
