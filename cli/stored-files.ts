import { join } from 'node:path';
import {
  type FileProblem,
  type FileReading,
  NewerFileError,
  type StoredFile,
} from '../firmware/storage/stored-file.ts';
import { cannot, Failure } from './failure.ts';
import { type Places, stateFolder } from './places.ts';
import { warn } from './terminal.ts';

const PROBLEMS: Record<FileProblem, string> = {
  recovered: 'is damaged or missing, so its last good copy is used',
  damaged: 'is damaged, and has no good copy; mend it, or move it away to start a new one',
  newer: 'is from a newer version of Detent; update this one',
  unreadable: 'cannot be read; check its permissions, and that its folder is a folder',
};

export const explainProblem = (places: Places, name: string, problem: FileProblem): string =>
  `${join(stateFolder(places), name)} ${PROBLEMS[problem]}.`;

/** A command goes on with the last good copy, but not with less. */
export function contentOf<Content>(places: Places, name: string, { content, problem }: FileReading<Content>): Content {
  if (problem === 'recovered') warn(explainProblem(places, name, problem));
  else if (problem) throw new Failure(explainProblem(places, name, problem));
  return content;
}

/** Changes a file as it stands on the disk, while neither the radio nor another command can. */
export function changeStored<Content>(
  places: Places,
  file: StoredFile<Content>,
  edit: (reading: FileReading<Content>) => Content | undefined,
): Promise<void> {
  return file.change(edit).catch((error: unknown) => {
    if (error instanceof NewerFileError) throw new Failure(explainProblem(places, file.name, 'newer'));
    return cannot(`write ${join(stateFolder(places), file.name)}`)(error);
  });
}
