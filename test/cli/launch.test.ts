import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { userOf } from '../support/detent.ts';
import { temporaryFolder } from '../support/temporary.ts';

test('the first run keeps a cache, and neither a spoilt one nor a full disk stops the program', (context) => {
  const folder = temporaryFolder(context.onTestFinished);
  copyFileSync('dist/detent.js', join(folder, 'detent.mjs'));
  copyFileSync('dist/program.js', join(folder, 'program.js'));
  const version = (limit = 'unlimited') =>
    execFileSync('sh', ['-c', `ulimit -f ${limit}; "$0" detent.mjs --version`, process.execPath], { cwd: folder })
      .toString()
      .trim();
  const caches = () => readdirSync(folder).filter((name) => name.includes('.cache'));

  expect(version('8')).toBe(manifest.version);
  expect(caches()).toEqual([]);

  expect(version()).toBe(manifest.version);
  expect(caches()).toEqual([expect.stringContaining(process.version)]);

  const cache = join(folder, caches()[0]);
  truncateSync(cache, statSync(cache).size >> 1);
  expect(version()).toBe(manifest.version);
});

test('a command keeps a cache of its own where it is told to, once, and clears outdated ones away', async (context) => {
  const user = userOf(context);
  mkdirSync(user.path('caches'));
  writeFileSync(user.path('caches', 'program-0-sim.cache'), '');
  writeFileSync(user.path('wait.txt'), 'wait 1s');
  const play = async () => {
    const run = user.start(['sim', '--script', 'wait.txt'], { DETENT_CACHE_DIR: user.path('caches') });
    expect(await run.ended).toMatchObject({ code: 0, stderr: '' });
    return readdirSync(user.path('caches')).map((name) => [name, statSync(user.path('caches', name)).ino]);
  };
  const kept = await play();
  expect(kept).toEqual([[expect.stringContaining(`${process.arch}-sim.cache`), expect.any(Number)]]);
  // One that V8 refused would be made anew.
  expect(await play()).toEqual(kept);
});

test('a radio that connects over plain HTTP loads neither TLS, zlib nor fetch', async (context) => {
  const user = userOf(context);
  const server = createServer().listen(0, '127.0.0.1');
  context.onTestFinished(() => server.close());
  await once(server, 'listening');
  writeFileSync(user.path('wait.txt'), 'wait 100s');
  writeFileSync(user.path('list.cjs'), "process.on('exit', () => console.log(process.moduleLoadList.join('\\n')));");
  const run = user.start(['sim', '--script', 'wait.txt', '--server', `http://127.0.0.1:${server.address().port}/`], {
    NODE_OPTIONS: '--require ./list.cjs',
  });
  const [socket] = await once(server, 'connection');
  socket.on('error', () => {}).resume();
  run.child.kill();

  const loaded = (await run.ended).stdout.split('\n').map((line) => line.replace('NativeModule ', ''));
  expect(loaded).toContain('http');
  expect(loaded.filter((name) => /^(tls|https|zlib)$|undici/.test(name))).toEqual([]);
});
