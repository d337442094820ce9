import type { Receiver, ReceiverEvent, Receivers } from '../../client/receiver.ts';
import type { RadioState } from '../state.ts';
import { hasGivenUp } from './servers.ts';

/** Keeps one receiver in step with the state. The next is opened only when the last is gone, so they never overlap. */
export class Connection {
  readonly #receivers: Receivers;
  readonly #listener: (event: ReceiverEvent) => void;
  #receiver: Receiver | undefined;
  #state: RadioState | undefined;
  #closing: Promise<void> = Promise.resolve();

  constructor(receivers: Receivers, listener: (event: ReceiverEvent) => void) {
    this.#receivers = receivers;
    this.#listener = listener;
  }

  follow(state: RadioState): void {
    const before = this.#state;
    this.#state = state;
    if (state.visitId !== before?.visitId) {
      void this.#release().then(() => this.#open(state.visitId));
      return;
    }
    if (state.wish !== before.wish) this.#receiver?.tune(state.wish);
    if (state.move && state.move !== before.move) this.#receiver?.move(state.move.target, state.move.wish);
    if (state.text.decoderId !== before.text.decoderId) this.#receiver?.decode?.(state.text.decoderId);
    const { adjustment } = state;
    if (adjustment && adjustment !== before.adjustment) this.#receiver?.adjust?.(adjustment.name, adjustment.value);
  }

  close(): Promise<void> {
    this.#state = undefined;
    return this.#release();
  }

  #open(visitId: symbol): void {
    const state = this.#state;
    if (state?.visitId !== visitId || state.isAsleep || hasGivenUp(state)) return;
    const { server, lastControls, isUnattended } = state;
    const source = { ...server, controls: lastControls[server.address], isUnattended };
    this.#receiver = this.#receivers.open(source, state.wish, this.#listener);
    if (state.text.decoderId) this.#receiver.decode?.(state.text.decoderId);
  }

  #release(): Promise<void> {
    this.#closing = this.#receiver?.close() ?? this.#closing;
    this.#receiver = undefined;
    return this.#closing;
  }
}
