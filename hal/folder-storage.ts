import { existsSync, mkdirSync, watch } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Cancel, Storage } from './board.ts';
import { withLock } from './file-lock.ts';
import { copyAside, FolderWrites, PRIVATE_FILE, PRIVATE_FOLDER, unlessMissing } from './folder-writes.ts';

/** Files in one folder. A power cut at any moment leaves each of them whole, old or new. */
export class FolderStorage implements Storage {
  readonly #folder: string;
  readonly #decode: (bytes: Buffer) => string;
  readonly #writes: FolderWrites;

  /** Files are written as UTF-8. `decode` may allow for one that has been through an editor. */
  constructor(folder: string, decode = (bytes: Buffer): string => bytes.toString()) {
    this.#folder = folder;
    this.#decode = decode;
    this.#writes = new FolderWrites(folder);
  }

  async read(name: string): Promise<string | undefined> {
    const bytes = await readFile(join(this.#folder, name)).catch(unlessMissing);
    return bytes && this.#decode(bytes);
  }

  /** Writes take turns, so the last one asked for is the one that stays. */
  write(name: string, text: string): Promise<void> {
    return this.#writes.inTurn(() => this.#writes.replace(name, text));
  }

  async update(name: string, change: (text: string | undefined) => Promise<string | undefined>): Promise<void> {
    await this.#writes.inTurn(() => this.#writes.prepare());
    await withLock(join(this.#folder, name), this.#writes.inTurn, async () => {
      const text = await change(await this.read(name));
      if (text !== undefined) await this.write(name, text);
    });
  }

  setAside(name: string): Promise<void> {
    return this.#writes.inTurn(() => copyAside(join(this.#folder, name), 'damaged', PRIVATE_FILE));
  }

  watch(name: string, listener: () => void): Cancel {
    try {
      // Even for a folder that is there, making it would wait on a disk that takes no writes.
      if (!existsSync(this.#folder)) mkdirSync(this.#folder, PRIVATE_FOLDER);
      // The folder, because a file that is replaced by renaming ends any watch on the file itself.
      const watcher = watch(this.#folder, { persistent: false }, (_, changed) => changed === name && listener());
      watcher.on('error', () => watcher.close());
      return () => watcher.close();
    } catch {
      // A folder that cannot be made shows when it is written to. Without a watch, changes are seen at the next start.
      return () => {};
    }
  }
}
