// Set KILLS for more or fewer, and SEED for other moments.
import { mkdirSync, readdirSync, watch, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { memoriesFormat, radioFormat, serversFormat } from '../../../firmware/storage/formats.ts';
import { StoredFile } from '../../../firmware/storage/stored-file.ts';
import { FolderStorage } from '../../../hal/folder-storage.ts';
import { systemClock } from '../../../hal/system-clock.ts';
import { confirmedIn, ownerOf, saidIn, storing } from './radio.ts';

const KILLS = Number(process.env.KILLS ?? 24);
const STORES_A_RUN = 5;
const isLeftOver = (name) => /\.(draft|lock)$/.test(name);

/** A store changes the folder about twelve times, so a kill aimed at one of the changes falls in or just after a write. */
const moments = fc.oneof(
  { weight: 2, arbitrary: fc.record({ change: fc.integer({ min: 1, max: 40 }) }) },
  { weight: 1, arbitrary: fc.record({ afterMs: fc.integer({ min: 0, max: 1500 }) }) },
);

async function killedAt({ change, afterMs }, run, folder) {
  const kill = () => run.child.kill('SIGKILL');
  let changes = 0;
  const watcher = watch(folder, () => ++changes === change && kill());
  const timer = afterMs === undefined ? undefined : setTimeout(kill, afterMs);
  const { stdout } = await run.ended;
  watcher.close();
  clearTimeout(timer);
  expect(run.child.signalCode).toBe('SIGKILL');
  return stdout;
}

it(`loses nothing that it has confirmed in ${KILLS} kills, and always opens undamaged`, async (context) => {
  const { detent, start, playing, path, state } = ownerOf(context);
  mkdirSync(state(), { recursive: true });
  // With these a write is many blocks long.
  const sheet = Array.from({ length: 500 }, (_, n) => `Station ${n},${6000 + n},AM\n`);
  writeFileSync(path('list.csv'), `Name,Frequency (kHz),Mode\n${sheet.join('')}`);
  await detent(`memories import list.csv --state-dir ${state()}`);
  const read = (format) => new StoredFile(new FolderStorage(state()), format).read();
  const confirmed = [];
  const hits = { draft: 0, lock: 0, mostLeft: 0 };

  for (const [index, moment] of fc.sample(fc.noBias(moments), KILLS).entries()) {
    const earlier = readdirSync(state());
    const steps = ['wait 100ms', ...storing(STORES_A_RUN), ...Array(200).fill('press memory')];
    const run = start(playing(steps, 7_000_000 + 100 * STORES_A_RUN * (index % 400)));
    const output = await killedAt(moment, run, state());
    confirmed.push(...confirmedIn(output));
    expect(saidIn(output).filter((phrase) => /damaged|The file|The disk/.test(phrase))).toEqual([]);

    const readings = await Promise.all([memoriesFormat(systemClock), radioFormat, serversFormat].map(read));
    expect(readings.filter(({ problem, flawCount }) => problem || flawCount)).toEqual([]);
    const kept = new Map(readings[0].content.rows.map(({ number, frequencyHz }) => [number, frequencyHz]));
    expect(confirmed.filter(({ number, frequencyHz }) => kept.get(number) !== frequencyHz)).toEqual([]);

    const left = readdirSync(state()).filter(isLeftOver);
    const fresh = left.filter((name) => !earlier.includes(name));
    if (fresh.length > 0) hits[fresh.some((name) => name.endsWith('.draft')) ? 'draft' : 'lock']++;
    hits.mostLeft = Math.max(hits.mostLeft, left.length);
  }

  const last = await detent(playing(['wait 1s']));
  expect([last.code, saidIn(last.stdout).filter((phrase) => /damaged/.test(phrase))]).toEqual([0, []]);
  expect(readdirSync(state()).filter((name) => isLeftOver(name) || name.includes('damaged'))).toEqual([]);
  const listed = JSON.parse((await detent(`memories list --json --state-dir ${state()}`)).stdout);
  expect(listed.filter(({ number }) => !number)).toHaveLength(sheet.length);
  const count = new Set(confirmed.map(({ number }) => number)).size;
  console.log(
    `${KILLS} kills: ${hits.draft} with a file half written, ${hits.lock} elsewhere in a write; ` +
      `${count} memories confirmed, none lost; at most ${hits.mostLeft} files left over at once.`,
  );
  expect(count).toBeGreaterThan(0);
  expect(hits.draft + hits.lock).toBeGreaterThan(KILLS / 5);
  expect(hits.mostLeft).toBeLessThanOrEqual(6);
});
