import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { IqReceiver } from '../../../client/iq/receiver.ts';
import { centreFor, fits, tuningAt } from '../../../client/iq/tuning.ts';
import { covers, MODES } from '../../../client/receiver.ts';
import { cut, joined, rms, strongestToneHz } from '../../support/signals.ts';
import { VirtualClock } from '../../support/virtual-clock.ts';
import { EventLog } from '../listening.ts';

const CENTRE_HZ = 7_100_000;
const usb = (frequencyHz) => ({ frequencyHz, mode: 'usb' });

/** The bytes of one carrier, in the format cf32. */
function carrier(offsetHz, rateHz, start, count, amplitude = 0.1) {
  const samples = new Float32Array(2 * count);
  for (let n = 0; amplitude && n < count; n++) {
    const angle = (2 * Math.PI * offsetHz * (start + n)) / rateHz;
    samples[2 * n] = amplitude * Math.cos(angle);
    samples[2 * n + 1] = amplitude * Math.sin(angle);
  }
  return new Uint8Array(samples.buffer);
}

/** A source with one carrier, that takes `delayMs` to move and rounds its centre to `gridHz`. */
function bench(wish, { carrierHz = 7_101_000, rateHz = 16_000, delayMs = 100, gridHz = 1, canSteer = true } = {}) {
  const clock = new VirtualClock();
  const log = new EventLog(clock);
  const iq = new IqReceiver(clock, wish, { emit: log.listener, playing() {} });
  const source = { centreHz: CENTRE_HZ, amplitude: 0.1, asked: [] };
  const recentre = (centreHz) => {
    source.asked.push(centreHz);
    clock.after(delayMs, () => {
      source.centreHz = Math.round(centreHz / gridHz) * gridHz;
    });
  };
  if (canSteer) iq.describe({ steering: { range: { lowHz: 1e6, highHz: 2e8 }, recentre } });
  const run = (durationMs) => {
    const from = log.of('audio').length;
    for (let ms = 0; ms < durationMs; ms += 50) {
      const { centreHz, amplitude } = source;
      const start = (clock.nowMs() * rateHz) / 1000;
      const bytes = carrier(carrierHz - centreHz, rateHz, start, rateHz / 20, amplitude);
      iq.push({ format: 'cf32', rateHz, centreHz, bytes, gapBefore: false });
      clock.advance(50);
    }
    return joined(log.of('audio').flatMap(({ block }, index) => (index < from ? [] : [block.channels[0]])));
  };
  run(100);
  const toneHz = () => strongestToneHz(run(400).slice(-9600), 48_000);
  return { clock, log, iq, source, run, toneHz };
}

