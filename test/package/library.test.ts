import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, inject, it, vi } from 'vitest';
import { encodeSamples } from '../../dsp/samples/conversion.ts';
import { carrier, sum, TURN } from '../dsp/measures.ts';
import { rms, strongestToneHz } from '../support/signals.ts';
import { machineWith } from './machine.ts';

/** Each name is a promise. Add to these with care, and never take one away. */
const EXPORTS = {
  dsp: `Demodulator IqInput Mode Resampler SampleFormat SpectrumAnalyser SpectrumOptions Station
    createDemodulator createResampler createSpectrumAnalyser`,
  client: 'AudioBlock Fault Link OpenSource SampleHints SourceOptions Span Spectrum Tuning Wish openSource',
  hal: `AudioOutput Cancel ControlSettings Display DisplaySettings FRAME_HEIGHT FRAME_WIDTH Frame Hardware Input Inputs
    Key Knob KnobSettings OUTPUT_RATE_HZ Panel PanelOptions Phrase Render SoundSettings SpeechOptions Switch
    openPanel referenceHardware`,
  plugin: `Bindable Cancel Changes Clock Command Dial Features Feed IqSamples IqSource Kit MenuItem Plugin Radio
    SampleFormat Scale Setting Settings Span Status Submenu Switch Text Values definePlugin`,
};
const ENTRIES = Object.keys(EXPORTS);

const examplesIn = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(?:js|ts|javascript|typescript)\n(.*?)^```/gms)].map(([, code]) => code);
const [dspExample, clientExample, halExample, ...otherExamples] = examplesIn('docs/library.md');

function compile(files, options) {
  const program = ts.createProgram(files, { strict: true, target: ts.ScriptTarget.ES2022, noEmit: true, ...options });
  const problems = ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
  return { program, problems };
}

const endings = [];
const machines = Object.keys(inject('nodes')).map((node) => [node, machineWith(node, (end) => endings.unshift(end))]);
const [[, project]] = machines;

beforeAll(async () => {
  for (const [, machine] of machines) {
    await machine.install(inject('origins').tarball);
    for (const [name, code] of Object.entries({ dspExample, clientExample, halExample })) {
      writeFileSync(machine.path(`${name}.mjs`), code);
    }
  }
});
afterAll(() => {
  for (const end of endings) end();
});

describe('the declarations', () => {
  it.for([
    ['nodenext', ts.ModuleKind.NodeNext, ts.ModuleResolutionKind.NodeNext],
    ['bundler', ts.ModuleKind.ESNext, ts.ModuleResolutionKind.Bundler],
  ])('hold the promised names, and need no other package, under %s', ([, module, moduleResolution]) => {
    const path = project.path('consumer.ts');
    writeFileSync(path, ENTRIES.map((entry) => `export * as ${entry} from 'detent-radio/${entry}';\n`).join(''));
    const { program, problems } = compile([path], { module, moduleResolution, types: [], skipDefaultLibCheck: true });
    expect(problems).toEqual([]);

    const checker = program.getTypeChecker();
    for (const [index, { moduleSpecifier }] of program.getSourceFile(path).statements.entries()) {
      const names = checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier)).map(({ name }) => name);
      expect(names.sort()).toEqual(EXPORTS[ENTRIES[index]].split(/\s+/));
    }
  });

  it('agree with the examples', () => {
    const files = ['dsp', 'client', 'hal'].map((name) => project.path(`${name}Example.mjs`));
    const nodeTypes = { types: ['node'], typeRoots: [resolve('node_modules/@types')], skipLibCheck: true };
    expect(compile(files, { module: ts.ModuleKind.NodeNext, checkJs: true, ...nodeTypes }).problems).toEqual([]);
  });

  it('make a page of reference for each entry, with no warning', () => {
    execFileSync('npm', ['run', 'docs'], { cwd: inject('checkout') });
    for (const entry of ENTRIES) {
      const page = readFileSync(join(inject('checkout'), 'docs/reference', `${entry}.md`), 'utf8');
      for (const name of EXPORTS[entry].split(/\s+/)) expect(page.replaceAll('\\', '')).toContain(`### ${name}`);
    }
  });
});

