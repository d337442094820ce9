import { describe, expect, it } from 'vitest';
import { encodeSamples, SampleDecoder } from '../../../dsp/samples/conversion.ts';
import { bytesPerSample, SAMPLE_FORMATS } from '../../../dsp/samples/formats.ts';
import { deinterleave, interleave } from '../../../dsp/samples/interleaving.ts';
import { IqCorrector } from '../../../dsp/samples/iq-corrector.ts';
import { KERNEL_SETS, using } from '../kernel-sets.ts';
import { carrier, largestError, levelDbAt, noise, repeated, sum } from '../measures.ts';

/** Bytes, bits, and the method of Node's Buffer that writes a number so. */
function describeFormat(format) {
  const [, kind, bits, container, bigEndian] = /^c(.)(\d+)(?:in(\d+))?(be)?$/.exec(format);
  const name = { u: 'UInt', s: 'Int', f: bits === '32' ? 'Float' : 'Double' }[kind];
  return { kind, bits: Number(bits), size: (container ?? bits) / 8, write: `write${name}${bigEndian ? 'BE' : 'LE'}` };
}

describe.each(SAMPLE_FORMATS)('the format %s', (format) => {
  const { kind, bits, size, write } = describeFormat(format);
  const full = 2 ** (bits - 1);
  const codes = [-full, full - 1, 0, -1, ...[...noise(18)].map((value) => Math.round(value * (full - 1)))];
  const values = Float32Array.from(codes, (code) => (code + (kind === 'u' ? 0.5 : 0)) / full);
  const bytes = Buffer.alloc(size * codes.length);
  codes.forEach((code, n) => {
    bytes[write](kind === 'f' ? values[n] : code + (kind === 'u' ? full : 0), n * size, size);
  });

  it.each(KERNEL_SETS)('is read as Node writes it, on the %s kernels', (_, kernels) => {
    expect(bytesPerSample(format)).toBe(2 * size);
    expect(
      largestError(
        using(kernels, () => new SampleDecoder(format).process(bytes)),
        values,
      ),
    ).toBeLessThan(1e-7);
  });

  it('is written to the nearest step, and clipped where it must be', () => {
    const samples = Float32Array.of(...noise(20), 1.5, -1.5);
    const expected = kind === 'f' ? samples : samples.map((value) => Math.max(-1, Math.min(1 - 1 / full, value)));
    const error = new SampleDecoder(format)
      .process(encodeSamples(samples, format))
      .map((value, n) => value - expected[n]);
    expect(Math.max(...error.map(Math.abs))).toBeLessThan(0.5 / full + 1e-7);
  });

  it('is written alike by both sets of kernels, at the ties and the ends too', () => {
    const ties = [-1.5, -0.5, 0.49999997, 0.5, 1.5].map((code) => code / full);
    const samples = Float32Array.of(...noise(20), ...ties, 0, 1, -1, 1e30, -1e30, Number.NaN);
    const [simd, plain] = KERNEL_SETS.map(([, kernels]) => using(kernels, () => encodeSamples(samples, format)));
    expect(simd).toEqual(plain);
  });
});

describe.each(KERNEL_SETS)('on the %s kernels', (_, kernels) => {
  it('floats that are no number, or absurd, are read as 0', () => {
    const values = [Number.NaN, Number.POSITIVE_INFINITY, -1e30, 32_768];
    for (const [format, array] of [
      ['cf32', Float32Array.from(values)],
      ['cf64', Float64Array.from(values)],
    ]) {
      const output = using(kernels, () => new SampleDecoder(format).process(new Uint8Array(array.buffer)));
      expect([...output]).toEqual([0, 0, 0, 32_768]);
    }
  });

  it('an IQ corrector takes the spike and the mirror images 70 dB down', () => {
    const clean = repeated(
      sum(
        carrier(5100, 48_000, 480),
        carrier(-9300, 48_000, 480, () => 0.2),
      ),
      60,
    );
    const faulty = clean.map((value, n) => (n % 2 ? 1.1 * value + 0.06 * clean[n - 1] - 0.02 : value + 0.03));
    const output = using(kernels, () => new IqCorrector(48_000).process(faulty)).slice(-9600);
    for (const hz of [-5100, 0, 9300]) {
      expect(levelDbAt(faulty, hz, 48_000)).toBeGreaterThan(-40);
      expect(levelDbAt(output, hz, 48_000)).toBeLessThan(-70);
    }
    expect(levelDbAt(output, 5100, 48_000)).toBeCloseTo(-6, 1);
  });
});

describe('samples', () => {
  it('stay silent through an IQ corrector', () => {
    expect(largestError(new IqCorrector(48_000).process(new Float32Array(768)), new Float32Array(768))).toBe(0);
  });

  it('are woven together and taken apart, and mono becomes stereo', () => {
    const sides = [Float32Array.of(1, 2), Float32Array.of(3, 4)];
    expect([...interleave(sides, new Float32Array(4))]).toEqual([1, 3, 2, 4]);
    expect([...interleave([sides[0], sides[0]], new Float32Array(4))]).toEqual([1, 1, 2, 2]);
    deinterleave(Float32Array.of(5, 6, 7, 8), sides);
    expect(sides.map((side) => [...side].join())).toEqual(['5,7', '6,8']);
  });

  it('in an unknown format are refused by name', () => {
    expect(() => new SampleDecoder('cs12')).toThrow(/one of cu8, .* not cs12/);
    expect(() => new SampleDecoder('constructor')).toThrow(/not constructor/);
  });
});
