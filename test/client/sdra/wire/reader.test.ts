import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encodeHeader } from '../../../../client/sdra/wire/header.ts';
import { ServerReader } from '../../../../client/sdra/wire/reader.ts';
import { ZERO_SETTINGS } from '../../../../client/sdra/wire/settings.ts';
import { message, textMessage } from '../../../support/fake-sdra.ts';
import { cut } from '../../../support/signals.ts';
import { listening } from '../listening.ts';
import { unpack } from '../unpacking.ts';

const header = (bits, hasMessages) =>
  encodeHeader({ device: 5, allowsControl: true, hasMessages, settings: { ...ZERO_SETTINGS, rateHz: 48_000, bits } });
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const POSITION = message(0xf3, hex('424e0000 be000000 00000000'));
const DIRECTION = message(0xf4, hex('00000001 7fc00000 7fc00000'));
const cuts = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1 });

function read(parts, lengths = [1e9]) {
  const reader = new ServerReader(8);
  const items = cut(Buffer.concat(parts), lengths).flatMap((chunk) => reader.read(chunk));
  const samples = Buffer.concat(items.filter(({ type }) => type === 'samples').map(({ bytes }) => bytes));
  return { samples, types: items.map(({ type }) => type).filter((type) => type !== 'samples') };
}

it('lifts strays from between any samples, however the bytes are cut', () => {
  const strays = { position: POSITION, direction: DIRECTION, text: textMessage('Grüße, 73') };
  const runs = fc.array(
    fc.tuple(fc.constantFrom(...Object.keys(strays)), fc.uint8Array({ minLength: 24, maxLength: 24 })),
  );
  fc.assert(
    fc.property(fc.constantFrom(8, 16, 24, 32), runs, cuts, (bits, pairs, lengths) => {
      const parts = pairs.flatMap(([type, samples]) => [samples, strays[type]]);
      expect(read([header(bits, false), ...parts], lengths)).toEqual({
        samples: Buffer.concat(pairs.map(([, samples]) => samples)),
        types: ['header', ...pairs.map(([type]) => type)],
      });
    }),
  );
});

it.each([16, 24, 32])('does not take %d-bit noise that begins like a stray for one', (bits) => {
  const noise = fc.array(fc.integer({ min: -3000, max: 3000 }), { minLength: 200, maxLength: 200 });
  const starts = fc.constantFrom('f30000000c', 'f40000000c', 'd000000009', 'd0000000f0', 'd100000000');
  fc.assert(
    fc.property(noise, starts, cuts, (values, start, lengths) => {
      const samples = Buffer.alloc((values.length * bits) / 8);
      for (const [n, value] of values.entries()) samples.writeIntLE(value, (n * bits) / 8, bits / 8);
      samples.set(hex(start), bits / 4);
      expect(read([header(bits, false), samples], lengths)).toEqual({ samples, types: ['header'] });
    }),
  );
});

it('skips unknown codes by their length, and malformed messages', () => {
  const odd = [
    hex('7e 00000001'),
    message(0xe0, POSITION),
    message(0xf3, hex('00')),
    message(0xd0, hex('')),
    hex('c8 7fc00000'),
  ];
  expect(read([header(16, true), ...odd, DIRECTION]).types).toEqual(['header', 'direction']);
});

it('refuses an absurd length as soon as it is read, and reads no further', () => {
  expect(read([header(16, true), hex('f1 00100001')]).types).toEqual(['header', 'broken']);
  expect(read([header(16, true), hex('f2 ffffffff'), POSITION], [133, 17]).types).toEqual(['header', 'broken']);
  const { clock, server, log } = listening({ forMs: 400 });
  server.sendToAll(hex('f2 ffffffff'));
  clock.advance(1000);
  expect(log.links).toEqual(['connecting', 'playing', 'dropped', 'playing']);
});

it('refuses a block that would inflate beyond reason', async () => {
  const blocks = [1e7, 8].map((length) => message(0xf2, deflateSync(Buffer.alloc(length))));
  expect((await unpack([header(16, true), ...blocks])).map(({ type }) => type)).toEqual([
    'header',
    'excessive',
    'samples',
  ]);
});

it('refuses what is no header, or has no known depth or playable rate', () => {
  expect(read([Buffer.from('SSH-2.0')]).types).toEqual(['broken']);
  expect(read([header(12, true)]).types).toEqual(['broken']);
  expect(listening({ settings: { rateHz: 0 }, forMs: 300 }).log.links).toEqual(['connecting', 'notAReceiver']);
});

it('survives any message', () => {
  const codes = fc.constantFrom(0x01, 0x02, 0x04, 0x06, 0xc2, 0xc3, 0xc4, 0xc6, 0xc8, 0xd0, 0xf2, 0xf3, 0xf4);
  const messages = fc.array(fc.tuple(codes, fc.uint8Array({ minLength: 4, maxLength: 16 })), { minLength: 10 });
  fc.assert(
    fc.property(messages, (all) => {
      const { clock, server, log } = listening({ stations: [], settings: { rateHz: 8000 }, forMs: 350 });
      for (const [code, bytes] of all) {
        server.sendToAll(code < 0xd0 ? Buffer.of(code, ...bytes.subarray(0, 4)) : message(code, bytes));
      }
      clock.advance(150);
      expect(log.last('audio').t).toBeGreaterThan(450);
      expect(log.last('audio').block.channels[0].every(Number.isFinite)).toBe(true);
    }),
    { numRuns: 20 },
  );
});
