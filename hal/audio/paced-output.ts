import type { AudioOutput, Cancel, Clock } from '../board.ts';
import { blockMemory } from './blocks.ts';
import { BLOCK_LENGTH, BLOCK_MS, RESTING_BLOCK_COUNT } from './pcm.ts';

/** After a longer pause, such as a laptop's sleep, the missed time is let go instead of rendered. */
const LONGEST_CATCH_UP_MS = 2000;

/**
 * An output that has no clock of its own: a file, or a pipe. It renders by `clock` and hands on each block.
 *
 * A pipe to a sound card is kept `leadMs` ahead. A longer pause has emptied the card, so only the lead is made up:
 * anything more would stay in the pipe, as delay, for ever.
 */
export function pacedOutput(
  clock: Clock,
  write: (left: Float32Array, right: Float32Array) => void,
  leadMs = 0,
): AudioOutput {
  return {
    play(render, isResting): Cancel {
      const blocks = blockMemory();
      let dueMs = clock.nowMs() - leadMs;
      let isPlaying = true;
      const tick = (): void => {
        const nowMs = clock.nowMs();
        if (nowMs - dueMs > (leadMs || LONGEST_CATCH_UP_MS)) dueMs = nowMs - leadMs;
        while (isPlaying && dueMs <= nowMs) {
          const [left, right] = blocks(1 + Math.floor((nowMs - dueMs) / BLOCK_MS));
          dueMs += (BLOCK_MS * left.length) / BLOCK_LENGTH;
          render(left, right);
          write(left, right);
        }
        const restMs = isResting?.() ? (RESTING_BLOCK_COUNT - 1) * BLOCK_MS : 0;
        // Node counts whole milliseconds, and would wake for nothing just before a fraction.
        if (isPlaying) cancelTick = clock.after(Math.ceil(dueMs + restMs - clock.nowMs()), tick);
      };
      let cancelTick = clock.after(0, tick);
      return () => {
        isPlaying = false;
        cancelTick();
      };
    },
  };
}
