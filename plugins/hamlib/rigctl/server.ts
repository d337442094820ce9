import { createServer, type Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { isOwnCall } from '../own-calls.ts';
import type { Rig } from './rig.ts';
import { Session } from './session.ts';

export const MOST_CLIENTS = 16;
/** Frees the place of a client whose computer has gone. */
const KEEP_ALIVE_MS = 60_000;

export interface ServerListener {
  listening(): void;
  /** With the system's code for the cause. */
  failed(code: string | undefined): void;
}

/** Serves the rig on a TCP port. Gives the function that closes it, and all of its clients. */
export function serve(rig: Rig, host: string, port: number, listener: ServerListener): () => void {
  const clients = new Set<Socket>();
  const options = { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS };
  const server = createServer(options, (socket) => {
    clients.add(socket);
    const leave = (): void => {
      clients.delete(socket);
      socket.destroy();
    };
    converse(socket, new Session(rig)).then(leave, leave);
  });
  server.maxConnections = MOST_CLIENTS;
  server.on('error', (error: NodeJS.ErrnoException) => listener.failed(error.code));
  server.listen(port, host, listener.listening);
  return () => {
    server.close();
    for (const socket of clients) socket.destroy();
  };
}

/** One line at a time: a client that floods cannot stall the sound, and one that does not read is not read from. */
async function converse(socket: Socket, session: Session): Promise<void> {
  for await (const text of socket.setEncoding('latin1')) {
    if (isOwnCall(socket)) return;
    for (const reply of session.receive(text)) {
      await new Promise((resolve) => socket.write(reply, 'latin1', resolve));
      await setImmediate();
      if (socket.destroyed) return;
    }
    if (session.isOver) return;
  }
}
