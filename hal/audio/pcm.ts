import { OUTPUT_RATE_HZ } from '../board.ts';

/** Sound is rendered in blocks of this length. */
export const BLOCK_MS = 10;
export const BLOCK_LENGTH = (OUTPUT_RATE_HZ * BLOCK_MS) / 1000;
/** While nobody is at the controls, three are rendered at a time. Waking up costs more than rendering does. */
export const RESTING_BLOCK_COUNT = 3;
/** What a sound card is asked to hold: the delay from a knob to the ear, and the longest pause that goes unheard. */
export const BUFFER_MS = 80;

/** Interleaves equally long channels as little-endian 16-bit samples, clipping what is too loud. */
export function toPcm16(channels: readonly Float32Array[]): Buffer {
  const bytes = Buffer.allocUnsafe(2 * channels.length * (channels[0]?.length ?? 0));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const frameBytes = 2 * channels.length;
  for (const [channel, samples] of channels.entries()) {
    for (let n = 0; n < samples.length; n++) {
      const sample = samples[n] ?? 0;
      // Faster than `Math.min`, `Math.max` and `Math.round`.
      const clipped = Math.abs(sample) > 1 ? Math.sign(sample) : sample;
      view.setInt16(n * frameBytes + 2 * channel, Math.floor(clipped * 32767 + 0.5), true);
    }
  }
  return bytes;
}

/** Undoes `toPcm16`, leaving out a last sample that is not whole. */
export function fromPcm16(bytes: Uint8Array, channelCount: number): readonly Float32Array[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: channelCount }, (_, channel) => {
    const samples = new Float32Array(Math.floor(bytes.length / (2 * channelCount)));
    for (let n = 0; n < samples.length; n++) samples[n] = view.getInt16(2 * (n * channelCount + channel), true) / 32767;
    return samples;
  });
}
