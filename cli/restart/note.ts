import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import type { Resumption } from '../../firmware/start-up.ts';
import { parseJson } from '../../firmware/storage/json-format.ts';
import { FolderStorage } from '../../hal/folder-storage.ts';

const NAME = 'restart.json';
/** An older note was left before the radio was last switched off. */
const FRESH_MS = 120_000;

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const schema = v.object({
  version: v.literal(1),
  writtenAtMs: v.number(),
  faultCount: count,
  holdMs: count,
  resumption: v.object({
    server: v.object({
      address: v.string(),
      name: v.string(),
      key: v.optional(v.string()),
      certificate: v.optional(v.string()),
    }),
    wish: v.partial(
      v.object({
        frequencyHz: v.number(),
        mode: v.string(),
        bandwidthHz: v.number(),
        squelchDb: v.nullable(v.number()),
      }),
    ),
    isMuted: v.optional(v.boolean()),
    isLocked: v.optional(v.boolean()),
    isAsleep: v.optional(v.boolean()),
  }),
});

/** What a process that ends because of faults tells the next. */
export interface Note {
  readonly faultCount: number;
  readonly holdMs: number;
  readonly resumption: Resumption;
}

/** Where notes are left. Reading and writing take turns. */
export class Notebook {
  /** In memory, a note costs no wear, and so can stand ready for an end that comes without warning. */
  readonly isInMemory: boolean;
  readonly #folder: string;
  readonly #storage: FolderStorage;
  #work: Promise<unknown> = Promise.resolve();

  /** Gives none unless systemd is there to start the program again. */
  static ofService(stateFolder: string): Notebook | undefined {
    const { NOTIFY_SOCKET, RUNTIME_DIRECTORY } = process.env;
    return NOTIFY_SOCKET ? new Notebook(RUNTIME_DIRECTORY || stateFolder, Boolean(RUNTIME_DIRECTORY)) : undefined;
  }

  private constructor(folder: string, isInMemory: boolean) {
    this.isInMemory = isInMemory;
    this.#folder = folder;
    this.#storage = new FolderStorage(folder);
  }

  /** Gives whether it could be written. */
  leave({ resumption, ...backOff }: Note): Promise<boolean> {
    const { returnsTo } = resumption.server;
    // A new process would not know the way home from one of the radio's own recordings.
    const place = returnsTo ? { ...resumption, server: returnsTo, wish: {} } : resumption;
    const content = { ...backOff, resumption: place, version: 1, writtenAtMs: Date.now() };
    return this.#inTurn(() => this.#storage.write(NAME, JSON.stringify(v.parse(schema, content))));
  }

  /** A note is read once. */
  async take(): Promise<Note | undefined> {
    const text = await this.#storage.read(NAME).catch(() => undefined);
    if (text === undefined) return undefined;
    await this.discard();
    const note = v.safeParse(schema, parseJson(text));
    return note.success && Math.abs(Date.now() - note.output.writtenAtMs) < FRESH_MS ? note.output : undefined;
  }

  async discard(): Promise<void> {
    await this.#inTurn(() => rm(join(this.#folder, NAME)));
  }

  #inTurn(task: () => Promise<void>): Promise<boolean> {
    const done = this.#work.then(task).then(
      () => true,
      () => false,
    );
    this.#work = done;
    return done;
  }
}
