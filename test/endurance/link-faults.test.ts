// Real sockets that misbehave, under the real clients and the built program. Deadlines are asserted on the virtual
// clock, in link-deadlines.test.ts. Here each fault must be survived, and the time that it took is printed.
import { spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, it, vi } from 'vitest';
import { seeded } from '../../bench/decoders/signals.ts';
import { createReceivers } from '../../client/receivers.ts';
import { systemClock } from '../../hal/system-clock.ts';
import { startDemoBand } from '../../sim/demo/start.ts';
import { makeCertificate } from '../client/link/certificate.ts';
import { readRecording } from '../client/sdra/recordings.ts';
import { carrierOf, frameOf } from '../client/udp/sender.ts';
import { userOf } from '../support/detent.ts';
import { FakeSdra } from '../support/fake-sdra.ts';
import { faultProxy } from '../support/fault-proxy.ts';
import { describeNeeding, describeWithShared } from '../support/needs.ts';

const until = (check) => vi.waitUntil(check, { timeout: 120_000, interval: 20 });
const SMALL = { stations: [], settings: { rateHz: 16_000 } };

const fake = (options) => (whenFinished, certificate) =>
  new FakeSdra(systemClock, { ...SMALL, ...options }).listen(whenFinished, certificate);

async function demoBand(whenFinished) {
  const band = await startDemoBand({ port: 0, speech: { synthesise: (_, listener) => void listener.end(false) } });
  whenFinished(() => band.close());
  return Number(new URL(band.address).port);
}

