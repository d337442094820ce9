import type { ParsedSource, Receiver, ReceiverEvent, Wish } from '../client/receiver.ts';
import { createReceivers } from '../client/receivers.ts';
import { serverAt } from '../firmware/reception/servers.ts';
import type { Server } from '../firmware/state.ts';
import { withServer } from '../firmware/storage/formats.ts';
import { openSpeech } from '../hal/speech/espeak.ts';
import { systemClock } from '../hal/system-clock.ts';
import { parseSource, type SourceOptions, savedServerNamed } from './arguments.ts';
import type { CloseLater } from './cleanup.ts';
import { withDemoBand } from './demo-receivers.ts';
import { type Places, savedServers } from './places.ts';
import { receiversFor } from './plugins/sources.ts';
import { changeServers } from './servers/file.ts';
import { tell } from './terminal.ts';

export interface VisitOptions extends Places, SourceOptions {}

/** A server as the commands without a panel see it. */
export interface Visit {
  readonly name: string;
  readonly source: ParsedSource;
  /** Connects. Where the user has allowed it, a new self-signed certificate is pinned on the way. */
  open(wish: Wish, listener: (event: ReceiverEvent, receiver: Receiver) => void): void;
}

export async function prepareVisit(address: string, options: VisitOptions, closeLater: CloseLater): Promise<Visit> {
  const builtIn = withDemoBand(createReceivers(systemClock), closeLater(openSpeech()));
  const servers = await savedServers(options);
  const receivers = await receiversFor(savedServerNamed(servers, address)?.address ?? address, builtIn, options);
  const source = parseSource(address, receivers, servers, options);
  const firstServer = serverAt(servers, source);

  const open = (server: Server, wish: Wish, listener: (event: ReceiverEvent, receiver: Receiver) => void): void => {
    const receiver = receivers.open(server, wish, (event) => {
      const link = event.type === 'link' && event.link.state === 'lost' ? event.link : undefined;
      if (link?.fault !== 'selfSigned' || !link.certificate || !options.trustCertificate) {
        listener(event, receiver);
        return;
      }
      const trusted = { ...server, certificate: link.certificate };
      const pinning = pin(trusted, options);
      pinning.catch(() => {});
      closeLater({ close: () => pinning });
      open(trusted, wish, listener);
    });
    closeLater(receiver);
  };
  return { name: firstServer.name, source, open: (wish, listener) => open(firstServer, wish, listener) };
}

async function pin(server: Server, places: Places): Promise<void> {
  await changeServers(places, (servers) => withServer(servers, server));
  tell(`Pinned the certificate of ${server.name}, SHA-256 ${server.certificate}.`);
}
