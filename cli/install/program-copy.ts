import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { mkdir, readdir, readFile, readlink, rename, rm, stat, symlink } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Failure } from '../failure.ts';
import { HURRIED_COMMANDS } from '../hurried-commands.ts';
import { runProgram } from './programs.ts';

/** The checkout, or the installed copy, that this program runs from. */
export const OWN_FOLDER = dirname(dirname(createRequire(import.meta.url).resolve('#dist/detent.js')));

/** The drivers that a builder may have installed beside Detent. */
const DRIVER_PACKAGES = ['i2c-bus', 'onoff', 'rpio', 'speaker'];

interface Manifest {
  readonly dependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
}

/** What the service needs, by name in the copy. */
export interface Program {
  readonly sources: ReadonlyMap<string, string>;
  /** The system's own Node is linked to instead of copied, so that its updates reach the radio. */
  readonly nodeLink: string | undefined;
}

/** Looks where Node would, from the package that asks upwards. */
function findPackage(name: string, asker: string): string | undefined {
  const folder = join(asker, 'node_modules', name);
  if (existsSync(join(folder, 'package.json'))) return folder;
  return asker === dirname(asker) ? undefined : findPackage(name, dirname(asker));
}

/** A package that npm has put beside Detent goes inside the copy. */
function nameInCopy(path: string, top: string): string {
  const name = relative(top, path);
  if (!name.startsWith('..')) return name;
  let holder = dirname(top);
  while (!path.startsWith(join(holder, 'node_modules/'))) holder = dirname(holder);
  return relative(holder, path);
}

async function addPackages(found: Set<string>, asker: string, top: string): Promise<void> {
  const manifest: Manifest = JSON.parse(await readFile(join(asker, 'package.json'), 'utf8'));
  const optional = [...Object.keys(manifest.optionalDependencies ?? {}), ...(asker === top ? DRIVER_PACKAGES : [])];
  for (const name of [...Object.keys(manifest.dependencies ?? {}), ...optional]) {
    const folder = findPackage(name, asker);
    if (!folder && !optional.includes(name)) {
      throw new Failure(
        `The npm package ${name} is missing; run "npm install" in Detent's folder, then install again.`,
      );
    }
    if (folder && !found.has(folder)) await addPackages(found.add(folder), folder, top);
  }
}

/** The caches of single commands come and go, and the service makes its own. */
const isLeftOut = (name: string): boolean =>
  name === 'node_modules' ||
  name.endsWith('.map') ||
  HURRIED_COMMANDS.some((command) => name.includes(`-${command}.cache`));

async function filesIn(folder: string): Promise<string[]> {
  const names = (await readdir(folder)).filter((name) => !isLeftOut(name));
  const lists = names.map(async (name) => {
    const path = join(folder, name);
    return (await stat(path)).isDirectory() ? filesIn(path) : [path];
  });
  return (await Promise.all(lists)).flat();
}

export async function listProgram(top = OWN_FOLDER, node = process.execPath): Promise<Program> {
  const folders = new Set([join(top, 'dist'), join(top, 'docs')]);
  await addPackages(folders, top, top);
  const paths = [join(top, 'package.json'), ...(await Promise.all([...folders].map(filesIn))).flat()];
  const sources = new Map(paths.map((path) => [nameInCopy(path, top), path]));
  return node.startsWith('/usr/bin/')
    ? { sources, nodeLink: node }
    : { sources: sources.set('node', node), nodeLink: undefined };
}

async function digest(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

export async function isCopied({ sources, nodeLink }: Program, folder: string): Promise<boolean> {
  if ((await readlink(join(folder, 'node')).catch(() => undefined)) !== nodeLink) return false;
  for (const [name, source] of sources) {
    const copy = join(folder, name);
    if (!existsSync(copy) || (await digest(copy)) !== (await digest(source))) return false;
  }
  return true;
}

const erase = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true });

/** The copy in use is replaced only by one that is whole and on the disk. */
export async function copyProgram({ sources, nodeLink }: Program, folder: string): Promise<void> {
  const [draft, old] = [`${folder}.draft`, `${folder}.old`];
  await erase(draft);
  try {
    for (const [name, source] of sources) {
      await mkdir(dirname(join(draft, name)), { recursive: true });
      // Not `copyFile`, which may hand on the checkout's owner and private modes.
      const mode = (await stat(source)).mode & 0o100 ? 0o755 : 0o644;
      await pipeline(createReadStream(source), createWriteStream(join(draft, name), { mode }));
    }
    if (nodeLink) await symlink(nodeLink, join(draft, 'node'));
    await runProgram('sync', '--file-system', draft);
  } catch (error) {
    await erase(draft);
    throw error;
  }
  await erase(old);
  if (existsSync(folder)) await rename(folder, old);
  await rename(draft, folder);
  await erase(old);
}

export async function removeProgram(folder: string): Promise<void> {
  for (const ending of ['.draft', '.old', '']) await erase(folder + ending);
}
