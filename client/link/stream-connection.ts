import { connect } from 'node:net';
import type { WebSocket } from 'ws';
import type { Fault } from '../receiver.ts';
import { endingOf, faultOfError } from './faults.ts';
import { CLOSE_LIMIT_MS, type Connection, type ConnectionListener, KEEP_ALIVE_MS } from './link.ts';
import { talk } from './web-socket.ts';

/** A stream of bytes each way. What arrives is cut anywhere, is always read at once, and is valid only during the call. */
export interface StreamConnection extends Connection {
  /** In one write. */
  send(bytes: Uint8Array): void;
}

/** The address is `tcp://host:port`, or that of a secure WebSocket. */
export type ConnectStream = (address: string, listener: ConnectionListener, certificate?: string) => StreamConnection;

export const connectStream: ConnectStream = (address, listener, certificate) => {
  const url = new URL(address);
  return url.protocol === 'tcp:' ? overTcp(url, listener) : overWebSocket(url, listener, certificate);
};

/** As much as rtl_tcp sends at a time. */
const READ_BYTES = 256 * 1024;

function overTcp({ hostname, port }: URL, listener: ConnectionListener): StreamConnection {
  const host = hostname.replace(/^\[|\]$/g, '');
  const callback = (length: number, buffer: Uint8Array): boolean => {
    listener.received(buffer.subarray(0, length));
    return true;
  };
  const onread = { buffer: new Uint8Array(READ_BYTES), callback };
  const socket = connect({ host, port: Number(port), noDelay: true, onread });
  let fault: Fault = 'dropped';
  socket.setKeepAlive(true, KEEP_ALIVE_MS);
  socket.on('connect', () => listener.opened());
  socket.on('error', (error) => {
    fault = faultOfError(error);
  });
  socket.on('close', (hadError) => listener.ended(fault, hadError));
  return {
    send: (bytes) => socket.write(bytes),
    close(): void {
      // An orderly end, so that what was sent last still arrives.
      if (socket.connecting) socket.destroy();
      else socket.end();
      setTimeout(() => socket.destroy(), CLOSE_LIMIT_MS).unref();
    },
  };
}

function overWebSocket(url: URL, listener: ConnectionListener, certificate: string | undefined): StreamConnection {
  const abort = new AbortController();
  let socket: WebSocket | undefined;
  const opened = (openSocket: WebSocket): void => {
    socket = openSocket;
    listener.opened();
  };
  void talk(url, { signal: abort.signal, certificate }, { opened, received: (message) => listener.received(message) })
    .catch(endingOf)
    .then((ending) => listener.ended(ending.fault, ending.mayLinger ?? false, ending.certificate));
  return { send: (bytes) => socket?.send(bytes), close: () => abort.abort() };
}
