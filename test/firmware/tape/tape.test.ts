import fc from 'fast-check';
import { expect, it } from 'vitest';
import { WholeSamples } from '../../../client/iq/whole-samples.ts';
import { Deck } from '../../../firmware/tape/deck.ts';
import { IqWriter, MOST_WAITING_BYTES } from '../../../firmware/tape/recording/iq-writer.ts';
import { freeName, recordingsAmong } from '../../../firmware/tape/recording/names.ts';
import { SoundWriter } from '../../../firmware/tape/recording/sound-writer.ts';
import { Reel } from '../../../firmware/tape/reel.ts';
import { followDial } from '../../../firmware/tape/rewind.ts';
import { Tape } from '../../../firmware/tape/tape.ts';
import { MemoryShelf } from '../../support/memory-shelf.ts';
import { cut, decibels, joined, largestStep, rms, tone } from '../../support/signals.ts';

const RATE_HZ = 48_000;
const stereo = (length) => [new Float32Array(length), new Float32Array(length)];
const snrDb = (heard, sent) => decibels(rms(sent) / rms(heard.map((sample, n) => sample - sent[n])));

it('holds five minutes in stereo, the latest exactly, and gives up on a disk that falls further behind', async () => {
  const reel = new Reel();
  const sent = [tone(1000, RATE_HZ, RATE_HZ), tone(3000, RATE_HZ, RATE_HZ, 0.1)];
  const [silence] = stereo(RATE_HZ);
  const options = { shelf: new MemoryShelf(), reel, fromMs: 0, channelCount: 2, nameFor: async () => 'a.wav' };
  const writer = new SoundWriter(options);
  await writer.open();
  for (let second = 0; second < 330; second++)
    reel.write(...(second % 30 < 2 || second === 329 ? sent : [silence, silence]));
  const at = (second) => {
    const sound = stereo(RATE_HZ);
    reel.read(second * RATE_HZ, ...sound);
    return sound;
  };
  expect(snrDb(at(31)[0], sent[0])).toBeGreaterThan(38);
  expect(snrDb(at(31)[1], sent[1])).toBeGreaterThan(28);
  expect(rms(at(32)[0])).toBe(0);
  expect(snrDb(at(329)[1], sent[1])).toBe(Number.POSITIVE_INFINITY);
  await writer.write();
  expect(writer.fault).toBe('slow');
});

it('keeps both channels when they part in the middle of a frame', () => {
  const reel = new Reel();
  const left = tone(1000, RATE_HZ, 2880);
  const right = left.map((sample, n) => (n > 1400 && n < 1900 ? -sample : sample));
  for (let start = 0; start < 2880; start += 480)
    reel.write(left.subarray(start, start + 480), right.subarray(start, start + 480));
  const sound = stereo(2880);
  reel.read(0, ...sound);
  expect(sound).toEqual([left, right]);
});

it('pushes a long pause along at five minutes, and ends it for the alarm', () => {
  const tape = new Tape({});
  const sound = [tone(1000, RATE_HZ, RATE_HZ), tone(1000, RATE_HZ, RATE_HZ)];
  for (let second = 0; second < 320; second++) tape.process(...(second === 0 ? sound : stereo(RATE_HZ)));
  const paused = tape.read({ tuning: {}, tape: { cue: { fromMs: 500, isPaused: true } } });
  expect(paused.tape).toMatchObject({ liveMs: 320_000, placeMs: 20_000 });
  expect(followDial(paused, { ...paused, ringsUntilMs: 1 }).tape.cue).toBeUndefined();
});

it.each([
  [1, [0.375]],
  [2, [0.5, 0.25]],
])('records stereo into %i channels', async (channelCount, levels) => {
  const [shelf, reel] = [new MemoryShelf(), new Reel()];
  reel.write(new Float32Array(960).fill(0.5), new Float32Array(960).fill(0.25));
  const writer = new SoundWriter({ shelf, reel, fromMs: 0, channelCount, nameFor: async () => 'a.wav' });
  await writer.open();
  await writer.write();
  expect(shelf.sound()).toEqual(levels.map((level) => new Float32Array(960).fill(level)));
});

