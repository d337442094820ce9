import type { IncomingMessage } from 'node:http';
import type { WebSocket } from 'ws';
import { type Ending, endingOf, faultOfHttpStatus } from './faults.ts';
import { CLOSE_LIMIT_MS, type ConnectionListener, KEEP_ALIVE_MS } from './link.ts';
import { type Errand, requestFor } from './web-page.ts';

export const LARGEST_MESSAGE_BYTES = 4 << 20;
/** The codes that ws gives to messages beyond its limits. */
const TOO_LARGE = /^WS_ERR_(UNSUPPORTED_\w+_LENGTH|TOO_MANY_)/;
/** The WebSocket close code for a connection that ended with no close frame from the far end. */
const NO_FAREWELL = 1006;

export interface WebEnding extends Ending {
  /** What came instead of a WebSocket. */
  readonly response?: IncomingMessage;
}

interface Talker extends Pick<ConnectionListener, 'received'> {
  opened(socket: WebSocket): void;
}

/** Holds one WebSocket until it ends, or the errand is called off. It offers no subprotocol. */
export async function talk(url: URL, errand: Errand, talker: Talker): Promise<WebEnding> {
  // Loaded here, so that commands which never connect do not pay for it.
  const { WebSocket } = await import('ws');
  const { href, options } = await requestFor(url, errand.certificate);
  errand.signal.throwIfAborted();
  const socket = new WebSocket(href, { ...options, perMessageDeflate: false, maxPayload: LARGEST_MESSAGE_BYTES });
  errand.signal.addEventListener('abort', () => {
    socket.close();
    setTimeout(() => socket.terminate(), CLOSE_LIMIT_MS).unref();
  });
  let failure: WebEnding | undefined;
  let wasOpen = false;
  socket.on('upgrade', (response) => response.socket.setKeepAlive(true, KEEP_ALIVE_MS));
  socket.on('open', () => {
    wasOpen = true;
    talker.opened(socket);
  });
  socket.on('message', (data: Buffer, isBinary) => {
    try {
      talker.received(isBinary ? data : data.toString());
    } catch (error) {
      // Thrown through ws, it would leave a socket that never reports its end.
      queueMicrotask(() => {
        throw error;
      });
    }
  });
  socket.on('unexpected-response', (_, response) => {
    failure = { fault: faultOfHttpStatus(response.statusCode ?? 0), response };
    socket.terminate();
  });
  socket.on('error', (error) => {
    if (!wasOpen) failure ??= endingOf(error);
    else if (error instanceof RangeError && 'code' in error && TOO_LARGE.test(String(error.code)))
      failure = { fault: 'excessive' };
  });
  return new Promise((resolve) => {
    socket.on('close', (code) => resolve(failure ?? { fault: 'dropped', mayLinger: code === NO_FAREWELL }));
  });
}
