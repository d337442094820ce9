import type { Cancel } from '../../hal/board.ts';
import { type Disk, faultOf } from './disk.ts';
import { NewerFileError } from './stored-file.ts';
import { Turns } from './turns.ts';

const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = 30_000;

/** Gets one file written: when asked, and after a failure again and again until the disk takes it. */
export class Saver {
  /** Gives whether all is on the disk. */
  readonly save: () => Promise<boolean>;
  readonly #disk: Disk;
  #retry: { readonly afterMs: number; readonly cancel: Cancel } | undefined;
  #isClosed = false;

  /** `write` writes whatever is unsaved by the time that it is called. */
  constructor(disk: Disk, write: () => Promise<void>, turns = new Turns()) {
    this.#disk = disk;
    this.save = turns.of(() => this.#attempt(write));
  }

  get isFailing(): boolean {
    return this.#retry !== undefined;
  }

  /** Makes a last attempt. */
  close(): Promise<boolean> {
    this.#isClosed = true;
    this.#retry?.cancel();
    return this.save();
  }

  async #attempt(write: () => Promise<void>): Promise<boolean> {
    this.#retry?.cancel();
    try {
      await write();
      this.#rest();
      return true;
    } catch (error) {
      if (error instanceof NewerFileError) this.#rest();
      else this.#tryAgainLater(error);
      return false;
    }
  }

  #rest(): void {
    this.#retry = undefined;
    this.#disk.report(this, undefined);
  }

  #tryAgainLater(error: unknown): void {
    if (this.#isClosed) return;
    const afterMs = this.#retry ? Math.min(2 * this.#retry.afterMs, LONGEST_RETRY_MS) : FIRST_RETRY_MS;
    this.#retry = { afterMs, cancel: this.#disk.clock.after(afterMs, this.save) };
    this.#disk.report(this, faultOf(error));
  }
}
