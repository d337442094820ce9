import { bytesPerSample } from '../../dsp/samples/formats.ts';
import type { SampleListener } from '../iq/fixed-source.ts';
import { CLOSE_LIMIT_MS } from '../link/link.ts';
import { type Clock, Timer } from '../link/timers.ts';
import { placeOf } from './address.ts';
import { readRecording } from './files.ts';
import { isFileFault } from './problem.ts';
import type { Samples } from './unpacker.ts';

const BLOCK_MS = 25;
/** After a longer stall, such as a suspend, playing goes on from where it was instead of catching up. */
const LONGEST_LAG_MS = 1000;
/** Stalls that come closer together than this are one spell of being too slow. */
const SPELL_MS = 30_000;

/** Plays a recording round and round at the pace of the clock. To the link layer it is a connection. */
export class Playback {
  readonly #clock: Clock;
  readonly #timer: Timer;
  readonly #listener: SampleListener;
  readonly #giveUp: () => void;
  #wake: (() => void) | undefined;
  #isClosed = false;
  #hasEnded = false;
  /** When the next block is to be played. Undefined before the first. */
  #dueMs: number | undefined;
  #gapBefore = true;
  #stalls = { count: 0, lastMs: Number.NEGATIVE_INFINITY };

  /**
   * `hung` holds the addresses on which a read has been given up but has not returned. Each such read holds one of the
   * few threads that all file access shares, so no second one is begun.
   */
  constructor(clock: Clock, address: string, hung: Set<string>, listener: SampleListener) {
    this.#clock = clock;
    this.#timer = new Timer(clock);
    this.#listener = listener;
    this.#giveUp = () => {
      hung.add(address);
      this.#end();
    };
    void (hung.has(address) ? Promise.resolve() : this.#run(address).finally(() => hung.delete(address)))
      .catch((error: unknown) => {
        if (!isFileFault(error)) throw error;
      })
      .finally(() => this.#end());
  }

  close(): void {
    this.#isClosed = true;
    this.#timer.start(CLOSE_LIMIT_MS, this.#giveUp);
    this.#wake?.();
  }

  #end(): void {
    this.#timer.stop();
    if (!this.#hasEnded) this.#listener.ended('unreadable', false);
    this.#hasEnded = true;
  }

  async #run(address: string): Promise<void> {
    const { path, hints } = placeOf(address);
    while (!this.#isClosed) {
      for await (const samples of readRecording(path, hints)) {
        await this.#play(samples);
        if (this.#isClosed) return;
      }
      this.#gapBefore = true;
      if (!this.#isClosed) this.#listener.notice('wrapped');
    }
  }

  /** A dial has no negative frequencies, so without a known centre it counts from the lower edge. */
  async #play({ bytes, format, rateHz, centreHz = Math.ceil(rateHz / 2) }: Samples): Promise<void> {
    const sampleBytes = bytesPerSample(format);
    const blockBytes = sampleBytes * Math.round((rateHz * BLOCK_MS) / 1000);
    if (this.#dueMs === undefined) this.#listener.opened();
    for (let start = 0; start < bytes.length; start += blockBytes) {
      const block = bytes.subarray(start, start + blockBytes);
      await this.#takeTurn((1000 * block.length) / sampleBytes / rateHz);
      if (this.#isClosed) return;
      this.#listener.received(block);
      this.#listener.play({ bytes: block, format, rateHz, centreHz, gapBefore: this.#gapBefore });
      this.#gapBefore = false;
    }
  }

  async #takeTurn(durationMs: number): Promise<void> {
    const nowMs = this.#clock.nowMs();
    const dueMs = this.#dueMs ?? nowMs;
    const hasStalled = nowMs - dueMs > LONGEST_LAG_MS;
    this.#dueMs = (hasStalled ? nowMs : dueMs) + durationMs;
    if (this.#isClosed) return;
    if (hasStalled) this.#noteStall(nowMs);
    if (dueMs <= nowMs) return;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      this.#timer.start(dueMs - nowMs, resolve);
    });
  }

  #noteStall(nowMs: number): void {
    const { count, lastMs } = this.#stalls;
    this.#stalls = { count: nowMs - lastMs < SPELL_MS ? count + 1 : 1, lastMs: nowMs };
    if (this.#stalls.count === 2) this.#listener.notice('tooSlow');
  }
}
