import { readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isOrphan, ownPath } from './file-owner.ts';
import type { InTurn } from './folder-writes.ts';

const LONGEST_POLL_MS = 40;
const HEARTBEAT_MS = 500;
/** For a lock whose owner cannot be asked after, such as one from another container. */
const ABANDONED_MS = 5000;

/** When each rival's lock was last seen to change. Its date is no guide, since a Pi's clock starts out wrong. */
type Sightings = Map<string, { readonly touchedMs: number | undefined; readonly sinceMs: number }>;

/**
 * Runs `work` while no other process does for the file at `path`. Each that wants it makes a lock of its own and then
 * looks for others, so clearing away a dead one's lock can never take a live one's.
 */
export async function withLock<Result>(path: string, inTurn: InTurn, work: () => Promise<Result>): Promise<Result> {
  const lock = ownPath(path, 'lock');
  const sightings: Sightings = new Map();
  while (!(await inTurn(() => tryLock(path, lock, sightings)))) await sleep(Math.random() * LONGEST_POLL_MS);
  // The next beat waits for the last, or a hung disk would take a thread for each.
  const heartbeat: NodeJS.Timeout = setTimeout(() => {
    const beatAgain = (): unknown => heartbeat.refresh();
    utimes(lock, new Date(), new Date()).then(beatAgain, beatAgain);
  }, HEARTBEAT_MS);
  try {
    return await work();
  } finally {
    clearTimeout(heartbeat);
    // What has been written stands, even if the disk has since become read-only.
    await inTurn(() => rm(lock, { force: true })).catch(() => {});
  }
}

async function tryLock(path: string, lock: string, sightings: Sightings): Promise<boolean> {
  if (await hasRival(path, lock, sightings)) return false;
  await writeFile(lock, '');
  if (!(await hasRival(path, lock, sightings))) return true;
  await rm(lock, { force: true });
  return false;
}

async function hasRival(path: string, lock: string, sightings: Sightings): Promise<boolean> {
  const isRival = (name: string): boolean =>
    name.startsWith(`${basename(path)}.`) && name.endsWith('.lock') && name !== basename(lock);
  let isHeld = false;
  for (const name of (await readdir(dirname(path))).filter(isRival)) {
    const rival = join(dirname(path), name);
    if (isOrphan(name) || (await isAbandoned(rival, sightings))) await rm(rival, { force: true });
    else isHeld = true;
  }
  return isHeld;
}

async function isAbandoned(lock: string, sightings: Sightings): Promise<boolean> {
  const touchedMs = (await stat(lock).catch(() => undefined))?.mtimeMs;
  const seen = sightings.get(lock);
  if (seen && touchedMs !== undefined && seen.touchedMs === touchedMs) {
    return performance.now() - seen.sinceMs > ABANDONED_MS;
  }
  sightings.set(lock, { touchedMs, sinceMs: performance.now() });
  return false;
}
