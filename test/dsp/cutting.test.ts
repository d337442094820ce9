// The one jig for rule 5: every block gives exactly the same samples however its input is cut, on both sets of kernels.

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { AutoNotch } from '../../dsp/cleaning/auto-notch.ts';
import { Blanker } from '../../dsp/cleaning/blanker.ts';
import { Denoiser } from '../../dsp/cleaning/denoiser.ts';
import { Leveller } from '../../dsp/cleaning/leveller.ts';
import { Slot } from '../../dsp/cleaning/slot.ts';
import { RdsEncoder } from '../../dsp/decoders/rds/encoder.ts';
import { SymbolDetector } from '../../dsp/decoders/rds/symbols.ts';
import { AmDetector, SynchronousAmDetector } from '../../dsp/detectors/am.ts';
import { FmDetector } from '../../dsp/detectors/fm.ts';
import { ProductDetector } from '../../dsp/detectors/product.ts';
import { StereoDecoder } from '../../dsp/detectors/stereo.ts';
import { Biquad, section } from '../../dsp/filters/biquad.ts';
import { DcBlocker } from '../../dsp/filters/dc-blocker.ts';
import { hilbert, lowPass } from '../../dsp/filters/design.ts';
import { FftFilter } from '../../dsp/filters/fft-filter.ts';
import { FirFilter } from '../../dsp/filters/fir-filter.ts';
import { FrequencyShifter } from '../../dsp/filters/frequency-shifter.ts';
import { RationalResampler, Resampler } from '../../dsp/filters/resampler.ts';
import { MovingAverage, SlidingExtreme } from '../../dsp/filters/sliding.ts';
import { Agc } from '../../dsp/levels/agc.ts';
import { Gain } from '../../dsp/levels/gain.ts';
import { LevelMeter } from '../../dsp/levels/level-meter.ts';
import { Limiter } from '../../dsp/levels/limiter.ts';
import { Squelch } from '../../dsp/levels/squelch.ts';
import { AmModulator, FmModulator, SsbModulator } from '../../dsp/modulators/modulators.ts';
import { StereoEncoder } from '../../dsp/modulators/stereo-encoder.ts';
import { Demodulator } from '../../dsp/receiver/demodulator.ts';
import { SampleDecoder } from '../../dsp/samples/conversion.ts';
import { IqCorrector } from '../../dsp/samples/iq-corrector.ts';
import { SpectrumAnalyser } from '../../dsp/spectrum/spectrum-analyser.ts';
import { cut, joined, tone } from '../support/signals.ts';
import { KERNEL_SETS, using } from './kernel-sets.ts';
import { largestError, noise, sum } from './measures.ts';

const TAPS = lowPass(8000, 1000, 1000);
const AGC = { level: 0.5, ceiling: 0.6, greatestGainDb: 60, hangMs: 5, releaseDbPerSecond: 300 };
const SLOW = { inputRateHz: 12_001, format: 'cs24' };

/** Noise that swells and dies away, so that gains and squelches move. */
const SAMPLES = noise(3000).map((value, n) => value * Math.sin(n / 500) ** 4);
const WHISTLING = sum(SAMPLES, tone(250, 1000, SAMPLES.length));
const BYTES = Uint8Array.from(noise(6000), (value) => 128 * value);

