import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RecentBytes } from '../../../dsp/streams/recent-bytes.ts';
import { RingBuffer } from '../../../dsp/streams/ring-buffer.ts';
import { Scratch } from '../../../dsp/streams/scratch.ts';

describe('a ring buffer', () => {
  it('behaves as a plain list does, through wrapping and growth', () => {
    const step = fc.tuple(fc.constantFrom('write', 'write', 'read', 'drop', 'scale'), fc.nat(12));
    fc.assert(
      fc.property(fc.nat(9), fc.array(step, { maxLength: 60, size: 'max' }), (capacity, steps) => {
        const ring = new RingBuffer(capacity);
        const list = [];
        let next = 1;
        for (const [action, count] of steps) {
          const samples = Float32Array.from({ length: count }, () => next++);
          if (action === 'write') {
            ring.write(samples);
            list.push(...samples);
          } else if (action === 'read') {
            expect([...samples.subarray(0, ring.read(samples))]).toEqual(list.splice(0, count));
          } else if (action === 'drop') {
            ring.drop(count);
            list.splice(0, count);
          } else if (count < list.length) {
            ring.scale(count, 0.5);
            list[count] *= 0.5;
          }
          expect(ring.length).toBe(list.length);
        }
      }),
    );
  });
});

describe('scratch memory', () => {
  it('has the length asked for, and is reused unless it must grow', () => {
    const scratch = new Scratch();
    const takes = [100, 3, 100, 1000].map((length) => scratch.take(length));
    expect(takes.map(({ length }) => length)).toEqual([100, 3, 100, 1000]);
    expect(takes.map(({ buffer }) => buffer === takes[0].buffer)).toEqual([true, true, true, false]);
  });
});

it('recent bytes are the end of all that was written', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.array(fc.uint8Array({ maxLength: 12 })), (capacity, writes) => {
      const recent = new RecentBytes(capacity);
      for (const bytes of writes) recent.write(bytes);
      expect(Buffer.concat(recent.pieces)).toEqual(Buffer.concat(writes).subarray(-capacity));
    }),
  );
});
