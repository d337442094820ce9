import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Playout } from '../../../firmware/audio/playout.ts';
import { JITTERS, play, SMOOTH_STEP, stall, TONE_HZ } from '../../support/playout-rig.ts';
import { amplitudeAt, cut, joined, largestStep, strongestToneHz, tone } from '../../support/signals.ts';

function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

describe('the playout buffer', () => {
  // Uncorrected, this drift would use up or double the buffer within the run.
  it.each([400, -400])('follows a DAC that is %i ppm off, with no gap and no growing delay', (ppm) => {
    const run = play({ seconds: 300, ppm });
    expect(run.silentAtS).toEqual([]);
    expect(run.mostDelayMs(290, 300)).toBeLessThan(190);
    expect(run.largestStep).toBeLessThan(SMOOTH_STEP);
  });

  it('adapts to 300 ms of jitter, and fades over the gaps until it has', () => {
    const random = seededRandom(12_345);
    const run = play({ seconds: 90, lateMs: () => 300 * random() });
    expect(run.silentAtS.length).toBeGreaterThan(0);
    expect(run.silentAtS.filter((atS) => atS > 10)).toEqual([]);
    expect(run.mostDelayMs(60, 90)).toBeLessThan(600);
    expect(run.largestStep).toBeLessThan(SMOOTH_STEP);
  });

  it('gives up its spare delay when the dial is turned on a steady link, with no click', () => {
    const [still, tuning] = [false, true].map((isTuning) => play({ seconds: 20, blockMs: 20, isTuning }));
    expect(still.leastDelayMs(5, 20)).toBeGreaterThan(75);
    expect(tuning.mostDelayMs(5, 20)).toBeLessThan(60);
    expect(tuning.leastDelayMs(5, 20)).toBeGreaterThan(35);
    expect(tuning.largestStep).toBeLessThan(SMOOTH_STEP);
  });

  it.each([10, 20, 30, 40])(
    'gives up what is left of its spare delay after the link has slowed by %i ms',
    (slowerMs) => {
      const run = play({ seconds: 20, blockMs: 20, lateMs: () => slowerMs, isTuning: true });
      expect(run.mostDelayMs(5, 20)).toBeLessThan(60);
      expect(run.leastDelayMs(5, 20)).toBeGreaterThan(35);
    },
  );

  it.each(Object.keys(JITTERS).slice(0, 3))('has no gap for the turning of the dial, under %s', (name) => {
    const run = play({ seconds: 90, lateMs: JITTERS[name](seededRandom(5)), hearsClicks: false, isTuning: true });
    // A skip's cross-fade can dip for a moment, but a gap lasts.
    const lastingS = run.silentAtS.filter((atS, n) => atS > 15 && atS - run.silentAtS[n - 1] < 0.015);
    expect(lastingS).toEqual([]);
  });

  it('gives the delay back when the jitter has ended', () => {
    const random = seededRandom(99);
    const run = play({ seconds: 60, lateMs: (atMs) => (atMs < 10_000 ? 700 * random() : 0) });
    expect(run.mostDelayMs(12, 20)).toBeGreaterThan(600);
    expect(run.mostDelayMs(50, 60)).toBeLessThan(350);
    expect(run.largestStep).toBeLessThan(SMOOTH_STEP);
  });

  it('stops being caught out by a hiccup that is too rare for it to have in mind', () => {
    const run = play({ seconds: 400, lateMs: JITTERS['a hiccup every 45 s'](), hearsClicks: false });
    expect(Math.floor(run.silentAtS.at(-1))).toBeLessThanOrEqual(4 * 45);
  });

  it.each([Infinity, 3, 1.5])('is back at its target 10 s after a 5 s stall whose backlog has speed %d', (speed) => {
    const endS = Math.ceil(10 + 5 / (speed - 1));
    const run = play({ seconds: endS + 15, lateMs: stall(speed) });
    expect(run.leastDelayMs(endS + 9, endS + 10)).toBeLessThan(60);
    expect(run.mostDelayMs(endS + 9, endS + 15)).toBeLessThan(60 + 85);
    expect(run.silentAtS.filter((atS) => atS > 10.5)).toEqual([]);
    expect(run.largestStep).toBeLessThan(SMOOTH_STEP);
  });

  it.each([333, 1333, 4000])('plays frames of %i ms whole, though some are 200 ms late', (blockMs) => {
    const lateMs = (atMs) => ((atMs / blockMs) % 3 === 1 ? 200 : 0);
    expect(play({ seconds: 30, blockMs, isFramed: true, lateMs }).silentAtS).toEqual([]);
  });

  function render(playout, length) {
    const channels = [new Float32Array(length), new Float32Array(length)];
    playout.render(...channels);
    return channels;
  }

  it('keeps pitch, level and the two channels apart', () => {
    const playout = new Playout();
    playout.write({
      channels: [tone(700, 11_025, 11_025), tone(1900, 11_025, 11_025)],
      rateHz: 11_025,
      gapBefore: true,
    });
    const [left, right] = render(playout, 40_000);
    expect([strongestToneHz(left, 48_000), strongestToneHz(right, 48_000)]).toEqual([700, 1900]);
    expect(amplitudeAt(left, 700, 48_000)).toBeCloseTo(0.5, 2);
    expect(amplitudeAt(left, 1900, 48_000)).toBeLessThan(1e-4);
  });

  it('has no click at any gap, change of rate or underrun, whatever the sizes of the blocks', () => {
    const stretch = fc.record({
      rateHz: fc.constantFrom(12_000, 48_000),
      start: fc.nat(240),
      lengthMs: fc.integer({ min: 20, max: 200 }),
      pieces: fc.array(fc.integer({ min: 1, max: 2000 }), { minLength: 1, maxLength: 4 }),
      renders: fc.array(fc.integer({ min: 1, max: 4000 }), { maxLength: 8 }),
    });
    fc.assert(
      fc.property(fc.array(stretch, { minLength: 2, maxLength: 5 }), (stretches) => {
        const playout = new Playout();
        const heard = stretches.flatMap(({ rateHz, start, lengthMs, pieces, renders }) => {
          const blocks = cut(tone(TONE_HZ, rateHz, (rateHz * lengthMs) / 1000, 0.5, start), pieces);
          for (const [n, block] of blocks.entries()) playout.write({ channels: [block], rateHz, gapBefore: n === 0 });
          return renders.map((length) => render(playout, length)[0]);
        });
        expect(largestStep(joined([...heard, render(playout, 60_000)[0]]))).toBeLessThan(SMOOTH_STEP);
      }),
      { numRuns: 60 },
    );
  });
});
