import { describe, expect, it } from 'vitest';
import { PROFILES } from '../../sim/demo/band/profiles.ts';
import { airRadio, record, smallBand } from '../support/bench-air.ts';
import { benchRadio, MemoryStorage } from '../support/bench-radio.ts';
import { amplitudeAt, rms, strongestToneHz } from '../support/signals.ts';

const SOURCES = ['IQ', 'OpenWebRX'];
const threeCarriers = smallBand([
  [7080, 'am', -52],
  [7110, 'am', -28],
  [7120, 'am', -40],
]);
const at = (kHz, mode = 'am') => ({ wish: { frequencyHz: 1000 * kHz, mode } });

describe.each(SOURCES)('over %s', (via) => {
  it('seek lands on carriers and sidebands that are off every raster, each in its mode', async () => {
    const band = smallBand([
      [7075.33, 'am', -30],
      [7088.27, 'usb', -45],
      [7108.84, 'cw', -55],
      [7121.72, 'lsb', -40],
    ]);
    const radio = await airRadio(band, { via, ...at(7070) });
    for (const { frequencyHz, mode } of band.stations) {
      expect(radio.press('seek')).toHaveLength(1);
      while (radio.state.search) radio.wait(100);
      expect(radio.state.tuning.mode).toBe(mode);
      expect(Math.abs(radio.state.tuning.frequencyHz - frequencyHz)).toBeLessThanOrEqual(30);
      expect(radio.state.wish).toEqual(radio.state.tuning);
    }
    expect(radio.phrases).toContainEqual(expect.stringMatching(/^Fine tuned: 7 point 0 8 8 dot 2 \d megahertz$/));
  });

  it('the tour tells of every station of the demo band, with strengths that the meter bears out', async () => {
    const radio = await airRadio(PROFILES[0], { via, ...at(7100, 'lsb'), settleMs: 6000 });
    const said = radio.hold('seek');
    expect(said).toEqual([expect.stringMatching(/^Nine signals\. Strongest: 7 point 2 1 megahertz, AM, S 9 plus 20/)]);
    const heard = [];
    for (let turns = 0; turns < 9; turns++) {
      const [, units, overDb = 0] = said.at(-1).match(/S (\d)(?: plus (\d+))?/);
      radio.wait(400);
      const readingsDb = Array.from({ length: 8 }, () => radio.wait(250) && radio.state.meterDb);
      expect(Math.abs(-40 + 6 * (units - 9) + Number(overDb) - Math.max(...readingsDb)), said.at(-1)).toBeLessThan(9);
      heard.push([radio.state.tuning.frequencyHz, radio.state.tuning.mode]);
      said.push(...radio.turn('tune', 1));
    }
    // RTTY has no line at its centre to go by.
    const stations = PROFILES[0].stations.toSorted((a, b) => a.frequencyHz - b.frequencyHz);
    expect(heard.sort()).toEqual(
      stations.map(({ frequencyHz, mode, code }) => [
        code === 'rtty' ? expect.closeTo(frequencyHz, -2) : frequencyHz,
        mode,
      ]),
    );
    expect(said.at(-1)).toBe('Store them all');
  });
});

