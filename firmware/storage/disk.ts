import type { Cancel, Clock, Storage } from '../../hal/board.ts';
import type { Text } from '../language/text.ts';
import { type Action, notify, type RadioState } from '../state.ts';
import { patience, within } from './patience.ts';

/** A busy SD card can take a few seconds over one write. */
const HUNG_MS = 8000;
/** How long a stop waits for the disk, so that it takes under a second in all. */
const CLOSING_MS = 800;
/** It may be only one file that hangs. */
const CLOSING_WHEN_HUNG_MS = 200;

export type DiskFault = 'full' | 'readOnly' | 'hung' | 'failed';

const FAULTS: Readonly<Record<string, DiskFault>> = { ENOSPC: 'full', EDQUOT: 'full', EROFS: 'readOnly' };

export const faultOf = (error: unknown): DiskFault =>
  FAULTS[(error as { code?: string } | undefined)?.code ?? ''] ?? 'failed';

export const alert = (state: RadioState, text: Text): RadioState =>
  notify(state, { kind: 'news', text, tone: 'alert', isShown: true });

/** Knows whether the disk works. However many writes fail, the listener is told once, and once when it is over. */
export class Disk {
  readonly clock: Clock;
  readonly dispatch: (action: Action) => void;
  readonly #troubled = new Map<object, DiskFault>();
  readonly #watches = new Set<Cancel>();
  #isClosed = false;

  constructor(clock: Clock, dispatch: (action: Action) => void) {
    this.clock = clock;
    this.dispatch = dispatch;
  }

  /** Says how the latest attempt of `writer` went. */
  report(writer: object, fault: DiskFault | undefined): void {
    const wasWorking = this.#troubled.size === 0;
    if (fault) this.#troubled.set(writer, fault);
    else this.#troubled.delete(writer);
    if (fault && wasWorking) this.dispatch((state) => alert(state, state.words.files.diskFaults[fault]));
    if (wasWorking || this.#troubled.size > 0) return;
    this.dispatch((state) => notify(state, { kind: 'news', text: state.words.files.diskWorks, isShown: true }));
  }

  /** Reports a hang if `work` does not come back. */
  watched<Result>(work: Promise<Result>): Promise<Result> {
    return work.finally(this.#watch());
  }

  /** The same storage, with every call watched. */
  watching(storage: Storage): Storage {
    return {
      read: (name) => this.watched(storage.read(name)),
      write: (name, text) => this.watched(storage.write(name, text)),
      setAside: (name) => this.watched(storage.setAside(name)),
      update: (name, change) => {
        let endWatch = this.#watch();
        // The time that a long list takes to work through is not the disk's.
        const unwatched: typeof change = (text) => {
          endWatch();
          return change(text).finally(() => {
            endWatch = this.#watch();
          });
        };
        return storage.update(name, unwatched).finally(() => endWatch());
      },
      watch: (name, listener) => storage.watch(name, listener),
    };
  }

  /** Waits for the last writes, but not for a disk that hangs. */
  async close(lastWrites: readonly Promise<unknown>[]): Promise<void> {
    this.#isClosed = true;
    for (const cancel of this.#watches) cancel();
    const isHung = [...this.#troubled.values()].includes('hung');
    await within(this.clock, isHung ? CLOSING_WHEN_HUNG_MS : CLOSING_MS, Promise.all(lastWrites));
  }

  #watch(): Cancel {
    if (this.#isClosed) return () => {};
    const cancel = patience(this.clock, HUNG_MS, () => this.report(cancel, 'hung'));
    this.#watches.add(cancel);
    return () => {
      cancel();
      this.#watches.delete(cancel);
      this.report(cancel, undefined);
    };
  }
}
