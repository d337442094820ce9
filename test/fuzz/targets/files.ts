// Files that people and other programs write, and the radio's own.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Failure } from '../../../cli/failure.ts';
import { ConfigTxt } from '../../../cli/install/config-txt.ts';
import { Refusal } from '../../../cli/memories/readers/entry.ts';
import { readStations } from '../../../cli/memories/readers/read.ts';
import { WRITERS } from '../../../cli/memories/writers.ts';
import { configurationFrom } from '../../../cli/places.ts';
import { readPublicList } from '../../../cli/servers/public-lists.ts';
import { RecordingProblem } from '../../../client/recording/problem.ts';
import { recordingAt } from '../../../client/recording/recording.ts';
import { Section } from '../../../firmware/configuration-section.ts';
import { english } from '../../../firmware/language/english.ts';
import { readSettings } from '../../../firmware/plugins/settings.ts';
import { recordingsAmong } from '../../../firmware/tape/recording/names.ts';
import rigctl from '../../../plugins/hamlib/rigctl/plugin.ts';
import transceiver from '../../../plugins/hamlib/transceiver/plugin.ts';
import { parseScript, ScriptError } from '../../../sim/script/parse.ts';
import { auxi, chunk, fmt, riff, sdriq, sigmfMeta, u64 } from '../../client/recording/writers.ts';
import { benchRadio, MemoryStorage } from '../../support/bench-radio.ts';
import { sharedFolder } from '../../support/needs.ts';
import { cut } from '../../support/signals.ts';
import { spoilBytes, spoilJson, spoilLines, spoilText } from '../mutations.ts';
import { checkPlain, checkValues } from '../oracle.ts';
import { checkRadio, workPanel } from '../whole-radio.ts';

const inProject = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const filesIn = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);

const SAMPLES = Buffer.alloc(400, 'IQ samples');
const RECORDINGS = [
  riff(fmt(), auxi(7_100_000), chunk('data', SAMPLES), chunk('LIST', 'odd')),
  riff(
    chunk('ds64', Buffer.concat([u64(0), u64(400)])),
    fmt({ tag: 3, bits: 32 }),
    chunk('data', SAMPLES, 2 ** 32 - 1),
  ),
  riff(fmt({ bits: 8 }), chunk('auxi', '<?xml?><Definition RadioCenterFreq="7100000"/>'), chunk('data', SAMPLES)),
  sdriq(48_000, 7_100_000, 24, SAMPLES),
];
const SIGMF = sigmfMeta({ 'core:datatype': 'ci16_le', 'core:sample_rate': 48_000, 'core:dataset': 'band.iq' }, [
  { 'core:sample_start': 0, 'core:frequency': 7_100_000, 'core:header_bytes': 4 },
  { 'core:sample_start': 50, 'core:frequency': 7_200_000 },
]);

function factsIn(path, bytes, metadata) {
  const { dataPath, unpacker } = recordingAt(`/recordings/${path}`, {}, metadata);
  if (metadata) assert.match(dataPath, /^\/recordings\/[^/]+$/);
  const blocks = cut(bytes, [7, 5000]).flatMap((piece) => [...unpacker.push(piece)]);
  return [...blocks, ...unpacker.end()];
}

const PLACE = { location: 'Harz', latitude: 51, longitude: 10, minFrequency: 24e6, maxFrequency: 6e9 };
const SITE = {
  location: { coordinates: [151.2, -33.9] },
  receivers: [{ label: 'Coast', url: 'https://coast.test/sdr', type: 'OpenWebRX' }],
};
const PUBLIC_LISTS = [
  JSON.stringify([{ address: 'hill.test', port: 1234, protocol: 'SDRangel', stationName: 'Höhe', ...PLACE }]),
  JSON.stringify([SITE]),
  `<script>\nvar receivers = ${JSON.stringify([SITE])};\n</script>`,
];

