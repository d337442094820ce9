// What the ear would notice, measured: blasts, holes, pumping, hiss and whistles.
import { describe, expect, it } from 'vitest';
import { Demodulator } from '../../../dsp/receiver/demodulator.ts';
import { SpectrumAnalyser } from '../../../dsp/spectrum/spectrum-analyser.ts';
import { amplitudeAt, decibels, joined, rms } from '../../support/signals.ts';
import { carrier, noise, repeated, sinadDb, stereoPhase, sum } from '../measures.ts';
import { bytesOf, demodulatorFor, play, STATIONS } from './stations.ts';

const RATE_HZ = 24_000;
const scaled = (samples, gain) => samples.map((value) => gain * value);
const peak = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
const between = (audio, fromMs, toMs) => audio.subarray(48 * fromMs, 48 * toMs);
const hear = (mode, samples) => play(demodulatorFor(RATE_HZ, { offsetHz: 0, mode }), bytesOf(samples))[0];
/** How far the level at `ms` is from that at the end. */
const settlingDb = (audio, ms) => Math.abs(decibels(rms(between(audio, ms, ms + 20)) / rms(audio.slice(-960))));

describe.each(['am', 'sam', 'usb', 'cw', 'nfm'])('%s', (mode) => {
  const station = STATIONS[mode](0, RATE_HZ, RATE_HZ / 2);

  it('starts without a blast, and is at its level within 50 ms', () => {
    const audio = hear(mode, station);
    expect(peak(audio)).toBeLessThan(1.25 * peak(audio.slice(-960)));
    expect(settlingDb(audio, 50)).toBeLessThan(0.5);
  });

  it('keeps the first syllable of a station that comes on the air 60 dB above the noise', () => {
    const audio = hear(mode, sum(scaled(noise(2 * RATE_HZ), 0.0005), joined([new Float32Array(RATE_HZ), station])));
    expect(peak(audio)).toBeLessThan(1);
    expect(settlingDb(audio, 560)).toBeLessThan(0.5);
  });

  it('has a weak station back within 100 ms of a crash of static 50 dB above it', () => {
    const samples = scaled(station, 0.003);
    samples.set(noise(48), 2 * 4800);
    const audio = hear(mode, samples);
    expect(peak(audio)).toBeLessThan(1);
    expect(Math.abs(decibels(rms(between(audio, 300, 320)) / rms(between(audio, 150, 170))))).toBeLessThan(0.5);
  });

  it('plays an empty channel no louder than a fully modulated tone', () => {
    expect(rms(hear(mode, scaled(noise(RATE_HZ), 0.1)))).toBeLessThan(0.5 * Math.SQRT1_2);
  });
});

describe('the gain on a sideband', () => {
  it('does not pump: soft syllables stay soft, and the noise stays down between words', () => {
    const levels = [0.5, 0.05, 0, 0.5, 0, 0.16, 0.5];
    const speech = carrier(1000, RATE_HZ, (RATE_HZ / 5) * levels.length, (t) => levels[Math.floor(5 * t)]);
    const audio = hear('usb', sum(speech, scaled(noise(speech.length), 0.001)));
    levels.forEach((level, n) => {
      expect(Math.abs(peak(between(audio, 200 * n + 50, 200 * n + 200)) - level)).toBeLessThan(0.05 * level + 0.002);
    });
  });

  it('starts afresh on another station, so that a weak one is heard at once after a strong one', () => {
    const band = bytesOf(sum(STATIONS.usb(0, RATE_HZ, 2400), scaled(STATIONS.usb(5000, RATE_HZ, 2400), 0.01)));
    const demodulator = demodulatorFor(RATE_HZ, { offsetHz: 0, mode: 'usb' });
    play(demodulator, band);
    demodulator.retune({ offsetHz: 5000, mode: 'usb' });
    expect(peak(between(play(demodulator, band)[0], 50, 100))).toBeCloseTo(0.5, 1);
  });
});

