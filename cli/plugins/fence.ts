import { AsyncLocalStorage } from 'node:async_hooks';
import type { Fence } from '../../firmware/plugins/declaration.ts';
import type { Cancel } from '../../hal/board.ts';

/** It costs nothing until a plugin is run inside it. */
const owner = new AsyncLocalStorage<PluginFence | undefined>();

/** Follows a plugin into its own timers, sockets and promises. */
export class PluginFence implements Fence {
  readonly #log: (error: unknown) => void;
  #onStray: ((error: unknown) => void) | undefined;
  #hasFailed = false;

  constructor(log: (error: unknown) => void) {
    this.#log = log;
  }

  /** Until the plugin is started again. */
  get hasFailed(): boolean {
    return this.#hasFailed;
  }

  inside<Result>(call: () => Result): Result {
    return owner.run(this, call);
  }

  outside<Result>(call: () => Result): Result {
    return owner.run(undefined, call);
  }

  watch(onStray: (error: unknown) => void): Cancel {
    this.#hasFailed = false;
    this.#onStray = onStray;
    return () => {
      if (this.#onStray === onStray) this.#onStray = undefined;
    };
  }

  /** Only the first: what a failed plugin has left running may go on throwing. */
  report(error: unknown): void {
    if (!this.#hasFailed) this.#log(error);
    this.#hasFailed = true;
  }

  blame(error: unknown): void {
    if (this.#onStray) this.#onStray(error);
    else this.report(error);
  }
}

/** For the handler of uncaught exceptions. Gives whether a plugin threw this one, and has now been dealt with. */
export function blamePlugin(error: unknown): boolean {
  const fence = owner.getStore();
  fence?.outside(() => fence.blame(error));
  return fence !== undefined;
}
