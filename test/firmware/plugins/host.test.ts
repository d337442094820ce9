import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { present } from '../../../firmware/screen/present.ts';
import { Skyline } from '../../../firmware/screen/skyline.ts';
import { benchRadio, MemoryStorage } from '../../support/bench-radio.ts';
import { amplitudeAt, rms } from '../../support/signals.ts';

let printed;
beforeEach(() => {
  printed = [];
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => printed.push(String(text).trim()) > 0);
});
afterEach(() => vi.restoreAllMocks());

/** A radio with one plugin, "Probe". `api` is what that was given. */
async function withProbe(features = () => ({}), { declared, ...options } = {}) {
  let api;
  const probe = {
    title: 'Probe',
    ...declared,
    start(given) {
      api = given;
      return features(given);
    },
  };
  const radio = await benchRadio({ plugins: { probe }, ...options });
  return Object.defineProperty(radio, 'api', { get: () => api });
}

const view = (radio) => present(radio.state, new Skyline());
const command = (run) => (api) => ({ menu: [{ label: 'Go', gesture: 'press seek', run: () => run(api) }] });

/** Presses as a finger does, with promises settling before the next millisecond. */
async function press(radio, control) {
  const from = radio.phrases.length;
  radio.send({ type: 'down', control });
  radio.send({ type: 'up', control });
  await radio.later(200);
  return radio.phrases.slice(from);
}

describe('the menu', () => {
  it('gains a last line, and confirms a command that says nothing', async () => {
    let count = 0;
    const line = { label: 'Count', value: () => String(count), run: () => count++ };
    const radio = await withProbe(() => ({ menu: [{ label: 'More', items: [line] }] }));
    radio.hold('tune');
    expect(radio.turn('tune', -1)).toEqual(['Probe']);
    expect(radio.press('tune')).toEqual(['Probe. More']);
    expect(radio.press('tune')).toEqual(['More. Count, 0']);
    expect(radio.press('tune')).toEqual(['Count, 1']);
    expect(view(radio).rows.at(0)).toMatchObject({ label: 'Count', value: '1' });
  });

  it('turns a dial within its scale, in a page and on a knob', async () => {
    let gain = 0.15;
    const dial = { label: 'Gain', least: 0, most: 0.3, step: 0.1, get: () => gain, set: (value) => (gain = value) };
    const radio = await withProbe(() => ({ menu: [{ ...dial, gesture: 'turn volume' }] }));
    expect(radio.turn('volume', 1)).toEqual(['Gain, 0.2']);
    expect(radio.state.settings.volume).toBe(50);
    expect(radio.choose('Probe', 'Gain')).toEqual(['Gain. 0.2']);
    expect(radio.turn('tune', 3)).toEqual(['0.3']);
    expect(radio.state.notice.tone).toBe('limit');
    expect(view(radio)).toEqual({ kind: 'value', title: 'Gain', value: '0.3', fraction: 1 });
  });
});

describe('bindings', () => {
  const menu = () => ({ menu: [{ label: 'Wave', name: 'wave', gesture: 'hold seek', run() {} }] });

  it("take a plugin's gesture, describe it, and respect the lock", async () => {
    const radio = await withProbe(menu);
    expect(radio.hold('seek')).toEqual(['Wave']);
    radio.choose('Describe');
    expect(radio.press('seek')).toEqual(['Seek button. Press: next signal. Hold: Wave']);
    radio.hold('tune');
    radio.hold('volume');
    expect(radio.hold('seek')).toEqual(['Locked. Hold either knob to unlock']);
  });

  it('give way to the configuration, which can name the line', async () => {
    const toml =
      '[plugins.probe]\n[bindings]\nseek.hold = "say_frequency"\nband = { press = "probe.wave", hold = "probe.gone" }';
    const radio = await withProbe(menu, { toml });
    expect(radio.hold('seek')).toEqual(['7 point 1 8 megahertz']);
    expect(radio.press('band')).toEqual(['Wave']);
    expect(radio.hold('band')).toEqual(['probe gone is not available']);
  });

  it('still open the sleep timer by its old name', async () => {
    const radio = await benchRadio({ toml: '[bindings.seek]\npress = "sleep_timer"' });
    expect(radio.press('seek')).toEqual(['Sleep timer. off']);
    expect(radio.turn('tune', 2)).toEqual(['30 minutes']);
    expect(radio.hold('say')[0]).toContain('Standby in 30 minutes');
  });
});

