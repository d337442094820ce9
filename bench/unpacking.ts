// What the links must undo before there are samples: SDRangel's FLAC and zlib, and its forward error correction.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { Unpacker } from '../client/sdra/unpacker.ts';
import type { Item } from '../client/sdra/wire/reader.ts';
import { ZERO_SETTINGS } from '../client/sdra/wire/settings.ts';
import { DATA_BLOCKS, FRAME_SAMPLE_BYTES, PAYLOAD_BYTES } from '../client/udp/wire/layout.ts';
import { DATA_INDICES, recover } from '../client/udp/wire/recovery.ts';
import { SampleDecoder } from '../dsp/samples/conversion.ts';
import { inTurns, run, workCpuMs } from './measure.ts';
import type { Row } from './section.ts';
import { RATE_HZ, secondOfBand } from './signal.ts';

/** Of 16-bit I and Q. */
const SAMPLE_BYTES = 4;
/** As in a frame of FLAC. */
const BLOCK_BYTES = 4096 * SAMPLE_BYTES;
const LOST_BLOCKS = 8;
const HEADER: Item = {
  type: 'header',
  header: {
    dialect: 'sdra1',
    device: 0,
    allowsControl: true,
    hasMessages: true,
    settings: { ...ZERO_SETTINGS, bits: 16 },
  },
};

function piecesOf(bytes: Buffer, length: number): Buffer[] {
  return Array.from({ length: Math.floor(bytes.length / length) }, (_, n) =>
    bytes.subarray(n * length, (n + 1) * length),
  );
}

/** A frame begins with a sync code, two bytes about its format, and its number in UTF-8. */
function flacFrames(band: Buffer, folder: string): Buffer[] {
  const [rawPath, flacPath] = [join(folder, 'band.s16'), join(folder, 'band.flac')];
  writeFileSync(rawPath, band);
  run(['sox', '--rate', '48000', '--channels', '2', rawPath, '--compression', '5', flacPath]);
  const file = readFileSync(flacPath);
  const starts: number[] = [];
  for (let at = file.indexOf('fff8ca', 0, 'hex'); at >= 0; at = file.indexOf('fff8ca', at + 1, 'hex')) {
    const number = Buffer.from(String.fromCodePoint(starts.length));
    if (number.equals(file.subarray(at + 4, at + 4 + number.length))) starts.push(at);
  }
  return starts.slice(1).map((end, n) => file.subarray(starts[n], end));
}

async function unpackingMs(packing: 'flac' | 'zlib', blocks: readonly Buffer[], band: Buffer): Promise<number> {
  let last: Float32Array | undefined;
  const cpuMs = await workCpuMs(
    () =>
      new Promise<void>((resolve, reject) => {
        let count = 0;
        const unpacker = new Unpacker((item) => {
          if (item.type === 'damaged') reject(new Error(`A block of ${packing} was taken as damaged.`));
          if (item.type !== 'samples' || ++count < blocks.length) return;
          last = new SampleDecoder(item.format).process(item.bytes);
          resolve();
        });
        unpacker.push([HEADER, ...blocks.map((bytes) => ({ type: 'samples', packing, bytes }) as const)]);
      }),
  );
  const sent = new SampleDecoder('cs16').process(band.subarray((blocks.length - 1) * BLOCK_BYTES));
  if (last?.every((value, n) => Math.abs(value - (sent[n] ?? Number.NaN)) < 1e-6)) return cpuMs;
  throw new Error(`The samples from ${packing} are not those that were sent.`);
}

/** Each frame loses its first blocks, and has just enough others to recover them. */
async function recoveryMs(band: Buffer): Promise<number> {
  const lost = DATA_INDICES.slice(0, LOST_BLOCKS);
  const spare = lost.map((index) => DATA_BLOCKS + index);
  const known = [...DATA_INDICES.slice(LOST_BLOCKS), ...spare];
  const frames = piecesOf(band, FRAME_SAMPLE_BYTES).map((sent) => {
    const payloads = new Uint8Array((DATA_BLOCKS + LOST_BLOCKS) * PAYLOAD_BYTES);
    payloads.set(sent);
    recover(payloads, DATA_INDICES, spare);
    return { sent, payloads: payloads.fill(0, 0, LOST_BLOCKS * PAYLOAD_BYTES) };
  });
  const cpuMs = await workCpuMs(() => {
    for (const { payloads } of frames) recover(payloads, known, lost);
  });
  if (frames.every(({ sent, payloads }) => sent.equals(payloads.subarray(0, sent.length)))) return cpuMs;
  throw new Error('The blocks that were recovered are not those that were lost.');
}

export async function* unpacking(folder: string): AsyncGenerator<Row> {
  const band = Buffer.from(Int16Array.from(secondOfBand('nfm', RATE_HZ), (code) => 181 * (code - 128)).buffer);
  const flac = flacFrames(band, folder);
  const zlib = piecesOf(band, BLOCK_BYTES).map((block) => deflateSync(block));
  for (const [work, trial] of [
    ['FLAC, 16 bits', () => unpackingMs('flac', flac, band)],
    ['zlib, 16 bits', () => unpackingMs('zlib', zlib, band)],
    [`FEC, 16 bits, ${LOST_BLOCKS} blocks lost of each ${DATA_BLOCKS}`, () => recoveryMs(band)],
  ] as const) {
    const [cpuMs] = await inTurns([trial]);
    yield { work, beside: '', value: RATE_HZ / cpuMs / 1000, unit: ' MS/s' };
  }
}
