import type { Block } from '../streams/block.ts';
import { Scratch } from '../streams/scratch.ts';

const FRAME_MS = 5;
/** Loudness is the median of so many frames, which a crash of static does not fill. */
const LASTING_FRAMES = 15;
/** The RMS level that a station's loudest syllables are brought to. */
const TARGET = 0.2;
const MOST_GAIN = 2;
/** No frame is more than so many times the target, and no sample more than `MOST_CREST` times that. */
const HEADROOM = 1.5;
const MOST_CREST = 3;
const HOLD_MS = 4000;
/** Squelch, or no link: it says nothing of how loud the station is. */
const SILENCE = 1e-4;
/** After a change, the target starts at so many times what was last heard, but never so low that words are lost. */
const FIRST_STEP = 1.2;
const LEAST_TARGET = 0.02;

const perFrame = (dbPerSecond: number): number => 10 ** ((dbPerSecond * FRAME_MS) / 20_000);
const RELEASE = perFrame(-1);
const LIMITER_RELEASE = perFrame(-100);
const EASING = perFrame(4);

/**
 * Brings stations to one loudness, looking a frame ahead. Its gain falls at once, and rises only after seconds and
 * slowly, so it stands still through speech. The channels are interleaved and share the gain.
 */
export class Leveller implements Block {
  /** Clears the bit of a place that tells the channels apart. */
  readonly #pairMask: number;
  readonly #frameLength: number;
  /** A ring of two frames: the one that is going out, which input replaces, and the one that waits. */
  readonly #frames: Float32Array;
  readonly #output = new Scratch();
  readonly #levels = new Float32Array(LASTING_FRAMES);
  readonly #sorted = new Float32Array(LASTING_FRAMES);
  #target = TARGET;
  /** The station's loudness, which sets the gain. */
  #loudness = TARGET / MOST_GAIN;
  #heldMs = 0;
  #peak = 0;
  /** The loudest that has come out lately, and for how long that has stood. */
  #heard = 0;
  #heardMs = 0;
  /** At the start of the waiting frame, and the most that this frame allows. */
  #gain = 1;
  #allowed = 1;
  /** At the start of the frame that is going out. */
  #earlierGain = 1;
  #place = 0;
  /** Of the frame that is coming in. */
  #energy = 0;
  #crest = 0;

  constructor(rateHz: number, channelCount: 1 | 2) {
    this.#pairMask = -channelCount;
    this.#frameLength = channelCount * Math.round((FRAME_MS * rateHz) / 1000);
    this.#frames = new Float32Array(2 * this.#frameLength);
  }

  /** In values, of all channels together. */
  get delay(): number {
    return this.#frames.length;
  }

  /** The volume may have been turned up for a faint station. So the next one starts hardly louder, and swells from there. */
  expectChange(): void {
    if (this.#heard > 0) this.#target = Math.min(this.#target, Math.max(LEAST_TARGET, FIRST_STEP * this.#heard));
  }

  process(input: Float32Array): Float32Array {
    const output = this.#output.take(input.length);
    for (let start = 0; start < input.length; ) {
      const end = Math.min(input.length, start + this.#frameLength - (this.#place % this.#frameLength));
      this.#exchange(input, output, start, end);
      start = end;
      if (this.#place % this.#frameLength === 0) this.#endFrame();
    }
    return output;
  }

  /** Within one frame. */
  #exchange(input: Float32Array, output: Float32Array, start: number, end: number): void {
    const frames = this.#frames;
    const mask = this.#pairMask;
    const gain = this.#earlierGain;
    const step = (this.#gain - gain) / this.#frameLength;
    const frameStart = this.#place - (this.#place % this.#frameLength);
    let place = this.#place;
    let energy = this.#energy;
    let crest = this.#crest;
    for (let n = start; n < end; n++, place++) {
      const sample = input[n]!;
      output[n] = frames[place]! * (gain + step * ((place - frameStart) & mask));
      frames[place] = sample;
      energy += sample * sample;
      if (Math.abs(sample) > crest) crest = Math.abs(sample);
    }
    this.#place = place % frames.length;
    this.#energy = energy;
    this.#crest = crest;
  }

  #endFrame(): void {
    const allowed = this.#gainFor(Math.sqrt(this.#energy / this.#frameLength), this.#crest);
    this.#earlierGain = this.#gain;
    this.#gain = Math.min(allowed, this.#allowed);
    this.#allowed = allowed;
    this.#energy = 0;
    this.#crest = 0;
  }

  #gainFor(level: number, crest: number): number {
    this.#peak = Math.max(level, crest / MOST_CREST, this.#peak * LIMITER_RELEASE, SILENCE);
    this.#levels.copyWithin(1, 0)[0] = level;
    this.#sorted.set(this.#levels);
    const lasting = this.#sorted.sort()[LASTING_FRAMES >> 1]!;
    if (lasting > SILENCE) this.#follow(lasting);
    return Math.min(MOST_GAIN, this.#target / this.#loudness, (HEADROOM * this.#target) / this.#peak);
  }

  #follow(lasting: number): void {
    this.#heldMs = lasting > this.#loudness / HEADROOM ? 0 : this.#heldMs + FRAME_MS;
    this.#loudness = Math.max(lasting, this.#loudness * (this.#heldMs < HOLD_MS ? 1 : RELEASE));
    const heard = lasting * this.#gain;
    this.#heardMs = heard > this.#heard / HEADROOM ? 0 : this.#heardMs + FRAME_MS;
    this.#heard = Math.max(heard, this.#heard * (this.#heardMs < HOLD_MS ? 1 : RELEASE));
    if (this.#target < MOST_GAIN * this.#loudness) this.#target = Math.min(TARGET, this.#target * EASING);
  }
}
