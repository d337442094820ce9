import { ImaAdpcm } from '../../dsp/codecs/ima-adpcm.ts';
import { HELD_MS } from './state.ts';
import { readPieces, type Sound, type Track, toLength } from './track.ts';

export const FRAME_LENGTH = toLength(20);
const FRAME_BYTES = FRAME_LENGTH / 2;
/** With some to spare, so that whoever starts at the oldest sound is not overtaken by the newest. */
const FRAME_COUNT = toLength(HELD_MS + 10_000) / FRAME_LENGTH;
/** The latest frames are also kept as they came, so a recording that keeps up never passes through the codec. */
const EXACT_COUNT = toLength(4000) / FRAME_LENGTH;
const FULL_SCALE = 32_768;

/** One channel's frames. Each has the coder's state beside it, so it can be decoded by itself. */
class Channel {
  readonly #exact = new Float32Array(EXACT_COUNT * FRAME_LENGTH);
  readonly #codes = new Uint8Array(FRAME_COUNT * FRAME_BYTES);
  readonly #predictors = new Int16Array(FRAME_COUNT);
  readonly #stepIndices = new Uint8Array(FRAME_COUNT);
  readonly #decoded = new Float32Array(FRAME_LENGTH);
  readonly #decoder = new ImaAdpcm();
  readonly encoder = new ImaAdpcm();

  exact(frame: number): Float32Array {
    const start = (frame % EXACT_COUNT) * FRAME_LENGTH;
    return this.#exact.subarray(start, start + FRAME_LENGTH);
  }

  encode(frame: number): void {
    const slot = frame % FRAME_COUNT;
    this.#predictors[slot] = this.encoder.predictor;
    this.#stepIndices[slot] = this.encoder.stepIndex;
    this.encoder.encode(this.exact(frame), this.#codesIn(slot), FULL_SCALE);
  }

  /** Valid until the next call. */
  decode(frame: number): Float32Array {
    const slot = frame % FRAME_COUNT;
    this.#decoder.predictor = this.#predictors[slot] ?? 0;
    this.#decoder.stepIndex = this.#stepIndices[slot] ?? 0;
    this.#decoder.decode(this.#codesIn(slot), this.#decoded, 1 / FULL_SCALE);
    return this.#decoded;
  }

  #codesIn(slot: number): Uint8Array {
    return this.#codes.subarray(slot * FRAME_BYTES, (slot + 1) * FRAME_BYTES);
  }
}

function isSilent(samples: Float32Array): boolean {
  for (let n = 0; n < samples.length; n++) if (Math.abs(samples[n] ?? 0) * FULL_SCALE >= 1) return false;
  return true;
}

function differ(left: Float32Array, right: Float32Array, start: number, end: number): boolean {
  for (let n = start; n < end; n++) if (left[n] !== right[n]) return true;
  return false;
}

/**
 * The last minutes of sound, at four bits a sample. It starts to turn with the first sound. Silence is not encoded, nor
 * is a right channel that equals the left, so the memory for those is never touched.
 */
export class Reel implements Track {
  #channels: readonly [Channel, Channel] | undefined;
  readonly #channelCounts = new Uint8Array(FRAME_COUNT);
  #written = 0;
  /** Whether the channels have differed in the frame that is being written. */
  #isStereo = false;
  #lastDecoded: { readonly frame: number; readonly sound: Sound } | undefined;

  /** The frames from `firstFrame` up to but not including this one can be read. */
  get endFrame(): number {
    return Math.floor(this.#written / FRAME_LENGTH);
  }

  get firstFrame(): number {
    return Math.max(0, this.endFrame - FRAME_COUNT);
  }

  /** The position of the live sound. */
  get end(): number {
    return this.#written;
  }

  write(left: Float32Array, right: Float32Array): void {
    if (this.#written === 0 && isSilent(left) && isSilent(right)) return;
    this.#channels ??= [new Channel(), new Channel()];
    for (let done = 0; done < left.length; ) {
      const frame = this.endFrame;
      const start = this.#written % FRAME_LENGTH;
      const count = Math.min(left.length - done, FRAME_LENGTH - start);
      const leftFrame = this.#channels[0].exact(frame);
      leftFrame.set(left.subarray(done, done + count), start);
      if (!this.#isStereo && differ(left, right, done, done + count)) {
        this.#channels[1].exact(frame).set(leftFrame);
        this.#isStereo = true;
      }
      if (this.#isStereo) this.#channels[1].exact(frame).set(right.subarray(done, done + count), start);
      done += count;
      this.#written += count;
      if (this.endFrame > frame) this.#encode(frame, ...this.#channels);
    }
  }

  /** With no channels if it is silent. Valid until the reel is next used. */
  frameAt(frame: number): Sound {
    const channels = this.#channels?.slice(0, this.#channelCounts[frame % FRAME_COUNT]) ?? [];
    if (this.endFrame - frame < EXACT_COUNT) return channels.map((channel) => channel.exact(frame));
    if (this.#lastDecoded?.frame !== frame) {
      this.#lastDecoded = { frame, sound: channels.map((channel) => channel.decode(frame)) };
    }
    return this.#lastDecoded.sound;
  }

  readyFrom(position: number): number {
    return Math.max(0, this.endFrame * FRAME_LENGTH - position);
  }

  read(position: number, left: Float32Array, right: Float32Array): void {
    readPieces(FRAME_LENGTH, (frame) => this.frameAt(frame), position, [left, right]);
  }

  #encode(frame: number, left: Channel, right: Channel): void {
    const channelCount = this.#isStereo ? 2 : Number(!isSilent(left.exact(frame)));
    this.#isStereo = false;
    this.#channelCounts[frame % FRAME_COUNT] = channelCount;
    if (channelCount > 0) left.encode(frame);
    else left.encoder.reset();
    if (channelCount > 1) right.encode(frame);
    else Object.assign(right.encoder, left.encoder);
  }
}