describe('a turn of the dial', () => {
  it.each([0, 1, 3])('is heard within 15 ms, when it comes %i bytes into a sample', (byteCount) => {
    const bytes = bytesOf(STATIONS.usb(0, RATE_HZ, RATE_HZ / 2));
    const demodulator = demodulatorFor(RATE_HZ, { offsetHz: 0, mode: 'usb' });
    play(demodulator, bytes.subarray(0, 48_000 + byteCount));
    demodulator.retune({ offsetHz: -700, mode: 'usb' });
    const audio = between(play(demodulator, bytes.subarray(48_000 + byteCount))[0], 15, 25);
    expect(amplitudeAt(audio, 1700, 48_000)).toBeCloseTo(0.5, 1);
    expect(amplitudeAt(audio, 1000, 48_000)).toBeLessThan(0.001);
  });
});

describe('broadcast FM', () => {
  it('stays within full scale at any deviation', () => {
    const station = carrier(0, 480_000, 48_000, undefined, (t) => 1100 * Math.sin(2 * Math.PI * 200 * t));
    const demodulator = demodulatorFor(480_000, { offsetHz: 0, mode: 'wfm', bandwidthHz: 480_000 });
    expect(peak(play(demodulator, bytesOf(station))[0])).toBe(1);
  });

  it('gives up separation to keep the hiss down on a weak station', () => {
    const station = repeated(carrier(0, 300_000, 3000, undefined, stereoPhase('left', 1000)), 40);
    const bytes = bytesOf(sum(station, scaled(noise(station.length), 0.2)));
    const [[left], [mono]] = [true, false].map((stereo) =>
      play(demodulatorFor(300_000, { offsetHz: 0, mode: 'wfm', stereo }), bytes).map((side) => side.slice(-9600)),
    );
    // Full stereo would cost 14 dB here.
    expect(sinadDb(mono, 1000, 48_000) - sinadDb(left, 1000, 48_000)).toBeLessThan(9);
    expect(rms(left)).toBeGreaterThan(1.1 * rms(mono));
  });
});

describe('IQ correction', () => {
  // A station at 1500 Hz, the mirror image of a stronger one at 2207 Hz, and the spike.
  const clean = sum(
    carrier(1500, RATE_HZ, 2 * RATE_HZ, () => 0.02),
    carrier(-2207, RATE_HZ, 2 * RATE_HZ),
  );
  const faulty = clean.map((value, n) => (n % 2 ? 1.04 * value + 0.03 * clean[n - 1] - 0.02 : value + 0.03));
  const bytes = new Uint8Array(Int16Array.from(faulty, (value) => Math.round(32_768 * value)).buffer);
  const inputs = [false, true].map((correctIq) => ({ inputRateHz: RATE_HZ, format: 'cs16', correctIq }));

  it('takes the whistles of the spike and of a mirror image out of the audio, also across a retune', () => {
    const [without, corrected] = inputs.map((input) => {
      const demodulator = new Demodulator(input, { offsetHz: 0, mode: 'am' });
      demodulator.process(bytes.subarray(0, 1001));
      demodulator.retune({ offsetHz: -400, mode: 'usb' });
      const audio = play(demodulator, bytes.subarray(1001))[0].slice(-9600);
      return [400, 2607].map((hz) => decibels(amplitudeAt(audio, hz, 48_000) / amplitudeAt(audio, 1900, 48_000)));
    });
    expect(Math.min(...without)).toBeGreaterThan(-6);
    expect(Math.max(...corrected)).toBeLessThan(-40);
  });

  it('takes both out of the spectrum', () => {
    const [without, corrected] = inputs.map((input) => {
      const analyser = new SpectrumAnalyser(input, { size: 512, rowsPerSecond: 20 });
      const row = analyser.process(bytes).at(-1);
      return [0, 2207].map((hz) => row[Math.round((hz - analyser.lowHz) / analyser.binHz)]);
    });
    expect(Math.min(...without)).toBeGreaterThan(-40);
    expect(Math.max(...corrected)).toBeLessThan(-65);
  });
});
