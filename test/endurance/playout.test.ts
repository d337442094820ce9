// Hours of real samples through the playout buffer, on a virtual clock. DRIFT_HOURS=24 makes it a whole day.
import { expect, it } from 'vitest';
import { seeded } from '../../bench/decoders/signals.ts';
import { JITTERS, play } from '../support/playout-rig.ts';

const HOURS = Number(process.env.DRIFT_HOURS ?? 0.5);

/** The buffer cannot tell sources apart, except by the rhythm in which their audio arrives. */
const RHYTHMS = [
  { source: 'OpenWebRX, or FLAC and zlib at 48 kS/s', blockMs: 85 },
  { source: 'bare IQ, or a recording', blockMs: 25 },
  { source: 'UDP frames at 48 kS/s', blockMs: 333, isFramed: true },
];

it.for(RHYTHMS.flatMap((rhythm) => [200, -200].map((ppm) => ({ ...rhythm, ppm }))))(
  `plays $source for ${HOURS} hours to a DAC that is $ppm ppm fast`,
  (rhythm) => {
    const { source, ppm, blockMs, isFramed } = rhythm;
    const random = seeded(7);
    const seconds = HOURS * 3600;
    const run = play({ ...rhythm, seconds, lateMs: () => 10 * random(), hearsClicks: false });
    const [leastMs, mostMs] = [run.leastDelayMs(300, seconds), run.mostDelayMs(300, seconds)];
    console.log(`${source}, ${ppm} ppm: ${run.silentAtS.length} gaps, ${leastMs.toFixed()} to ${mostMs.toFixed()} ms`);
    expect(run.silentAtS).toEqual([]);
    expect(mostMs).toBeLessThan(blockMs + (isFramed ? 230 : 70));
  },
);

it.for(Object.keys(JITTERS))('has no gap in a quarter of an hour of %s, once it has adapted', (kind) => {
  const run = play({ seconds: 1300, ppm: 200, lateMs: JITTERS[kind](seeded(3)), hearsClicks: false });
  const gapsAtS = [...new Set(run.silentAtS.map(Math.floor))];
  console.log(`${kind}: gaps at ${gapsAtS.join(', ')} s, then at most ${run.mostDelayMs(400, 1300).toFixed()} ms`);
  expect(gapsAtS.filter((atS) => atS >= 400)).toEqual([]);
  expect(gapsAtS.length).toBeLessThanOrEqual(4);
  expect(run.mostDelayMs(400, 1300)).toBeLessThan(800);
});

it('wins its short delay back when a bad link has become good', () => {
  const hiccups = JITTERS['a hiccup every 45 s']();
  const run = play({ seconds: 2200, lateMs: (atMs) => (atMs < 300_000 ? hiccups(atMs) : 0), hearsClicks: false });
  expect(run.leastDelayMs(400, 410)).toBeGreaterThan(250);
  expect(run.leastDelayMs(2190, 2200)).toBeLessThan(50);
});