describe('the kit', () => {
  it('asks, offers a choice and takes a number, each drawn and spoken', async () => {
    const radio = await withProbe(
      command(async ({ ask, choose, number, notice }) => {
        const answers = [await ask('Ready?'), await choose('Colour', ['Red', 'Green'])];
        answers.push(await number('Count', { least: 0, most: 9, step: 1, say: (n) => `${n} apples` }, 3));
        notice(answers.join(' '));
      }),
    );
    expect(await press(radio, 'seek')).toEqual(['Ready? Press tune for yes']);
    expect(view(radio)).toMatchObject({ kind: 'message', text: 'Ready?' });
    expect(await press(radio, 'tune')).toEqual(['Colour. Red']);
    expect(radio.turn('tune', 1)).toEqual(['Green']);
    expect(view(radio)).toMatchObject({ kind: 'list', title: 'Colour', selectedIndex: 1 });
    expect(await press(radio, 'tune')).toEqual(['Count. 3 apples']);
    expect(radio.turn('tune', 2)).toEqual(['5 apples']);
    expect(view(radio)).toMatchObject({ kind: 'value', value: '5 apples' });
    expect(await press(radio, 'tune')).toEqual(['true 1 5']);
    expect(radio.state.pages).toEqual([]);
  });

  it.each([
    ['a hold', (radio) => radio.hold('tune')],
    ['the way home', (radio) => radio.press('volume')],
    ['another button', (radio) => radio.press('band')],
    ['the time-out', (radio) => radio.wait(31_000)],
  ])('gives no answer when the page is left by %s', async (_, leave) => {
    const scale = { least: 0, most: 9, step: 1 };
    const dialogs = [
      (api) => api.ask('Sure?'),
      (api) => api.choose('One', ['Of']),
      (api) => api.number('Many', scale, 1),
    ];
    const answers = [];
    const radio = await withProbe(command(async (api) => answers.push(await dialogs[answers.length](api))));
    for (const _dialog of dialogs) {
      await press(radio, 'seek');
      leave(radio);
      await radio.later(100);
    }
    expect(answers).toEqual([false, undefined, undefined]);
  });

  it('stays busy until the work is done, and says so meanwhile', async () => {
    const radio = await withProbe(
      command(({ busy, clock }) => busy('Thinking', new Promise((done) => clock.after(7000, done)))),
    );
    expect(await press(radio, 'seek')).toEqual(['Thinking']);
    expect(view(radio)).toEqual({ kind: 'message', text: 'Thinking' });
    expect(await radio.later(10_000)).toEqual(['Still working', 'Done']);
    expect(radio.state.pages).toEqual([]);
  });

  it('says all that a plugin answers, in order', async () => {
    const radio = await withProbe(
      command(({ notice, set, ask }) => [notice('One'), set({ mode: 'usb' }), ask('Three?')]),
    );
    expect(await press(radio, 'seek')).toEqual(['One', 'upper sideband', 'Three? Press tune for yes']);
  });

  it('keeps an unasked page until the knob is free, and it then costs no detent', async () => {
    const radio = await withProbe();
    radio.hold('tune');
    const answer = radio.api.ask('Tea?');
    expect(radio.wait(10_000)).toEqual([]);
    radio.press('volume');
    expect(radio.wait(3000)).toEqual(['Tea? Press tune for yes']);
    expect(radio.turn('tune', 1)).toEqual(['7 point 1 8 5 megahertz']);
    expect(await answer).toBe(false);
  });

  it('says only the latest of a flood, as one plain line', async () => {
    const radio = await withProbe(undefined, { hasSound: true });
    const from = radio.phrases.length;
    for (let n = 0; n < 100; n++) radio.api.notice(`Note\n${n}`);
    radio.wait(3000);
    expect(radio.phrases.slice(from)).toEqual(['Note 0', 'Note 97', 'Note 98', 'Note 99']);
  });
});

