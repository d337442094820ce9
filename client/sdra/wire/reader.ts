import { decodeHeader, type Header, headerLength } from './header.ts';
import { decodeMessage, type Message, messageLength } from './messages.ts';
import { COMMAND_BYTES } from './settings.ts';
import { findSuspect, strayLength } from './strays.ts';

export type Item =
  | Message
  | { readonly type: 'header'; readonly header: Header }
  /** The bytes make no sense, and there is no finding the place again. Nothing follows. */
  | { readonly type: 'broken' };

/** One step of reading: so many bytes make an item, or are passed over. More than there are means: wait for them. */
interface Step {
  readonly length: number;
  readonly item?: Item;
}

/** Each chunk costs some hundred bytes to keep, and a server may send one byte at a time. */
const MOST_WAITING_CHUNKS = 1000;

const BROKEN: Step = { length: 0, item: { type: 'broken' } };

/** Takes bytes, cut anywhere, and gives items, which may lie in those bytes. It keeps at most one message's worth. */
abstract class Reader {
  #waiting: Uint8Array[] = [];
  #missingBytes = 0;
  #isBroken = false;

  protected abstract step(bytes: Uint8Array): Step;

  read(chunk: Uint8Array): Item[] {
    if (this.#isBroken) return [];
    this.#missingBytes -= chunk.length;
    if (this.#missingBytes > 0) {
      this.#waiting.push(Buffer.from(chunk));
      if (this.#waiting.length > MOST_WAITING_CHUNKS) this.#waiting = [Buffer.concat(this.#waiting)];
      return [];
    }
    let bytes = this.#waiting.length === 0 ? chunk : Buffer.concat([...this.#waiting, chunk]);
    const items: Item[] = [];
    while (bytes.length > 0 && !this.#isBroken) {
      const { length, item } = this.step(bytes);
      this.#missingBytes = length - bytes.length;
      if (this.#missingBytes > 0) break;
      if (item) items.push(item);
      this.#isBroken = item?.type === 'broken';
      bytes = bytes.subarray(length);
    }
    this.#waiting = bytes.length > 0 ? [Buffer.from(bytes)] : [];
    return items;
  }
}

const messageOf = (bytes: Uint8Array, length: number): Step =>
  length > bytes.length ? { length } : { length, item: decodeMessage(bytes.subarray(0, length)) };

/** Reads a stream of nothing but messages, such as a client sends. */
export class MessageReader extends Reader {
  protected step(bytes: Uint8Array): Step {
    const length = bytes.length < COMMAND_BYTES ? COMMAND_BYTES : messageLength(bytes);
    return length === undefined ? BROKEN : messageOf(bytes, length);
  }
}

/** Reads what a server sends, in any dialect. Bare samples come whole, and with no strays among them. */
export class ServerReader extends MessageReader {
  readonly #assumedBits: number;
  #header: Header | undefined;
  #isBeforeSamples = true;

  /** The depth is for a server that does not state its own. */
  constructor(assumedBits: number) {
    super();
    this.#assumedBits = assumedBits;
  }

  protected override step(bytes: Uint8Array): Step {
    if (!this.#header) return this.#readHeader(bytes);
    return this.#header.hasMessages ? super.step(bytes) : this.#readBare(bytes, this.#header);
  }

  #readHeader(bytes: Uint8Array): Step {
    const length = headerLength(bytes);
    if (length === undefined) return BROKEN;
    if (length > bytes.length) return { length };
    this.#header = decodeHeader(bytes.subarray(0, length), this.#assumedBits);
    return this.#header ? { length, item: { type: 'header', header: this.#header } } : BROKEN;
  }

  #readBare(bytes: Uint8Array, { dialect, settings }: Header): Step {
    const sampleBytes = settings.bits / 4;
    if (bytes.length < sampleBytes) return { length: sampleBytes };
    const hasStrays = dialect === 'sdra1' || dialect === 'rtl0';
    let length = hasStrays ? findSuspect(bytes, 0, sampleBytes) : bytes.length - (bytes.length % sampleBytes);
    if (length === 0) {
      const strayBytes = strayLength(bytes, this.#isBeforeSamples);
      if (strayBytes > 0) return messageOf(bytes, strayBytes);
      length = findSuspect(bytes, sampleBytes, sampleBytes);
    }
    this.#isBeforeSamples = false;
    return { length, item: { type: 'samples', packing: 'bare', bytes: bytes.subarray(0, length) } };
  }
}
