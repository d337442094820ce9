import { SampleEncoder } from '../../dsp/samples/conversion.ts';
import { interleave } from '../../dsp/samples/interleaving.ts';
import { Scratch } from '../../dsp/streams/scratch.ts';
import { UNKNOWN_DATA_BYTES, wavHeader } from '../../hal/audio/wav-writer.ts';
import { cannot, trying } from '../failure.ts';
import type { Order } from './options.ts';
import { isStandardOutput, openTarget, type Target } from './targets.ts';

/** One station's audio, as WAV or bare samples, whose every failure is explained. */
export class Output {
  readonly #order: Order;
  readonly #attempt: string;
  readonly #target: Target;
  readonly #frames = new Scratch();
  readonly #encoder = new SampleEncoder('cs16');
  #dataBytes = 0;
  #hasBegun = false;
  #isFinished = false;

  constructor(order: Order, path: string) {
    this.#order = order;
    this.#attempt = `write ${isStandardOutput(path) ? 'to standard output' : path}`;
    this.#target = trying(this.#attempt, () => openTarget(path));
  }

  async write(channels: readonly Float32Array[]): Promise<void> {
    const [first = new Float32Array(0)] = channels;
    const frames =
      channels.length > 1 ? interleave(channels, this.#frames.take(channels.length * first.length)) : first;
    const bytes = this.#encoder.process(frames);
    try {
      await this.#target.send(this.#hasBegun ? bytes : Buffer.concat([this.#header(UNKNOWN_DATA_BYTES), bytes]));
    } catch (error) {
      cannot(this.#attempt)(error);
    }
    this.#hasBegun = true;
    this.#dataBytes += bytes.length;
  }

  finish(): void {
    trying(this.#attempt, () => this.#target.finish(this.#header(Math.min(this.#dataBytes, UNKNOWN_DATA_BYTES))));
    this.#isFinished = true;
  }

  /** Without `finish`, any audio is kept, since it may have come from a pipe and cannot be had again. */
  close(): void {
    if (!this.#isFinished) this.#target.abandon(this.#dataBytes > 0);
  }

  #header(dataBytes: number): Buffer {
    return this.#order.isRaw ? Buffer.alloc(0) : wavHeader(this.#order.stereo ? 2 : 1, dataBytes);
  }
}
