// What npm runs before it packs Detent or installs it from git: the build, and the library's declarations.
import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

/**
 * For `npm install --global` from git, npm sets its temporary clone up with a second npm, which inherits `--global`. That
 * one replaces the folder being installed, dependencies and all, with a link to the clone, which is about to be deleted.
 * @returns {void}
 */
function undoLinkToClone() {
  if (process.env.npm_config_global !== 'true' || !basename(process.cwd()).startsWith('git-clone')) return;
  const folder = join(execSync('npm root', { encoding: 'utf8' }).trim(), 'detent-radio');
  if (!existsSync(folder) || realpathSync(folder) !== process.cwd()) return;
  unlinkSync(folder);
  mkdirSync(folder);
  for (const name of ['package.json', 'package-lock.json']) copyFileSync(name, join(folder, name));
  // The second npm hands down its own `--include=dev`.
  const env = { ...process.env, npm_config_include: '' };
  execSync('npm ci --no-global --omit=dev --ignore-scripts', { cwd: folder, env });
}

undoLinkToClone();
await import('./build.js');
await import('./build-types.js');
