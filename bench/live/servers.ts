// What the live radio listens to. None of it is counted.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { encodeHeader } from '../../client/sdra/wire/header.ts';
import { ZERO_SETTINGS } from '../../client/sdra/wire/settings.ts';
import { PLAIN_ENVIRONMENT } from '../measure.ts';

export const CENTRE_HZ = 145_000_000;
/** As a dongle hands its samples over. */
const BLOCK_MS = 20;

export interface Server {
  readonly address: string;
  close(): void;
}

async function serve(scheme: string, accept: (socket: Socket) => void): Promise<Server> {
  const server = createServer({ noDelay: true }, (socket) => accept(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { address: `${scheme}://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}

/** Sends one second of cu8 over and over, in real time, as SDRangel does without compression. */
export function serveSdra(second: Uint8Array): Promise<Server> {
  const rateHz = second.length / 2;
  const settings = { ...ZERO_SETTINGS, deviceCentreHz: CENTRE_HZ, deviceRateHz: rateHz, rateHz, bits: 8 };
  const blockBytes = (second.length * BLOCK_MS) / 1000;
  return serve('sdra', (socket) => {
    const startMs = performance.now();
    let sentCount = 0;
    function send(): void {
      if (socket.destroyed) return;
      const start = (sentCount++ * blockBytes) % second.length;
      socket.write(second.subarray(start, start + blockBytes));
      setTimeout(send, startMs + sentCount * BLOCK_MS - performance.now());
    }
    socket.resume().write(encodeHeader({ device: 0, allowsControl: false, hasMessages: false, settings }));
    send();
  });
}

/** The demo band's OpenWebRX, in a process of its own. */
export async function serveOpenWebRx(): Promise<Server> {
  const child: ChildProcess = spawn(process.execPath, ['dist/detent.js', 'demo-server', '--port', '0'], {
    env: PLAIN_ENVIRONMENT,
  });
  const close = (): void => void child.kill();
  process.on('exit', close);
  for await (const text of child.stdout?.iterator({ destroyOnReturn: false }) ?? []) {
    const address = /http:\S+/.exec(String(text))?.[0];
    if (address) return { address, close };
  }
  throw new Error('The demo server did not start.');
}

/** Stands on the wire before a web server, and tells of each connection and each thing that the client sends. */
export function tap({ address }: Server, listener: (event: 'connected' | 'sent') => void): Promise<Server> {
  const { hostname, port } = new URL(address);
  return serve('http', (client) => {
    listener('connected');
    const server = connect({ host: hostname, port: Number(port), noDelay: true }).on('error', () => {});
    client.on('data', () => listener('sent')).on('close', () => server.destroy());
    client.pipe(server).pipe(client);
  });
}
