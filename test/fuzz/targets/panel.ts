// What comes from hands, devices, the air, and the clients of the simulator's own servers.
import assert from 'node:assert/strict';
import { devNull } from 'node:os';
import { PassThrough } from 'node:stream';
import { crc32 } from 'node:zlib';
import { parseFrequency, parseSeconds } from '../../../cli/arguments.ts';
import { UsageFailure } from '../../../cli/failure.ts';
import { configurationFrom } from '../../../cli/places.ts';
import { plainText } from '../../../client/plain-text.ts';
import { RdsNews } from '../../../client/rds-news.ts';
import { createReceivers } from '../../../client/receivers.ts';
import { encodeText } from '../../../client/sdra/wire/messages.ts';
import { MessageReader } from '../../../client/sdra/wire/reader.ts';
import { encodeSettings, listOf } from '../../../client/sdra/wire/settings.ts';
import { RdsDecoder } from '../../../dsp/decoders/rds/decoder.ts';
import { bitsOf, groupsFor, RdsEncoder } from '../../../dsp/decoders/rds/encoder.ts';
import { bytesOf } from '../../../dsp/samples/formats.ts';
import { BUTTONS, KEYS, KNOBS } from '../../../hal/board.ts';
import { PanelControls } from '../../../hal/front-panel/controls.ts';
import { PanelLink } from '../../../hal/front-panel/link.ts';
import { FROM_PANEL, frame } from '../../../hal/front-panel/wire.ts';
import { LONG_BYTES } from '../../../hal/inputs/evdev/devices.ts';
import { openEvents } from '../../../hal/inputs/evdev/events.ts';
import { UsbKeys } from '../../../hal/inputs/evdev/usb-keys.ts';
import { parsePageMessage } from '../../../sim/browser/messages.ts';
import { Studio } from '../../../sim/demo/band/studio.ts';
import { Device } from '../../../sim/demo/device.ts';
import { Session } from '../../../sim/demo/openwebrx/session.ts';
import { Sink } from '../../../sim/demo/sdra/sink.ts';
import { TerminalBoard } from '../../../sim/terminal/board.ts';
import { readRecording } from '../../support/openwebrx-recordings.ts';
import { cut, tone } from '../../support/signals.ts';
import { VirtualClock } from '../../support/virtual-clock.ts';
import { HOSTILE_TEXTS, spoilBytes, spoilJson, spoilList, spoilText } from '../mutations.ts';
import { checkEvent, checkPlain } from '../oracle.ts';

function checkInput(input) {
  if (input.type === 'key') assert.ok(KEYS.includes(input.key));
  else if (input.type === 'detent') assert.ok(KNOBS.includes(input.control) && Math.abs(input.direction) === 1);
  else if (input.type === 'down' || input.type === 'up') assert.ok([...KNOBS, ...BUTTONS].includes(input.control));
  else assert.ok(input.type === 'tick' || typeof input.text === 'string');
  return input;
}

/** Gives the last input that `drive` caused. */
function inputFrom(drive) {
  const clock = new VirtualClock();
  const inputs = [];
  drive(clock, (input) => inputs.push(checkInput(input)));
  clock.advance(1000);
  return inputs.at(-1);
}

const EVENT_BYTES = 2 * LONG_BYTES + 8;
const evdevEvent = ([type, code, value]) =>
  Buffer.concat([Buffer.alloc(2 * LONG_BYTES), Buffer.from(Int32Array.of(type | (code << 16), value).buffer)]);

const RDS_RATE_HZ = 125_000;
const demoDevice = (clock) => new Device(clock, new Studio(async () => new Float32Array(0)));

