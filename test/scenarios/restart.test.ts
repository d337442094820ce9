import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { benchRadio, MemoryStorage } from '../support/bench-radio.ts';
import { jsonLines } from '../support/detent.ts';

const fixture = (name) => readFileSync(new URL(`../fixtures/version-1/${name}`, import.meta.url), 'utf8');

it('comes back on its server, station and settings, but neither muted nor locked', async () => {
  const toml = '[bindings.seek]\npress = "next_bookmark"';
  const before = await benchRadio({ address: 'http://radio.test/#key=sesame', toml });
  before.press('seek');
  before.press('tune');
  before.turn('volume', -2);
  before.choose('Squelch');
  before.turn('tune', 1);
  before.press('volume');
  before.press('volume');
  before.hold('volume');
  expect(before.state).toMatchObject({ isMuted: true, isLocked: true });
  await before.stop();

  const after = await benchRadio({ address: null, storage: before.storage, settleMs: 3000 });
  expect(after.phrases.at(-1)).toBe(
    'Connected to Test receiver. 7 point 0 5 megahertz, upper sideband, Test USB, squelch on',
  );
  const { settings, tuning, server } = before.state;
  expect(after.state).toMatchObject({ settings, tuning, server, isMuted: false, isLocked: false });
  expect(after.state.settings).toMatchObject({ volume: 40, stepsHz: { sideband: 1000 } });
});

it('opens the files of format version 1 whole', async () => {
  const names = ['radio.json', 'servers.json', 'memories.jsonl', 'public-sdrangel.jsonl', 'public-receiverbook.jsonl'];
  const files = Object.fromEntries(names.map((name) => [name, fixture(name)]));
  const radio = await benchRadio({ address: null, storage: new MemoryStorage({ ...files }), settleMs: 3000 });
  const stored = JSON.parse(files['radio.json']);
  expect(radio.state).toMatchObject({
    settings: stored.settings,
    lastStations: stored.lastStations,
    lastControls: stored.lastControls,
    bandStacks: stored.bandStacks,
    vfo: stored.vfo,
    memories: jsonLines(files['memories.jsonl']).slice(1),
    directory: { servers: names.slice(3).flatMap((name) => jsonLines(files[name]).slice(1)) },
    savedServers: JSON.parse(files['servers.json']).servers,
    server: { name: 'Club', key: 'sesame' },
    tuning: { frequencyHz: 7_074_000, mode: 'usb', bandwidthHz: 2100, squelchDb: -80, cwPitchHz: 600 },
  });
});

it('saves soon after the knob rests, and only a few times a minute', async () => {
  const radio = await benchRadio();
  radio.turn('tune', 1);
  await radio.later(2500);
  expect(radio.storage.files['radio.json']).toContain('7185000');
  const writes = radio.storage.writes.length;
  for (let turns = 0; turns < 40; turns++) {
    radio.turn('tune', -1);
    await radio.later(2550);
  }
  expect(radio.storage.writes.length - writes).toBeLessThanOrEqual(6);
  await radio.later(61_000);
  expect(radio.storage.files['radio.json']).toContain('6985000');
});

it.each(['{"version":1,"sett', '', '[]', '{"version":1}'])(
  'sets the damaged file %j aside and says so',
  async (text) => {
    const storage = new MemoryStorage({ 'radio.json': text, 'radio.json.damaged-1': 'an earlier one' });
    const radio = await benchRadio({ storage });
    await radio.stop();
    expect(radio.phrases).toContain('The file radio.json was damaged, and has no good copy. A new one is begun');
    expect(storage.files).toMatchObject({ 'radio.json.damaged-1': 'an earlier one', 'radio.json.damaged-2': text });
    expect(JSON.parse(storage.files['radio.json']).version).toBe(1);
  },
);

it('leaves files from a newer version untouched', async () => {
  const files = { 'radio.json': '{"version":2,"new":true}', 'servers.json': '{"version":2}' };
  const radio = await benchRadio({ storage: new MemoryStorage({ ...files }) });
  radio.turn('volume', 1);
  await radio.stop();
  expect(radio.phrases).toContain('The file radio.json is from a newer version, and is left alone');
  expect(radio.storage.files).toEqual(files);
});

it('loses only the setting that is wrong', async () => {
  const text = JSON.stringify({ version: 1, settings: { volume: 'loud', wordsPerMinute: 300 }, lastStations: {} });
  const radio = await benchRadio({ storage: new MemoryStorage({ 'radio.json': text }) });
  expect(radio.state.settings).toMatchObject({ volume: 50, wordsPerMinute: 300 });
});

it('says once that it cannot save, and plays on', async () => {
  const radio = await benchRadio();
  radio.storage.isFull = true;
  for (let turns = 0; turns < 3; turns++) {
    radio.turn('volume', 1);
    await radio.later(30_000);
  }
  expect(radio.phrases.filter((phrase) => phrase.startsWith('The disk is full'))).toHaveLength(1);
  expect(radio.state.link.state).toBe('playing');
});
