// A real TCP proxy on loopback that misbehaves on request, as a bad network or a failing server does.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { seeded } from '../../bench/decoders/signals.ts';

const HOST = '127.0.0.1';
const DRIP_MS = 200;
/** Past this the proxy stops reading, so that the server feels a slow link as it would a real one. */
const MOST_HELD_BYTES = 16 << 20;

/** Resolves to a proxy in front of `targetPort`. Faults act on what the server sends. */
export async function faultProxy(targetPort, { seed = 1, port = 0 } = {}) {
  const proxy = new FaultProxy(targetPort, port, seeded(seed));
  await proxy.accept();
  return proxy;
}

class FaultProxy {
  /** Every connection so far, as `{ openedMs, closedMs, isPageRequest }` on the clock of `performance.now`. */
  connections = [];
  port;
  #targetPort;
  #random;
  #server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => this.#meet(client));
  #pipes = new Set();
  #shape = {};
  #answer = 'relay';

  constructor(targetPort, port, random) {
    this.#targetPort = targetPort;
    this.port = port;
    this.#random = random;
  }

  /** The connections that a server counts as listeners: all but plain web requests. */
  get visits() {
    return this.connections.filter((connection) => !connection.isPageRequest);
  }

  get openCount() {
    return this.connections.filter((connection) => connection.closedMs === undefined).length;
  }

  /** The most visits that were ever open at once. */
  get mostOpen() {
    const { visits } = this;
    const openAt = (ms) => visits.filter(({ openedMs, closedMs = Infinity }) => openedMs <= ms && ms < closedMs).length;
    return Math.max(0, ...visits.map((visit) => openAt(visit.openedMs)));
  }

