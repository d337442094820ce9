// A computer with one Node, npm and git, but no compiler, no Python and no eSpeak.
import { execFile, spawn } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { inject } from 'vitest';
import { bash } from '../support/cache.ts';
import { findProgram } from '../support/needs.ts';
import { temporaryFolder } from '../support/temporary.ts';

/** The last three are for git's own scripts. */
const PROGRAMS = ['npm', 'git', 'sh', 'sync', 'systemctl', 'systemd-sysusers', 'basename', 'sed', 'uname'];
// npm looks for it beside Node, and it may name the registry.
const NPM_SETTINGS = bash('npm config get globalconfig');

export function machineWith(node, whenFinished) {
  const folder = temporaryFolder(whenFinished);
  const path = (...names) => join(folder, ...names);
  mkdirSync(path('bin'));
  symlinkSync(inject('nodes')[node], path('bin/node'));
  for (const name of PROGRAMS) symlinkSync(findProgram(name), path('bin', name));
  writeFileSync(path('package.json'), '{ "type": "module" }');

  const PATH = [path('bin'), path('global/bin'), path('node_modules/.bin')].join(':');
  const asUser = { cwd: folder, env: { PATH, HOME: folder } };
  const execute = promisify(execFile);
  return {
    path,
    install: (...words) =>
      execute('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', ...words], {
        cwd: folder,
        env: { ...process.env, PATH, npm_config_globalconfig: NPM_SETTINGS },
      }),
    /** Rejects unless the program ends well. The promise has the `child`. */
    run([program, ...words], options = {}) {
      const running = execute(program, words, { ...asUser, ...options });
      whenFinished(() => running.child.kill('SIGKILL'));
      return running;
    },
    /** For a server. Gives the first line that it prints. */
    async start([program, ...words]) {
      const child = spawn(program, words, { ...asUser, stdio: ['ignore', 'pipe', 'ignore'] });
      whenFinished(() => child.kill('SIGKILL'));
      for await (const line of createInterface(child.stdout)) return line;
      throw new Error(`${program} ended without a word.`);
    },
  };
}
