import { Unpacker } from '../../../client/sdra/unpacker.ts';
import { ServerReader } from '../../../client/sdra/wire/reader.ts';

/** All that the chunks hold, unpacked. */
export function unpack(chunks, assumedBits = 8) {
  return new Promise((resolve) => {
    const items = [];
    const reader = new ServerReader(assumedBits);
    const kept = (item) => (item.bytes ? { ...item, bytes: Uint8Array.from(item.bytes) } : item);
    const unpacker = new Unpacker((item) => (item.type === 'end' ? resolve(items) : items.push(kept(item))));
    for (const chunk of chunks) {
      // As the socket does, which reads the next bytes into the same memory.
      const borrowed = Uint8Array.from(chunk);
      unpacker.push(reader.read(borrowed));
      borrowed.fill(0xff);
    }
    unpacker.push([{ type: 'end' }]);
  });
}

/** The integers that the server had, I and Q in turn. */
export function integersOf(items, bits) {
  const fullScale = 2 ** (Math.min(bits, 24) - 1);
  const blocks = items.filter(({ type }) => type === 'samples');
  const format = blocks[0]?.format ?? 'cs8';
  const bytes = Buffer.concat(blocks.map((block) => block.bytes));
  const [width, read] = {
    cu8: [1, (at) => bytes[at] - 128],
    cs8: [1, (at) => bytes.readInt8(at)],
    cs16: [2, (at) => bytes.readInt16LE(at)],
    cs24: [3, (at) => bytes.readIntLE(at, 3)],
    cf32: [4, (at) => Math.round(fullScale * bytes.readFloatLE(at))],
  }[format];
  const integers = new Int32Array(bytes.length / width);
  for (let n = 0; n < integers.length; n++) integers[n] = read(width * n);
  return integers;
}
