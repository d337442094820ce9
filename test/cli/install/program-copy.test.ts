import { chmodSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { copyProgram, isCopied, listProgram } from '../../../cli/install/program-copy.ts';
import { madeUpPi } from './pi.ts';

const CHECKOUT = {
  'package.json': JSON.stringify({
    dependencies: { '@a/b': '1' },
    optionalDependencies: { unbuilt: '1' },
    devDependencies: { tool: '1' },
  }),
  'dist/detent.js': 'first',
  'dist/detent.js.map': '',
  'docs/install.md': '',
  'cli/main.ts': '',
  'node_modules/@a/b/package.json': JSON.stringify({ dependencies: { nested: '1', hoisted: '1' } }),
  'node_modules/@a/b/node_modules/nested/package.json': '{}',
  'node_modules/hoisted/package.json': JSON.stringify({ dependencies: { '@a/b': '1' } }),
  'node_modules/nested/package.json': '{}',
  'node_modules/onoff/package.json': '{}',
  'node_modules/tool/package.json': '{}',
  '../.nvm/node': 'a Node',
};

function checkout() {
  const pi = madeUpPi(Object.fromEntries(Object.entries(CHECKOUT).map(([path, text]) => [`home/d/${path}`, text])));
  chmodSync(pi.at('home/.nvm/node'), 0o700);
  const list = (node = pi.at('home/.nvm/node')) => listProgram(pi.at('home/d'), node);
  return { pi, list, copy: pi.at('opt/detent') };
}

describe('the copy of the program', () => {
  it('has what runs, the drivers that were added, and a Node from a home folder', async () => {
    const { pi, list, copy } = checkout();
    await copyProgram(await list(), copy);
    const files = readdirSync(copy, { recursive: true }).filter((name) => lstatSync(`${copy}/${name}`).isFile());
    expect(files.sort()).toEqual([
      'dist/detent.js',
      'docs/install.md',
      'node',
      'node_modules/@a/b/node_modules/nested/package.json',
      'node_modules/@a/b/package.json',
      'node_modules/hoisted/package.json',
      'node_modules/onoff/package.json',
      'package.json',
    ]);
    expect(lstatSync(pi.at('opt/detent/node')).mode & 0o777).toBe(0o755 & ~process.umask());
  });

  it('takes in the packages that npm has put beside an installed Detent', async () => {
    const pi = madeUpPi({
      'app/node_modules/detent/package.json': JSON.stringify({ dependencies: { '@a/b': '1' } }),
      'app/node_modules/detent/dist/detent.js': '',
      'app/node_modules/detent/docs/install.md': '',
      'app/node_modules/@a/b/package.json': '{}',
      'app/node_modules/unrelated/package.json': '{}',
    });
    const { sources } = await listProgram(pi.at('app/node_modules/detent'), '/usr/bin/node');
    expect([...sources.keys()]).toEqual([
      'package.json',
      'dist/detent.js',
      'docs/install.md',
      'node_modules/@a/b/package.json',
    ]);
  });

  it('is made again for a new build, or another Node', async () => {
    const { pi, list, copy } = checkout();
    await copyProgram(await list(), copy);
    expect(await isCopied(await list(), copy)).toBe(true);
    expect(await isCopied(await list('/usr/bin/node'), copy)).toBe(false);
    pi.write('home/d/dist/detent.js', 'later');
    expect(await isCopied(await list(), copy)).toBe(false);
  });

  it('stays as it was when a new one cannot be finished', async () => {
    const { pi, list, copy } = checkout();
    await copyProgram(await list(), copy);
    pi.write('home/d/dist/detent.js', 'later');
    const program = await list();
    rmSync(pi.at('home/.nvm/node'));
    await expect(copyProgram(program, copy)).rejects.toThrow('ENOENT');
    expect(pi.read('opt/detent/dist/detent.js')).toBe('first');
    expect(readdirSync(pi.at('opt'))).toEqual(['detent']);
  });

  it('is refused when a package is missing', async () => {
    const { pi, list } = checkout();
    rmSync(pi.at('home/d/node_modules/hoisted'), { recursive: true });
    await expect(list()).rejects.toThrow('The npm package hoisted is missing');
  });
});
