import { frameMsOf, isPlayableRate, isSameStream, type Metadata } from './metadata.ts';

/** Long enough to even out the sender's own buffering. */
const LEAST_WINDOW_MS = 300;
const LEAST_WINDOW_FRAMES = 2;
/** The median of these many is not moved by a stall and its backlog. */
const WINDOWS = 5;
const TOLERANCE_OCTAVES = 0.15;

/**
 * Finds the real sample rate. A Remote Sink that decimates sets up the wrong number of stages whenever its device
 * starts or is retuned, and goes on stating the old rate. The times at which frames began show the power of two.
 */
export class RateGauge {
  #factor = 1;
  #start: Metadata | undefined;
  #frames = 0;
  /** How far the measured rate was above the stated one, in each window since the stream's facts changed. */
  #octaves: number[] = [];

  /** Takes the number of frames since the last call, and the latest one's own metadata if it has any. */
  measure(frames: number, metadata: Metadata | undefined): void {
    this.#frames += frames;
    if (!metadata) return;
    const start = this.#start;
    const elapsedMs = start && isSameStream(start, metadata) ? metadata.beganMs - start.beganMs : -1;
    if (elapsedMs < 0) this.#octaves = [];
    else if (elapsedMs < LEAST_WINDOW_MS || this.#frames < LEAST_WINDOW_FRAMES) return;
    else this.#judge(Math.log2((this.#frames * frameMsOf(metadata)) / elapsedMs));
    this.#start = metadata;
    this.#frames = 0;
  }

  rateOf({ rateHz }: Metadata): number {
    return isPlayableRate(rateHz * this.#factor) ? rateHz * this.#factor : rateHz;
  }

  #judge(octaves: number): void {
    this.#octaves = [...this.#octaves.slice(1 - WINDOWS), octaves];
    // Of two in the middle, the one nearer to the stated rate.
    const sorted = this.#octaves.toSorted((a, b) => a - b);
    const [low = 0, high = 0] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
    const median = Math.abs(low) < Math.abs(high) ? low : high;
    if (Math.abs(median - Math.round(median)) < TOLERANCE_OCTAVES) this.#factor = 2 ** Math.round(median);
  }
}
