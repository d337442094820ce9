// The tutorial, as it stands in the manual, and faults that only a real process can show.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { benchRadio } from '../support/bench-radio.ts';
import { jsonLines, readWav, userOf } from '../support/detent.ts';
import { strongestToneHz } from '../support/signals.ts';
import { temporaryFolder } from '../support/temporary.ts';

const tutorial = readFileSync(new URL('../../docs/plugins.md', import.meta.url), 'utf8');
const example = (language) => tutorial.split(`\`\`\`${language}\n`)[1].split('```')[0];

it("runs the tutorial's listening log", async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'listening-log.mjs'), example('js'));
  const places = { config: join(folder, 'config.toml'), stateDir: folder };
  const radio = await benchRadio({ toml: example('toml'), places });
  const log = () => readFileSync(join(folder, 'plugins/log/log.txt'), 'utf8');
  const heard = (phrase) => vi.waitFor(() => expect(radio.phrases.at(-1)).toBe(phrase), 20_000);
  const logged = (text) => vi.waitFor(() => expect(log()).toBe(text), 20_000);

  radio.choose('Listening log', 'Go back');
  await heard('The log is empty');
  expect(radio.hold('seek')).toEqual(['Note this station']);
  await logged('2026-01-01T14:05 7180000 am Test AM\n');
  radio.turn('tune', 1);
  radio.wait(121_000);
  await logged('2026-01-01T14:05 7180000 am Test AM\n2026-01-01T14:07 7185000 am \n');
  expect(radio.hold('band')).toEqual(['Note this station']);
  await vi.waitFor(() => expect(log().split('\n')).toHaveLength(4), 20_000);

  radio.choose('Listening log', 'Go back');
  await heard('Heard. 7185 kilohertz');
  radio.turn('tune', -1);
  radio.press('tune');
  await heard('7 point 1 8 megahertz');
  radio.press('volume');
  expect(radio.choose('Listening log', 'Clear')).toEqual(['Clear the log? Press tune for yes']);
  radio.press('tune');
  await logged('');
});

const CARRIER = `export default { title: 'Carrier', sources: { carrier(address, feed) {
  const samples = Float32Array.from({ length: 1920 }, (_, n) => 0.1 * Math.cos(Math.PI * ((n >> 1) / 12 - (n & 1) / 2)));
  const block = { format: 'cf32', rateHz: 48000, centreHz: 7e6, bytes: new Uint8Array(samples.buffer) };
  const timer = setInterval(() => feed.push(block), 20);
  return () => clearInterval(timer);
} } };`;

function install(user, modules) {
  for (const [name, code] of Object.entries(modules)) writeFileSync(user.path(`${name}.mjs`), code);
  const tables = Object.keys(modules).map((name) => `[plugins.${name}]\nmodule = "${name}.mjs"\n`);
  writeFileSync(user.path('config.toml'), tables.join(''));
}

describe.concurrent('the built program', () => {
  it('lays stray faults at the door of the plugin that made them, and plays on', async (context) => {
    const user = userOf(context);
    const starting = (title, code) =>
      `import net from 'node:net';\nexport default { title: '${title}', start() {\n${code} } };`;
    install(user, {
      carrier: CARRIER,
      timer: starting('Timer', "setTimeout(() => { throw new Error('Late'); }, 50);"),
      promise: starting('Promise', "setTimeout(() => Promise.reject(new Error('Broken')), 50);"),
      socket: starting('Socket', "net.connect('./no-such-socket');"),
      syntax: 'export default {',
    });
    writeFileSync(user.path('script'), 'wait connected\nwait 500ms\npress mode\n');
    const { code, stdout, stderr } = await user.detent(
      'sim --config config.toml --server carrier://here --script script --events - --voice off',
    );
    const said = jsonLines(stdout).flatMap(({ type, text }) => (type === 'say' ? text : []));
    expect(code).toBe(0);
    expect(said.filter((text) => /failed|loaded/.test(text)).sort()).toEqual([
      'Promise has failed, and is switched off',
      'Socket has failed, and is switched off',
      'The plugin syntax cannot be loaded',
      'Timer has failed, and is switched off',
    ]);
    expect(said.filter((text) => text.startsWith('Connected'))).toHaveLength(1);
    expect(said.at(-1)).toMatch(/^Mode/);
    expect(stderr).toContain('The plugin timer has failed, and is switched off: Late, at line 3 of timer.mjs.');
  });

  it("saves and plays a plugin's kind of source", async (context) => {
    const user = userOf(context);
    install(user, { carrier: CARRIER });
    expect((await user.detent('servers add carrier://here Shack --config config.toml')).stderr).toBe('Added Shack.\n');
    const { code } = await user.detent(
      'listen Shack --config config.toml --freq 7001k --mode usb --seconds 0.5 --wav out.wav',
    );
    expect(code).toBe(0);
    expect(strongestToneHz(readWav(user.path('out.wav')).channels[0], 48_000)).toBeCloseTo(1000, -1);
  });
});
