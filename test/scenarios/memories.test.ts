import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { benchRadio, MemoryStorage, settle } from '../support/bench-radio.ts';

const FILE = 'memories.jsonl';
const fileOf = (memories) => [{ version: 1 }, ...memories].map((line) => `${JSON.stringify(line)}\n`).join('');
const storedIn = ({ storage }) => storage.files[FILE].trim().split('\n').slice(1).map(JSON.parse);

async function radioWith(memories, options = {}) {
  const radio = await benchRadio({ storage: new MemoryStorage({ [FILE]: fileOf(memories) }), ...options });
  while (!radio.state.memories) await radio.later(5);
  return radio;
}

/** What is said once the disk has had its turn. Until then, nothing is. */
function onceSaved(radio, saidAtOnce) {
  expect(saidAtOnce).toEqual([]);
  return radio.later(0);
}

const net = { name: 'Club net', number: 1, frequencyHz: 7_090_000, mode: 'lsb', bandwidthHz: 1800 };
const beacon = { name: 'Beacon', number: 2, frequencyHz: 7_040_000, mode: 'cw' };

describe('a memory', () => {
  it('is stored with one hold, survives a restart, and comes back with its mode and filter', async () => {
    const before = await benchRadio();
    before.hold('mode');
    before.turn('tune', -2);
    expect(await onceSaved(before, before.hold('memory'))).toEqual([
      'Memory stored: 1, Test AM, 7 point 1 8 megahertz',
    ]);
    const { tuning } = before.state;
    before.type('7074 enter');
    before.press('mode');
    await before.stop();

    const after = await benchRadio({ storage: before.storage, settleMs: 3000 });
    expect(after.press('memory')).toEqual(['Memories. 1, Test AM, 7 point 1 8 megahertz']);
    expect(after.press('tune')).toEqual(['7 point 1 8 megahertz, AM, Test AM']);
    expect(after.state.tuning).toEqual(tuning);
  });

  it('is not stored twice', async () => {
    const radio = await benchRadio();
    radio.hold('memory');
    await radio.later();
    radio.press('mode');
    expect(await onceSaved(radio, radio.hold('memory'))).toEqual(['Already stored: 1, Test AM, 7 point 1 8 megahertz']);
    await radio.stop();
    expect(storedIn(radio)).toMatchObject([{ number: 1, mode: 'sam', server: 'http://radio.test/' }]);
  });

  it('goes back to the server on which it was stored', async () => {
    const radio = await radioWith([{ ...net, server: 'http://radio.test/' }]);
    radio.send({ type: 'address', text: 'http://radio.test/other' });
    await radio.later(20_000);
    radio.type('1 enter');
    await radio.later(20_000);
    expect(radio.state).toMatchObject({
      server: { address: 'http://radio.test/' },
      tuning: { frequencyHz: 7_090_000 },
    });
  });

  it('outside the span moves nobody without a yes', async () => {
    const radio = await radioWith([{ ...net, frequencyHz: 14_230_000 }]);
    expect(radio.type('1 enter').at(-1)).toBe('14 point 2 3 megahertz. Switch to rtl 20m? Press tune for yes');
    expect(radio.server.profileRequests).toEqual([]);
    radio.press('tune');
    radio.wait(2000);
    expect(radio.state.tuning).toMatchObject({ frequencyHz: 14_230_000, mode: 'lsb', bandwidthHz: 1800 });
  });

  it('is deleted only after a question, and comes back by undo, even if its number has gone', async () => {
    const radio = await radioWith([net, beacon]);
    const question = 'Delete 1, Club net, 7 point 0 9 megahertz? Press tune for yes';
    expect(radio.choose('Memories', 'Edit', '1, Club', 'Delete')).toEqual([question]);
    radio.turn('tune', 1);
    expect(radio.state.memories).toHaveLength(2);
    radio.choose('Memories', 'Edit', '1, Club', 'Delete');
    expect(await onceSaved(radio, radio.press('tune'))).toEqual(['Deleted. The memories menu can undo this']);
    await radio.later();
    expect(storedIn(radio)).toEqual([beacon]);
    radio.hold('memory');
    await radio.later();
    expect(await onceSaved(radio, radio.choose('Memories', 'Undo'))).toEqual([
      'Restored: 3, Club net, 7 point 0 9 megahertz',
    ]);
    await radio.stop();
    expect(storedIn(radio).at(-1)).toEqual({ ...net, number: 3 });
  });

  it('is picked from a list that does not sound like the one for recalling', async () => {
    const radio = await radioWith([net]);
    expect(radio.choose('Memories', 'Edit')).toEqual(['Edit which memory? 1, Club net, 7 point 0 9 megahertz']);
  });

  it('is renamed on the keypad as on a telephone, with call signs in capitals', async () => {
    const radio = await radioWith([{ ...net, name: '' }]);
    expect(radio.choose('Memories', 'Edit', '1', 'Rename')).toEqual([
      'Name, empty. Turn to a letter and press. Save the name',
    ]);
    expect(radio.type('66 33')).toEqual(['Mike', 'November', 'Delta', 'Echo']);
    radio.type('8 0 4 . 4444 2 . 22');
    expect(await onceSaved(radio, radio.type('enter'))).toEqual(['1, Net G4AB, 7 point 0 9 megahertz']);
    await radio.stop();
    expect(storedIn(radio)).toEqual([{ ...net, name: 'Net G4AB' }]);
  });

  it('is renamed and put in a new group with the knob alone', async () => {
    const radio = await radioWith([net]);
    radio.choose('Memories', 'Edit', '1', 'Rename');
    expect([radio.turn('tune', 1), radio.press('tune'), radio.turn('tune', 1), radio.press('tune')].flat()).toEqual([
      'delete',
      'Club ne',
      'clear',
      'empty',
    ]);
    expect([radio.turn('tune', 5).at(-1), radio.press('tune')].flat()).toEqual(['Delta', 'D']);
    radio.turn('tune', -7);
    radio.press('tune');
    await radio.later();
    radio.choose('Memories', 'Edit', '1', 'Group', 'New group');
    radio.turn('tune', 4);
    radio.press('tune');
    radio.turn('tune', -4);
    expect(await onceSaved(radio, radio.press('tune'))).toEqual(['1, D, 7 point 0 9 megahertz. In group A']);
  });

  it('is on a number key, and changes place with the memory whose number it takes', async () => {
    const radio = await radioWith([net, beacon]);
    expect(radio.type('2 enter').at(-1)).toBe('7 point 0 4 megahertz, CW, Beacon');
    radio.choose('Memories', 'Edit', '2', 'Preset', '1, Club');
    radio.choose('Memories', 'Number keys');
    radio.press('volume');
    expect(radio.type('2')).toEqual(['7 point 0 9 megahertz, lower sideband, Club net']);
    expect(radio.type('7')).toEqual(['No memory on key 7']);
    expect(radio.type('enter 7040 enter').at(-1)).toBe('7 point 0 4 megahertz, lower sideband, Beacon');
  });
});

