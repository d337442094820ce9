import { StoppableClock } from '../../client/link/timers.ts';
import type { Receiver, ReceiverEvent, Receivers, Source, Wish } from '../../client/receiver.ts';
import type { Board, Cancel, Storage } from '../../hal/board.ts';
import { causeOf } from '../failure.ts';
import { log } from '../log/log.ts';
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
  #mayConnect = true;
  readonly #whenAbandoned = new Set<() => void>();

  /** The first receiver that is opened keeps away from its server for `holdMs`. */
  constructor(board: Board, receivers: Receivers, holdMs: number) {
    const { clock, inputs, audio, parts, storage } = board;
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
      audio: { play: (render, isResting) => this.#noted(audio.play(guarded(render), isResting)) },
      storage: this.#lentStorage(storage),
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
    this.#mayConnect = false;
    await Promise.all([...this.#openReceivers].map((receiver) => receiver.close()));
  }

  /** For the last radio of a process: with no connection to follow, a server's farewell need not be waited for long. */
  abandonReceiversAfter(delayMs: number): void {
    this.#clock.after(delayMs, () => {
      for (const resolve of this.#whenAbandoned) resolve();
    });
  }

  /** From now on the radio hears nothing from the board. */
  end(): void {
    this.#mayConnect = false;
    this.#clock.stop();
    for (const cancel of this.#subscriptions) cancel();
  }

  #noted(cancel: Cancel): Cancel {
    this.#subscriptions.add(cancel);
    return () => this.#subscriptions.delete(cancel) && cancel();
  }

  /** The radio says that the disk has failed; the log gets the system's reason. */
  #lentStorage(storage: Storage): Storage {
    const logged =
      (attempt: string) =>
      (error: unknown): never => {
        log.event('warning', `Cannot ${attempt}: ${causeOf(error)}.`);
        throw error;
      };
    return {
      read: (name) => storage.read(name).catch(logged(`read ${name}`)),
      write: (name, text) => storage.write(name, text).catch(logged(`write ${name}`)),
      update: (name, change) => storage.update(name, change).catch(logged(`change ${name}`)),
      setAside: (name) => storage.setAside(name).catch(logged(`set ${name} aside`)),
      watch: (name, listener) => this.#noted(storage.watch(name, listener)),
    };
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
      if (!this.#mayConnect) return;
      real = receivers.open(source, wish, listener);
      if (decoderId) real.decode?.(decoderId);
    };
    const close = async (): Promise<void> => {
      hold.stop();
      await new Promise<void>((resolve, reject) => {
        this.#whenAbandoned.add(resolve);
        Promise.resolve(real?.close())
          .then(resolve, reject)
          .finally(() => this.#whenAbandoned.delete(resolve));
      });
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
    if (this.#mayConnect) this.#openReceivers.add(receiver);
    if (holdMs === 0) {
      connect();
    } else {
      hold.after(0, () => listener({ type: 'link', link: { state: 'lost', fault: 'ownFault', retrying: true } }));
      hold.after(holdMs, connect);
    }
    return receiver;
  }
}
