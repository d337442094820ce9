import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { isOrphan, ownPath } from '../../hal/file-owner.ts';
import { FolderStorage } from '../../hal/folder-storage.ts';
import { temporaryFolder } from '../support/temporary.ts';

it('makes its folder, keeps the last write and lets nobody else read it', async () => {
  const folder = join(temporaryFolder(), 'not', 'yet');
  const storage = new FolderStorage(folder);
  expect(await storage.read('a.json')).toBeUndefined();
  await Promise.all([storage.write('a.json', 'x'.repeat(1e6)), storage.write('a.json', 'Grüße')]);
  expect(await storage.read('a.json')).toBe('Grüße');
  expect(readdirSync(folder)).toEqual(['a.json']);
  expect(statSync(join(folder, 'a.json')).mode & 0o077).toBe(0);
});

it('never shows a reader a half-written file', async () => {
  const folder = temporaryFolder();
  const storage = new FolderStorage(folder);
  await storage.write('a', 'a'.repeat(3e6));
  const lengths = new Set();
  let isWriting = true;
  const writing = storage.write('a', 'b'.repeat(4e6)).then(() => {
    isWriting = false;
  });
  while (isWriting) {
    lengths.add(readFileSync(join(folder, 'a')).length);
    await new Promise((resolve) => setImmediate(resolve));
  }
  await writing;
  expect([...lengths]).toEqual([3e6, 4e6]);
});

it('leaves no draft behind a failed write, and writes again afterwards', async () => {
  const folder = temporaryFolder();
  const storage = new FolderStorage(folder);
  mkdirSync(join(folder, 'taken'));
  await expect(storage.write('taken', 'text')).rejects.toThrow();
  await storage.write('free', 'text');
  expect(readdirSync(folder)).toEqual(['free', 'taken']);
});

it("reports another program's write, each time", async () => {
  const folder = temporaryFolder();
  const listener = vi.fn();
  const stop = new FolderStorage(folder).watch('a', listener);
  for (const text of ['first', 'second']) {
    listener.mockClear();
    await new FolderStorage(folder).write('a', text);
    await vi.waitFor(() => expect(listener).toHaveBeenCalled(), 10_000);
  }
  stop();
});

it('loses no update when many programs make them at once', async () => {
  const folder = temporaryFolder();
  const append = (letter) =>
    new FolderStorage(folder).update('list', async (text = '') => {
      await setTimeout(5);
      return text + letter;
    });
  await Promise.all([...'abcdefgh'].map(append));
  expect([...readFileSync(join(folder, 'list'), 'utf8')].sort().join('')).toBe('abcdefgh');
  expect(readdirSync(folder)).toEqual(['list']);
});

it('sets the very bytes aside, and the same ones only once', async () => {
  const folder = temporaryFolder();
  const damages = [Buffer.of(0xff, 0), Buffer.of(0xff, 0), Buffer.of()];
  for (const bytes of damages) {
    writeFileSync(join(folder, 'a'), bytes);
    await new FolderStorage(folder).setAside('a');
  }
  expect(readdirSync(folder)).toEqual(['a', 'a.damaged-1', 'a.damaged-2']);
  expect([1, 2].map((number) => readFileSync(join(folder, `a.damaged-${number}`)))).toEqual(damages.slice(1));
});

it("clears away a dead program's drafts and locks, and not a live one's", async () => {
  const folder = temporaryFolder();
  const live = ownPath('b', 'draft');
  const dead = ownPath('a', 'lock').replace(`-${process.pid}-`, `-${spawnSync('true').pid}-`);
  const beforeTheCut = ownPath('b', 'lock').replace(/-\w{8}-/, '-12345678-');
  expect([live, dead, beforeTheCut].map(isOrphan)).toEqual([false, true, process.platform === 'linux']);
  for (const name of [live, dead, dead.replace('lock', 'draft'), 'a.77.draft']) writeFileSync(join(folder, name), '');
  utimesSync(join(folder, 'a.77.draft'), 0, 0);
  await new FolderStorage(folder).update('a', async () => 'text');
  expect(readdirSync(folder)).toEqual(['a', live]);
});

it('gets past a lock whose owner is unknown, but waits for a slow program that still holds one', async () => {
  const folder = temporaryFolder();
  const update = (name, text) => new FolderStorage(folder).update(name, async (old = '') => old + (await text()));
  writeFileSync(join(folder, 'left.lock'), '');
  let second;
  const slow = update('held', () => {
    second = update('held', () => 'second');
    return setTimeout(5500, 'first, ');
  });
  await Promise.all([slow, update('left', () => 'written')]);
  await second;
  expect(['held', 'left'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
    'first, second',
    'written',
  ]);
});