describe('playing', () => {
  it('tells the tuning first, then gives the station, its level and its place in the spectrum', () => {
    const { log, toneHz } = bench(usb(7_100_300));
    expect(log.events[0]).toMatchObject({ cause: 'connected', tuning: usb(7_100_300) });
    expect(log.facts.span).toEqual({ lowHz: 7_092_000, highHz: 7_108_000 });
    expect(toneHz()).toBeCloseTo(700, 0);
    expect(log.last('meter').levelDb).toBeCloseTo(-20, 0);
    const { levelsDb } = log.last('spectrum').spectrum;
    expect(7_092_000 + (levelsDb.indexOf(Math.max(...levelsDb)) * 16_000) / levelsDb.length).toBe(7_101_000);
    expect(log.gaps).toBe(1);
  });

  it('gives the same audio and readings however the bytes are cut', () => {
    const bytes = carrier(1000, 16_000, 0, 5000);
    const heard = (lengths) => {
      const log = new EventLog();
      const iq = new IqReceiver(new VirtualClock(), usb(CENTRE_HZ), { emit: log.listener, playing() {} });
      const stream = { format: 'cf32', rateHz: 16_000, centreHz: CENTRE_HZ, gapBefore: false };
      for (const piece of cut(bytes, lengths)) iq.push({ ...stream, bytes: piece });
      const audio = joined(log.of('audio').map(({ block }) => block.channels[0]));
      return { audio, counts: [audio.length, log.of('meter').length, log.of('spectrum').length] };
    };
    const whole = heard([bytes.length]);
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 5, max: 3000 }), { minLength: 1 }), (lengths) => {
        const { audio, counts } = heard(lengths);
        expect(counts).toEqual(whole.counts);
        expect(rms(audio.map((sample, n) => sample - whole.audio[n]))).toBeLessThan(1e-5);
      }),
      { numRuns: 10 },
    );
  });

  it('plays a step at a time however small the packets, and joins nothing across a gap', () => {
    const log = new EventLog();
    const iq = new IqReceiver(new VirtualClock(), usb(CENTRE_HZ), { emit: log.listener, playing() {} });
    const stream = { format: 'cf32', rateHz: 16_000, centreHz: CENTRE_HZ, gapBefore: false };
    for (const piece of cut(carrier(1000, 16_000, 0, 1750), [80])) iq.push({ ...stream, bytes: piece });
    expect(log.of('audio')).toHaveLength(10);
    iq.push({ ...stream, bytes: carrier(1000, 16_000, 0, 150), gapBefore: true });
    expect(log.of('audio')).toHaveLength(10);
  });

  it('gives readings but no audio under a closed squelch, and marks the gap when it opens', () => {
    const { log, source, run } = bench({ ...usb(CENTRE_HZ), squelchDb: -40 });
    source.amplitude = 0;
    run(2000);
    const readings = log.of('meter').length;
    expect(run(500)).toHaveLength(0);
    expect(log.of('meter')).toHaveLength(readings + 2);
    expect(Number.isFinite(log.last('meter').levelDb)).toBe(true);
    source.amplitude = 0.1;
    expect(rms(run(500))).toBeGreaterThan(0.01);
    expect(log.gaps).toBe(2);
  });

  it('offers broadcast FM only where it fits, and says when a mode is missing', () => {
    const { clock, log, iq } = bench({}, { rateHz: 48_000 });
    iq.tune({ frequencyHz: CENTRE_HZ, mode: 'wfm' });
    expect(log.causes).toEqual(['connected']);
    clock.advance(0);
    expect(log.last('tuned')).toMatchObject({ cause: 'outOfReach', tuning: { mode: 'lsb' } });
    expect(bench({}, { rateHz: 192_000 }).log.facts.modes.map(({ mode }) => mode)).toEqual(MODES);
  });

  it('plays any wish at any rate', () => {
    const wishes = fc.record({
      frequencyHz: fc.integer({ min: CENTRE_HZ - 9000, max: CENTRE_HZ + 9000 }),
      mode: fc.constantFrom(...MODES, 'dmr'),
      bandwidthHz: fc.integer({ min: 0, max: 500_000 }),
      cwPitchHz: fc.integer({ min: 0, max: 5000 }),
    });
    fc.assert(
      fc.property(wishes, fc.constantFrom(8000, 12_000, 48_000, 250_000), (wish, rateHz) => {
        const audio = bench(wish, { rateHz }).run(100);
        expect(audio.length > 0 && audio.every((sample) => Math.abs(sample) <= 1)).toBe(true);
      }),
      { numRuns: 25 },
    );
  });
});

