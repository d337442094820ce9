// Past each limit comes a spoken refusal, and up to it all works.
import { once } from 'node:events';
import { deflateSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { LARGEST_MESSAGE_BYTES } from '../../client/link/web-socket.ts';
import { LONGEST_LIST } from '../../client/openwebrx/wire/messages.ts';
import { MOST_BINS } from '../../client/openwebrx/wire/spectrum.ts';
import { createReceivers } from '../../client/receivers.ts';
import { Unpacker } from '../../client/sdra/unpacker.ts';
import { encodeHeader } from '../../client/sdra/wire/header.ts';
import { CODES, encodeMessage, LARGEST_PAYLOAD_BYTES } from '../../client/sdra/wire/messages.ts';
import { ServerReader } from '../../client/sdra/wire/reader.ts';
import { encodeSettings, ZERO_SETTINGS } from '../../client/sdra/wire/settings.ts';
import { systemClock } from '../../hal/system-clock.ts';
import { EventLog } from '../client/listening.ts';
import { constantFrame } from '../client/sdra/flac-frames.ts';
import { frameOf, SAMPLE_BYTES } from '../client/udp/sender.ts';
import { radioOn } from '../fuzz/whole-radio.ts';
import { benchRadio, settle } from '../support/bench-radio.ts';

const REFUSAL = /sends more than the radio can take/;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const bookmarks = (count) => times(count, (n) => ({ name: `B${n}`, frequency: 7e6 + n, modulation: 'am' }));
const binary = (kind, length) => Buffer.alloc(1 + length).fill(kind, 0, 1);
const config = (value) => ({ type: 'config', value });

describe('OpenWebRX', () => {
  it.for([
    ['rows of one bin', [config({ fft_size: 1, fft_compression: 'none' }), binary(1, 4e6)]],
    ['ten minutes of audio in one message', [binary(2, 4e6)]],
    ['changes without end', times(600, (n) => ({ type: 'clients', value: n }))],
    ['text without end', times(11, () => ({ type: 'padding', value: 'x'.repeat(1e6) }))],
    ['messages without end', Array(51_000).fill(binary(9, 0))],
  ])('refuses %s aloud, and stays away for a while', async ([, messages]) => {
    const bench = await radioOn('http://radio.test/');
    for (const message of [config({ center_freq: 7e6, samp_rate: 1e5 }), binary(2, 100), ...messages]) {
      bench.server.say(Buffer.isBuffer(message) ? message : JSON.stringify(message));
    }
    expect(bench.phrases.at(-1)).toMatch(REFUSAL);
    bench.wait(29_000);
    expect(bench.server.connectionCount).toBe(1);
    bench.wait(2000);
    expect(bench.server.connectionCount).toBe(2);
  });

  it('takes the longest list, and says once that a longer one is cut short', async () => {
    const bench = await benchRadio();
    const send = (count) => {
      bench.server.broadcast({ type: 'bookmarks', value: bookmarks(count) });
      return bench.wait(1000);
    };
    expect(send(LONGEST_LIST)).toEqual([]);
    expect(send(LONGEST_LIST + 1)).toEqual([expect.stringMatching(/too long, and its end is left out/)]);
    expect(send(LONGEST_LIST + 2)).toEqual([]);
    expect(bench.state.facts.bookmarks).toHaveLength(LONGEST_LIST);
  });

  it('takes the largest spectrum, and plays on without a larger one', async () => {
    const bench = await benchRadio({ server: { hasSpectrum: false } });
    const send = (bins) => {
      bench.server.broadcast(config({ fft_size: bins, fft_compression: 'none' }));
      bench.server.broadcast(binary(1, 4 * bins));
      return bench.wait(1000);
    };
    expect(send(MOST_BINS)).toEqual([]);
    expect(send(MOST_BINS + 1)).toEqual([expect.stringMatching(/spectrum is too large/)]);
    expect(bench.state.link.state).toBe('playing');
  });

  it('offers no compression, and leaves at a message that is too large', async ({ onTestFinished }) => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0, perMessageDeflate: true });
    await once(server, 'listening');
    const log = new EventLog();
    const address = `http://127.0.0.1:${server.address().port}/`;
    const receiver = createReceivers(systemClock).open({ address }, {}, log.listener);
    onTestFinished(() => receiver.close().then(() => server.close()));
    const [socket] = await once(server, 'connection');
    expect(socket.extensions).toBe('');
    socket.send(Buffer.alloc(LARGEST_MESSAGE_BYTES + 1));
    await vi.waitFor(() => expect(log.links).toEqual(['connecting', 'excessive']), 60_000);
  });
});

describe('sources of IQ', () => {
  const settings = { ...ZERO_SETTINGS, bits: 16, rateHz: 8000, deviceCentreHz: 7e6 };
  const header = encodeHeader({ device: 5, allowsControl: true, hasMessages: true, settings });
  const zeros = (length) => encodeMessage(CODES.zlib, deflateSync(Buffer.alloc(length)));
  const largest = zeros(LARGEST_PAYLOAD_BYTES);

  it.for([
    ['a zlib bomb', [zeros(LARGEST_PAYLOAD_BYTES + 1)]],
    ['zlib blocks that hold hours', Array(500).fill(largest)],
    ['FLAC frames that hold hours', Array(2000).fill(encodeMessage(CODES.flac, constantFrame()))],
    ['echoes without end', times(600, (value) => encodeSettings([{ name: 'gain0', value }]))],
  ])('refuses %s aloud', async ([, messages]) => {
    const bench = await radioOn('sdra://radio.test:1234');
    bench.server.say(Buffer.concat([header, ...messages]));
    await vi.waitFor(() => expect(bench.state.link.fault).toBe('excessive'), 60_000);
    expect(bench.phrases.at(-1)).toMatch(REFUSAL);
    expect(bench.server.events.filter((type) => type === 'iq').length).toBeLessThan(13);
  });

  it('refuses datagrams that hold more than ten times their rate', async () => {
    const bench = await radioOn('sdrangel-udp://0.0.0.0:9090');
    const samples = Buffer.alloc(SAMPLE_BYTES);
    for (let n = 0; n < 27; n++) bench.server.say(frameOf(n, { rateHz: 8000, bytes: 1, samples }));
    expect(bench.phrases.at(-1)).toMatch(REFUSAL);
  });

  it('unpacks a large amount in turns, and no further once it is not wanted', async () => {
    const types = [];
    const unpacker = new Unpacker(
      ({ type }) => types.push(type),
      () => types.length < 10,
    );
    unpacker.push(new ServerReader(8).read(Buffer.concat([header, ...Array(100).fill(largest)])));
    expect(types).toHaveLength(5);
    for (let turn = 0; turn < 5; turn++) await settle();
    expect(types).toHaveLength(10);
  });

  it('refuses a backlog that it cannot work off', () => {
    const types = [];
    const unpacker = new Unpacker(({ type }) => types.push(type));
    unpacker.push(Array(17).fill({ type: 'samples', packing: 'zlib', bytes: new Uint8Array(1 << 20) }));
    expect(types).toEqual(['excessive']);
  });
});
