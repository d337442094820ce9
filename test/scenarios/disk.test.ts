import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { memoriesFormat } from '../../firmware/storage/formats.ts';
import { NewerFileError, StoredFile } from '../../firmware/storage/stored-file.ts';
import { benchRadio, MemoryStorage, settle } from '../support/bench-radio.ts';
import { rms } from '../support/signals.ts';

const NAMES = ['radio.json', 'servers.json', 'memories.jsonl', 'public-sdrangel.jsonl', 'public-receiverbook.jsonl'];
const FILES = Object.fromEntries(
  NAMES.map((name) => [name, readFileSync(new URL(`../fixtures/version-1/${name}`, import.meta.url), 'utf8')]),
);
const COPIES = Object.fromEntries(NAMES.map((name) => [`${name}.backup`, FILES[name]]));
const keptOf = ({ state }) => [state.settings, state.savedServers, state.memories, state.directory.servers];
const aboutFiles = (phrases) => phrases.filter((phrase) => /^The (file|disk)/.test(phrase));
const never = () => new Promise(() => {});

async function live(radio, seconds) {
  const from = radio.phrases.length;
  for (let passed = 0; passed < seconds; passed += 5) await radio.later(5000);
  return radio.phrases.slice(from);
}

describe('a damaged file', () => {
  it.each([
    ['garbage', () => 'ÿØ\u0001rubbish'],
    ['empty', () => ''],
    ['zero-filled', (text) => '\0'.repeat(text.length)],
    ['zero at its end', (text) => text.slice(0, -20).padEnd(text.length, '\0')],
    ['cut off in a line', (text) => text.slice(0, -20)],
    ['cut off after a line', (text) => text.replace(/.*\n$/, '')],
  ])('that is %s gives way to its copy, and is set aside once the disk has room', async (_, damage) => {
    const damaged = Object.fromEntries(NAMES.map((name) => [name, damage(FILES[name])]));
    const storage = Object.assign(new MemoryStorage({ ...damaged, ...COPIES }), { isFull: true });
    const radio = await benchRadio({ address: null, storage });
    const whole = await benchRadio({ address: null, storage: new MemoryStorage({ ...FILES }) });
    expect(keptOf(radio)).toEqual(keptOf(whole));
    expect(aboutFiles(radio.phrases).sort()).toEqual([
      expect.stringMatching(/^The disk is full/),
      ...NAMES.toSorted().map((name) => `The file ${name} was damaged. Its last good copy is in use`),
    ]);
    expect(storage.files).toEqual({ ...damaged, ...COPIES });

    storage.isFull = false;
    expect(aboutFiles(await live(radio, 10))).toEqual(['The disk works again']);
    expect(NAMES.map((name) => storage.files[`${name}.damaged-1`])).toEqual(Object.values(damaged));
    const again = await benchRadio({ address: null, storage: new MemoryStorage({ ...storage.files }) });
    expect([keptOf(again), aboutFiles(again.phrases)]).toEqual([keptOf(whole), []]);
  });

  it('has a copy from the first start after an update', async () => {
    const radio = await benchRadio({ address: null, storage: new MemoryStorage({ ...FILES }), settleMs: 5000 });
    expect(NAMES.map((name) => radio.storage.files[`${name}.backup`])).toEqual(
      NAMES.map((name) => radio.storage.files[name]),
    );
  });

  it('with no copy keeps the memories that can be made out, and takes new ones', async () => {
    const text = FILES['memories.jsonl'].replace('version', '\0\0\0');
    const radio = await benchRadio({ storage: new MemoryStorage({ 'memories.jsonl': text }) });
    radio.hold('memory');
    expect(await radio.later()).toEqual([expect.stringMatching(/^Memory stored: 2/)]);
    expect([radio.state.memories.length, radio.storage.files['memories.jsonl.damaged-1']]).toEqual([3, text]);
  });

  it('is never a list that was changed on purpose, whichever write the power interrupts', async () => {
    const open = (files) => new StoredFile(new MemoryStorage(files), memoriesFormat());
    const lists = fc.array(fc.constantFrom(...[1, 2].map((frequencyHz) => ({ name: '', frequencyHz, mode: 'am' }))));
    await fc.assert(
      fc.asyncProperty(lists, lists, async (before, after) => {
        const files = {};
        await open(files).change(() => ({ rows: before, damagedLines: [] }));
        const { 'memories.jsonl.backup': oldCopy } = files;
        await open(files).change(() => ({ rows: after, damagedLines: [] }));
        const { content, problem } = await open({ ...files, 'memories.jsonl.backup': oldCopy }).read();
        expect([content.rows, problem]).toEqual([after, undefined]);
      }),
    );
  });
});

