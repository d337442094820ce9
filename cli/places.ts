import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { type ConfigurationReading, parseConfiguration, readConfiguration } from '../firmware/configuration.ts';
import { english } from '../firmware/language/english.ts';
import { shown } from '../firmware/language/text.ts';
import type { Server } from '../firmware/state.ts';
import { type ServersFile, serversFormat } from '../firmware/storage/formats.ts';
import { StoredFile } from '../firmware/storage/stored-file.ts';
import type { Hardware } from '../hal/device/settings.ts';
import { FolderShelf } from '../hal/folder-shelf.ts';
import { FolderStorage } from '../hal/folder-storage.ts';
import { readHardware } from './hardware-configuration.ts';
import { warn } from './terminal.ts';
import { decodeText, readTextFile } from './text-file.ts';

/** It comes with lines pasted from a web page, and nobody can see or hear it. */
const NO_BREAK_SPACE = '\u00a0';

/** The options that every command takes. */
export interface Places {
  readonly stateDir?: string;
  readonly config?: string;
}

function xdgFolder(variable: string, ...usual: readonly string[]): string {
  const folder = process.env[variable];
  return join(folder && isAbsolute(folder) ? folder : join(homedir(), ...usual), 'detent');
}

export const stateFolder = ({ stateDir }: Places): string => stateDir ?? xdgFolder('XDG_STATE_HOME', '.local', 'state');

export const openStorage = (places: Places): FolderStorage => new FolderStorage(stateFolder(places), decodeText);

export const openShelf = (places: Places): FolderShelf => new FolderShelf(join(stateFolder(places), 'recordings'));

export const openServersFile = (places: Places): StoredFile<ServersFile> =>
  new StoredFile(openStorage(places), serversFormat);

/** For looking a name or key up. A list that cannot be read must not stand in the way of an address. */
export const savedServers = async (places: Places): Promise<readonly Server[]> =>
  (await openServersFile(places).read()).content.servers;

export interface LoadedConfiguration extends ConfigurationReading {
  readonly hardware: Hardware;
}

export const configurationPath = ({ config }: Places): string =>
  config ?? join(xdgFolder('XDG_CONFIG_HOME', '.config'), 'config.toml');

export function configurationFrom(toml: string): LoadedConfiguration {
  const file = parseConfiguration(toml.replaceAll(NO_BREAK_SPACE, ' '), english);
  return { hardware: readHardware(file), ...readConfiguration(file, english) };
}

/** Prints each mistake. A file that was named must exist; the usual one need not. */
export async function loadConfiguration(places: Places): Promise<LoadedConfiguration> {
  const path = configurationPath(places);
  const loaded = configurationFrom(places.config || existsSync(path) ? await readTextFile(path) : '');
  for (const mistake of loaded.mistakes) warn(`${path}: ${shown(mistake)}.`);
  return loaded;
}
