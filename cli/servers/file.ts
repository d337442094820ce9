import type { Server } from '../../firmware/state.ts';
import { openServersFile, type Places } from '../places.ts';
import { changeStored, contentOf } from '../stored-files.ts';

export async function readServers(places: Places): Promise<readonly Server[]> {
  const file = openServersFile(places);
  return contentOf(places, file.name, await file.read()).servers;
}

export function changeServers(places: Places, edit: (servers: readonly Server[]) => readonly Server[]): Promise<void> {
  const file = openServersFile(places);
  return changeStored(places, file, (reading) => ({ servers: edit(contentOf(places, file.name, reading).servers) }));
}

export const withoutLogin = (address: string): string => address.replace(/\/\/[^/]*@/, '//');
