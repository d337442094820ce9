import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { inject, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { madeUpPi } from '../cli/install/pi.ts';
import { readWav } from '../support/detent.ts';
import { rms, strongestToneHz } from '../support/signals.ts';
import { machineWith } from './machine.ts';

const GLOBAL = '--global --prefix global';
const BEACON_PITCH_HZ = 800;

/** The demo band's Morse beacon, which needs no speech. */
async function expectBeacon(machine, command, expect) {
  writeFileSync(machine.path('listen.txt'), 'wait connected\nwait 3s\n');
  await machine.run([
    ...command,
    ...'sim --script listen.txt --voice off --freq 7040k --mode cw --wav a.wav'.split(' '),
  ]);
  const { isWhole, rateHz, channels } = readWav(machine.path('a.wav'));
  const [sound] = channels;
  expect(isWhole).toBe(true);
  expect(rms(sound.subarray(-3 * rateHz))).toBeGreaterThan(0.005);
  expect(Math.abs(strongestToneHz(sound, rateHz) - BEACON_PITCH_HZ)).toBeLessThan(15);
}

test.concurrent.for([
  ['Node 20', 'git', GLOBAL],
  ['Node LTS', 'git', '--omit=optional'],
  ['Node 20', 'tarball', '--omit=optional'],
  ['Node 20', 'tarball', '--save'],
  ['Node LTS', 'tarball', GLOBAL],
])('on %s, from %s with %s, the radio plays and can be installed', async ([node, origin, flags], context) => {
  const { expect, onTestFinished } = context;
  const machine = machineWith(node, onTestFinished);
  await machine.install(...flags.split(' '), inject('origins')[origin]);
  expect(await machine.run(['detent', '--version'])).toEqual({ stdout: `${manifest.version}\n`, stderr: '' });
  expect(existsSync(machine.path('global/lib/node_modules/detent-radio/node_modules/typescript'))).toBe(false);
  await expectBeacon(machine, ['detent'], expect);

  const pi = madeUpPi({}, onTestFinished);
  await machine.run(['detent', 'install', '--root', pi.root]);
  expect(readdirSync(pi.at('opt/detent/node_modules'))).toContain('codec-parser');
  expect(existsSync(pi.at('opt/detent/node_modules/koffi'))).toBe(!flags.includes('omit'));
  await expectBeacon(machine, [pi.at('opt/detent/node'), pi.at('opt/detent/dist/detent.js')], expect);

  const page = await machine.start(['detent', 'sim', '--port', '0']);
  expect(await (await fetch(page)).text()).toContain('<title>Detent');
  expect((await fetch(new URL('main.js', page))).status).toBe(200);
});
