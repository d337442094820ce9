import { expect, it } from 'vitest';
import { shown, spoken } from '../../firmware/language/text.ts';
import { benchRadio, settle } from '../support/bench-radio.ts';

async function radioAt(path) {
  const radio = await benchRadio();
  radio.server.broadcast({ type: 'bands', value: [{ name: '40m', low_bound: 7_000_000, high_bound: 7_200_000 }] });
  radio.wait(1000);
  radio.hold('tune');
  for (const index of path) {
    turnTo(radio, index);
    radio.press('tune');
  }
  return radio;
}

/** Comes round the list if need be, so that the item is always heard by turning to it. */
function turnTo(radio, index) {
  const { items, index: from } = radio.state.pages.at(-1);
  return radio.turn('tune', (index - from + items.length) % items.length || items.length).at(-1);
}

/** Visits every item under `path`, touching nothing but the tune knob. Gives the labels that it found. */
async function walk(path) {
  const { items } = (await radioAt(path)).state.pages.at(-1);
  const labels = [];
  for (let index = 0; index < items.length; index++) {
    const item = items.at(index);
    const radio = await radioAt(path);
    const label = spoken(item.label);
    const said = turnTo(radio, index);
    expect(said).toContain(label);
    expect(said).toContain(spoken(item.value?.(radio.state) ?? ''));
    expect(shown(item.label)).toMatch(/\w/);

    const saidCount = radio.phrases.length;
    // What is to be stored is answered once the disk has it.
    if (radio.press('tune').length === 0) await settle();
    expect(radio.phrases.slice(saidCount).join(), `choosing ${label}`).toMatch(/\w/);
    const page = radio.state.pages[path.length + 1];
    if (page?.kind === 'value') {
      const values = [...radio.turn('tune', 1), ...radio.turn('tune', -2)];
      expect(new Set(values).size, `turning ${label}`).toBe(2);
    }
    labels.push(label, ...(page?.kind === 'list' ? await walk([...path, index]) : []));

    for (let holds = 0; holds < 3 && radio.state.pages.length > 0; holds++) expect(radio.hold('tune')).toHaveLength(1);
    expect(radio.state.pages, `leaving ${label}`).toEqual([]);
  }
  return labels;
}

it('speaks every item of every menu, and each is reached, used and left with the tune knob alone', async () => {
  const labels = await walk([]);
  const ofTheButtons = [
    'Volume',
    'Mute',
    'Lock',
    'Say everything',
    'Mode',
    'Filter',
    'Profiles',
    'Servers',
    'Bookmarks',
  ];
  const deepest = ['narrow FM', '2, Test AM', '40 m', 'rtl 2m', 'Demo band', 'beeps only', 'Menu time-out'];
  expect(labels).toEqual(expect.arrayContaining([...ofTheButtons, ...deepest]));
});

it('has the same items in the same order with no server', async () => {
  const labelsOf = (radio) => radio.hold('tune') && radio.state.pages[0].items.map(({ label }) => label);
  const offline = await benchRadio({ server: { downWith: 'refused' } });
  expect(labelsOf(offline)).toEqual(labelsOf(await benchRadio()));
  offline.press('volume');
  expect(offline.choose('Bookmarks')).toEqual(['Not connected']);
});

it('announces each change of screen, and the volume knob leads straight home', async () => {
  const radio = await benchRadio();
  expect(radio.choose('Voice', 'Speed')).toEqual(['Speed. 200 words a minute']);
  expect(radio.hold('tune')).toEqual(['Voice. Speed, 200 words a minute']);
  expect(radio.press('say')).toEqual(['Voice. Speed, 200 words a minute']);
  expect(radio.press('volume')).toEqual(['Tuning, 7 point 1 8 megahertz']);
  expect(radio.state.isMuted).toBe(false);
});

it('times out, but never while it speaks, and not at all when that is off', async () => {
  const radio = await benchRadio({ hasSound: true });
  radio.choose('Settings', 'Menu time-out');
  radio.turn('tune', -2);
  radio.hold('say');
  const speechMs = radio.phrases.at(-1).length * 50;
  expect(speechMs).toBeGreaterThan(5000);
  expect(radio.wait(speechMs + 9000)).toEqual([]);
  expect(radio.wait(2000)).toEqual(['Tuning, 7 point 1 8 megahertz']);

  const patient = await benchRadio();
  patient.choose('Settings', 'Menu time-out');
  expect(patient.turn('tune', -3)).toEqual(['off']);
  expect(patient.wait(600_000)).toEqual([]);
});

it('describes each control as it is bound, without doing anything', async () => {
  const radio = await benchRadio({ toml: '[bindings.seek]\nhold = "say_signal"' });
  radio.choose('Describe');
  const { tuning, settings } = radio.state;
  expect([radio.turn('volume', 3), radio.press('seek'), radio.type('5'), radio.press('tune')].flat()).toEqual([
    'Volume knob. Turn: volume. Press: mute. Hold: lock or unlock',
    'Seek button. Press: next signal. Hold: say signal',
    'Keypad, 5. Type a frequency, then enter',
    'Tune knob. Turn: tune. Press: next step size. Hold: menu. Hold it now to finish',
  ]);
  expect(radio.hold('tune')).toEqual(['Tuning, 7 point 1 8 megahertz']);
  expect(radio.state).toMatchObject({ tuning, settings });
});

it('draws something different for each page, and for large print', async () => {
  const radio = await benchRadio();
  const frames = [
    () => radio.wait(100),
    () => radio.turn('volume', 1),
    () => radio.hold('mode'),
    () => radio.type('7'),
    () => radio.press('band'),
    () => radio.type('14200 enter'),
    () => radio.press('volume') && radio.choose('Settings'),
    () => radio.turn('tune', 2) && radio.press('tune') && radio.turn('tune', -2),
  ].map((step) => step() && radio.frame.join());
  expect(new Set(frames).size).toBe(frames.length);
});
