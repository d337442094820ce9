import type { AudioOutput, Cancel, Clock } from '../board.ts';
import type { Closable, Fail } from '../parts/part.ts';
import { blockMemory } from './blocks.ts';
import { soundError } from './faults.ts';
import { openPcm, type Pcm } from './libasound.ts';
import { BLOCK_LENGTH, BLOCK_MS, BUFFER_MS, RESTING_BLOCK_COUNT, toPcm16 } from './pcm.ts';

/** ALSA's `null` device, and a file over it, have no clock and always have room. No real card is this much too fast. */
const FASTEST_SPEED = 1.002;
/** How far a card may be ahead of that speed: enough to fill any buffer that ALSA gives for the one we ask. */
const LONGEST_BURST_MS = 500;
/** Long enough for a Bluetooth loudspeaker to wake. */
const LONGEST_STALL_MS = 5000;

export async function openAlsa(device: string | undefined, clock: Clock, fail: Fail): Promise<AudioOutput & Closable> {
  const pcm = await openPcm(device ?? 'default', BUFFER_MS).catch((error) => {
    throw soundError(error, device);
  });
  return keepFull(pcm, clock, (error) => fail(soundError(error, device)));
}

/** Renders a block whenever the card has room for one, so the card's crystal and not ours sets the pace. */
export function keepFull(pcm: Pcm, clock: Clock, fail: (error: unknown) => void): AudioOutput & Closable {
  let stop: Cancel | undefined;
  let isOpen = true;
  return {
    play(render, isResting): Cancel {
      const blocks = blockMemory();
      let isPlaying = isOpen;
      let filledMs = clock.nowMs();
      let earliestMs = -Infinity;

      /** The card's errors end the playing. Those of `render` are not the card's, and pass by. */
      function attempt<Result>(call: () => Result): Result | undefined {
        try {
          return isPlaying ? call() : undefined;
        } catch (error) {
          isPlaying = false;
          fail(error);
          return undefined;
        }
      }

      function countRoom(nowMs: number): number {
        const blockCount = Math.floor(pcm.room() / BLOCK_LENGTH);
        if (blockCount > 0) filledMs = nowMs;
        else if (nowMs - filledMs > LONGEST_STALL_MS) throw new Error('it has stopped taking sound');
        return blockCount;
      }

      function tick(): void {
        const nowMs = clock.nowMs();
        earliestMs = Math.max(earliestMs, nowMs - LONGEST_BURST_MS);
        const allowedCount = 1 + Math.floor(((nowMs - earliestMs) * FASTEST_SPEED) / BLOCK_MS);
        let rest = Math.min(allowedCount, attempt(() => countRoom(nowMs)) ?? 0);
        earliestMs += (rest * BLOCK_MS) / FASTEST_SPEED;
        while (isPlaying && rest > 0) {
          const channels = blocks(rest);
          render(...channels);
          attempt(() => pcm.write(toPcm16(channels)));
          rest -= channels[0].length / BLOCK_LENGTH;
        }
        attempt(() => pcm.start());
        if (isPlaying) cancelTick = clock.after(BLOCK_MS * (isResting?.() ? RESTING_BLOCK_COUNT : 1), tick);
      }

      let cancelTick = clock.after(0, tick);
      stop?.();
      stop = (): void => {
        isPlaying = false;
        cancelTick();
      };
      return stop;
    },
    close(): void {
      stop?.();
      if (isOpen) pcm.close();
      isOpen = false;
    },
  };
}