/** Plays the frames that a real SDRangel sent, round and round. */
async function recordedFlac(whenFinished) {
  const { bytes, expected } = readRecording('sdra-flac-16');
  const messages = [];
  for (let at = 128; at + 5 <= bytes.length; at += messages.at(-1).length) {
    messages.push(bytes.subarray(at, at + 5 + bytes.readUInt32BE(at + 1)));
  }
  const frames = messages.filter(([code]) => code === 0xf1).slice(0, expected.blocks);
  const server = createServer(async (socket) => {
    socket.on('error', () => {}).resume();
    socket.write(bytes.subarray(0, 128));
    for (let n = 0, startMs = performance.now(); socket.writable; n++) {
      socket.write(frames[n % frames.length]);
      await sleep(Math.max(0, startMs + (1000 * n * expected.samplesPerBlock) / expected.rate - performance.now()));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  whenFinished(() => void server.close());
  return server.address().port;
}

/** A real client, and the last that it has reported. */
function listen({ onTestFinished }, address, wish, certificate) {
  const heard = { links: [], audioMs: 0 };
  const receivers = createReceivers(systemClock);
  const receiver = receivers.open({ ...receivers.parse(address).source, certificate }, wish, (event) => {
    if (event.type === 'audio') heard.audioMs += (1000 * event.block.channels[0].length) / event.block.rateHz;
    else if (event.type === 'link') heard.links.push({ ...event.link, atMs: performance.now() });
    else heard[event.type] = event;
  });
  onTestFinished(() => receiver.close());
  heard.more = (durationMs, fromMs = heard.audioMs) => until(() => heard.audioMs >= fromMs + durationMs);
  return heard;
}

function survives({ name, scheme = 'sdra', serve, frequencyHz = 145_501_000, isQueueSilent = false }) {
  async function rig(context) {
    const certificate = scheme === 'sdra+wss' ? makeCertificate() : undefined;
    const proxy = await faultProxy(await serve(context.onTestFinished, certificate));
    context.onTestFinished(() => proxy.close());
    proxy.shape({ packetBytes: 1 });
    const wish = { frequencyHz, mode: 'usb', bandwidthHz: 2100 };
    const heard = listen(context, `${scheme}://127.0.0.1:${proxy.port}`, wish, certificate?.fingerprint);
    await until(() => proxy.visits.length > 0 && heard.tuned);
    await proxy.heal();
    await heard.more(200);
    /** After `inflict`, the client must make a new connection and play its station on that. */
    async function recoversFrom(fault, inflict) {
      const [startMs, visits, links] = [performance.now(), proxy.visits.length, heard.links.length];
      heard.tuned = undefined;
      await inflict();
      await until(() => heard.tuned && proxy.visits.length > visits && heard.links.at(-1).state === 'playing');
      await heard.more(1100);
      context.expect(heard.tuned.tuning).toMatchObject(wish);
      context.expect(proxy.mostOpen).toBe(1);
      const told = heard.links
        .slice(links)
        .map((link) => `${link.fault ?? link.state} ${Math.round(link.atMs - startMs)}`);
      const retryMs = Math.round(proxy.visits[visits].openedMs - startMs);
      console.log(`${name}, ${fault}: next connection ${retryMs} ms; ${told.join(', ')}`);
    }
    /** The next connection is met in this way, and the one after it properly. */
    const meet = (answer) =>
      recoversFrom(`an answer that is ${answer}`, async () => {
        const { length } = proxy.visits;
        proxy.answer(answer);
        proxy.reset();
        await until(() => proxy.visits.length > length);
        await proxy.heal();
        // rtl_tcp greets nobody while it is busy, so there silence is a queue.
        if (answer === 'mute' && isQueueSilent) await until(() => heard.queued).then(() => proxy.reset());
      });
    return { proxy, heard, recoversFrom, meet };
  }

  it.concurrent(`${name} survives bad packets, a reset, a half-open link and garbage`, async (context) => {
    const { proxy, heard, recoversFrom } = await rig(context);
    for (const shape of [{ jitterMs: 300 }, { burstMs: 500 }]) {
      proxy.shape(shape);
      await heard.more(1500);
    }
    proxy.shape({ isStalled: true });
    await sleep(5000);
    await proxy.heal();
    await heard.more(6000);
    await recoversFrom('a reset', () => proxy.reset());
    await recoversFrom('a half-open link', () => proxy.halfOpen());
    await recoversFrom('garbage in mid-stream', () => proxy.garble());
  });

  it.concurrent(`${name} survives handshakes that never end, a restart and a throttle`, async (context) => {
    const { proxy, heard, recoversFrom, meet } = await rig(context);
    for (const answer of ['mute', 'drip', 'garbage']) await meet(answer);
    await recoversFrom('a restart of 2 s', () => proxy.refuse().then(() => sleep(2000).then(() => proxy.accept())));
    proxy.shape({ bytesPerSecond: 4000 });
    await sleep(3000);
    await proxy.heal();
    await heard.more(4000);
  });
}

/** The built radio, and what it has said. */
function radioOf(context, address, wrapper) {
  const { start, path } = userOf(context);
  writeFileSync(path('script'), 'wait 600s\n');
  const run = start(`sim --server ${address} --script script --events events --voice off`.split(' '), {}, wrapper);
  const said = () =>
    (existsSync(path('events')) ? readFileSync(path('events'), 'utf8').split('\n').slice(0, -1) : [])
      .map((line) => JSON.parse(line))
      .flatMap(({ type, text }) => (type === 'say' ? text : []));
  return { run, start, said, says: (pattern) => until(() => said().some((text) => pattern.test(text))) };
}

describe.concurrent('on real sockets', () => {
  survives({ name: 'OpenWebRX', scheme: 'http', serve: demoBand, frequencyHz: 7_130_000 });
  survives({ name: 'SDRA with zlib', serve: fake() });
  survives({ name: 'bare SDRA', serve: fake({ packing: 'bare' }) });
  survives({ name: 'SDRA over wss', scheme: 'sdra+wss', serve: fake() });
  survives({ name: 'rtl_tcp', scheme: 'rtltcp', serve: fake({ dialect: 'rtlTcp' }), isQueueSilent: true });
  describeWithShared('from a recording', () => survives({ name: 'SDRA with FLAC', serve: recordedFlac }));

  it('UDP survives loss, doubles and disorder, a stall, and a sender that restarts', async (context) => {
    const probe = createSocket('udp4');
    await once(probe.bind(0, '127.0.0.1'), 'listening');
    const { port } = probe.address();
    await once(probe.close(), 'close');
    const wish = { frequencyHz: 145_501_000, mode: 'usb' };
    const heard = listen(context, `sdrangel-udp://127.0.0.1:${port}`, wish);
    const socket = createSocket('udp4');
    context.onTestFinished(() => void socket.close());
    const random = seeded(5);
    async function sendUntil(isDone, spoil = (frame) => frame) {
      for (const limit = number + 300; !isDone() && number < limit; number++) {
        const frame = spoil(frameOf(number, { fec: 8, samples: carrierOf(number, 2000) }));
        for (const datagram of frame) socket.send(datagram, port, '127.0.0.1');
        await sleep(333);
      }
      context.expect(isDone()).toBe(true);
    }
    const mangled = (lossPart) => (frame) =>
      frame
        .flatMap((datagram, n) =>
          Array(random() < lossPart ? 0 : 1 + (n % 50 === 0)).fill([n + 20 * random(), datagram]),
        )
        .sort(([a], [b]) => a - b)
        .map(([, datagram]) => datagram);
    let number = 1000;
    await sendUntil(() => heard.audioMs > 1000);
    await sendUntil(() => heard.frames.recovered >= 5, mangled(0.02));
    await sendUntil(() => heard.frames.lost >= 3, mangled(0.2));
    await until(() => heard.links.at(-1).fault === 'silent');
    number = 0;
    heard.tuned = undefined;
    await sendUntil(() => heard.links.at(-1).state === 'playing');
    context.expect(heard.tuned.tuning).toMatchObject(wish);
  });

  it('the built radio tells of an outage once, and of its end', async (context) => {
    const proxy = await faultProxy(await fake()(context.onTestFinished));
    context.onTestFinished(() => proxy.close());
    const radio = radioOf(context, `sdra://127.0.0.1:${proxy.port}`);
    await radio.says(/^Connected/);
    const from = radio.said().length;
    proxy.answer('garbage');
    proxy.halfOpen();
    await until(() => proxy.visits.length >= 3);
    await proxy.heal();
    await radio.says(/^Back on/);
    context
      .expect(radio.said().slice(from))
      .toEqual([
        context.expect.stringContaining('nothing arrives from it. Trying again'),
        context.expect.stringMatching(/^Back on/),
      ]);
    context.expect(proxy.mostOpen).toBe(1);
  });

  const hasNamespaces = spawnSync('unshare', ['-rn', 'nsenter', '--version']).status === 0;
  describeNeeding('network namespaces', hasNamespaces, 'with no network at boot', () => {
    it('the built radio says so, and plays when it has come', async (context) => {
      const radio = radioOf(context, 'http://127.0.0.1:8073/', ['unshare', '-rn']);
      await radio.says(/cannot be reached. Check the network/);
      const inside = ['nsenter', '--preserve-credentials', '-U', '-n', '-t', String(radio.run.child.pid)];
      const [command, ...words] = [...inside, 'ip', 'link', 'set', 'lo', 'up'];
      const env = { PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
      context.expect(spawnSync(command, words, { env }).status).toBe(0);
      radio.start(['demo-server', '--port', '8073'], {}, inside);
      await radio.says(/^Connected to/);
      context.expect(radio.said().filter((text) => text.endsWith('Trying again'))).toHaveLength(1);
    });
  });
});
