import { connect } from 'node:net';
import { noteOwnCall } from '../own-calls.ts';
import { USUAL_PORT } from '../protocol.ts';
import type { Connect } from './link.ts';

/** The way to `host` or `host:port`, with an IPv6 host in brackets. Undefined if the address is neither. */
export function tcpTo(address: string): Connect | undefined {
  const [, name, ipv6, digits] = /^(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d+))?$/i.exec(address) ?? [];
  const host = name ?? ipv6;
  const port = Number(digits ?? USUAL_PORT);
  if (host === undefined || port < 1 || port > 65_535) return undefined;
  return ({ received, ended }) => {
    const socket = connect({ host, port, noDelay: true }).setEncoding('latin1');
    noteOwnCall(socket);
    // Every error is followed by `close`.
    socket.on('error', () => {});
    socket.on('data', received).on('close', ended);
    return {
      send: (text) => void socket.write(text, 'latin1'),
      close: () => void socket.off('data', received).off('close', ended).destroy(),
    };
  };
}
