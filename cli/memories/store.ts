import { join } from 'node:path';
import type { Memory } from '../../firmware/memories/memory.ts';
import { memoriesFormat } from '../../firmware/storage/formats.ts';
import type { Lines } from '../../firmware/storage/lines-format.ts';
import { StoredFile } from '../../firmware/storage/stored-file.ts';
import { systemClock } from '../../hal/system-clock.ts';
import { openStorage, type Places, stateFolder } from '../places.ts';
import { changeStored, contentOf } from '../stored-files.ts';
import { tell } from '../terminal.ts';

const openMemoriesFile = (places: Places): StoredFile<Lines<Memory>> =>
  new StoredFile(openStorage(places), memoriesFormat(systemClock));

export async function readMemories(places: Places): Promise<readonly Memory[]> {
  const file = openMemoriesFile(places);
  const { rows, damagedLines } = contentOf(places, file.name, await file.read());
  const path = join(stateFolder(places), file.name);
  if (damagedLines.length > 0) tell(`Damaged lines in ${path}, which are left out: ${damagedLines.length}.`);
  return rows;
}

/** Stores the `memories` of what `edit` gives, unless they are the same list. */
export async function changeMemories<Outcome extends { readonly memories: readonly Memory[] }>(
  places: Places,
  edit: (memories: readonly Memory[]) => Outcome,
): Promise<Outcome> {
  const file = openMemoriesFile(places);
  let outcome!: Outcome;
  await changeStored(places, file, (reading) => {
    const lines = contentOf(places, file.name, reading);
    outcome = edit(lines.rows);
    return outcome.memories === lines.rows ? undefined : { ...lines, rows: outcome.memories };
  });
  return outcome;
}
