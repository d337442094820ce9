import { describe, expect, it } from 'vitest';
import { soak } from '../soak/soak.ts';
import { judge } from '../soak/verdict.ts';

/** Four times a second it keeps a megabyte, a timer and a socket. */
const LEAK = `{
  const { createSocket } = await import('node:dgram');
  const kept = [];
  setInterval(() => kept.push(Buffer.alloc(1e6), setTimeout(() => {}, 1e9), createSocket('udp4').bind(0, '127.0.0.1')), 250);
}`;

/** Thrown once, as the radio reads the first address. */
const EXCEPTION = `process.once('message', () => {
  const { trim } = String.prototype;
  String.prototype.trim = () => {
    String.prototype.trim = trim;
    throw new Error('planted');
  };
});`;

describe.runIf(process.platform === 'linux').concurrent('half a minute of the soak', () => {
  it('leaks nothing', async () => {
    const table = [];
    const { leaks, counts } = await soak({ minutes: 0.5, seed: 7074, print: (row) => table.push(row) });
    console.log(table.join('\n'));
    expect(leaks).toEqual([]);
    for (const count of Object.values(counts)) expect(count).toBeGreaterThan(0);
  });

  it('finds a planted leak', async () => {
    const { leaks } = await soak({ minutes: 0.25, seed: 7074, print: () => {}, planted: LEAK });
    for (const gauge of ['externalMb', 'descriptors', 'sockets', 'timers']) {
      expect(leaks).toContainEqual(expect.stringMatching(`^${gauge} rose .* over the rounds`));
    }
    expect(leaks).toContainEqual(expect.stringMatching(/^timers rose .* the stop/));
  });

  it('finds a planted exception, though the radio restarts', async () => {
    await expect(soak({ minutes: 0.25, seed: 7074, print: () => {}, planted: EXCEPTION })).rejects.toThrow(
      'met an exception',
    );
  });
});

it('holds a long run to flat memory, once it has warmed up', () => {
  const leaksOf = (heapAt) => {
    const rounds = Array.from({ length: 30 }, (_, minute) => ({ minute, gauges: { heapMb: heapAt(minute) } }));
    return judge({ rounds, stays: [], atStart: {}, atEnd: {} }).leaks;
  };
  expect(leaksOf((minute) => 10 + 4 * Math.min(5, minute) + 5 * (minute % 2))).toEqual([]);
  expect(leaksOf((minute) => 10 + minute / 8)).toEqual(['heapMb rose from 10.8 to 12.8 over the rounds']);
});
