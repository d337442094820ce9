// The built program as a whole process, measured from outside.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLAIN_ENVIRONMENT } from '../measure.ts';

export interface RunningRadio {
  readonly pid: number;
  /** Throws unless the script ran to its end, with the link playing and the voice heard. */
  readonly ended: Promise<void>;
}

/** `detent sim`, with its screen and voice, on a script and a state folder of its own. */
export function startRadio(folder: string, script: readonly string[], options: readonly string[]): RunningRadio {
  const home = mkdtempSync(join(folder, 'radio-'));
  const files = { script: script.join('\n'), config: '', events: '' };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(home, name), text);
  const places = Object.keys(files).flatMap((name) => [`--${name}`, join(home, name)]);
  const words = ['dist/detent.js', 'sim', '--state-dir', home, ...places, ...options];
  const child = spawn(process.execPath, words, { env: PLAIN_ENVIRONMENT, stdio: ['ignore', 'ignore', 'inherit'] });
  const ended = once(child, 'exit').then(([code]) => {
    const events = readFileSync(join(home, 'events'), 'utf8');
    const hasPlayed = events.includes('"link":"playing"') && !events.includes('"link":"lost"');
    if (code !== 0 || !hasPlayed || !events.includes('"say"')) throw new Error(`The radio did not play:\n${events}`);
  });
  return { pid: child.pid ?? 0, ended };
}

const statusOf = (pid: number | string, file: string): string => readFileSync(`/proc/${pid}/${file}`, 'utf8');

/** User and system time so far, of every thread, and of the children whether they have ended or not. */
export function cpuMs(pid: number): number {
  const threads = readdirSync(`/proc/${pid}/task`);
  const ownNs = threads.reduce((sum, id) => sum + Number.parseInt(statusOf(pid, `task/${id}/schedstat`), 10), 0);
  // In hundredths of a second, after the name, which may hold spaces.
  const [endedUser = 0, endedSystem = 0] = statusOf(pid, 'stat')
    .replace(/^.*\) /, '')
    .split(' ')
    .slice(13)
    .map(Number);
  const children = statusOf(pid, `task/${pid}/children`).split(' ').filter(Boolean).map(Number);
  return children.reduce((sum, child) => sum + cpuMs(child), ownNs / 1e6 + 10 * (endedUser + endedSystem));
}

export const peakMegabytes = (pid: number): number =>
  Number(/VmHWM:\s*(\d+)/.exec(statusOf(pid, 'status'))?.[1]) / 1024;
