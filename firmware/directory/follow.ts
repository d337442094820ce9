import type { Storage } from '../../hal/board.ts';
import type { Disk } from '../storage/disk.ts';
import { SharedFile } from '../storage/shared-file.ts';
import { directoryOf, type ListReading, type PublicLines, publicFiles } from './directory-file.ts';
import type { Position } from './position.ts';

/** Brings the public lists into the state, once all have been read and after each import. */
export function followDirectory(storage: Storage, disk: Disk, home: Position | undefined): SharedFile<PublicLines>[] {
  const files = publicFiles(storage, disk.clock);
  const readings: (ListReading | undefined)[] = files.map(() => undefined);
  return files.map(
    (file, index) =>
      new SharedFile(file, disk, (state, reading) => {
        readings[index] = { ...reading, name: file.name };
        return readings.every((each) => each !== undefined)
          ? { ...state, directory: directoryOf(readings, home) }
          : state;
      }),
  );
}
