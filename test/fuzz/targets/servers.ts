// What servers send, seeded from the recordings of real ones.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { crc32, deflateSync } from 'node:zlib';
import { Reader } from '../../../client/openwebrx/reader.ts';
import { parseMessage, parseStatus } from '../../../client/openwebrx/wire/messages.ts';
import { CODES, encodeMessage } from '../../../client/sdra/wire/messages.ts';
import { ServerReader } from '../../../client/sdra/wire/reader.ts';
import { encodeSettings, ZERO_SETTINGS } from '../../../client/sdra/wire/settings.ts';
import { findSink } from '../../../client/udp/rest.ts';
import { sealed } from '../../client/sdra/flac-frames.ts';
import * as sdra from '../../client/sdra/recordings.ts';
import { unpack } from '../../client/sdra/unpacking.ts';
import * as udp from '../../client/udp/sender.ts';
import { reading } from '../../client/udp/wire/reading.ts';
import * as web from '../../support/openwebrx-recordings.ts';
import { cut } from '../../support/signals.ts';
import { HOSTILE_TEXTS, spoilBytes, spoilJson, spoilList } from '../mutations.ts';
import { checkPlain, checkValues } from '../oracle.ts';
import { playThrough } from '../whole-radio.ts';

/** A quick run unpacks only a few recordings. */
const among = (names, few) => (isLong) => names.filter((name) => isLong || few.test(name));
const webNames = among(web.recordingNames, /^plus-(chat|wfm|sdr-failover)|^upstream-0.20-am|1.2-server-full/);
const sdraNames = among(sdra.recordingNames, /^sdra-(flac-8|zlib-8|raw-8|rev0-8|messages)$|^rtl0$/);
const udpNames = among(udp.recordingNames, /fec8-8/);

const isText = (message) => typeof message === 'string';
const spoilMessage = (message, dice) => (isText(message) ? spoilJson(message, dice) : spoilBytes(message, dice));

/** Everything that the server said, but of each kind of message that keeps coming only the first few. */
function webSession(name) {
  const counts = new Map();
  const { lines, status } = web.readRecording(name);
  const messages = lines.flatMap(({ from, data }) => {
    if (from !== 'server' || data === undefined) return [];
    const kind = isText(data) ? data.slice(0, 18) : data[0];
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    return counts.get(kind) <= (kind === 1 ? 12 : kind === '{"type": "config",' ? 9 : 3) ? [data] : [];
  });
  return { messages, status };
}

/** The messages that shape all the others get a second chance of being spoilt. */
function spoilWebSession({ messages, status }, dice) {
  const shaping = (message) => isText(message) && /^.{10}(config|modes|bookmarks|profiles)/.test(message);
  const first = messages.map((message) => (shaping(message) && dice.oneIn(4) ? spoilJson(message, dice) : message));
  return { messages: spoilList(spoilMessage)(first, dice), status: dice.oneIn(4) ? spoilJson(status, dice) : status };
}

/** The header, the messages that are no samples, and the first few that are. Bare samples are cut into blocks. */
function sdraSession(name) {
  const { bytes } = sdra.readRecording(name);
  const [first] = new ServerReader(8).read(bytes.subarray(0, 128));
  if (!first?.header?.hasMessages) return cut(bytes.subarray(0, 60_000), [128, 2000, 2000, 4000]);
  const parts = [bytes.subarray(0, 128)];
  for (let at = 128, blocks = 0; at + 5 <= bytes.length; at += lengthAt(bytes, at)) {
    const isBlock = bytes[at] === CODES.flac || bytes[at] === CODES.zlib;
    if (!isBlock || blocks++ < 5) parts.push(bytes.subarray(at, at + lengthAt(bytes, at)));
  }
  return parts;
}

const lengthAt = (bytes, at) => 5 + (bytes[at] < CODES.text ? 0 : bytes.readUInt32BE(at + 1));

/** Mostly keeps lengths and checksums right, or nothing would get past them. */
function spoilSdraPart(part, dice) {
  const [code] = part;
  const payload = part.subarray(5);
  if (dice.oneIn(5)) {
    const value = dice.pick([0, 1, 31, 1000, -1, 2 ** 31 - 1, -(2 ** 31), 3e38]);
    const text = Buffer.from(`\0${dice.pick(HOSTILE_TEXTS)}\0${dice.pick(HOSTILE_TEXTS)}\0`);
    const setting = encodeSettings([{ name: dice.pick(Object.keys(ZERO_SETTINGS)), value }]);
    return Buffer.concat([part, dice.oneIn(3) ? encodeMessage(CODES.text, text) : setting]);
  }
  if (!Object.values(CODES).includes(code) || dice.oneIn(4)) return spoilBytes(part, dice);
  const spoilt = spoilBytes(payload, dice);
  const packed =
    code === CODES.flac ? sealed(spoilt) : code === CODES.zlib && dice.oneIn(2) ? deflateSync(spoilt) : spoilt;
  return Buffer.from(encodeMessage(code, packed));
}

