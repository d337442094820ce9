import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Comb } from '../../../dsp/filters/comb.ts';
import { bandPass, hilbert, lowPass } from '../../../dsp/filters/design.ts';
import { FftFilter } from '../../../dsp/filters/fft-filter.ts';
import { FirFilter } from '../../../dsp/filters/fir-filter.ts';
import { FrequencyShifter } from '../../../dsp/filters/frequency-shifter.ts';
import { kaiserWindow } from '../../../dsp/filters/kaiser.ts';
import { decibels, joined, tone } from '../../support/signals.ts';
import { KERNEL_SETS, using } from '../kernel-sets.ts';
import { asComplex, carrier, convolved, largestError, noise, responseDb, TURN } from '../measures.ts';

/** Each region is from, to, least gain and greatest gain. */
function expectResponse(taps, rateHz, regions) {
  for (const [fromHz, toHz, leastDb, mostDb] of regions) {
    const gains = Array.from({ length: 301 }, (_, n) => responseDb(taps, fromHz + ((toHz - fromHz) * n) / 300, rateHz));
    expect(Math.min(...gains)).toBeGreaterThanOrEqual(leastDb);
    expect(Math.max(...gains)).toBeLessThan(mostDb);
  }
}
const STOPPED = [Number.NEGATIVE_INFINITY, -78];

describe('filter design', () => {
  it("shapes Kaiser's window as the Bessel function says", () => {
    // β is 5.65326 for 60 dB; I0(β) = 49.0485 and I0(β·√0.75) = 24.8232.
    const window = kaiserWindow(60);
    expect(largestError([-1, 0, 0.5].map(window), [1 / 49.0485, 1, 24.8232 / 49.0485])).toBeLessThan(1e-5);
  });

  it('makes a low-pass that meets its table', () => {
    expectResponse(lowPass(48_000, 5000, 2000), 48_000, [
      [0, 4000, -0.01, 0.01],
      [5000, 5000, -6.1, -5.9],
      [6000, 24_000, ...STOPPED],
    ]);
  });

  it('makes a band-pass for one side of 0 Hz', () => {
    expectResponse(bandPass(12_000, { lowHz: -2850, highHz: -150 }, 300), 12_000, [
      [-6000, -3000, ...STOPPED],
      [-2700, -300, -0.01, 0.01],
      [0, 6000, ...STOPPED],
    ]);
  });

  it('makes a low-pass whose passband follows a curve', () => {
    const gainAt = (hz) => 1 + (hz / 8000) ** 2;
    const taps = lowPass(48_000, 5000, 1000, gainAt);
    for (const hz of [0, 1000, 3000, 4400]) expect(responseDb(taps, hz, 48_000)).toBeCloseTo(decibels(gainAt(hz)), 1);
    expectResponse(taps, 48_000, [[5500, 24_000, STOPPED[0], -75]]);
  });

  it.each([
    [8, 0.05, 3],
    [13, 0.05, 3],
    [32, 0.066, 3],
    [30, 0.013, 2],
    [5, 0.25, 6],
    [2, 0.25, 7],
  ])('makes a comb by %i that keeps aliases off %f of the new rate, with %i averages', (decimation, guard, order) => {
    const comb = new Comb(decimation, decimation, guard);
    const taps = { real: comb.taps };
    const droopDb = decibels(comb.gainAt(guard));
    expect(taps.real).toHaveLength(order * (decimation - 1) + 1);
    expect(responseDb(taps, guard, decimation)).toBeCloseTo(droopDb, 4);
    const aliases = Array.from({ length: decimation >> 1 }, (_, n) => [n + 1 - guard, n + 1 + guard]);
    expectResponse(
      taps,
      decimation,
      aliases.map((band) => [...band, STOPPED[0], droopDb - 79]),
    );
  });

  it('makes a Hilbert transform that turns a sine into minus a cosine', () => {
    const taps = hilbert(8000, 200);
    const delay = (taps.real.length - 1) / 2;
    for (const hz of [200, 1234, 3800]) {
      const output = new FirFilter(taps, 'real').process(tone(hz, 8000, 400));
      const expected = carrier(hz, 8000, 400, undefined, () => -TURN * ((hz * delay) / 8000 + 1 / 4));
      expect(largestError(output.subarray(4 * delay), expected.subarray(4 * delay))).toBeLessThan(3e-4);
    }
  });

  it('refuses what cannot be built', () => {
    expect(() => lowPass(8000, 1000, 0)).toThrow(/transition above 0/);
    expect(() => bandPass(8000, { lowHz: 500, highHz: 100 }, 100)).toThrow(/width/);
    expect(() => new FirFilter(lowPass(8000, 1000, 500), 'real', 1.5)).toThrow(/whole number, not by 1.5/);
  });
});

describe.each(KERNEL_SETS)('on the %s kernels', (_, kernels) => {
  const anyTaps = fc
    .tuple(fc.integer({ min: 1, max: 40 }), fc.boolean())
    .map(([length, isComplex]) => ({ real: noise(length, 2), imaginary: isComplex ? noise(length, 3) : undefined }));
  const check = (...arbitraries) => using(kernels, () => fc.assert(fc.property(...arbitraries), { numRuns: 60 }));

  it('a FIR filter gives the last of every so many terms of the convolution', () => {
    check(anyTaps, fc.constantFrom('real', 'complex'), fc.integer({ min: 1, max: 12 }), (taps, signal, decimation) => {
      const input = noise(signal === 'real' ? 101 : 202);
      const isReal = signal === 'real' && !taps.imaginary;
      const expected = convolved(
        signal === 'real' ? asComplex(input) : input,
        asComplex(taps.real, taps.imaginary),
      ).filter((_, n) => (n >> 1) % decimation === decimation - 1 && !(isReal && n % 2));
      expect(largestError(new FirFilter(taps, signal, decimation).process(input), expected)).toBeLessThan(1e-5);
    });
  });

  it('an FFT filter gives the convolution, and holds back no more than it says', () => {
    check(anyTaps, (taps) => {
      const input = noise(1200);
      const output = new FftFilter(taps).process(input);
      const expected = convolved(input, asComplex(taps.real, taps.imaginary));
      expect((input.length - output.length) / 2).toBeLessThanOrEqual(Math.max(16, 7 * taps.real.length));
      expect(largestError(output, expected.subarray(0, output.length))).toBeLessThan(1e-5);
    });
  });

  it('a shifter moves a carrier, and keeps its phase through a retune', () => {
    using(kernels, () => {
      const shifter = new FrequencyShifter(48_000, -7001);
      const input = carrier(1000, 48_000, 48_000);
      const first = shifter.process(input.subarray(0, 30_000)).slice();
      shifter.retune(500);
      const output = joined([first, shifter.process(input.subarray(30_000))]);
      const expected = carrier(-6001, 48_000, 48_000, undefined, (t) => TURN * 7501 * Math.max(0, t - 15 / 48));
      expect(largestError(output, expected)).toBeLessThan(1e-6);
    });
  });
});