it('no page has an example that goes untested', () => {
  const pages = readdirSync('docs').filter((name) => name.endsWith('.md'));
  const withCode = ['README.md', ...pages.map((name) => `docs/${name}`)].filter((page) => examplesIn(page).length > 0);
  // The tutorial's example is run with the plugins' tests. That of testing.md is a case for the kernel rig.
  expect(withCode.filter((page) => !/\/(plugins|testing)\.md$/.test(page))).toEqual(['docs/library.md']);
  expect(otherExamples).toEqual([]);
});

describe.for(machines)('on %s', ([, machine]) => {
  it('every entry loads, also by require, and the files of the package can still be reached', async () => {
    const names = [...ENTRIES, 'package.json'].map((name) => `require('detent-radio/${name}');`);
    const paths = ['dist/detent.js', 'docs/config.toml'].map((name) => `require.resolve('detent-radio/${name}');`);
    const code = [...names, ...paths, "console.log(Object.keys(require('detent-radio/plugin')).join());"].join('');
    expect((await machine.run(['node', '--input-type=commonjs', '-e', code])).stdout).toBe('definePlugin\n');
  });

  it('the dsp example finds the stronger station and demodulates it', async () => {
    const rateHz = 2_400_000;
    const station = (offsetHz, amplitude, toneHz) =>
      carrier(
        offsetHz,
        rateHz,
        rateHz / 2,
        () => amplitude,
        (seconds) => Math.sin(TURN * toneHz * seconds),
      );
    const running = machine.run(['node', 'dspExample.mjs'], { encoding: 'buffer' });
    running.child.stdin.end(encodeSamples(sum(station(300_000, 0.4, 1000), station(-500_000, 0.1, 600)), 'cu8'));
    const { stdout, stderr } = await running;
    const audio = new Float32Array(Uint8Array.from(stdout).buffer);
    expect(String(stderr)).toBe('Listening 300 kHz from the centre\n');
    expect(audio.length).toBeGreaterThan(0.45 * 48_000);
    expect(Math.abs(strongestToneHz(audio, 48_000) - 1000)).toBeLessThan(10);
  });

  it('the client example hears the demo band over both protocols, and ends by itself', async () => {
    const [web, sdra] = (await machine.start(['detent', 'demo-server', '--port', '0'])).split(' ');
    for (const address of [new URL(web).host, sdra]) {
      const { stdout } = await machine.run(['node', 'clientExample.mjs', address]);
      const [, signalDb, peak] = /^Playing 7210000 Hz am\nSignal (\S+) dB, audio peak (\S+)\n$/.exec(stdout) ?? [
        stdout,
      ];
      expect(Math.abs(signalDb - -20), stdout).toBeLessThan(7);
      expect(Number(peak)).toBeGreaterThan(0.05);
    }
  });

  it('the client names what is wrong with an address', async () => {
    await expect(machine.run(['node', 'clientExample.mjs', 'ftp://example.test'])).rejects.toThrow('not supported');
  });

  it('the hal example speaks through the sound card, and ends on Ctrl-C', async () => {
    const sound = machine.path('sound.raw');
    writeFileSync(sound, '');
    writeFileSync(machine.path('.asoundrc'), `pcm.!default { type file; file "${sound}"; slave.pcm null }`);
    const running = machine.run(['node', 'halExample.mjs']);
    const heard = () => {
      const bytes = readFileSync(sound);
      return Float32Array.from(new Int16Array(Uint8Array.from(bytes).buffer, 0, bytes.length >> 1), (n) => n / 32_768);
    };
    const spoken = () => heard().filter((sample) => sample !== 0);
    await vi.waitFor(() => expect(spoken().length).toBeGreaterThan(48_000), { timeout: 60_000, interval: 500 });
    running.child.kill('SIGINT');
    await running;
    expect(rms(spoken())).toBeGreaterThan(0.02);
  });
});