const spoilSdraSession = (parts, dice) =>
  spoilList(spoilSdraPart)(dice.oneIn(3) ? parts.with(0, spoilBytes(parts[0], dice)) : parts, dice);

function spoilFrame(datagrams, dice) {
  if (dice.oneIn(2)) return spoilList(spoilBytes)(datagrams, dice);
  const head = Buffer.alloc(512);
  spoilBytes(datagrams[0]?.subarray(0, 34) ?? head, dice).copy(head);
  head.writeUInt32LE(crc32(head.subarray(8, 34)), 34);
  return [head, ...datagrams.slice(1)];
}

const udpSessions = (isLong) => udpNames(isLong).map((name) => udp.readRecording(name).frames.slice(0, 3));
const sdraSessions = (isLong) => sdraNames(isLong).map(sdraSession);
const webSessions = (isLong) => webNames(isLong).map(webSession);

const REST_ANSWERS = [
  { channels: [{ id: 'RemoteSink', index: 0 }] },
  { RemoteSinkSettings: { dataPort: 9090, log2Decim: 2, filterChainHash: 4 } },
].map((answer) => JSON.stringify(answer));

/** Any rejection means that there is no sink, but one of these kinds would show that an answer went unchecked. */
async function sinkAnswering([deviceSet, settings]) {
  const server = createServer(({ url }, response) => response.end(url.endsWith('settings') ? settings : deviceSet));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return findSink({ host: '127.0.0.1', port: server.address().port }, 9090, 0)
    .catch((error) => assert.ok(!(error instanceof TypeError || error instanceof RangeError), error))
    .finally(() => server.close());
}

function plainOnly(value) {
  checkValues(value, (text, name) => /^(name|text|value|reason|ps|radiotext)$/.test(name) && checkPlain(text, name));
}

export const SERVER_TARGETS = [
  {
    name: 'OpenWebRX messages',
    rounds: 80,
    seeds: (isLong) => [...new Set(webSessions(isLong).flatMap(({ messages }) => messages.filter(isText)))],
    spoil: spoilJson,
    run(json) {
      const message = parseMessage(json);
      if (message?.type !== 'features') plainOnly(message);
      return message?.type;
    },
  },
  {
    name: 'OpenWebRX status page',
    rounds: 20,
    seeds: () => ['plus-chat', 'upstream-1.2-server-full'].map((name) => web.readRecording(name).status),
    spoil: spoilJson,
    run: parseStatus,
  },
  {
    name: 'OpenWebRX audio and spectrum',
    rounds: 10,
    seeds: webSessions,
    spoil: spoilWebSession,
    run({ messages }) {
      const reader = new Reader();
      for (const message of messages) {
        for (const { samples, levelsDb } of reader.read(message)) checkValues({ samples, levelsDb });
      }
      return reader.config.fft_size;
    },
  },
  {
    name: 'OpenWebRX into the whole radio',
    rounds: 4,
    seeds: webSessions,
    spoil: spoilWebSession,
    run: ({ messages, status }, dice) => playThrough('http://radio.test/', messages, dice, { status }),
  },
  {
    name: 'SDRA and rtl_tcp headers, messages, FLAC and zlib',
    rounds: 8,
    seeds: sdraSessions,
    spoil: spoilSdraSession,
    async run(parts, dice) {
      const items = await unpack(cut(Buffer.concat(parts), [dice.size(9000), 100 + dice.size(9000)]));
      const blocks = items.filter(({ type }) => type === 'samples');
      for (const { format, bytes } of blocks) if (format === 'cf32') checkValues(new Float32Array(bytes.buffer));
      return blocks[0]?.format;
    },
  },
  {
    name: 'SDRA and rtl_tcp into the whole radio',
    rounds: 3,
    seeds: sdraSessions,
    spoil: spoilSdraSession,
    run: (parts, dice) => playThrough('sdra://radio.test:1234', parts, dice),
  },
  {
    name: 'UDP blocks and error correction',
    rounds: 8,
    seeds: udpSessions,
    spoil: spoilList(spoilFrame),
    run: (frames) => reading().play(...frames).blocks[0],
  },
  {
    name: "SDRangel's REST answers",
    rounds: 4,
    seeds: () => [REST_ANSWERS],
    spoil: (answers, dice) => answers.map((json) => (dice.oneIn(2) ? spoilJson(json, dice) : json)),
    run: sinkAnswering,
  },
  {
    name: 'UDP into the whole radio',
    rounds: 2,
    seeds: udpSessions,
    spoil: spoilList(spoilFrame),
    run: (frames, dice) => playThrough('sdrangel-udp://0.0.0.0:9090', frames, dice),
  },
];
