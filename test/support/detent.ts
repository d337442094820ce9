// The built program, run as a user runs it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from './temporary.ts';

const program = fileURLToPath(new URL('../../dist/detent.js', import.meta.url));

/** A home of its own for one test, and ways to run the program in it. Takes the test's context. */
export function userOf({ onTestFinished }) {
  const folder = temporaryFolder(onTestFinished);
  /** `wrapper` is a command that runs the program, such as strace. */
  function start(words, environment = {}, wrapper = []) {
    const env = { ...process.env, HOME: folder, XDG_STATE_HOME: '', XDG_CONFIG_HOME: '', ...environment };
    const [command, ...rest] = [...wrapper, process.execPath, program, ...words];
    const child = spawn(command, rest, { cwd: folder, env });
    onTestFinished(() => child.kill('SIGKILL'));
    const run = { child, stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) {
      child[name].on('data', (chunk) => {
        run[name] += chunk;
      });
    }
    run.ended = once(child, 'close').then(([code]) => ({ code, stdout: run.stdout, stderr: run.stderr }));
    return run;
  }
  return {
    path: (...names) => join(folder, ...names),
    start,
    detent: (line, environment) => start(Array.isArray(line) ? line : line.split(' '), environment).ended,
  };
}

/** Reads a plain 44-byte-header WAV, checking the sizes that it states. */
export function readWav(path) {
  const bytes = readFileSync(path);
  const channelCount = bytes.readUInt16LE(22);
  const length = (bytes.length - 44) / 2 / channelCount;
  return {
    isWhole: bytes.readUInt32LE(4) === bytes.length - 8 && bytes.readUInt32LE(40) === bytes.length - 44,
    rateHz: bytes.readUInt32LE(24),
    bits: bytes.readUInt16LE(34),
    channels: Array.from({ length: channelCount }, (_, channel) =>
      Float32Array.from({ length }, (_, n) => bytes.readInt16LE(44 + 2 * (n * channelCount + channel)) / 32_768),
    ),
  };
}

export const jsonLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