  /**
   * Replaces the way in which bytes travel, on present and later connections. Nothing is lost or reordered.
   * - `packetBytes`: written in pieces of this size, each in its own turn of the event loop
   * - `jitterMs`: each piece is late by up to this long
   * - `burstMs`: held, and let go together this often
   * - `bytesPerSecond`: throttled
   * - `isStalled`: held until the next shape, which lets the backlog go
   */
  shape(shape) {
    this.#shape = shape;
    for (const pipe of this.#pipes) pipe.flow();
  }

  /**
   * How later connections are met: `relay`, `mute` (accepted, and never a word), `drip` (a web reply's header that
   * never ends), `garbage` (random bytes for ever) or `hangUp` (accepted and closed).
   */
  answer(answer) {
    this.#answer = answer;
  }

  /** Resets every connection, half-way through the next bytes from the server or else at once. */
  reset() {
    for (const pipe of this.#pipes) pipe.reset();
  }

  /** The server loses every connection, and the client is never told. */
  halfOpen() {
    for (const pipe of this.#pipes) pipe.sever();
  }

  /** From here on, every present connection brings random bytes instead of the server's. */
  garble() {
    for (const pipe of this.#pipes) pipe.drip(() => this.#noise());
  }

  /** The server has gone: its connections end, and its port is closed until `accept`. */
  async refuse() {
    if (!this.#server.listening) return;
    const closed = once(this.#server.close(), 'close');
    for (const pipe of this.#pipes) pipe.destroy();
    await closed;
  }

  async accept() {
    if (this.#server.listening) return;
    await once(this.#server.listen(this.port, HOST), 'listening');
    this.port = this.#server.address().port;
  }

  /** Later connections are sound again. One that is half-open or garbled stays so. */
  heal() {
    this.shape({});
    this.answer('relay');
    return this.accept();
  }

  close() {
    return this.refuse();
  }

  #noise() {
    return Uint8Array.from({ length: 512 }, () => 256 * this.#random());
  }

  #meet(client) {
    const record = { openedMs: performance.now(), closedMs: undefined, isPageRequest: false };
    const pipe = new Pipe(client, () => this.#shape, this.#random);
    this.connections.push(record);
    this.#pipes.add(pipe);
    client.once('data', (bytes) => {
      record.isPageRequest = /^GET /.test(bytes) && !/^upgrade:/im.test(bytes);
    });
    for (const event of ['end', 'close']) client.on(event, () => (record.closedMs ??= performance.now()));
    client.on('close', () => this.#pipes.delete(pipe));
    if (this.#answer === 'relay') pipe.relay(this.#targetPort);
    if (this.#answer === 'hangUp') client.end();
    if (this.#answer === 'garbage') pipe.drip(() => this.#noise());
    if (this.#answer === 'drip') pipe.drip((n) => 'HTTP/1.1 101 Switching Protocols\r\nX-Wait: '[n] ?? '.');
  }
}

/** One connection, and what the server has sent on it that is still on its way. */
class Pipe {
  #client;
  #server;
  #currentShape;
  #random;
  /** Pieces as `{ bytes, arrivedMs, lateness }`; one with no bytes is the server's farewell. */
  #held = [];
  #heldBytes = 0;
  #busyUntilMs = 0;
  #cancelWait;
  #isDoomed = false;

  constructor(client, currentShape, random) {
    this.#client = client;
    this.#currentShape = currentShape;
    this.#random = random;
    client.on('error', () => {}).on('close', () => this.destroy());
    client.on('data', (bytes) => this.#server?.write(bytes));
    client.on('end', () => {
      if (this.#server) return this.#server.end();
      // A dead peer never answers the farewell. Let go only after a client must have given up by itself.
      this.#wait(3000, () => this.destroy());
    });
  }

  relay(port) {
    this.#server = connect({ host: HOST, port, noDelay: true });
    this.#server.on('error', () => {});
    this.#server.on('data', (bytes) => this.#hold(bytes)).on('close', () => this.#hold(undefined));
  }

  drip(bytesAt, n = 0) {
    this.sever();
    if (!this.#client.writable || this.#client.readableEnded) return;
    this.#client.write(bytesAt(n));
    this.#wait(DRIP_MS, () => this.drip(bytesAt, n + 1));
  }

  reset() {
    if (!this.#server || this.#held.length > 0) return void this.#client.resetAndDestroy();
    this.#isDoomed = true;
    this.#wait(DRIP_MS, () => this.#client.resetAndDestroy());
  }

  sever() {
    this.#cancelWait?.();
    this.#server?.removeAllListeners('data').removeAllListeners('close').destroy();
    this.#server = undefined;
    this.#held = [];
  }

  destroy() {
    this.sever();
    this.#client.destroy();
  }

  flow() {
    while (this.#held.length > 0) {
      const { packetBytes, jitterMs = 0, burstMs, bytesPerSecond = Infinity, isStalled } = this.#currentShape();
      if (isStalled) return;
      const [{ bytes, arrivedMs, lateness }] = this.#held;
      const readyMs = (burstMs ? Math.ceil(arrivedMs / burstMs) * burstMs : arrivedMs) + lateness * jitterMs;
      const waitMs = Math.max(readyMs, this.#busyUntilMs) - performance.now();
      if (waitMs > 0) return this.#wait(waitMs, () => this.flow());
      if (!bytes) return void this.#client.end();
      const packet = bytes.subarray(0, packetBytes ?? Math.ceil(Math.min(bytes.length, bytesPerSecond / 50)));
      this.#client.write(packet);
      // Time lost to a late timer is made up, but an idle spell earns no credit.
      this.#busyUntilMs = Math.max(this.#busyUntilMs, performance.now() - 20) + (1000 * packet.length) / bytesPerSecond;
      this.#heldBytes -= packet.length;
      if (this.#heldBytes < MOST_HELD_BYTES) this.#server.resume();
      if (packet.length === bytes.length) this.#held.shift();
      else this.#held[0].bytes = bytes.subarray(packet.length);
      if (packetBytes) return this.#wait(0, () => this.flow());
    }
  }

  #hold(bytes) {
    if (this.#isDoomed) {
      this.sever();
      this.#client.write(bytes?.subarray(0, bytes.length >> 1) ?? '', () => this.#client.resetAndDestroy());
      return;
    }
    this.#heldBytes += bytes?.length ?? 0;
    if (this.#heldBytes >= MOST_HELD_BYTES) this.#server.pause();
    if (this.#held.push({ bytes, arrivedMs: performance.now(), lateness: this.#random() }) === 1) this.flow();
  }

  #wait(delayMs, callback) {
    this.#cancelWait?.();
    const [start, cancel] = delayMs > 0 ? [setTimeout, clearTimeout] : [setImmediate, clearImmediate];
    const timer = start(callback, delayMs);
    this.#cancelWait = () => cancel(timer);
  }
}
