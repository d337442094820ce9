// The other rigs prove nothing unless the proxy really does what it is told.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { faultProxy } from '../support/fault-proxy.ts';

const TEXT = 'The quick brown fox jumps over the lazy dog. '.repeat(20);
const until = (check) => vi.waitUntil(check, { timeout: 20_000, interval: 5 });

/** A proxy in front of an echo server, and a way to call it. */
async function rig({ onTestFinished }) {
  const server = createServer((socket) => socket.on('error', () => {}).pipe(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = await faultProxy(server.address().port);
  onTestFinished(() => proxy.close().then(() => server.close()));
  function call() {
    const caller = { socket: connect(proxy.port, '127.0.0.1'), pieces: [], text: '' };
    caller.socket.on('error', (error) => Object.assign(caller, { code: error.code }));
    caller.socket.on('data', (bytes) => {
      caller.pieces.push(bytes.length);
      caller.text += bytes.toString('latin1');
    });
    caller.echo = async () => {
      const expected = caller.text + TEXT;
      caller.socket.write(TEXT);
      await until(() => caller.text === expected);
    };
    return caller;
  }
  return { proxy, call };
}

describe.concurrent('the fault proxy', () => {
  test('cuts the stream into single bytes', async (context) => {
    const { proxy, call } = await rig(context);
    proxy.shape({ packetBytes: 1 });
    const caller = call();
    await caller.echo();
    expect(caller.pieces.length).toBeGreaterThan(TEXT.length / 2);
  });

  test.for([{ bytesPerSecond: 2000 }, { jitterMs: 300 }, { burstMs: 200 }])('delays by %o', async (shape, context) => {
    const { proxy, call } = await rig(context);
    proxy.shape(shape);
    const caller = call();
    const startMs = performance.now();
    for (let n = 0; n < 6; n++) await caller.echo();
    expect(performance.now() - startMs).toBeGreaterThan(400);
  });

  test('holds a backlog through a stall', async (context) => {
    const { proxy, call } = await rig(context);
    proxy.shape({ isStalled: true });
    const caller = call();
    const echoed = caller.echo();
    await sleep(200);
    expect(caller.text).toBe('');
    await proxy.heal();
    await echoed;
  });

  test('resets a connection before a message is whole', async (context) => {
    const { proxy, call } = await rig(context);
    const caller = call();
    await caller.echo();
    proxy.reset();
    caller.socket.write(TEXT);
    await until(() => caller.socket.destroyed);
    expect(caller.text.length).toBeLessThan(2 * TEXT.length);
  });

  test('leaves a connection half-open, and counts one that overlaps it', async (context) => {
    const { proxy, call } = await rig(context);
    const first = call();
    await first.echo();
    proxy.halfOpen();
    first.socket.write(TEXT);
    await call().echo();
    expect([first.text, first.socket.readyState, proxy.mostOpen]).toEqual([TEXT, 'open', 2]);
  });

  test.for([
    ['drip', /^HTTP\//],
    ['garbage', /[^ -~]/],
  ])('answers with %s', async ([answer, pattern], context) => {
    const { proxy, call } = await rig(context);
    proxy.answer(answer);
    const caller = call();
    await until(() => caller.text.length >= 5);
    expect(caller.text).toMatch(pattern);
  });

  test('refuses, and comes back on the same port', async (context) => {
    const { proxy, call } = await rig(context);
    await call().echo();
    await proxy.refuse();
    expect(
      await until(
        (
          (caller) => () =>
            caller.code
        )(call()),
      ),
    ).toBe('ECONNREFUSED');
    await proxy.accept();
    await call().echo();
    expect([proxy.visits.length, proxy.mostOpen]).toEqual([2, 1]);
  });
});
