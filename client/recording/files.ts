import { closeSync, openSync, readFileSync, readSync, type Stats, statSync } from 'node:fs';
import { open, readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { SampleHints } from '../receiver.ts';
import { RecordingProblem } from './problem.ts';
import { metadataPathOf, type Recording, recordingAt } from './recording.ts';
import type { Samples } from './unpacker.ts';

/** The cheapest size: a smaller piece costs more JavaScript, and a larger one more memory and cache. */
const READ_BYTES = 2 ** 21;

export const LARGEST_METADATA_BYTES = 50e6;

const isMissing = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'ENOENT';

/** Reads in the background, as the radio must. */
export async function* readRecording(path: string, hints: SampleHints): AsyncGenerator<Samples> {
  const metadataPath = metadataPathOf(path);
  const metadata = metadataPath === undefined ? undefined : await readMetadata(metadataPath).catch(noMetadata);
  const { dataPath, unpacker } = recordingAt(path, hints, metadata);
  const file = await open(dataPath);
  try {
    const buffer = Buffer.allocUnsafe(READ_BYTES);
    for (let { bytesRead } = await file.read(buffer); bytesRead > 0; { bytesRead } = await file.read(buffer)) {
      yield* unpacker.push(buffer.subarray(0, bytesRead));
    }
    yield* unpacker.end();
  } finally {
    await file.close();
  }
}

/** It is read whole, and a pipe or a device might never end. */
function checkMetadata(facts: Stats): void {
  if (facts.isFile() && facts.size <= LARGEST_METADATA_BYTES) return;
  throw new RecordingProblem(
    `its .sigmf-meta is not a file of at most ${LARGEST_METADATA_BYTES / 1e6} MB; check that file`,
  );
}

async function readMetadata(path: string): Promise<Buffer> {
  checkMetadata(await stat(path));
  return readFile(path);
}

/** Samples without their metadata are raw ones. Where the user named the metadata, its absence shows next. */
function noMetadata(error: unknown): undefined {
  if (!isMissing(error)) throw error;
}

/** Blocks. The caller closes `fd`, which is that of the samples. */
export function openRecording(path: string, hints: SampleHints): Recording & { readonly fd: number } {
  const metadataPath = metadataPathOf(path);
  const metadataFacts = metadataPath !== undefined && statSync(metadataPath, { throwIfNoEntry: false });
  if (metadataFacts) checkMetadata(metadataFacts);
  const recording = recordingAt(path, hints, metadataFacts ? readFileSync(metadataPath) : undefined);
  try {
    return { ...recording, fd: openSync(recording.dataPath, 'r') };
  } catch (error) {
    if (recording.dataPath === path || !isMissing(error)) throw error;
    throw new RecordingProblem(`its samples are missing; put ${basename(recording.dataPath)} beside it`);
  }
}

/** Blocks, and so spares the trips to the thread pool. Each piece is valid until the next is asked for. */
export function* piecesOf(fd: number): Generator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(READ_BYTES);
  for (let length = readSync(fd, buffer); length > 0; length = readSync(fd, buffer)) yield buffer.subarray(0, length);
}

/** Reads as far as the first sample, and throws whatever would keep the radio from playing the file. */
export function checkRecording(path: string, hints: SampleHints): void {
  if (!statSync(path).isFile()) throw new RecordingProblem('it is a folder, pipe or device; name a file');
  const { fd, unpacker } = openRecording(path, hints);
  try {
    for (const piece of piecesOf(fd)) if (!unpacker.push(piece).next().done) return;
    unpacker.end().next();
  } finally {
    closeSync(fd);
  }
}
