// What the Hamlib tests share: a real radio to serve, sockets on loopback, and Hamlib's own programs.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { promisify } from 'node:util';
import { vi } from 'vitest';
import { Rig } from '../../../plugins/hamlib/rigctl/rig.ts';
import { Session } from '../../../plugins/hamlib/rigctl/session.ts';
import { benchRadio } from '../../support/bench-radio.ts';

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

/** A bench radio on 7180 kHz AM, with `client()` giving socket-free clients that take text and give the reply. */
export async function servedRadio(options) {
  let rig;
  const start = (radio) => {
    rig = new Rig(radio);
    return { observe: () => rig.observe() };
  };
  const bench = await benchRadio({ plugins: { served: { title: 'Served', start } }, ...options });
  function client() {
    const session = new Session(rig);
    return Object.assign((text) => [...session.receive(text)].join(''), { session });
  }
  return { bench, rig, client, ask: client() };
}

export async function takenPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { port: server.address().port, release: () => new Promise((resolve) => server.close(resolve)) };
}

export async function freePort() {
  const { port, release } = await takenPort();
  await release();
  return port;
}

/** Connects as soon as something listens. */
export const dial = (port) =>
  eventually(async () => {
    const socket = connect(port, '127.0.0.1').setEncoding('latin1');
    await once(socket, 'connect');
    return socket.on('error', () => {});
  });

/** Sends the text, and gives all that comes back until the server hangs up. */
export async function exchange(port, text) {
  const socket = await dial(port);
  let reply = '';
  socket.on('data', (chunk) => {
    reply += chunk;
  });
  socket.end(text, 'latin1');
  await new Promise((resolve) => socket.on('close', resolve));
  return reply;
}

/** Runs Hamlib's client with its NET backend, and gives the lines that it prints. */
export async function rigctl(port, commands) {
  const words = ['-m', '2', '-r', `127.0.0.1:${port}`, ...commands.split(' ')];
  return (await promisify(execFile)('rigctl', words)).stdout.trim().split('\n');
}

/** Starts Hamlib's server with its dummy transceiver. */
export async function rigctld({ onTestFinished }, port, ...options) {
  const words = ['-m', '1', '-P', 'RIG', '-T', '127.0.0.1', '-t', String(port), ...options];
  const child = spawn('rigctld', words, { stdio: 'ignore' });
  onTestFinished(() => child.kill('SIGKILL'));
  // Left open, because a busy rigctld 4.5 may drop a connection that follows close on the end of another.
  await dial(port);
  return child;
}