describe('the file of memories', () => {
  it('loses nothing on either side when another program adds to it at any moment', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom('store', 'import', 'settle'), { maxLength: 12 }), async (steps) => {
        const radio = await radioWith([]);
        const expectedHz = [];
        for (const [index, step] of steps.entries()) {
          const frequencyHz = 7_001_000 + 1000 * index;
          if (step === 'settle') {
            await settle();
            continue;
          }
          expectedHz.push(frequencyHz);
          if (step === 'import') {
            radio.storage.update(
              FILE,
              (text) => `${text}${JSON.stringify({ name: 'New', frequencyHz, mode: 'am' })}\n`,
            );
          } else {
            radio.type(`${frequencyHz / 1000} enter`);
            radio.hold('memory');
          }
        }
        await radio.later();
        for (const memories of [radio.state.memories, storedIn(radio)]) {
          expect(memories.map(({ frequencyHz }) => frequencyHz).sort()).toEqual(expectedHz);
        }
      }),
      { numRuns: 30 },
    );
  });

  it('is announced when it grows', async () => {
    const radio = await radioWith([net]);
    await radio.storage.write(FILE, fileOf([net, beacon, { ...beacon, number: 3 }]));
    expect(await radio.later(5000)).toEqual(['2 memories added']);
  });

  it('keeps damaged lines and unknown keys, and says how many are damaged', async () => {
    const kept = [JSON.stringify({ ...net, colour: 'red' }), '{"name":"Cut of'];
    const radio = await benchRadio({ storage: new MemoryStorage({ [FILE]: fileOf([]) + kept.join('\n') }) });
    expect(radio.phrases).toContain('The file memories.jsonl has 1 damaged line');
    radio.hold('memory');
    await radio.stop();
    expect(radio.storage.files[FILE].split('\n')).toEqual(expect.arrayContaining(kept));
    expect(radio.state.memories).toHaveLength(2);
  });

  it('from a newer version is left alone, and nothing is called stored', async () => {
    const text = '{"version":2}\n';
    const radio = await benchRadio({ storage: new MemoryStorage({ [FILE]: text }) });
    expect(radio.phrases.join()).toContain('The file memories.jsonl');
    expect(radio.hold('memory')).toEqual(['The memories are not available']);
    await radio.stop();
    expect(radio.storage.files[FILE]).toBe(text);
  });

  it('says when it cannot be written, and catches up when it can', async () => {
    const radio = await radioWith([]);
    radio.storage.isFull = true;
    radio.hold('memory');
    expect(await radio.later()).toEqual(['Not saved yet', expect.stringMatching(/^The disk is full/)]);
    radio.storage.isFull = false;
    await radio.stop();
    expect(storedIn(radio)).toHaveLength(1);
  });
});