it('begins a new file after three hours, and loses nothing between the two', async () => {
  const seconds = [];
  const append = async ([samples]) => {
    seconds[seconds.length - 1] += samples.length / RATE_HZ;
  };
  const shelf = { createSound: async () => seconds.push(0) && { append, close: async () => {} } };
  const reel = { firstFrame: 0, endFrame: 50 * 10_810, frameAt: () => [] };
  const writer = new SoundWriter({ shelf, reel, fromMs: 0, channelCount: 1, nameFor() {}, skipsSilence: () => false });
  await writer.open();
  while (await writer.write());
  expect(seconds).toEqual([10_800, 10]);
});

it('never clicks, however it is cued and cut, nor when the track runs dry', () => {
  const moves = fc.array(
    fc.tuple(fc.oneof(fc.constantFrom('pause', 'goLive'), fc.nat(9600)), fc.integer({ min: 1, max: 1500 })),
  );
  const live = tone(200, RATE_HZ, 20_000);
  const reel = new Reel();
  reel.write(live.subarray(7, 9607), live.subarray(7, 9607));
  fc.assert(
    fc.property(moves, (steps) => {
      const deck = new Deck();
      let position = 0;
      const heard = steps.map(([move, length]) => {
        if (typeof move === 'number') deck.play(reel, move);
        else deck[move]();
        const left = live.slice(position, position + length);
        position += length;
        deck.render(left, left.slice());
        return left;
      });
      expect(largestStep(joined(heard))).toBeLessThan(1.25 * largestStep(live));
    }),
    { numRuns: 50 },
  );
});

it('passes IQ on in whole samples, however it was cut', () => {
  const bytes = Uint8Array.from({ length: 240 }, (_, n) => n);
  fc.assert(
    fc.property(
      fc.constantFrom(2, 6, 16),
      fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }),
      (size, lengths) => {
        const whole = new WholeSamples(size);
        const pieces = cut(bytes, lengths).flatMap((piece) => Array.from(whole.cut(piece, false), (each) => [...each]));
        expect(pieces.filter(({ length }) => length % size !== 0)).toEqual([]);
        expect(pieces.flat()).toEqual([...bytes]);
      },
    ),
  );
});

it('stores 24-bit IQ as floats, and holds only so much for a slow disk', async () => {
  const shelf = new MemoryShelf();
  const writer = new IqWriter({ shelf, nameFor: async () => 'a.sigmf-data', utcMs: () => undefined });
  const stream = { format: 'cs24', rateHz: 48_000, centreHz: 7e6, gapBefore: false };
  writer.add({ ...stream, bytes: Uint8Array.of(0, 0, 0x40, 0xff, 0xff, 0xff) });
  await writer.open();
  await writer.write();
  expect([0, 4].map((at) => shelf.bytes('a.sigmf-data').readFloatLE(at))).toEqual([0.5, -(2 ** -23)]);
  expect(JSON.parse(shelf.files.get('a.sigmf-meta').text).global['core:datatype']).toBe('cf32_le');

  const flooded = new IqWriter({ shelf, utcMs: () => undefined });
  const block = { ...stream, format: 'cu8', bytes: Buffer.alloc(1e6) };
  for (let bytes = 0; bytes < 2 * MOST_WAITING_BYTES; bytes += 1e6) flooded.add(block);
  expect(flooded.fault).toBe('slow');
});

it("keeps a server's words out of names, and never takes a name twice", () => {
  const name = (mode, files = []) =>
    freeName('sound', Date.UTC(2026, 2, 4, 5, 6, 7), { frequencyHz: 7_074_000, mode }, files);
  expect(name('../../settings')).toBe('2026-03-04_050607Z_7074000Hz.wav');
  const files = [{ name: name('usb') }, { name: name('usb', [{ name: name('usb') }]) }, { name: 'notes.wav' }];
  expect(recordingsAmong(files)).toMatchObject([
    { name: '2026-03-04_050607Z_7074000Hz_usb_2.wav', station: { frequencyHz: 7_074_000, mode: 'usb' } },
    { name: '2026-03-04_050607Z_7074000Hz_usb.wav', start: { month: 3, day: 4, minute: 306 } },
  ]);
});
