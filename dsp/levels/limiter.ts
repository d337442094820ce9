import { MovingAverage, SlidingExtreme } from '../filters/sliding.ts';
import { kernels } from '../kernels/choice.ts';
import { Backlog } from '../streams/backlog.ts';
import { Scratch } from '../streams/scratch.ts';

const LOOK_AHEAD_MS = 2;
/** Longer than a period of the deepest voice, so that the gain does not follow the waveform. */
export const PEAK_HOLD_MS = 16;
const RELEASE_DB_PER_SECOND = 800;

/**
 * Keeps the peaks of real samples under `ceiling` by turning the gain down, not by clipping. It looks 2 ms ahead, so the
 * gain is down before a peak arrives. What is quieter it only delays.
 */
export class Limiter {
  readonly #ceiling: number;
  readonly #decay: number;
  readonly #peaks: SlidingExtreme;
  readonly #smoother: MovingAverage;
  readonly #delay: Backlog<Float32Array>;
  readonly #output = new Scratch();
  #level = 0;

  constructor(rateHz: number, ceiling: number) {
    const lookAhead = Math.ceil((LOOK_AHEAD_MS * rateHz) / 1000);
    this.#ceiling = ceiling;
    this.#decay = 10 ** (-RELEASE_DB_PER_SECOND / 20 / rateHz);
    this.#peaks = new SlidingExtreme('maximum', Math.ceil((PEAK_HOLD_MS * rateHz) / 1000));
    this.#smoother = new MovingAverage(lookAhead);
    this.#delay = new Backlog(new Float32Array(lookAhead - 1));
  }

  process(input: Float32Array): Float32Array {
    const work = this.#output.take(input.length);
    kernels.rectify(input, work);
    const peaks = this.#peaks.process(work);
    this.setThresholds(peaks, work);
    this.#level = kernels.followPeaks(peaks, work, this.#ceiling, this.#decay, this.#level);
    const gains = this.#smoother.process(work);
    work.set(this.#delay.append(input).subarray(0, input.length));
    kernels.multiply(gains, work);
    this.#delay.drop(input.length);
    return work;
  }

  /** For each sample, the level that comes out at the ceiling when no peak is higher. */
  protected setThresholds(_peaks: Float32Array, thresholds: Float32Array): void {
    thresholds.fill(this.#ceiling);
  }
}
