import { afterEach, describe, expect, it, vi } from 'vitest';
import { AmDetector } from '../../../dsp/detectors/am.ts';
import { FmDetector } from '../../../dsp/detectors/fm.ts';
import { Biquad, section } from '../../../dsp/filters/biquad.ts';
import { FirFilter } from '../../../dsp/filters/fir-filter.ts';
import { kernels } from '../../../dsp/kernels/choice.ts';
import { plainKernels } from '../../../dsp/kernels/plain.ts';
import { Agc } from '../../../dsp/levels/agc.ts';
import { LevelMeter } from '../../../dsp/levels/level-meter.ts';
import { KERNEL_SETS, using } from '../kernel-sets.ts';
import { carrier, largestError, noise } from '../measures.ts';

afterEach(() => vi.unstubAllGlobals());

describe('the kernels', () => {
  it('are the SIMD ones where those can run', () => {
    expect(kernels).not.toBe(plainKernels);
  });

  it('are the plain ones where there is no WebAssembly', async () => {
    vi.stubGlobal('WebAssembly', undefined);
    vi.resetModules();
    const choice = await import('../../../dsp/kernels/choice.ts');
    expect(choice.kernels).toBe((await import('../../../dsp/kernels/plain.ts')).plainKernels);
  });

  it('take a block that makes their memory grow in the middle of a call', () => {
    const input = noise(500_000);
    expect(largestError(new FirFilter({ real: Float32Array.of(1) }, 'real').process(input), input)).toBe(0);
  });

  it.each([
    [
      'an AGC',
      () => new Agc(8000, { level: 0.5, ceiling: 0.6, greatestGainDb: 60, hangMs: 5, releaseDbPerSecond: 30 }),
    ],
    ['an AM detector', () => new AmDetector(8000)],
    ['a level meter', () => new LevelMeter(8000, 3)],
    ['a biquad', () => new Biquad(section('notch', 8000, 1000))],
  ])('give the same bits from both builds of the loops in %s', (_, make) => {
    const input = noise(3000).map((value, n) => value * Math.sin(n / 300) ** 4);
    const [compiled, plain] = KERNEL_SETS.map(([, chosen]) => using(chosen, () => make().process(input)));
    expect(compiled).toEqual(plain);
  });

  it.each(KERNEL_SETS)('measure angles all round the circle, and none in silence (%s)', (_, chosen) => {
    using(chosen, () => {
      // A sweep whose step from one sample to the next goes from −π to π.
      const sweep = carrier(
        -0.5,
        1,
        1000,
        () => 1e-4,
        (n) => (Math.PI * n * n) / 1000,
      );
      const angles = new FmDetector(2 * Math.PI, 1).process(sweep);
      expect(angles[0]).toBeCloseTo(0, 9);
      const expected = Array.from({ length: 999 }, (_, n) => Math.PI * ((2 * n + 1) / 1000 - 1));
      expect(largestError(angles.subarray(1), expected)).toBeLessThan(3e-6);
      expect(largestError(new FmDetector(1, 1).process(Float32Array.of(-1, -1, 0, 0)), [0, 0])).toBe(0);
    });
  });
});