const REAL = {
  'a real FIR filter': () => new FirFilter(TAPS, 'real', 3),
  'a Hilbert transform': () => new FirFilter(hilbert(8000, 500), 'real'),
  'a biquad': () => new Biquad(section('notch', 8000, 1000)),
  'a DC blocker': () => new DcBlocker(8000),
  'a resampler, going up': () => new Resampler(12_001, 48_000),
  'a resampler, going down': () => new Resampler(48_000, 11_025),
  'a rational resampler': () => new RationalResampler(3, 7),
  'a resampler whose step is whole': () => new Resampler(12_000, 48_000),
  'a moving average': () => new MovingAverage(17),
  'a sliding minimum': () => new SlidingExtreme('minimum', 17),
  'an AGC': () => new Agc(8000, AGC),
  'a limiter': () => new Limiter(8000, 0.3),
  'a denoiser': () => new Denoiser(4000),
  'a leveller': () => new Leveller(8000, 2),
  'a slot that is being filled': () => {
    const slot = new Slot(500);
    slot.put(new Leveller(8000, 1));
    return slot;
  },
  'a gain': () => new Gain(3),
  'a squelch': () => new Squelch(1000, -10),
  'an open squelch': () => new Squelch(8000, null),
  'an AM modulator': () => new AmModulator(),
  'an SSB modulator': () => new SsbModulator(8000, 'lsb'),
  'an FM modulator': () => new FmModulator(8000, 2500),
  'an RDS encoder': () => new RdsEncoder(125_000, [1, 0, 0]),
  'an RDS symbol detector': () => new SymbolDetector(125_000),
  'a stereo decoder': () => new StereoDecoder(120_000, 3),
};
const COMPLEX = {
  'a complex FIR filter': () => new FirFilter(TAPS, 'complex', 5),
  'a FIR filter with complex taps': () => new FirFilter(hilbert(8000, 500), 'complex', 2),
  'an FFT filter': () => new FftFilter(TAPS),
  'a frequency shifter': () => new FrequencyShifter(8000, 1234.5),
  'an IQ corrector': () => new IqCorrector(12_001),
  'a blanker': () => new Blanker(100_000),
  'a level meter': () => new LevelMeter(8000, 3),
  'an AM detector': () => new AmDetector(8000),
  'a synchronous AM detector': () => new SynchronousAmDetector(8000),
  'an FM detector': () => new FmDetector(8000, 2500),
  'a product detector': () => new ProductDetector(),
  'a stereo encoder': () => new StereoEncoder(200_000),
};
const RAW = {
  'a sample decoder': () => new SampleDecoder('cs24be'),
  ...Object.fromEntries(
    ['am', 'sam', 'usb', 'cw', 'nfm'].map((mode) => [
      `a demodulator in ${mode}`,
      () => new Demodulator(SLOW, { offsetHz: 500, mode, squelchDb: -40 }),
    ]),
  ),
  'a demodulator that corrects its IQ': () =>
    new Demodulator({ ...SLOW, correctIq: true }, { offsetHz: 0, mode: 'usb' }),
  'a demodulator in stereo': () =>
    new Demodulator({ inputRateHz: 1_200_000, format: 'cu8' }, { offsetHz: 1e5, mode: 'wfm', stereo: true }),
  'a demodulator of signed bytes': () =>
    new Demodulator({ inputRateHz: 96_000, format: 'cs8' }, { offsetHz: -2e4, mode: 'nfm' }),
  'a demodulator that was retuned in the middle of a sample': () => {
    const demodulator = new Demodulator(SLOW, { offsetHz: 0, mode: 'am' });
    demodulator.process(BYTES.subarray(0, 1001));
    demodulator.retune({ offsetHz: 900, mode: 'lsb' });
    return demodulator;
  },
};
const ROWS = {
  'a spectrum analyser': () => new SpectrumAnalyser(SLOW, { size: 64, rowsPerSecond: 70, averages: 2 }),
  'a zoomed spectrum analyser': () =>
    new SpectrumAnalyser(SLOW, { size: 32, rowsPerSecond: 20, zoom: { offsetHz: 900, spanHz: 2000 } }),
};

/** The last channel, where there are several. */
const channel = (output) => (Array.isArray(output) ? output.at(-1) : output).slice();

const amplitudes = (rows) => joined(rows).map((levelDb) => 10 ** (levelDb / 20));

const cases = (makers, input, unit, keep) =>
  Object.entries(makers).map(([name, make]) => [name, make, input, unit, keep]);

describe.each([
  ...cases(REAL, SAMPLES, 1, channel),
  ...cases({ 'an automatic notch': () => new AutoNotch(1000) }, WHISTLING, 1, channel),
  ...cases(COMPLEX, SAMPLES, 2, channel),
  ...cases(RAW, BYTES, 1, channel),
  ...cases(ROWS, BYTES, 1, amplitudes),
])('%s', (_, make, input, unit, keep) => {
  const outputFor = (pieces) => {
    const block = make();
    return joined(pieces.map((piece) => keep(block.process(piece))));
  };

  it.each(KERNEL_SETS)('gives the same however its input is cut, on the %s kernels', (_, kernels) => {
    using(kernels, () => {
      const whole = outputFor([input]);
      expect(whole.some((value) => value !== 0)).toBe(true);
      const lengths = fc.array(fc.oneof(fc.nat(9), fc.nat(700)), { maxLength: 6 }).map((some) => [...some, 1]);
      fc.assert(
        fc.property(
          lengths,
          (some) =>
            largestError(
              outputFor(
                cut(
                  input,
                  some.map((n) => n * unit),
                ),
              ),
              whole,
            ) === 0,
        ),
        { numRuns: 4, examples: [[[1]]] },
      );
    });
  });

  it('gives the same on both sets of kernels, to within rounding', () => {
    const [simd, plain] = KERNEL_SETS.map(([, kernels]) => using(kernels, () => outputFor([input])));
    expect(largestError(simd, plain)).toBeLessThan(1e-4 * largestError(plain, new Float32Array(plain.length)));
  });
});
