import { plainText } from '../../client/plain-text.ts';
import { createReceivers } from '../../client/receivers.ts';
import { serverAt } from '../../firmware/reception/servers.ts';
import { withServer } from '../../firmware/storage/formats.ts';
import { systemClock } from '../../hal/system-clock.ts';
import { parseSource, type SourceOptions, savedServerNamed } from '../arguments.ts';
import { Failure, UsageFailure } from '../failure.ts';
import type { Places } from '../places.ts';
import { receiversFor } from '../plugins/sources.ts';
import { print, tell } from '../terminal.ts';
import { changeServers, readServers, withoutLogin } from './file.ts';

const receivers = createReceivers(systemClock);

export async function addServer(
  address: string,
  options: Places & SourceOptions & { name?: string; key?: string },
): Promise<void> {
  const source = parseSource(address, await receiversFor(address, receivers, options), [], options);
  let outcome = '';
  await changeServers(options, (servers) => {
    const known = serverAt(servers, source);
    const server = { ...known, name: plainText(options.name ?? known.name), key: options.key ?? known.key };
    if (server.name === '') throw new UsageFailure('The name is empty; give one that can be spoken.');
    const namesake = savedServerNamed(servers, server.name);
    if (namesake && namesake.address !== server.address) {
      throw new Failure(`Another server is already called ${namesake.name}; choose a different name with --name.`);
    }
    const updated = withServer(servers, server);
    outcome = `${updated.length > servers.length ? 'Added' : 'Updated'} ${server.name}.`;
    return updated;
  });
  tell(outcome);
}

export async function listServers(options: Places & { json?: boolean }): Promise<void> {
  const rows = (await readServers(options)).map(({ name, address, key }) => ({
    name,
    address: withoutLogin(address),
    hasKey: Boolean(key),
  }));
  if (options.json) print(JSON.stringify(rows));
  else if (rows.length === 0) tell('No servers are saved; add one with "detent servers add ADDRESS".');
  else for (const [index, { name, address }] of rows.entries()) print(`${index + 1}\t${name}\t${address}`);
}

export async function removeServer(which: string, options: Places): Promise<void> {
  const parsed = receivers.parse(which);
  const address = 'source' in parsed ? parsed.source.address : undefined;
  let outcome = '';
  await changeServers(options, (servers) => {
    const server =
      savedServerNamed(servers, which) ??
      servers.find((saved) => saved.address === address || withoutLogin(saved.address) === address) ??
      servers[Number(which) - 1];
    if (!server) throw new Failure('No saved server has that name, address or number; see "detent servers list".');
    outcome = `Removed ${server.name}.`;
    return servers.filter((saved) => saved !== server);
  });
  tell(outcome);
}
