import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { publicFiles } from '../../firmware/directory/directory-file.ts';
import { shown } from '../../firmware/language/text.ts';
import type { Server } from '../../firmware/state.ts';
import { memoriesFormat, radioFormat } from '../../firmware/storage/formats.ts';
import { type FileReading, StoredFile } from '../../firmware/storage/stored-file.ts';
import { systemClock } from '../../hal/system-clock.ts';
import { causeOf } from '../failure.ts';
import {
  configurationFrom,
  configurationPath,
  type LoadedConfiguration,
  openServersFile,
  openStorage,
  type Places,
  stateFolder,
} from '../places.ts';
import { loadPlugins } from '../plugins/load.ts';
import { readTextFile } from '../text-file.ts';
import { type Finding, fault, fine } from './finding.ts';
import { phrases } from './phrases.ts';

const PROBE_NAME = 'doctor.probe';

export interface ConfigurationCheck extends LoadedConfiguration {
  readonly findings: readonly Finding[];
}

/** As the radio does, it goes on with the defaults for whatever cannot be read. */
export async function checkConfiguration(places: Places): Promise<ConfigurationCheck> {
  const path = configurationPath(places);
  const usual = configurationFrom('');
  if (!places.config && !existsSync(path)) return { ...usual, findings: [fine(phrases.configuration.none(path))] };
  try {
    const loaded = configurationFrom(await readTextFile(path));
    const plugins = await loadPlugins(loaded.configuration.plugins, places);
    const faults = [...loaded.mistakes, ...plugins.mistakes].map((mistake) => fault(`${path}: ${shown(mistake)}.`));
    return { ...loaded, findings: faults.length > 0 ? faults : [fine(phrases.configuration.read(path))] };
  } catch (error) {
    return { ...usual, findings: [fault(causeOf(error))] };
  }
}

export interface StorageCheck {
  readonly findings: readonly Finding[];
  /** The one that the radio would play. */
  readonly server: Server | undefined;
  readonly wordsPerMinute: number;
}

function faultsIn(path: string, { problem, flawCount }: FileReading<unknown>): Finding[] {
  if (problem) return [fault(phrases.storage[problem](path))];
  return flawCount > 0 ? [fault(phrases.storage.damagedLines(path))] : [];
}

export async function checkStorage(places: Places): Promise<StorageCheck> {
  const folder = stateFolder(places);
  const storage = openStorage(places);
  const faults: Finding[] = [];
  const check = async <Content>(file: StoredFile<Content>): Promise<Content> => {
    const reading = await file.read();
    faults.push(...faultsIn(join(folder, file.name), reading));
    return reading.content;
  };
  const radio = await check(new StoredFile(storage, radioFormat));
  const { servers } = await check(openServersFile(places));
  await check(new StoredFile(storage, memoriesFormat(systemClock)));
  for (const file of publicFiles(storage, systemClock)) await check(file);
  const findings = await storage
    .write(PROBE_NAME, 'Written to see that it can be.\n')
    .then(() => rm(join(folder, PROBE_NAME)))
    .then(
      () => (faults.length > 0 ? faults : [fine(phrases.storage.writable(folder))]),
      (error: unknown) => [fault(phrases.storage.unwritable(folder, causeOf(error)))],
    );
  return {
    findings,
    server: servers.find(({ address }) => address === radio.lastServer) ?? servers[0],
    wordsPerMinute: radio.settings.wordsPerMinute,
  };
}