describe('a file from a newer version', () => {
  it('stays as it is, even when it comes while the radio plays', async () => {
    const radio = await benchRadio();
    const newer = Object.fromEntries(Object.keys({ ...FILES, ...COPIES }).map((name) => [name, '{"version":2}']));
    radio.storage.files = { ...newer };
    radio.turn('tune', 1);
    radio.hold('memory');
    expect(await live(radio, 5)).toEqual(['Not saved yet']);
    await radio.stop();
    expect(radio.storage.files).toEqual(newer);
  });

  it('stays as it is when only its copy is left to tell', async () => {
    const storage = new MemoryStorage({ 'memories.jsonl': '', 'memories.jsonl.backup': '{"version":2}\n' });
    await expect(new StoredFile(storage, memoriesFormat()).mend()).rejects.toThrow(NewerFileError);
    expect(storage.writes).toEqual([]);
  });
});

it('saves a knob that never rests, in at most four writes a minute', async () => {
  const radio = await benchRadio();
  const { writes, files } = radio.storage;
  const counts = [];
  for (let second = 0; second < 180; second++) {
    radio.turn('tune', second % 60 < 30 ? -1 : 1, 650);
    await settle();
    counts.push(writes.length);
  }
  const aMinute = counts.slice(60).map((count, second) => count - counts[second]);
  expect([Math.min(...aMinute) > 0, Math.max(...aMinute) <= 4]).toEqual([true, true]);
  await live(radio, 200);
  expect(files['radio.json.backup']).toBe(files['radio.json']);
});

it('saves an alarm while other changes are held back, and says so only then', async () => {
  const radio = await benchRadio();
  for (let turns = 0; turns < 4; turns++) await radio.later(radio.turn('volume', 1) && 2500);
  const saved = () => JSON.parse(radio.storage.files['radio.json']).settings;
  expect(saved().volume).toBeLessThan(radio.state.settings.volume);
  radio.choose('Clock', 'Alarm hour');
  radio.turn('tune', 1);
  expect(await radio.later(2000)).toEqual(['Alarm saved']);
  expect(saved()).toMatchObject({ isAlarmOn: true, alarmMinute: 480 });
  radio.storage.isFull = true;
  radio.turn('tune', 1);
  radio.press('tune');
  expect(await radio.later(0)).toEqual([expect.stringMatching(/^The disk is full/)]);
});

describe('a disk that hangs', () => {
  it('holds back the word "stored", but not the tone, and is announced once', async () => {
    const radio = await benchRadio({ hasSound: true, settleMs: 9000 });
    radio.press('volume');
    radio.wait(1000);
    const { write } = radio.storage;
    const resumptions = [];
    radio.storage.write = (...words) => new Promise((resume) => resumptions.push(resume)).then(() => write(...words));
    const from = radio.phrases.length;
    expect(rms(radio.record(() => radio.hold('memory')).subarray(-9600))).toBeGreaterThan(0.005);
    await live(radio, 10);
    expect(radio.phrases.slice(from)).toEqual(['Not saved yet', expect.stringMatching(/^The disk does not answer/)]);
    expect(radio.turn('tune', 1)).toEqual(['7 point 1 8 5 megahertz']);
    radio.storage.write = write;
    for (const resume of resumptions) resume();
    expect(await live(radio, 5)).toEqual(['The disk works again', expect.stringMatching(/^Memory stored/)]);
  });

  it('does not hold up the stop for a second, even in a recording', async () => {
    const radio = await benchRadio({ toml: '[bindings.memory]\npress = "record"' });
    radio.storage.write = radio.shelf.freeBytes = never;
    radio.press('memory');
    radio.hold('memory');
    let isStopped = false;
    radio.radio.stop().then(() => {
      isStopped = true;
    });
    for (let halves = 0; halves < 2; halves++) await radio.later(500);
    expect([isStopped, radio.clock.pendingTimers]).toEqual([true, 0]);
  });

  it('is announced when only a recording meets it', async () => {
    const radio = await benchRadio({ toml: '[bindings.memory]\npress = "record"' });
    radio.shelf.freeBytes = never;
    radio.press('memory');
    expect(await live(radio, 20)).toEqual([expect.stringMatching(/^The disk does not answer/)]);
  });
});

it('confirms a memory that reaches the disk as the radio stops', async () => {
  const radio = await benchRadio();
  radio.hold('memory');
  await radio.stop();
  expect(radio.phrases.at(-1)).toMatch(/^Memory stored/);
});

it('does not call a recording saved that could not be flushed', async () => {
  const radio = await benchRadio({ toml: '[bindings.memory]\npress = "record"', hasSound: true, settleMs: 1500 });
  radio.shelf.createSound = async () => ({ append: async () => {}, close: () => Promise.reject({ code: 'EIO' }) });
  radio.press('memory');
  await radio.later(1000);
  radio.press('memory');
  expect(await radio.later(2000)).toEqual(['Recording stopped. The disk cannot be written to. Its end may be lost']);
});
