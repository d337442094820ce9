import type { Shelf } from '../../../hal/board.ts';
import { type Disk, faultOf } from '../../storage/disk.ts';

/** Left free for the settings, the memories and the system. */
export const RESERVE_BYTES = 50e6;
/** About as much as a kill can cost. */
const WRITE_EVERY_MS = 250;

export type RecordingFault = 'full' | 'slow' | 'unwritable' | 'sourceChanged';

export interface Ending {
  readonly fault: RecordingFault | undefined;
  /** Whether what was written is known to have reached the disk. */
  readonly isFlushed: boolean;
}

/** Takes one kind of recording to the disk. */
export interface Writer {
  /** How much has been written. */
  readonly writtenMs: number;
  /** Set when it cannot go on. */
  readonly fault: RecordingFault | undefined;
  open(): Promise<void>;
  /** Writes some of what waits, and gives whether more does. */
  write(): Promise<boolean>;
  /** Takes no more in. What waits can still be written. */
  end(): void;
  /** Leaves no empty file behind. */
  close(): Promise<void>;
}

/** Drives a writer in the background, one write at a time, for as long as the disk has room. */
export class Recorder<Kind extends Writer = Writer> {
  readonly writer: Kind;
  /** Resolves when the file is closed. */
  readonly ended: Promise<Ending>;
  readonly #shelf: Shelf;
  readonly #disk: Disk;
  #isStopped = false;
  #wake: (() => void) | undefined;

  constructor(writer: Kind, shelf: Shelf, disk: Disk) {
    this.writer = writer;
    this.#shelf = shelf;
    this.#disk = disk;
    this.ended = this.#run();
  }

  stop(): void {
    this.#isStopped = true;
    this.writer.end();
    this.#wake?.();
  }

  async #run(): Promise<Ending> {
    const explain = (error: unknown): RecordingFault => (faultOf(error) === 'full' ? 'full' : 'unwritable');
    const fault = await this.#record().catch(explain);
    this.writer.end();
    const closingFault = await this.#disk.watched(this.writer.close()).then(() => undefined, explain);
    return { fault: fault ?? closingFault, isFlushed: closingFault === undefined };
  }

  async #record(): Promise<RecordingFault | undefined> {
    if (await this.#isDiskFull()) return 'full';
    await this.#disk.watched(this.writer.open());
    for (;;) {
      const isLast = this.#isStopped || this.writer.fault !== undefined;
      const hasMore = await this.#disk.watched(this.writer.write());
      if (isLast && !hasMore) return this.writer.fault;
      if (!hasMore && !this.#isStopped) await this.#rest();
      if (await this.#isDiskFull()) return 'full';
    }
  }

  async #isDiskFull(): Promise<boolean> {
    return (await this.#disk.watched(this.#shelf.freeBytes())) < RESERVE_BYTES;
  }

  #rest(): Promise<void> {
    return new Promise((resolve) => {
      const cancel = this.#disk.clock.after(WRITE_EVERY_MS, resolve);
      this.#wake = () => {
        cancel();
        resolve();
      };
    });
  }
}
