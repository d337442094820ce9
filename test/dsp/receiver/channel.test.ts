import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Channel } from '../../../dsp/receiver/channel.ts';
import { shapeOf } from '../../../dsp/receiver/modes.ts';
import { settingsOf } from '../../../dsp/receiver/tuning.ts';
import { encodeSamples, SampleDecoder } from '../../../dsp/samples/conversion.ts';
import { Fft } from '../../../dsp/spectrum/fft.ts';
import { carrier, largestError, levelDbAt, noise, sum } from '../measures.ts';
import { bytesOf } from './stations.ts';

const OFFSET_HZ = 171_234;
const channelFor = (inputRateHz, shape, offsetHz) => new Channel({ inputRateHz, format: 'cf32' }, offsetHz, shape);

/**
 * The gain for every input frequency at once, aliases included. A decimating filter shows one in every so many samples
 * of its impulse response, so impulses at each place between two outputs show all of it.
 */
function gainsDb(rateHz, shape) {
  const channel = channelFor(rateHz, shape, 0);
  const decimation = Math.round(rateHz / channel.rateHz);
  const outputs = channel.settlingSamples + 2;
  const size = 2 ** Math.ceil(Math.log2(3 * outputs * decimation));
  const response = new Float32Array(2 * size);
  const input = new Float32Array(2 * outputs * decimation);
  for (let place = 0; place < decimation; place++) {
    input[2 * place] = 1;
    channel.process(bytesOf(input)).forEach((value, n) => {
      response[2 * ((n >> 1) * decimation + decimation - 1 - place) + (n % 2)] = value;
    });
    input[2 * place] = 0;
  }
  const bins = new Fft(size).forward(response);
  return (fromHz, toHz) => {
    let [least, most] = [Number.POSITIVE_INFINITY, 0];
    for (let bin = Math.ceil((fromHz * size) / rateHz); bin <= (toHz * size) / rateHz; bin++) {
      const power = bins[2 * (bin & (size - 1))] ** 2 + bins[2 * (bin & (size - 1)) + 1] ** 2;
      least = Math.min(least, power);
      most = Math.max(most, power);
    }
    return { least: 10 * Math.log10(least), most: 10 * Math.log10(most) };
  };
}

/** For each mode: where it is flat, and where its skirts end. */
const MASKS = [
  ['usb', [300, 2700], [0, 3000]],
  ['lsb', [-2700, -300], [-3000, 0]],
  ['cw', [-125, 125], [-375, 375]],
  ['am', [-3900, 3900], [-5100, 5100]],
  ['nfm', [-5400, 5400], [-7100, 7100]],
  ['wfm', [-100_000, 100_000], [-140_000, 140_000]],
];

function expectMask(rateHz, mode, flat, skirts) {
  const between = gainsDb(rateHz, shapeOf(settingsOf({ offsetHz: 0, mode })));
  expect(between(...flat).least).toBeGreaterThan(-0.2);
  expect(between(...flat).most).toBeLessThan(0.01);
  expect(between(skirts[1], rateHz + skirts[0]).most).toBeLessThan(-70);
}

describe('a channel at any rate from 12 kS/s to 10 MS/s', () => {
  it.each(MASKS)('keeps to the mask of %s', (mode, flat, skirts) => {
    const least = Math.max(12_000, skirts[1] - skirts[0]);
    // Spread evenly over the octaves, and few of them whole numbers.
    const rates = fc.nat(1000).map((step) => least * (1e6 / least) ** (step / 1000));
    fc.assert(
      fc.property(rates, (rateHz) => expectMask(rateHz, mode, flat, skirts)),
      { numRuns: 8, examples: [[least + 1]] },
    );
  });

  it.each(MASKS.slice(3))('keeps to the mask of %s at the top of that range', (...mask) => {
    expectMask(9_999_999, ...mask);
  });
});

describe.each(['cu8', 'cs8'])('a channel of %s', (format) => {
  it.each(['usb', 'nfm', 'wfm'])('in %s gives what floats give, to 80 dB below full scale', (mode) => {
    const shape = shapeOf(settingsOf({ offsetHz: 0, mode }));
    // A square carrier on the station drives the sums of integers as far as they can go.
    const band = carrier(OFFSET_HZ + 1000, 2_400_000, 120_000).map(Math.sign);
    const bytes = encodeSamples(sum(band, noise(band.length)), format);
    const [integers, floats] = [
      new Channel({ inputRateHz: 2_400_000, format }, OFFSET_HZ, shape).process(bytes),
      channelFor(2_400_000, shape, OFFSET_HZ).process(bytesOf(new SampleDecoder(format).process(bytes))),
    ];
    expect(largestError(integers.subarray(-200), floats.subarray(-200))).toBeLessThan(1e-4);
  });
});

describe('a channel with an absurdly narrow filter', () => {
  it.each([
    { mode: 'wfm', bandwidthHz: 50 },
    { mode: 'usb', passband: { lowHz: 90_000, highHz: 90_050 } },
  ])('has taps few enough to keep up in %j', (tuning) => {
    const channel = channelFor(512_000, shapeOf(settingsOf({ offsetHz: 0, ...tuning })), 0);
    expect(channel.settlingSamples).toBeLessThan(1000);
  });
});

describe.each([1_000_000, 1_024_000, 2_048_000, 2_400_000])('a channel at %i S/s', (rateHz) => {
  it.each(MASKS)('in %s is flat over %j Hz, and 70 dB down everywhere outside %j', (...mask) => {
    expectMask(rateHz, ...mask);
  });

  it('moves the station to 0 Hz, and keeps out what would alias onto it', () => {
    const shape = shapeOf(settingsOf({ offsetHz: 0, mode: 'nfm' }));
    const outputRateHz = channelFor(rateHz, shape, OFFSET_HZ).rateHz;
    const levelDb = (awayHz) => {
      const input = bytesOf(carrier(OFFSET_HZ + 5000 + awayHz, rateHz, rateHz / 100, () => 1));
      const channel = channelFor(rateHz, shape, OFFSET_HZ);
      return levelDbAt(channel.process(input).subarray(2 * channel.settlingSamples), 5000, outputRateHz);
    };
    expect(levelDb(0)).toBeCloseTo(0, 0.5);
    for (let multiple = 1; multiple <= 9; multiple++) expect(levelDb(-multiple * outputRateHz)).toBeLessThan(-70);
  });
});