describe('changes from a plugin', () => {
  it('reach the server and the screen at once, and the voice as their sum', async () => {
    const radio = await withProbe();
    radio.wait(3000);
    const from = radio.phrases.length;
    for (let step = 1; step <= 20; step++) {
      expect(radio.api.set({ frequencyHz: 7_100_000 + step * 1000, mode: 'usb' })).toBe(true);
      expect(view(radio).frequencyHz).toBe(radio.api.state.frequencyHz);
      radio.wait(200);
    }
    radio.wait(2000);
    expect(radio.phrases.slice(from)).toEqual(['7 point 1 2 megahertz, upper sideband']);
    expect(radio.state.wish).toMatchObject({ frequencyHz: 7_120_000, mode: 'usb' });
  });

  it('are silent while they track within the filter, or undo each other', async () => {
    const radio = await withProbe();
    const step = (changes) => radio.api.set(changes) && radio.wait(3000);
    expect(step({ frequencyHz: 7_180_010 })).toHaveLength(1);
    for (let n = 2; n < 30; n++) expect(step({ frequencyHz: 7_180_000 + 10 * n })).toEqual([]);
    radio.api.set({ vfo: 'B', volume: 10 });
    expect(step({ vfo: 'A', volume: 50 })).toEqual([]);
    expect(step({ frequencyHz: 7_150_000 })).toEqual(['7 point 1 5 megahertz']);
  });

  it.each([
    { frequencyHz: 14_200_000 },
    { frequencyHz: Number.NaN },
    { mode: 'smoke' },
    { volume: 101 },
    { frequency: 7_100_000 },
  ])('are refused whole for %o', async (changes) => {
    const radio = await withProbe();
    const before = radio.state;
    expect(radio.api.set({ isMuted: true, ...changes })).toBe(false);
    expect(radio.state).toBe(before);
  });

  it('keep a station in each VFO', async () => {
    const { api } = await withProbe();
    api.set({ vfo: 'B', frequencyHz: 7_030_000, mode: 'cw', bandwidthHz: 300 });
    api.set({ vfo: 'A' });
    expect(api.state).toMatchObject({ frequencyHz: 7_180_000, mode: 'am', otherVfo: { frequencyHz: 7_030_000 } });
    api.set({ vfo: 'B' });
    expect(api.state).toMatchObject({ frequencyHz: 7_030_000, mode: 'cw', bandwidthHz: 300 });
  });
});

