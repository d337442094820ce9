import { BLOCK_LENGTH, RESTING_BLOCK_COUNT } from './pcm.ts';

/** Memory for both channels of up to `RESTING_BLOCK_COUNT` blocks in a row. Gives as many of `count` as it holds. */
export function blockMemory(): (count: number) => readonly [Float32Array, Float32Array] {
  const left = new Float32Array(RESTING_BLOCK_COUNT * BLOCK_LENGTH);
  const right = new Float32Array(left.length);
  return (count) => [left.subarray(0, count * BLOCK_LENGTH), right.subarray(0, count * BLOCK_LENGTH)];
}
