import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import * as writes from '../../hal/folder-writes.ts';
import { cannot } from '../failure.ts';

const PUBLIC_FILE = 0o644;

/** Gives undefined when there is no such file. */
export function readIfThere(path: string): Promise<Buffer | undefined> {
  return readFile(path)
    .catch(writes.unlessMissing)
    .catch(cannot(`read ${path}`));
}

/** Makes its folder if need be. A full disk or a power cut leaves the file whole, old or new. */
export async function replaceFile(path: string, bytes: Uint8Array, mode = PUBLIC_FILE): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writes.replaceFile(path, bytes, mode, `${path}.draft`);
}

/** No earlier backup is overwritten, and none is made twice. */
export const backUp = (path: string): Promise<void> => writes.copyAside(path, 'backup', PUBLIC_FILE);
