import { setImmediate as nextTurn } from 'node:timers/promises';
import { inflateSync } from 'node:zlib';
import { kernels } from '../../dsp/kernels/choice.ts';
import { bytesOf, type SampleFormat } from '../../dsp/samples/formats.ts';
import { Scratch } from '../../dsp/streams/scratch.ts';
import { viewOf } from '../link/wire/bytes.ts';
import { FlacFrames } from './flac.ts';
import type { Header } from './wire/header.ts';
import { LARGEST_PAYLOAD_BYTES, type PackedSamples } from './wire/messages.ts';
import type { Item } from './wire/reader.ts';

/** Whole samples, with a full scale of 1. Valid only while they are being delivered. */
export interface Samples {
  readonly type: 'samples';
  readonly format: SampleFormat;
  readonly bytes: Uint8Array;
}

/** `damaged` stands for a block that could not be unpacked, and `excessive` for more than the limits allow. */
export type Unpacked =
  Exclude<Item, PackedSamples> | Samples | { readonly type: 'damaged' } | { readonly type: 'excessive' };

const DAMAGED = { type: 'damaged' } as const;
const EXCESSIVE = { type: 'excessive' } as const;
const samplesOf = (format: SampleFormat, bytes: Uint8Array): Samples => ({ type: 'samples', format, bytes });

/** At 32 bits the upper eight are headroom. */
const fullScaleOf = ({ settings }: Header): number => 2 ** (Math.min(settings.bits, 24) - 1);

function unpackBare(bytes: Uint8Array, header: Header, scratch: Scratch): Samples {
  const { bits } = header.settings;
  if (bits === 8) {
    // A dongle's zero lies between two codes, but SDRangel's is exactly 128.
    if (header.dialect === 'rtlTcp') return samplesOf('cu8', bytes);
    const signed = scratch.takeBytes(bytes.length);
    kernels.flipSigns(bytes, signed);
    return samplesOf('cs8', signed);
  }
  if (bits < 32) return samplesOf(bits === 16 ? 'cs16' : 'cs24', bytes);
  const view = viewOf(bytes);
  const fullScale = fullScaleOf(header);
  const samples = scratch.take(bytes.length / 4);
  for (let n = 0; n < samples.length; n++) samples[n] = view.getInt32(4 * n, true) / fullScale;
  return samplesOf('cf32', bytesOf(samples));
}

function unpackZlib(block: Uint8Array, header: Header, scratch: Scratch): Unpacked {
  try {
    const bytes = inflateSync(block, { maxOutputLength: LARGEST_PAYLOAD_BYTES });
    // After a change of depth, the first block need not be whole samples.
    return unpackBare(bytes.subarray(0, bytes.length - (bytes.length % (header.settings.bits / 4))), header, scratch);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? EXCESSIVE : DAMAGED;
  }
}

/** More than this, still packed, shows that the radio cannot keep up. */
export const LARGEST_BACKLOG_BYTES = 16 << 20;
/** A few bytes may unpack to millions. After so many, the sound and the knobs have their turn. */
const BYTES_A_TURN = 4 << 20;
/** About what an item takes besides its samples. */
const ITEM_BYTES = 100;

const sizeOf = (item: Item | Unpacked): number => ITEM_BYTES + (item.type === 'samples' ? item.bytes.length : 0);

const isPacked = (item: Item): boolean => item.type === 'samples' && item.packing !== 'bare';
const copied = (item: Item): Item => (item.type === 'samples' ? { ...item, bytes: Buffer.from(item.bytes) } : item);

/** Unpacks the samples among a connection's items, and keeps all in order. FLAC and large amounts make it answer later. */
export class Unpacker {
  readonly #deliver: (item: Unpacked) => void;
  readonly #isWanted: () => boolean;
  readonly #flac = new FlacFrames();
  readonly #scratch = new Scratch();
  #incoming: Item[] = [];
  /** Those to be unpacked first, in reverse. */
  #due: Item[] = [];
  #backlogBytes = 0;
  #bytesThisTurn = 0;
  #header: Header | undefined;
  #isBusy = false;

  /** It stops for good once `isWanted` gives false. */
  constructor(deliver: (item: Unpacked) => void, isWanted = (): boolean => true) {
    this.#deliver = deliver;
    this.#isWanted = isWanted;
  }

  push(items: readonly Item[]): void {
    for (const item of items) this.#backlogBytes += sizeOf(item);
    if (this.#backlogBytes > LARGEST_BACKLOG_BYTES) {
      this.#pass(EXCESSIVE);
      return;
    }
    // The socket's memory is reused, so whatever may have to wait is copied.
    const mayWait = this.#isBusy || this.#backlogBytes > BYTES_A_TURN || items.some(isPacked);
    for (const item of items) this.#incoming.push(mayWait ? copied(item) : item);
    this.#work();
  }

  #work(): void {
    while (!this.#isBusy && this.#isWanted()) {
      if (this.#due.length === 0) [this.#due, this.#incoming] = [this.#incoming.reverse(), []];
      const isTurnOver = this.#due.length === 0 || this.#bytesThisTurn > BYTES_A_TURN;
      const item = isTurnOver ? undefined : this.#due.pop();
      if (!item) {
        this.#bytesThisTurn = 0;
        if (this.#due.length > 0) this.#await(nextTurn());
        return;
      }
      this.#backlogBytes -= sizeOf(item);
      if (item.type === 'header') this.#header = item.header;
      if (item.type !== 'samples') this.#pass(item);
      else if (this.#header) this.#unpack(item, this.#header);
    }
  }

  #unpack({ packing, bytes }: PackedSamples, header: Header): void {
    if (packing !== 'flac') {
      this.#pass((packing === 'bare' ? unpackBare : unpackZlib)(bytes, header, this.#scratch));
      return;
    }
    const decoding = this.#flac.decode(bytes, fullScaleOf(header));
    this.#await(decoding.then((samples) => this.#pass(samples ? samplesOf('cf32', bytesOf(samples)) : DAMAGED)));
  }

  #pass(item: Unpacked): void {
    // A damaged FLAC frame costs a new decoder.
    this.#bytesThisTurn += item.type === 'damaged' ? BYTES_A_TURN / 8 : sizeOf(item);
    if (this.#isWanted()) this.#deliver(item);
  }

  #await(task: Promise<void>): void {
    this.#isBusy = true;
    void task.then(() => {
      this.#isBusy = false;
      this.#work();
    });
  }
}