describe('settings', () => {
  const declared = {
    settings: {
      loud: { label: 'Loud', usual: false },
      count: { label: 'Count', usual: 2, least: 1, most: 5, step: 1 },
      side: { label: 'Side', usual: 'left', choices: { left: 'Port', right: 'Starboard' } },
      call: { label: 'Call', usual: '' },
    },
  };

  it('are offered in the menu, observed, and kept until the configuration changes its mind', async () => {
    const storage = new MemoryStorage();
    const seen = new Set();
    const radio = await withProbe((api) => ({ observe: () => seen.add(api.settings.count) }), { declared, storage });
    expect(radio.choose('Probe', 'Loud')).toEqual(['Loud, on']);
    radio.turn('tune', 1);
    radio.press('tune');
    expect(radio.turn('tune', 9)).toEqual(['5']);
    radio.press('volume');
    expect(radio.choose('Probe', 'Side', 'Starboard')).toEqual(['Probe. Side, Starboard']);
    expect(radio.turn('tune', 1)).toEqual(['Call, empty']);
    expect(seen).toEqual(new Set([2, 3, 4, 5]));
    await radio.stop();

    // A run without the plugin does not lose them.
    await (await benchRadio({ storage })).stop();
    const next = await withProbe(undefined, { declared, storage, toml: '[plugins.probe]\ncount = 3\ncall = "N0CALL"' });
    expect(next.api.settings).toEqual({ loud: true, count: 3, side: 'right', call: 'N0CALL' });
  });

  it('are checked in the configuration, where a mistake costs one key', async () => {
    const toml = '[plugins.probe]\ncount = 2.5\nside = "up"\nloud = true\ncolour = 1';
    const radio = await withProbe(undefined, { declared, toml });
    expect(radio.api.settings).toEqual({ loud: true, count: 2, side: 'left', call: '' });
    expect(radio.phrases.slice(1, 4)).toEqual([
      'In the configuration, plugins dot probe dot count must be a whole number from 1 to 5, so its default is in use',
      'In the configuration, plugins dot probe dot side must be one of left, right, so its default is in use',
      'The configuration has an unknown key, plugins dot probe dot colour',
    ]);
  });
});

describe('a plugin that fails', () => {
  const fail = () => {
    throw new Error('Oops');
  };
  const FAILED = 'Probe has failed, and is switched off';

  it.each([
    ['as it starts', fail],
    ['as it starts, later', async () => fail()],
    ['in a command', command(fail)],
    ['in a promise', command(async () => fail())],
    ['in a value', () => ({ menu: [{ label: 'Go', value: fail, run() {} }] })],
    ['in a timer', ({ clock }) => void clock.after(100, fail)],
    ['while observing', () => ({ observe: fail })],
    ['in a remark', () => ({ remark: fail })],
    ['by a text that could not be heard', command(({ notice }) => notice({ shown: 'Look', spoken: ' ' }))],
    ['by an empty choice', command(({ choose }) => choose('None', []))],
    ['by taking the menu', () => ({ menu: [{ label: 'Mine', gesture: 'hold tune', run() {} }] })],
    ['by never resting', (api) => ({ observe: ({ isMuted }) => api.set({ isMuted: !isMuted }) })],
    ['with a page open', command(({ ask, clock }) => [ask('Well?'), clock.after(50, fail)])],
  ])('%s is switched off, once, and the radio plays on', async (_, features) => {
    const radio = await withProbe(features);
    await press(radio, 'seek');
    radio.hold('say');
    radio.choose('Probe');
    radio.press('volume');
    expect(radio.phrases.filter((phrase) => phrase === FAILED)).toHaveLength(1);
    expect(printed).toEqual([expect.stringMatching(/^The plugin probe has failed, and is switched off: ./)]);
    expect(radio.hold('say')[0]).toContain('Probe is switched off');
    expect(radio.api.set({ volume: 5 })).toBe(false);
    expect(radio.state).toMatchObject({ link: { state: 'playing' }, pages: [] });
  });

  it('is stopped, gives back its control and its timers, and can be started again', async () => {
    const calls = [];
    const radio = await withProbe((api) => {
      api.clock.after(60_000, () => calls.push('timer'));
      return { menu: [{ label: 'Go', gesture: 'press mode', run: fail }], stop: () => calls.push('stop') };
    });
    expect(radio.press('mode')).toEqual([FAILED]);
    expect(radio.press('mode')).toEqual(['Mode, synchronous AM']);
    radio.wait(70_000);
    expect(radio.choose('Probe', 'Start Probe again')).toEqual(['Probe is on again']);
    radio.wait(70_000);
    await radio.stop();
    expect(calls).toEqual(['stop', 'timer', 'stop']);
  });

  it('in its audio stage does not reach the loudspeaker', async () => {
    let gain = 0;
    const audio = (...channels) => {
      for (const samples of channels) samples.set(samples.map((sample) => sample * gain));
    };
    const radio = await withProbe(() => ({ audio }), { hasSound: true });
    radio.type('7049 enter');
    radio.api.set({ mode: 'usb', frequencyHz: 7_050_000 });
    radio.wait(8000);
    expect(rms(radio.record(200))).toBe(0);
    gain = Number.NaN;
    expect(radio.record(5000).every(Number.isFinite)).toBe(true);
    expect(radio.phrases.at(-1)).toBe(FAILED);
    expect(rms(radio.record(200))).toBeGreaterThan(0.001);
  });

  it.each([
    [undefined, 'default: Invalid type'],
    [{ title: '' }, 'default.title'],
    [{ title: 'A', settings: { a: { label: 'A', usual: 1 } } }, 'default.settings.a.least'],
    [{ title: 'A', settings: { a: { label: 'A', usual: 'x', choices: { y: 'Y' } } } }, 'default.settings.a.usual'],
  ])('to declare itself is left out, with the place named: %j', async (probe, place) => {
    const radio = await benchRadio({ plugins: { probe } });
    expect(radio.phrases[1]).toBe('The plugin probe cannot be loaded');
    expect(printed).toEqual([expect.stringContaining(`Cannot load the plugin probe: ${place}`)]);
  });
});

