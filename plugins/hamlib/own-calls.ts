import type { Socket } from 'node:net';

/**
 * Both plugins have Hamlib's port as their default, so the radio may call itself. It would then report a transceiver
 * where there is none, and fight its own knob.
 */
const calls = new Set<Socket>();

export function noteOwnCall(socket: Socket): void {
  calls.add(socket);
  socket.on('close', () => calls.delete(socket));
}

/** Whether a socket that was accepted is the other end of one of ours. A server on `::` puts a prefix on IPv4 addresses. */
export const isOwnCall = ({ remoteAddress, remotePort, localPort }: Socket): boolean =>
  [...calls].some(
    (call) =>
      call.localPort === remotePort &&
      call.remotePort === localPort &&
      call.localAddress === remoteAddress?.replace('::ffff:', ''),
  );
