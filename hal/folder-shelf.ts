import { type FileHandle, open, readdir, rm, stat, statfs } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { fromPcm16, toPcm16 } from './audio/pcm.ts';
import { HEADER_BYTES, wavHeader } from './audio/wav-writer.ts';
import { type GrowingFile, OUTPUT_RATE_HZ, type Shelf, type ShelvedFile } from './board.ts';
import { FolderWrites, flushFolder, type InTurn, PRIVATE_FILE, unlessMissing } from './folder-writes.ts';

/** Bounds what a power cut costs, and what a write of the settings has to wait behind. */
const APPENDS_PER_FLUSH = 20;

/** Recordings in one folder, which is made when it is first written to. */
export class FolderShelf implements Shelf {
  readonly #folder: string;
  readonly #writes: FolderWrites;

  constructor(folder: string) {
    this.#folder = folder;
    this.#writes = new FolderWrites(folder);
  }

  async list(): Promise<readonly ShelvedFile[]> {
    const names = (await this.#writes.inTurn(() => readdir(this.#folder)).catch(unlessMissing)) ?? [];
    const files: ShelvedFile[] = [];
    // One at a time, so that a large folder leaves the threads to a recording. A file may go meanwhile.
    for (const name of names) files.push(...(await this.#describe(name).catch(() => [])));
    return files;
  }

  async freeBytes(): Promise<number> {
    const { bavail, bsize } = await this.#writes.inTurn(() => this.#writes.prepare().then(() => statfs(this.#folder)));
    return bavail * bsize;
  }

  async create(name: string): Promise<GrowingFile<readonly Uint8Array[]>> {
    return takingTurns(growing(await this.#create(name), 0), this.#writes.inTurn);
  }

  async createSound(name: string, channelCount: number): Promise<GrowingFile<readonly Float32Array[]>> {
    const handle = await this.#create(name);
    const file = growing(handle, HEADER_BYTES);
    let dataBytes = 0;
    const writeHeader = (): Promise<unknown> => handle.write(wavHeader(channelCount, dataBytes), 0, HEADER_BYTES, 0);
    await this.#writes.inTurn(writeHeader).catch((error) => handle.close().then(() => Promise.reject(error)));
    const sound: GrowingFile<readonly Float32Array[]> = {
      /** The header follows the samples, so it never promises more than a kill leaves. */
      async append(channels): Promise<void> {
        const bytes = toPcm16(channels);
        await file.append([bytes]);
        dataBytes += bytes.length;
        await writeHeader();
      },
      close: file.close,
    };
    return takingTurns(sound, this.#writes.inTurn);
  }

  readSound(name: string, position: number, length: number): Promise<readonly Float32Array[]> {
    return this.#withSound(name, async (handle, channelCount) => {
      const bytes = Buffer.allocUnsafe(2 * channelCount * length);
      const { bytesRead } = await handle.read(bytes, 0, bytes.length, HEADER_BYTES + 2 * channelCount * position);
      return fromPcm16(bytes.subarray(0, bytesRead), channelCount);
    });
  }

  async writeText(name: string, text: string): Promise<void> {
    await this.#writes.inTurn(() => this.#writes.replace(basename(this.#pathOf(name)), text));
  }

  async remove(name: string): Promise<void> {
    await this.#writes.inTurn(() => rm(this.#pathOf(name), { force: true }).then(() => flushFolder(this.#folder)));
  }

  #pathOf(name: string): string {
    if (name !== basename(name) || name.startsWith('.')) throw new RangeError(`${name} is not a plain file name.`);
    return resolve(this.#folder, name);
  }

  #create(name: string): Promise<FileHandle> {
    return this.#writes.inTurn(async () => {
      await this.#writes.prepare();
      const handle = await open(this.#pathOf(name), 'wx', PRIVATE_FILE);
      await flushFolder(this.#folder).catch((error) => handle.close().then(() => Promise.reject(error)));
      return handle;
    });
  }

  async #describe(name: string): Promise<ShelvedFile[]> {
    const address = this.#pathOf(name);
    const facts = await stat(address);
    if (!facts.isFile()) return [];
    const durationMs = await this.#withSound(
      name,
      async (_, channelCount) => (1000 * (facts.size - HEADER_BYTES)) / (2 * channelCount * OUTPUT_RATE_HZ),
    ).catch(() => undefined);
    return [{ name, address, bytes: facts.size, durationMs }];
  }

  /** Takes only WAV as `createSound` writes it. The sizes that it states are not relied on. */
  async #withSound<Result>(
    name: string,
    use: (handle: FileHandle, channelCount: number) => Promise<Result>,
  ): Promise<Result> {
    const handle = await open(this.#pathOf(name));
    try {
      const { buffer: header } = await handle.read(Buffer.alloc(HEADER_BYTES), 0, HEADER_BYTES, 0);
      const withoutSizes = (bytes: Buffer): Buffer => bytes.subarray(8, HEADER_BYTES - 4);
      const channelCount = [1, 2].find((count) => withoutSizes(wavHeader(count, 0)).equals(withoutSizes(header)));
      if (!channelCount) throw new Error(`${name} is not a recording of sound.`);
      return await use(handle, channelCount);
    } finally {
      await handle.close();
    }
  }
}

function takingTurns<Piece>(file: GrowingFile<Piece>, inTurn: InTurn): GrowingFile<Piece> {
  return { append: (piece) => inTurn(() => file.append(piece)), close: () => inTurn(file.close) };
}

function growing(handle: FileHandle, startByte: number): GrowingFile<readonly Uint8Array[]> {
  let endByte = startByte;
  let appends = 0;
  return {
    async append(pieces): Promise<void> {
      const { bytesWritten } = await handle.writev([...pieces], endByte);
      endByte += bytesWritten;
      // A write to a file falls short only when the disk is full.
      if (bytesWritten < pieces.reduce((sum, { length }) => sum + length, 0)) {
        throw Object.assign(new Error('The disk is full.'), { code: 'ENOSPC' });
      }
      if (++appends % APPENDS_PER_FLUSH === 0) await handle.datasync();
    },
    close: () => handle.datasync().finally(() => handle.close()),
  };
}