describe('seek', () => {
  it('goes the way last turned, stays with synchronous AM, and wraps round with a sound', async () => {
    const radio = await airRadio(threeCarriers, { ...at(7115, 'sam'), hasSound: true, settleMs: 2000 });
    radio.press('volume');
    const wrapTone = (expected) =>
      amplitudeAt(
        radio.record(() => expect(radio.press('seek')).toEqual([expected])),
        659,
        48_000,
      );
    expect(wrapTone('7 point 1 2 megahertz, synchronous AM, Muted')).toBeLessThan(0.004);
    expect(wrapTone('7 point 0 8 megahertz, synchronous AM, Muted')).toBeGreaterThan(0.02);
    radio.turn('tune', -1);
    radio.press('seek');
    expect(radio.state.tuning.frequencyHz).toBe(7_120_000);
  });

  it('finds a carrier by its tone where the bins are 500 Hz wide, and keeps the whistle from the listener', async () => {
    const wide = smallBand([[7302.37, 'am', -40]], { rateHz: 2_048_000 });
    const radio = await airRadio(wide, { ...at(7200), hasSound: true, canSpeak: false, settleMs: 1500 });
    radio.press('seek');
    radio.wait(200);
    expect(rms(radio.record(400))).toBeLessThan(1e-4);
    radio.wait(800);
    expect(radio.state.wish).toMatchObject({ frequencyHz: 7_302_370, mode: 'am' });
    expect(rms(radio.record(200))).toBeGreaterThan(1e-3);
  });

  it('is stopped by any touch, which leaves the receiver on what the dial shows', async () => {
    const radio = await airRadio(smallBand([[7108.84, 'cw', -50]]), { ...at(7080), settleMs: 2500 });
    radio.press('seek');
    expect(radio.state.wish.mode).toBe('usb');
    radio.turn('volume', 1);
    expect(radio.state).toMatchObject({ search: undefined, wish: { mode: 'cw' }, tuning: radio.state.wish });
    expect(radio.press('seek')).toEqual(['No other signal here']);
  });

  it('waits for enough of the spectrum after the start, unless the listener moves on', async () => {
    const patient = await airRadio(threeCarriers, { ...at(7090), settleMs: 300 });
    expect([...patient.press('seek'), ...patient.wait(1500)]).toEqual(['Searching', '7 point 1 1 megahertz, AM']);
    const hasty = await airRadio(threeCarriers, { ...at(7090), settleMs: 300 });
    hasty.press('seek');
    expect([...hasty.turn('tune', 1), ...hasty.wait(1500)]).toEqual(['7 point 0 9 5 megahertz']);
  });

  it('says when a sideband gave nothing to fine tune by', async () => {
    const utterance = { voice: 'en', wordsPerMinute: 160, text: 'That is all from me, good night.' };
    const radio = await airRadio(smallBand([[7088.27, 'usb', -45, { pauseMs: 60_000, utterance }]]), {
      ...at(7080),
      settleMs: 4000,
    });
    radio.press('seek');
    expect(radio.wait(8500)).toEqual(['Could not fine tune. It may be a little off']);
    expect(radio.state.wish).toEqual(radio.state.tuning);
  });

  it('says that a band is empty, that it takes long, and that there is no spectrum or no server', async () => {
    const radio = await benchRadio();
    expect([...radio.press('seek'), ...radio.wait(20_000)]).toEqual([
      'Searching',
      'Still listening to the band',
      'No signals here',
    ]);
    radio.server.hasSpectrum = false;
    radio.server.switchProfile('rtl|20m');
    radio.wait(1000);
    expect([...radio.press('seek'), ...radio.wait(20_000)].at(-1)).toBe('This server sends no spectrum to search');
    const offline = await benchRadio({ server: { downWith: 'refused' } });
    expect([offline.press('seek'), offline.hold('seek')].flat()).toEqual(['Not connected', 'Not connected']);
  });

  it('stays in the menu, so that one knob seeks again with one press', async () => {
    const radio = await airRadio(threeCarriers, { ...at(7125), settleMs: 1500 });
    expect(radio.choose('Find stations', 'Seek down')).toEqual(['7 point 1 2 megahertz, AM']);
    expect(radio.press('tune')).toEqual(['7 point 1 1 megahertz, AM']);
  });
});