describe('a kind of source', () => {
  const RATE_HZ = 48_000;
  const second = Float32Array.from(
    { length: 2 * RATE_HZ },
    (_, n) => 0.1 * Math.cos((2 * Math.PI * 5000 * (n >> 1)) / RATE_HZ - ((n & 1) * Math.PI) / 2),
  );

  async function withCarrier(options) {
    const control = { connections: 0, isBroken: false };
    const source = (address, feed) => {
      let cancel;
      const send = () => {
        cancel = control.clock.after(20, send);
        const bytes = new Uint8Array(second.buffer, 0, 8 * 960);
        feed.push({ format: 'cf32', rateHz: control.isBroken ? 0 : RATE_HZ, centreHz: Number(address.host), bytes });
      };
      cancel = control.clock.after(0, send);
      control.feed = feed;
      control.connections++;
      return () => [cancel(), control.connections--];
    };
    const keepClock = ({ clock }) => {
      control.clock = clock;
    };
    const radio = await withProbe(keepClock, {
      declared: { sources: { carrier: source } },
      address: 'carrier://7000000',
      wish: { frequencyHz: 7_004_000, mode: 'usb' },
      ...options,
    });
    return { radio, control };
  }

  it('is demodulated, and connected to again', async () => {
    const { radio, control } = await withCarrier({ hasSound: true });
    const sound = radio.record(500);
    expect(amplitudeAt(sound, 1000, 48_000)).toBeGreaterThan(100 * amplitudeAt(sound, 1500, 48_000));
    control.feed.lost();
    expect((await radio.later(8000)).map((phrase) => phrase.split('.')[0])).toEqual([
      'carrier 7000000: connection lost',
      'Back on carrier 7000000',
    ]);
    expect(control.connections).toBe(1);
    await radio.stop();
    expect(control.connections).toBe(0);
  });

  it('ends with its plugin', async () => {
    const { radio, control } = await withCarrier();
    control.isBroken = true;
    await radio.later(30_000);
    expect(radio.phrases).toContain('Probe has failed, and is switched off');
    expect(radio.state.link).toMatchObject({ state: 'lost', fault: 'noDevice' });
    expect(control.connections).toBe(0);
  });

  it('that was saved is a spoken fault once its plugin is gone', async () => {
    const storage = new MemoryStorage();
    await (await withCarrier({ storage })).radio.stop();
    const radio = await benchRadio({ storage, address: null });
    expect(radio.phrases.at(-1)).toMatch(/^carrier 7000000: that is not a receiver/);
  });
});