export const PANEL_TARGETS = [
  {
    // They are parsed, and never opened.
    name: 'source addresses',
    rounds: 100,
    seeds: () => [
      'https://ann:pass@sdr.test:8073/sub/index.html#freq=7074000,mod=usb,sql=-80,key=sesame',
      'sdr.test:8073',
      'sdra+wss://[2001:db8::1]:1234/path?rate=96000&centre=145500000&format=cs16',
      'rtltcp://sdr.test:1234',
      'sdrangel-udp://0.0.0.0:9090?rest=sdr.test:8091',
      'file:///missing/band.cu8?rate=2400000',
    ],
    spoil: spoilText,
    run(text) {
      const receivers = createReceivers(new VirtualClock());
      const { source, problem } = receivers.parse(text);
      if (!source) return assert.match(problem, /; /);
      assert.doesNotMatch(source.label, /\p{C}/u);
      assert.equal(receivers.parse(source.address).source?.address, source.address);
      return source;
    },
  },
  {
    name: 'frequencies and times',
    rounds: 80,
    seeds: () => ['7074k', '7,074 MHz', '1,234,567.5Hz', '2.5'],
    spoil: spoilText,
    Refusal: UsageFailure,
    run: (text, dice) => dice.pick([parseFrequency, parseFrequency, parseSeconds])(text),
  },
  {
    name: 'text from servers',
    rounds: 60,
    seeds: () => HOSTILE_TEXTS,
    spoil: spoilText,
    run(text) {
      const plain = plainText(text, 300);
      checkPlain(plain, 'text');
      assert.doesNotMatch(plain, /<[a-z/!?]/i);
      return plain;
    },
  },
  {
    name: 'RDS groups',
    rounds: 2,
    seeds: () => [Buffer.from(Uint16Array.from(groupsFor(1, '<b>Radio', 'Hello').flat()).buffer)],
    spoil: (bytes, dice) => Buffer.concat([spoilBytes(bytes, dice), bytes], bytes.length),
    run(bytes) {
      const bits = bitsOf(cut(new Uint16Array(Uint8Array.from(bytes).buffer), [4]).map((group) => [...group]));
      const decoder = new RdsDecoder(RDS_RATE_HZ);
      decoder.process(new RdsEncoder(RDS_RATE_HZ, bits).process(new Float32Array(3 * 106 * bits.length)));
      const events = [...new RdsNews().eventsFor(decoder.rds)];
      events.forEach(checkEvent);
      return events[0];
    },
  },
  {
    name: 'front panel',
    rounds: 20,
    seeds: () => [['0 0 0 DBACD', '1 0 5 bafe', '2 1 9 HFEGHnm'].map((words) => `${FROM_PANEL} s ${words}`)],
    spoil: spoilList(spoilText),
    run: (lines, dice) =>
      inputFrom((clock, send) => {
        const controls = new PanelControls(configurationFrom('').hardware.controls, clock, send);
        const link = new PanelLink('s', clock, () => {}, {
          answered() {},
          silent() {},
          event: (letter) => controls.take(letter),
        });
        void link.transfer(0x3c, Uint8Array.of(0));
        for (const line of lines) link.receive(dice.oneIn(8) ? line : frame([line], crc32));
      }),
  },
  {
    name: 'evdev events',
    rounds: 20,
    seeds: () => [
      Buffer.concat(
        [
          [1, 115, 1],
          [1, 115, 2],
          [1, 96, 1],
          [1, 79, 1],
          [2, 7, -3],
          [0, 3, 0],
        ].map(evdevEvent),
      ),
    ],
    spoil: spoilBytes,
    run: (bytes) =>
      inputFrom((clock, send) => {
        // The kernel gives only whole events.
        const read = (_descriptor, _size, { data }) => {
          data(bytes.subarray(0, bytes.length - (bytes.length % EVENT_BYTES)));
          return () => {};
        };
        openEvents(devNull, read, new UsbKeys(clock, send), assert.fail).close();
      }),
  },
  {
    name: 'terminal keys',
    rounds: 10,
    seeds: () => ['\x1b[C\x1b[1;2DtTv7074\r?\x1b[200~http://sdr.test/\x1b[201~\x7f\ra\x15sdr.test\r'],
    spoil: (text, dice) => spoilText(text, dice).slice(0, 5000),
    run: (text) =>
      inputFrom((clock, send) => {
        const keyboard = new PassThrough();
        const showAddress = (address = '') => assert.doesNotMatch(address, /\p{Cc}/u);
        const board = new TerminalBoard(
          keyboard,
          { showAddress, showHelp() {}, hideHelp() {}, close() {} },
          clock,
          600,
        );
        board.inputs.listen(send);
        void board.run();
        keyboard.emit('data', Buffer.from(text));
      }),
  },
  {
    name: "the browser page's messages",
    rounds: 40,
    seeds: () =>
      [
        { type: 'detent', control: 'tune', direction: 1 },
        { type: 'down', control: 'say' },
        { type: 'key', key: '7' },
        { type: 'address', text: 'sdr.test' },
      ].map((message) => JSON.stringify(message)),
    spoil: spoilJson,
    run(json) {
      const message = parsePageMessage(json);
      return message && checkInput(message);
    },
  },
  {
    name: "requests to the demo's OpenWebRX",
    rounds: 6,
    seeds: () => [
      readRecording('plus-chat').lines.flatMap(({ from, data }) => (from === 'client' && data ? [data] : [])),
    ],
    spoil: spoilList(spoilJson),
    run(requests) {
      const session = new Session(demoDevice(new VirtualClock()), () => {});
      for (const request of requests) {
        session.receive(request);
        session.channel.process(bytesOf(tone(1000, 48_000, 4096)));
      }
      return session.channel.takeAudioMessage();
    },
  },
  {
    name: "requests to the demo's SDRA",
    rounds: 3,
    seeds: () => [
      Buffer.concat([
        encodeSettings(
          listOf({ deviceCentreHz: 7_100_000, offsetHz: 100, channelGainDb: 3, squelch: 1, squelchDb: -90 }),
        ),
        encodeText({ isBroadcast: true, callsign: 'N0CALL', text: 'Hello' }),
      ]),
    ],
    spoil: spoilBytes,
    run(bytes) {
      const clock = new VirtualClock();
      const sink = new Sink(demoDevice(clock));
      const sent = [];
      const client = { send: (message) => sent.push(message), close() {} };
      sink.admit(client);
      for (const item of new MessageReader().read(bytes)) sink.receive(client, item);
      sink.admit({ ...client });
      clock.advance(40);
      return sent.at(-1);
    },
  },
];
