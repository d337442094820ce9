import { existsSync } from 'node:fs';
import { PUBLIC_LISTS, type PublicList, publicFile, readDirectory } from '../../firmware/directory/directory-file.ts';
import { count } from '../../firmware/language/english-numbers.ts';
import { systemClock } from '../../hal/system-clock.ts';
import { Failure } from '../failure.ts';
import { loadConfiguration, openStorage, type Places } from '../places.ts';
import { changeStored, explainProblem } from '../stored-files.ts';
import { print, tell } from '../terminal.ts';
import { decodeText, readBytes } from '../text-file.ts';
import { download, type Limits } from './download.ts';
import { readPublicList } from './public-lists.ts';

const LIMITS: Limits = { largestBytes: 20e6, longestMs: 30_000 };

const PUBLISHERS: Record<PublicList, { readonly name: string; readonly address: string }> = {
  sdrangel: { name: 'SDRangel', address: 'https://sdrangel.org/websdr/websdrs.json' },
  receiverbook: { name: 'Receiverbook', address: 'https://www.receiverbook.de/map' },
};

function bytesFrom(source: string): Promise<Uint8Array> {
  const named = existsSync(source) ? undefined : PUBLIC_LISTS.find((list) => list === source.toLowerCase());
  if (named) return download(PUBLISHERS[named].address, LIMITS);
  return /^https?:\/\//i.test(source) ? download(source, LIMITS) : readBytes(source, LIMITS.largestBytes);
}

/** The stored copy is replaced only by a whole list with servers in it. */
export async function importServers(source: string, options: Places): Promise<void> {
  const reading = readPublicList(decodeText(await bytesFrom(source)));
  if (!reading?.servers.length) {
    const cause = reading ? 'lists no server that the radio can play' : 'is cut off, or is no list of servers';
    throw new Failure(
      `${source} ${cause}, so nothing was changed; give SDRangel's websdrs.json or Receiverbook's map page.`,
    );
  }
  const { list, servers, leftOutCount } = reading;
  const file = publicFile(openStorage(options), systemClock, list);
  await changeStored(options, file, () => ({ rows: servers, damagedLines: [] }));
  tell(`Kept ${count(servers.length, 'public server')} from ${PUBLISHERS[list].name}.`);
  if (leftOutCount > 0) tell(`Left out ${leftOutCount}: of another kind, with no usable address, or listed twice.`);
  if (!(await loadConfiguration(options)).configuration.position) {
    tell('To browse them by distance, put your locator in the configuration, under [position].');
  }
}

export async function listPublicServers(options: Places & { json?: boolean }): Promise<void> {
  const { position } = (await loadConfiguration(options)).configuration;
  const { servers, problems } = await readDirectory(openStorage(options), systemClock, position);
  for (const { name, problem } of problems) tell(explainProblem(options, name, problem));
  if (options.json) return print(JSON.stringify(servers));
  if (servers.length === 0) tell('No public list has been imported; see "detent servers import --help".');
  for (const { name, address, distanceKm } of servers) {
    print(`${name}\t${address}${distanceKm === undefined ? '' : `\t${Math.round(distanceKm)} km`}`);
  }
}
