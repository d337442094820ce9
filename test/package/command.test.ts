// The manners of the installed command.
import { writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { encodeSamples } from '../../dsp/samples/conversion.ts';
import { madeUpPi } from '../cli/install/pi.ts';
import { carrier } from '../dsp/measures.ts';
import { findProgram } from '../support/needs.ts';
import { machineWith } from './machine.ts';

const endings = [];
const later = (end) => endings.unshift(end);
const machine = machineWith('Node LTS', later);
const detent = (line) => machine.run(['detent', ...line.split(' ')]);

beforeAll(async () => {
  await machine.install(inject('origins').tarball);
  writeFileSync(machine.path('band.cu8'), encodeSamples(carrier(50_000, 240_000, 480_000), 'cu8'));
  writeFileSync(machine.path('long.txt'), 'wait 1000s');
  writeFileSync(machine.path('mine.csv'), 'name,frequency,mode\nNet,7160000,lsb\n');
  await detent('servers add club.test:8073');
  await detent('memories import mine.csv');
});
afterAll(() => {
  for (const end of endings) end();
});

test.concurrent.for([
  '--help',
  'servers list',
  'memories list',
  'memories export',
  'demod band.cu8 --rate 240k --signals',
  'demod band.cu8 --rate 240k --mode am --wav -',
  'listen demo --wav -',
  'listen demo --freq 7040k --decode cw --mode cw --wav out.wav',
  'sim --port 0',
  'sim --plain',
  'sim --script long.txt --events -',
  'sim --script long.txt --wav -',
  'demo-server --port 0',
  'install --dry-run --root PI',
  'doctor --voice off --server demo',
])('"%s" ends quietly when nobody reads its output', async (line, context) => {
  const running = detent(line.replace('PI', () => madeUpPi({}, later).root));
  running.child.stdout.destroy();
  context.expect((await running).stderr).not.toMatch(/EPIPE|pipe|fault|Error/);
});

test('the plot has colour on a terminal, and none under NO_COLOR', async () => {
  const plot = async (wish) => {
    const line = `stty rows 30 cols 80; ${wish} TERM=xterm-256color detent demod band.cu8 --rate 240k --plot`;
    return (await machine.run([findProgram('script'), '-qec', line.replace('stty', findProgram('stty')), '/dev/null']))
      .stdout;
  };
  const COLOUR = '\x1b[38;';
  expect(await plot('')).toContain(COLOUR);
  const plain = await plot('NO_COLOR=1');
  expect(plain).toContain('kHz');
  expect(plain).not.toContain(COLOUR);
});
