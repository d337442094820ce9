// The whole firmware on a virtual board, playing a socket-free server through the real client.

import { importPlugin, loadPlugins, sleepTimerPlugin } from '../../cli/plugins/load.ts';
import { withPluginSources } from '../../cli/plugins/sources.ts';
import { parseConfiguration, readConfiguration } from '../../firmware/configuration.ts';
import { english } from '../../firmware/language/english.ts';
import { Radio } from '../../firmware/radio.ts';
import { pacedOutput } from '../../hal/audio/paced-output.ts';
import { SPEECH_RATE_HZ } from '../../hal/board.ts';
import { FakeOpenWebRx } from './fake-openwebrx.ts';
import { MemoryShelf } from './memory-shelf.ts';
import { joined, tone } from './signals.ts';
import { VirtualClock } from './virtual-clock.ts';

/** The stand-in for speech is this tone, so that it can be told from the station's. */
export const VOICE_HZ = 300;
export const MS_PER_CHARACTER = 50;

export class MemoryStorage {
  writes = [];
  isFull = false;
  #watchers = new Map();
  #lastUpdate = Promise.resolve();

  constructor(files = {}) {
    this.files = files;
  }

  read = async (name) => this.files[name];
  write = async (name, text) => {
    if (this.isFull) throw Object.assign(new Error('The disk is full.'), { code: 'ENOSPC' });
    this.writes.push(name);
    this.files[name] = text;
    this.#watchers.get(name)?.();
  };
  update = (name, change) => {
    const update = this.#lastUpdate.then(async () => {
      const text = await change(this.files[name]);
      if (text !== undefined) await this.write(name, text);
    });
    this.#lastUpdate = update.catch(() => {});
    return update;
  };
  setAside = async (name) => {
    let number = 1;
    while (![undefined, this.files[name]].includes(this.files[`${name}.damaged-${number}`])) number++;
    if (name in this.files) await this.write(`${name}.damaged-${number}`, this.files[name]);
  };
  watch = (name, listener) => {
    this.#watchers.set(name, listener);
    return () => this.#watchers.delete(name);
  };
}

/** Lets promises settle, which the virtual clock cannot do. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/**
 * With `hasSound` the audio is rendered and phrases take time; without, phrases are instant and tests are quick.
 * `address: null` starts on whatever is stored. `plugins` are default exports by name, beside those that `toml` names. `alter` has the last word on the radio's options.
 */
export async function benchRadio({
  Server = FakeOpenWebRx,
  server: serverOptions,
  address = 'http://radio.test/',
  wish,
  toml = '',
  storage = new MemoryStorage(),
  shelf = new MemoryShelf(),
  hasSound = false,
  canSpeak = true,
  isStandalone = false,
  network = { address: () => undefined },
  calendar = { isSet: () => true, localOffsetMinutes: () => 0 },
  parts,
  plugins = {},
  places = { config: 'config.toml' },
  alter = (options) => options,
  settleMs = hasSound ? 10_000 : 1500,
} = {}) {
  const clock = new VirtualClock();
  const server = new Server(clock, { isSparse: !hasSound, ...serverOptions });
  const { configuration, mistakes } = readConfiguration(parseConfiguration(toml, english), english);
  const loaded = await loadPlugins(
    { ...Object.fromEntries(Object.keys(plugins).map((name) => [name, {}])), ...configuration.plugins },
    places,
    async (name, ...rest) => (name in plugins ? { default: plugins[name] } : importPlugin(name, ...rest)),
  );
  const receivers = withPluginSources(server.receivers(), loaded.plugins, clock);
  let send;
  let recorded;
  const bench = { clock, server, storage, shelf, phrases: [], utterances: [], frame: undefined };
  const speech = {
    synthesise(utterance, listener) {
      bench.utterances.push(utterance);
      const length = (utterance.text.length * MS_PER_CHARACTER * SPEECH_RATE_HZ) / 1000;
      return clock.after(4, () => {
        if (canSpeak) listener.samples(tone(VOICE_HZ, SPEECH_RATE_HZ, Math.round(length)));
        listener.end(canSpeak);
      });
    },
  };
  const options = {
    configuration,
    mistakes: [...mistakes, ...loaded.mistakes],
    plugins: [sleepTimerPlugin(places), ...loaded.plugins],
    words: english,
    source: address === null ? undefined : receivers.parse(address).source,
    wish,
    receivers,
    isStandalone,
    isVoiceAudible: hasSound,
    observer: { phrase: (text) => bench.phrases.push(text) },
    board: {
      clock,
      storage,
      shelf,
      speech,
      network,
      calendar,
      parts,
      inputs: {
        listen(listener) {
          send = listener;
          return () => {};
        },
      },
      display: {
        show(frame) {
          bench.frame = frame;
        },
      },
      audio: hasSound ? pacedOutput(clock, (left) => recorded?.push(left.slice())) : { play: () => () => {} },
    },
  };
  const radio = await Radio.start(alter(options));

  /** Makes a step give the phrases that began during it, and in `afterMs` more. */
  const heard =
    (step, afterMs = 0) =>
    (...values) => {
      const from = bench.phrases.length;
      step(...values);
      clock.advance(afterMs);
      return bench.phrases.slice(from);
    };
  const push = (control, durationMs) => {
    send({ type: 'down', control });
    clock.advance(durationMs);
    send({ type: 'up', control });
  };
  Object.assign(bench, {
    radio,
    send: (input) => send(input),
    wait: heard((durationMs) => clock.advance(durationMs)),
    press: heard((control) => push(control, 50), 100),
    hold: heard((control, durationMs = 700) => push(control, durationMs), 100),
    turn: heard((control, detents, intervalMs = 100) => {
      for (let n = 0; n < Math.abs(detents); n++) {
        send({ type: 'detent', control, direction: Math.sign(detents) });
        clock.advance(intervalMs);
      }
    }, 350),
    type: heard((text) => {
      for (const key of text.match(/enter|delete|[\d.]/g)) send({ type: 'key', key });
    }, 100),
    /** The left channel during `during`, which is a function or a time to wait. */
    record(during) {
      recorded = [];
      if (typeof during === 'number') clock.advance(during);
      else during();
      const samples = joined(recorded);
      recorded = undefined;
      return samples;
    },
    /** Works the menu as a listener would: turns until each label is heard, and presses. */
    choose(...labels) {
      let phrases = bench.hold('tune');
      for (const label of labels) {
        let said = phrases.at(-1).replace(/^.*?\. /, '');
        for (let turns = 0; !said.startsWith(label); turns++) {
          if (turns > 40) throw new Error(`Never heard "${label}".`);
          said = bench.turn('tune', 1).at(-1);
        }
        phrases = bench.press('tune');
      }
      return phrases;
    },
    /** Waits in steps, for what needs promises: opening a server, and the disk. */
    async later(durationMs = 1500) {
      const from = bench.phrases.length;
      for (let step = 0; step < 5; step++) {
        await settle();
        clock.advance(durationMs / 5);
      }
      await settle();
      return bench.phrases.slice(from);
    },
    async stop() {
      const stopping = radio.stop();
      clock.advance(2000);
      // Work that is done in turns, such as reading a long list, needs the clock again after each promise.
      for (let waitedMs = 0; await Promise.race([stopping, settle().then(() => true)]); waitedMs += 50) {
        if (waitedMs > 1000) throw new Error('The radio does not stop.');
        clock.advance(50);
      }
    },
  });
  Object.defineProperty(bench, 'state', { get: () => radio.state });
  await bench.later(settleMs);
  return bench;
}