describe('20,000 memories', () => {
  const many = Array.from({ length: 20_000 }, (_, n) => ({
    name: `${['Radio ', 'Écho ', 'Voice ', '4'][n % 4]}${String.fromCharCode(65 + (n % 23), 97 + (n % 19))} ${n}`,
    frequencyHz: 7_000_000 + 10 * n,
    mode: 'am',
    group: n < 50 ? 'Marine' : 'Big list',
  }));

  it('are read in slices, between which the sound goes on, and any is a few short lists away', async () => {
    const radio = await benchRadio({ storage: new MemoryStorage({ [FILE]: fileOf([net, ...many]) }) });
    expect(radio.state).toMatchObject({ link: { state: 'playing' }, memories: undefined });
    while (!radio.state.memories) await radio.later(5);

    expect([radio.press('memory'), ...[1, 1, 1, 1].map(() => radio.turn('tune', 1))].flat()).toEqual([
      'Memories. 1, Club net, 7 point 0 9 megahertz',
      'Marine, 50 stations',
      'Big list, 19950 stations',
      'By letter, 20001 stations',
      'Bookmark, Test USB, 7 point 0 5 megahertz',
    ]);
    radio.press('volume');
    expect(radio.choose('Memories', 'Recall', 'By letter', 'E', 'echo C', 'echo C D')).toEqual([
      expect.stringMatching(/^echo C D\. Écho Cd \d+, 7 point/),
    ]);
    expect(radio.state.pages.every(({ items }) => items.length <= 26)).toBe(true);
    radio.press('tune');
    expect(many.find(({ frequencyHz }) => frequencyHz === radio.state.tuning.frequencyHz).name).toMatch(/^Écho Cd/);
  });
});

describe('a schedule', () => {
  // The bench's clock says Thursday 1 January, 14:05 UTC.
  const at = (name, frequencyHz, startMinute, endMinute, more) => ({
    name,
    frequencyHz,
    mode: 'am',
    schedule: { startMinute, endMinute, ...more },
  });
  const schedule = [
    at('Morning', 7_205_000, 360, 840),
    at('Fridays', 7_205_000, 840, 900, { weekdays: [5] }),
    at('Afternoon', 7_205_000, 840, 900, { weekdays: [4] }),
    at('Other profile', 14_100_000, 0, 1440),
    at('Too far', 9_500_000, 0, 1440),
  ];

  it('names a station by the time and day, and lists what is on within reach', async () => {
    const radio = await radioWith(schedule);
    expect(radio.turn('tune', 5)).toEqual(['7 point 2 0 5 megahertz, Afternoon']);
    expect([radio.choose('Memories', 'What is on now'), radio.turn('tune', 1), radio.turn('tune', 1)].flat()).toEqual([
      'What is on now. Afternoon, 7 point 2 0 5 megahertz, 14 hundred to 15 hundred UTC, current',
      'Other profile, 14 point 1 megahertz, 0 hundred to 0 hundred UTC',
      'Afternoon, 7 point 2 0 5 megahertz, 14 hundred to 15 hundred UTC, current',
    ]);
  });

  it('names nothing while the clock is not set, and says once that it is not', async () => {
    const radio = await radioWith(schedule, { calendar: { isSet: () => false, localOffsetMinutes: () => 0 } });
    expect(radio.turn('tune', 5)).toEqual(['7 point 2 0 5 megahertz']);
    expect(radio.wait(300_000)).toEqual(['The clock is not set']);
    expect(radio.choose('Memories', 'What is on now')).toEqual(['The clock is not set']);
  });
});