export const FILE_TARGETS = [
  {
    name: 'memory importers and exporters',
    rounds: 15,
    seeds: () =>
      filesIn(join(sharedFolder, 'samples')).flatMap(([name, bytes]) =>
        name.endsWith('.md') ? [] : [name.endsWith('.csv') ? bytes.subarray(0, 2500) : bytes],
      ),
    spoil: (bytes, dice) =>
      dice.oneIn(4)
        ? spoilBytes(bytes, dice)
        : Buffer.from((/^\s*[[{]/.test(bytes) ? spoilJson : spoilText)(String(bytes), dice)),
    Refusal,
    run(bytes) {
      const memories = readStations(bytes).found.map(({ memory }) => memory);
      for (const write of [WRITERS.chirp, WRITERS.gqrx])
        assert.doesNotMatch(write(memories), /[,;]"?[=+@]|[^\P{Cc}\n]/u);
      return memories;
    },
  },
  {
    name: 'WAV and sdriq headers',
    rounds: 60,
    seeds: () => RECORDINGS,
    spoil: spoilBytes,
    Refusal: RecordingProblem,
    run: (bytes, dice) => factsIn(dice.pick(['band.wav', 'band.sdriq']), bytes),
  },
  {
    name: 'SigMF metadata',
    rounds: 40,
    seeds: () => [SIGMF],
    spoil: spoilJson,
    Refusal: RecordingProblem,
    run: (json) => factsIn('band.sigmf-meta', SAMPLES, Buffer.from(json)),
  },
  {
    name: 'names of recordings',
    rounds: 40,
    seeds: () => [
      'gqrx_20240101_120000_7100000_48000_fc.raw',
      'g001_433.92M_250k.cu8',
      'band_7,1MHz_48ksps.cs16',
      '2026-01-01_140500Z_7074000Hz_usb_2.wav',
    ],
    // As file systems limit it.
    spoil: (name, dice) => spoilText(name, dice).slice(0, 255),
    Refusal: RecordingProblem,
    run(name) {
      checkValues(recordingsAmong([{ name }]));
      return factsIn(name, SAMPLES);
    },
  },
  {
    name: 'public server lists',
    rounds: 15,
    seeds: () => PUBLIC_LISTS,
    spoil: spoilJson,
    run(text) {
      const reading = readPublicList(text);
      for (const { name, address } of reading?.servers ?? []) {
        checkPlain(name, 'name');
        assert.match(address, /^(https?|sdra|sdra\+wss):\/\/[!-~]+$/);
      }
      return reading;
    },
  },
  {
    name: 'configuration',
    rounds: 20,
    // The example has its settings as comments.
    seeds: () => [
      readFileSync(inProject('docs/config.toml'), 'utf8')
        .replace(/^# ?(?=\w+ = |\[)/gm, '')
        .replace(/^#.*\n/gm, ''),
    ],
    spoil: spoilText,
    run(toml) {
      // A plugin's table is checked only once the plugin is known.
      const { configuration, ...rest } = configurationFrom(toml);
      const plugins = Object.entries({ rigctl, transceiver }).map(([name, { settings }]) =>
        readSettings(new Section(configuration.plugins[name] ?? {}, '', english.configuration), settings, english),
      );
      return { ...rest, ...configuration, plugins };
    },
  },
  {
    name: 'config.txt',
    rounds: 20,
    seeds: () => [
      new ConfigTxt(Buffer.from('dtparam=audio=on\r\n[pi4]\r\narm_boost=1\r\n'), '').with(['dtparam=i2c_arm=on']),
    ],
    spoil: (bytes, dice) => (dice.oneIn(2) ? spoilBytes(bytes, dice) : Buffer.from(spoilText(String(bytes), dice))),
    Refusal: Failure,
    run(bytes) {
      const again = new ConfigTxt(new ConfigTxt(bytes, 'config.txt').with(['dtoverlay=max98357a']), 'config.txt');
      assert.deepEqual(again.ownLines, ['dtoverlay=max98357a']);
      return again.otherLines;
    },
  },
  {
    name: 'scripts',
    rounds: 40,
    seeds: () => [
      'wait connected\nwait 1500ms # a pause\nturn tune -40 in 0.3s\npress mode\nhold memory\ntype 7074 enter\nscreenshot oled.png',
    ],
    spoil: spoilText,
    Refusal: ScriptError,
    run: parseScript,
  },
  {
    name: 'stored files into the whole radio',
    rounds: 4,
    seeds: () => [filesIn(inProject('test/fixtures/version-1')).map(([name, bytes]) => [name, String(bytes)])],
    spoil: (files, dice) =>
      files.map(([name, text]) => [
        name,
        dice.oneIn(2) ? text : (name.endsWith('l') ? spoilLines(spoilJson) : spoilJson)(text, dice),
      ]),
    // The bench leads every web address to its own server, and opens no other kind.
    async run(files, dice) {
      const bench = await benchRadio({
        address: 'http://club.test/',
        storage: new MemoryStorage(Object.fromEntries(files)),
      });
      for (let gesture = 0; gesture < 12; gesture++) workPanel(bench, dice);
      await checkRadio(bench, files);
      return bench.state.tuning;
    },
  },
];
