import { mkdir, open, readdir, readFile, rename, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { isOrphan, ownPath } from './file-owner.ts';

/** The files may hold servers' keys and passwords. */
export const PRIVATE_FOLDER = { recursive: true, mode: 0o700 } as const;
export const PRIVATE_FILE = 0o600;

/** No write takes this long, whoever began it. */
const OLDEST_DRAFT_MS = 3_600_000;

export type InTurn = <Result>(work: () => Promise<Result>) => Promise<Result>;

export const unlessMissing = (error: NodeJS.ErrnoException): undefined => {
  if (error.code !== 'ENOENT') throw error;
};

/** Writes to one folder, in the order that a power cut needs. */
export class FolderWrites {
  readonly #folder: string;
  #lastWork: Promise<unknown> = Promise.resolve();
  #isPrepared = false;

  constructor(folder: string) {
    this.#folder = resolve(folder);
  }

  /** Node has four threads for files, name look-ups and the drivers. By taking turns, a hung disk holds only one. */
  readonly inTurn: InTurn = (work) => {
    const done = this.#lastWork.then(work);
    this.#lastWork = done.catch(() => {});
    return done;
  };

  /** Makes the folder if need be. Its own name must be on the disk too, and so must those above it. */
  async prepare(): Promise<void> {
    const made = await mkdir(this.#folder, PRIVATE_FOLDER);
    if (this.#isPrepared && made === undefined) return;
    for (let folder = this.#folder; folder !== dirname(folder); folder = dirname(folder)) {
      // One that this user may not open was not made by this user.
      await flushFolder(dirname(folder)).catch(() => {});
    }
    await this.#removeOldDrafts().catch(() => {});
    this.#isPrepared = true;
  }

  async replace(name: string, content: string | Uint8Array): Promise<void> {
    await this.prepare();
    await sweep(this.#folder);
    await replaceFile(join(this.#folder, name), content, PRIVATE_FILE);
  }

  /** Those whose owner cannot be asked after, such as another container's, go by their age. */
  async #removeOldDrafts(): Promise<void> {
    for (const name of (await readdir(this.#folder)).filter((each) => /\d\.draft$/.test(each))) {
      const path = join(this.#folder, name);
      if (Date.now() - (await stat(path)).mtimeMs > OLDEST_DRAFT_MS) await rm(path);
    }
  }
}

/** Removes the drafts and locks of processes that were killed as they wrote. */
async function sweep(folder: string): Promise<void> {
  for (const name of (await readdir(folder)).filter(isOrphan)) await rm(join(folder, name)).catch(() => {});
}

/** A full disk or a power cut leaves the file whole, old or new. Resolves once the new one is on the disk. */
export async function replaceFile(
  path: string,
  content: string | Uint8Array,
  mode: number,
  draftPath = ownPath(path, 'draft'),
): Promise<void> {
  try {
    const draft = await open(draftPath, 'w', mode);
    await draft
      .writeFile(content)
      .then(() => draft.sync())
      .finally(() => draft.close());
    await rename(draftPath, path);
  } catch (error) {
    await rm(draftPath, { force: true }).catch(() => {});
    throw error;
  }
  await flushFolder(dirname(path));
}

/** Copies a file, if it is there, to `PATH.LABEL-1` or the next free number. The same bytes are not copied twice. */
export async function copyAside(path: string, label: string, mode: number): Promise<void> {
  const bytes = await readFile(path).catch(unlessMissing);
  for (let number = 1; bytes; number++) {
    const copyPath = `${path}.${label}-${number}`;
    const earlier = await readFile(copyPath).catch(unlessMissing);
    if (!earlier) return replaceFile(copyPath, bytes, mode);
    if (earlier.equals(bytes)) return;
  }
}

/** A name that was made, changed or removed is safe only once its folder is flushed, which Windows cannot do. */
export async function flushFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder);
  await handle.sync().finally(() => handle.close());
}
