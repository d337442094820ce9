import {
  accessSync,
  closeSync,
  constants,
  createWriteStream,
  fstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { trying, UsageFailure } from '../failure.ts';
import { tell } from '../terminal.ts';

/** Where bytes go. Its failures are system errors. */
export interface Target {
  /** Waits for a slow reader, so that nothing piles up in memory, and `bytes` can then be used again. */
  send(bytes: Uint8Array): Promise<void> | void;
  /** `start` replaces the first bytes, where that is possible. */
  finish(start: Buffer): void;
  /** In place of `finish`, after a failure. */
  abandon(isWorthKeeping: boolean): void;
}

export const isStandardOutput = (path: string): boolean => path === '-' || path === '/dev/stdout';

function statsOf(path: string): Stats | undefined {
  if (isStandardOutput(path)) return fstatSync(1);
  return trying(`write ${path}`, () => statSync(path, { throwIfNoEntry: false }));
}

/** Refuses outputs that would destroy an input or each other, by whatever name they reach the file. */
export function checkTargets(paths: readonly string[], inputs: readonly Stats[]): void {
  const identity = ({ dev, ino }: Stats): string => `${dev}:${ino}`;
  const taken = new Set<string>();
  for (const path of paths) {
    if (isStandardOutput(path) && process.stdout.isTTY) {
      throw new UsageFailure('Standard output is the terminal; pipe the audio into a player, or name a file.');
    }
    const stats = statsOf(path);
    if (stats && !stats.isFile()) continue;
    const key = stats ? identity(stats) : resolve(path);
    const name = isStandardOutput(path) ? 'Standard output' : path;
    if (inputs.map(identity).includes(key)) throw new UsageFailure(`${name} is the input; write to another file.`);
    if (taken.has(key)) throw new UsageFailure(`${name} is named for two stations; give each its own file.`);
    taken.add(key);
  }
}

function pipeTarget(stream: Writable): Target {
  // Each write reports its own error.
  stream.on('error', () => {});
  return {
    send: (bytes) => new Promise((done, fail) => stream.write(bytes, (error) => (error ? fail(error) : done()))),
    finish: () => {},
    abandon: () => {},
  };
}

/** An earlier file stays as it is until the new one is whole. */
function fileTarget(path: string, earlier: Stats | undefined): Target {
  if (earlier) accessSync(path, constants.W_OK);
  const finalPath = earlier ? realpathSync(path) : path;
  const draftPath = earlier ? `${finalPath}.${process.pid}.part` : path;
  const fd = openSync(draftPath, earlier ? 'wx' : 'w', earlier?.mode);
  return {
    send: (bytes) => writeFileSync(fd, bytes),
    finish(start): void {
      writeSync(fd, start, 0, start.length, 0);
      closeSync(fd);
      if (earlier) renameSync(draftPath, finalPath);
    },
    abandon(isWorthKeeping): void {
      if (isWorthKeeping) tell(`The audio so far is in ${draftPath}.`);
      else rmSync(draftPath);
    },
  };
}

export function openTarget(path: string): Target {
  if (isStandardOutput(path)) return pipeTarget(process.stdout);
  const earlier = statsOf(path);
  if (!earlier || earlier.isFile()) return fileTarget(path, earlier);
  return pipeTarget(createWriteStream('', { fd: openSync(path, 'w') }));
}
