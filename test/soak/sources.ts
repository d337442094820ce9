// Every kind of source on loopback, outside the radio's process, and the faults that each can have.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { band, sdriq } from '../client/recording/writers.ts';
import { carrierOf, frameOf, SAMPLE_BYTES } from '../client/udp/sender.ts';
import { faultProxy } from '../support/fault-proxy.ts';

const HOST = '127.0.0.1';
const RATE_HZ = 48_000;

/** Gives each source by name, as `{ address, faults, heal }`. What it opens is handed to `closeLater`. */
export async function openSources(folder, dice, closeLater) {
  const demo = spawn(process.execPath, ['dist/detent.js', 'demo-server', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  closeLater({ close: () => demo.kill() });
  const served = [];
  for await (const line of createInterface({ input: demo.stdout })) if (served.push(...line.split(' ')) >= 2) break;
  if (served.length < 2) throw new Error('The demo server did not start; run npm run build.');
  return {
    OpenWebRX: closeLater(await proxied(served[0], dice)),
    SDRA: closeLater(await proxied(served[1], dice)),
    UDP: closeLater(await sender(dice)),
    recording: recording(folder),
    'demo band': { address: 'demo', faults: [], heal() {} },
  };
}

async function proxied(address, { below, pick }) {
  const url = new URL(address);
  const proxy = await faultProxy(Number(url.port), { seed: 1 + below(1000) });
  url.port = proxy.port;
  const shapes = [
    { packetBytes: 7 },
    { jitterMs: 300 },
    { burstMs: 700 },
    { bytesPerSecond: 8000 },
    { isStalled: true },
  ];
  const meetBadly = () => {
    proxy.answer(pick(['mute', 'drip', 'garbage', 'hangUp']));
    proxy.reset();
  };
  return {
    address: url.href,
    faults: [
      () => proxy.shape(pick(shapes)),
      () => proxy.reset(),
      () => proxy.halfOpen(),
      () => proxy.garble(),
      () => proxy.refuse(),
      meetBadly,
    ],
    heal: () => proxy.heal(),
    close: () => proxy.close(),
  };
}

/** It sends only between `begin` and `end`, while the port is the radio's. */
async function sender({ chance }) {
  const vacated = createSocket('udp4').bind(0, HOST);
  await once(vacated, 'listening');
  const { port } = vacated.address();
  vacated.close();
  const socket = createSocket('udp4');
  let lossShare = 0;
  let number = 0;
  let timer;
  const sendFrame = () => {
    const frame = frameOf(number, { fec: 4, samples: carrierOf(number++, 5000) });
    for (const datagram of frame) if (!chance(lossShare)) socket.send(datagram, port, HOST);
  };
  const end = () => clearInterval(timer);
  return {
    address: `sdrangel-udp://${HOST}:${port}`,
    faults: [0.01, 0.2, 1].map((share) => () => (lossShare = share)),
    heal: () => (lossShare = 0),
    begin: () => (timer = setInterval(sendFrame, (1000 * SAMPLE_BYTES) / 4 / RATE_HZ)),
    end,
    close() {
      end();
      socket.close();
    },
  };
}

function recording(folder) {
  const path = join(folder, 'band.sdriq');
  writeFileSync(path, sdriq(RATE_HZ, 7_100_000, 16, band(RATE_HZ, 2, [5000, 0.2], [-9000, 0.1, 600, 2500])));
  let place = path;
  const moveTo = (newPlace) => () => {
    renameSync(place, newPlace);
    place = newPlace;
  };
  return { address: path, faults: [moveTo(`${path}.gone`)], heal: moveTo(path) };
}