describe('the tour', () => {
  it('stores all its stations with one choice, and none of them twice', async () => {
    const storage = new MemoryStorage();
    const radio = await airRadio(threeCarriers, { ...at(7090), storage, settleMs: 1500 });
    radio.hold('seek');
    expect([...radio.hold('memory'), ...(await radio.later(0))]).toEqual(['Memory stored: 1, 7 point 1 1 megahertz']);
    radio.hold('seek');
    expect([...radio.turn('tune', -1), ...radio.press('tune'), ...(await radio.later(0))]).toEqual([
      'Store them all',
      '2 stations stored, 1 already stored',
    ]);
    await radio.stop();
    const lines = storage.files['memories.jsonl'].trim().split('\n').slice(1).map(JSON.parse);
    expect(lines.map(({ number, frequencyHz, mode }) => [number, frequencyHz, mode])).toEqual([
      [1, 7_110_000, 'am'],
      [2, 7_120_000, 'am'],
      [3, 7_080_000, 'am'],
    ]);
  });

  it('is not misled by a backlog of rows from before a move', async () => {
    const radio = await benchRadio({ server: { carrierOffsetsHz: [-50_000] }, settleMs: 15_000 });
    radio.server.switchProfile('rtl|20m');
    // This server sends a row a second.
    radio.wait(12_000);
    radio.server.carrierOffsetsHz = [30_000];
    radio.wait(12_000);
    expect(radio.hold('seek')).toEqual([expect.stringMatching(/^One signal\. Strongest: 14 point 1 8 megahertz/)]);
  });

  it('knows only the new span once the receiver has been moved', async () => {
    const radio = await airRadio(threeCarriers, { via: 'OpenWebRX', settleMs: 2500 });
    const next = smallBand([[9585, 'am', -40]], { centreHz: 9_600_000 });
    await record(next);
    radio.server.device.select(next);
    radio.wait(700);
    expect([...radio.hold('seek'), ...radio.wait(2000)].at(-1)).toMatch(
      /^One signal\. Strongest: 9 point 5 8 5 megahertz, AM, S 9$/,
    );
  });
});

describe('the ear', () => {
  const pitchHzOf = (levelDb) => 880 * 2 ** ((levelDb + 40) / 27);
  const semitones = (aHz, bHz) => Math.abs(12 * Math.log2(aHz / bHz));

  it('hears the span as a sweep of two seconds, each signal in its place and at the pitch of its strength', async () => {
    const radio = await airRadio(threeCarriers, { ...at(7110), hasSound: true, settleMs: 2000 });
    expect(radio.choose('Find stations', 'Sweep')).toEqual(['Sweep']);
    while (radio.state.search.kind !== 'sweeping') radio.wait(5);
    const sound = radio.record(2000);
    expect(radio.wait(300)).toEqual(['Three signals, 7 point 0 6 8 megahertz to 7 point 1 3 2 megahertz']);

    const around = (kHz) => sound.subarray(1500 * (kHz - 7068) - 600).subarray(0, 1200);
    for (const { frequencyHz, levelDb } of threeCarriers.stations) {
      const note = around(frequencyHz / 1000);
      expect(semitones(strongestToneHz(note, 48_000), pitchHzOf(levelDb))).toBeLessThan(1.5);
      expect(rms(note)).toBeGreaterThan(3 * rms(around(7095)));
    }
    expect(strongestToneHz(around(7095), 48_000)).toBeCloseTo(220, -1);
    // It moves from left to right, and this is the left channel.
    expect(rms(around(7073))).toBeGreaterThan(3 * rms(around(7128)));
  });

  it('hears the meter as a tone that follows the signal, until it is switched off', async () => {
    const radio = await benchRadio({ hasSound: true, toml: '[bindings.seek]\npress = "audible_meter"' });
    radio.press('volume');
    expect(radio.press('seek')).toEqual(['Audible meter, on']);
    radio.wait(1000);
    for (const levelDb of [-94, -67, -40, -10]) {
      radio.server.levelDb = levelDb;
      radio.wait(600);
      expect(semitones(strongestToneHz(radio.record(100), 48_000), pitchHzOf(levelDb))).toBeLessThan(0.1);
    }
    radio.press('seek');
    radio.wait(2000);
    expect(rms(radio.record(100))).toBeLessThan(1e-5);
  });
});