describe('following the dial', () => {
  it('moves nothing on connecting, nor inside the span', () => {
    const { log, iq, source, toneHz } = bench(usb(14_000_000));
    expect(log.last('tuned').tuning.frequencyHz).toBe(CENTRE_HZ);
    iq.tune(usb(7_100_500));
    expect(toneHz()).toBeCloseTo(500, 0);
    expect([source.asked, log.causes]).toEqual([[], ['connected']]);
  });

  it('moves the span past its edge, and is silent until it is there', () => {
    const { log, iq, run, toneHz } = bench(usb(CENTRE_HZ), { carrierHz: 7_201_200 });
    iq.tune(usb(7_200_000));
    expect(run(100)).toHaveLength(0);
    expect(toneHz()).toBeCloseTo(1200, 0);
    expect(log.causes).toEqual(['connected']);
    expect(covers(log.facts.span, 7_200_000)).toBe(true);
  });

  it('asks at most four times a second under a spinning knob, and ends on the last station', () => {
    const { log, iq, source, run } = bench(usb(CENTRE_HZ));
    for (let step = 1; step <= 40; step++) {
      iq.tune(usb(CENTRE_HZ + 20_000 * step));
      run(50);
    }
    run(500);
    expect(source.asked.length).toBeLessThanOrEqual(9);
    expect(covers(log.facts.span, 7_900_000)).toBe(true);
    expect(log.causes).toEqual(['connected']);
  });

  it('does not take its own small step for another listener', () => {
    const { log, iq, source, run } = bench({ frequencyHz: CENTRE_HZ, mode: 'wfm' }, { rateHz: 192_000 });
    iq.tune({ frequencyHz: CENTRE_HZ + 1000, mode: 'wfm' });
    run(300);
    expect([source.asked, log.causes, log.facts.otherListeners]).toEqual([[CENTRE_HZ + 1000], ['connected'], 0]);
  });

  it('says so when the span does not follow, and still knows it for its own when it comes late', () => {
    const { log, iq, run } = bench(usb(CENTRE_HZ), { delayMs: 4000 });
    iq.tune(usb(7_200_000));
    run(4200);
    expect(log.causes).toEqual(['connected', 'outOfReach', 'moved']);
    expect(log.last('tuned')).toMatchObject({ tuning: usb(7_200_000), facts: { otherListeners: 0 } });
  });

  it('stays on its station when another moves the span, and from then on moves it only when asked', () => {
    const { log, iq, source, run, toneHz } = bench(usb(CENTRE_HZ));
    source.centreHz += 3000;
    expect(toneHz()).toBeCloseTo(1000, 0);
    iq.tune(usb(7_200_000));
    run(500);
    expect(log.causes).toEqual(['connected', 'movedByOther', 'outOfReach']);
    expect([source.asked, log.facts.reach, log.facts.otherListeners]).toEqual([[], undefined, 1]);
  });

  it('chooses a centre at which the passband fits whenever one does', () => {
    const rates = fc.integer({ min: 8000, max: 3e6 });
    fc.assert(
      fc.property(fc.nat(2e9), fc.constantFrom(...MODES), rates, fc.nat(2e9), (frequencyHz, mode, rateHz, fromHz) => {
        const tuning = tuningAt(frequencyHz, { mode }, rateHz);
        const centreHz = centreFor(tuning, rateHz, fromHz);
        expect(centreHz >= 0 && fits(tuning, centreHz, rateHz)).toBe(true);
      }),
    );
  });
});

describe('a move', () => {
  it.each([
    ['far away', 7_200_000, 1],
    ['that the hardware rounds', 7_200_040, 100],
    ['to where the span is', CENTRE_HZ, 1],
    ['that the hardware rounds to where the span is', CENTRE_HZ + 40, 100],
  ])('%s ends in "moved"', (_, centreHz, gridHz) => {
    const { log, iq, run } = bench(usb(CENTRE_HZ), { gridHz });
    iq.move({ centreHz }, usb(centreHz + 500));
    run(3200);
    expect(log.causes).toEqual(['connected', 'moved']);
    expect(log.last('tuned').tuning).toMatchObject(usb(centreHz + 500));
    expect(log.of('moveRefused')).toEqual([]);
  });

  it('there and straight back ends once, when the span is back', () => {
    const { log, iq, run } = bench(usb(CENTRE_HZ), { delayMs: 600 });
    iq.move({ centreHz: 7_200_000 }, usb(7_200_000));
    run(100);
    iq.move({ centreHz: CENTRE_HZ }, usb(7_100_500));
    run(1500);
    expect(log.causes).toEqual(['connected', 'moved']);
    expect(log.last('tuned')).toMatchObject({ t: 950, tuning: usb(7_100_500) });
  });

  it.each([{ canSteer: false }, { delayMs: 1e9 }])('is refused by a source with %j, even if the dial turns', (how) => {
    const { log, iq, run } = bench(usb(CENTRE_HZ), how);
    iq.move({ centreHz: 7_200_000 }, usb(7_200_000));
    iq.tune(usb(7_100_100));
    run(3200);
    expect([log.of('moveRefused').length, log.causes]).toEqual([1, ['connected']]);
  });

  it('is dropped by a restart', () => {
    const { clock, log, iq, source, run } = bench(usb(CENTRE_HZ));
    iq.move({ centreHz: 7_200_000 }, usb(7_200_000));
    iq.restart();
    expect(clock.pendingTimers).toBe(0);
    run(100);
    expect([source.asked, log.causes]).toEqual([[], ['connected', 'connected']]);
  });
});
