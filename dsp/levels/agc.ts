import { SlidingExtreme } from '../filters/sliding.ts';
import { kernels } from '../kernels/choice.ts';
import { Limiter, PEAK_HOLD_MS } from './limiter.ts';

/** What is over sooner is a click or a crash of static, not a syllable or a dot. */
const SHORTEST_SOUND_MS = 15;

export interface AgcOptions {
  /** The peak that a lasting sound is brought to. */
  readonly level: number;
  /** What no peak exceeds. Keep it 1 dB or more above `level`, or the sampled peaks of a steady tone ripple the gain. */
  readonly ceiling: number;
  readonly greatestGainDb: number;
  /** How long the gain stays down after a sound, so that noise does not rush up between words. */
  readonly hangMs: number;
  readonly releaseDbPerSecond: number;
}

/**
 * Automatic gain control for real samples: a limiter whose threshold follows the sounds that last. A crash of static is
 * only limited, so it leaves no hole in a weak station.
 */
export class Agc extends Limiter {
  /** The level that it is following. Hand it on to a successor, which then starts at the same gain. */
  envelope = 0;
  readonly #headroom: number;
  readonly #leastEnvelope: number;
  readonly #decay: number;
  readonly #lasting: SlidingExtreme;
  readonly #hang: SlidingExtreme;
  /** At the start every peak counts, as none has had time to last. */
  #trustedCount: number;

  constructor(rateHz: number, { level, ceiling, greatestGainDb, hangMs, releaseDbPerSecond }: AgcOptions) {
    super(rateHz, ceiling);
    this.#headroom = ceiling / level;
    this.#leastEnvelope = level / 10 ** (greatestGainDb / 20);
    this.#decay = 10 ** (-releaseDbPerSecond / 20 / rateHz);
    const lastingCount = Math.ceil(((PEAK_HOLD_MS + SHORTEST_SOUND_MS) * rateHz) / 1000);
    this.#lasting = new SlidingExtreme('minimum', lastingCount);
    this.#trustedCount = lastingCount;
    this.#hang = new SlidingExtreme('maximum', 1 + Math.round((hangMs * rateHz) / 1000));
  }

  protected override setThresholds(peaks: Float32Array, thresholds: Float32Array): void {
    const lasting = this.#lasting.process(peaks);
    for (let n = 0; n < peaks.length && this.#trustedCount > 0; n++, this.#trustedCount--) lasting[n] = peaks[n]!;
    const held = this.#hang.process(lasting);
    const least = this.#leastEnvelope;
    this.envelope = kernels.followLasting(held, least, this.#headroom, this.#decay, this.envelope, thresholds);
  }
}
