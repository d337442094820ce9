import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import type { Resumption } from '../../firmware/start-up.ts';
import { parseJson } from '../../firmware/storage/json-format.ts';
import { openStorage, type Places, stateFolder } from '../places.ts';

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
      v.object({ frequencyHz: count, mode: v.string(), bandwidthHz: v.number(), squelchDb: v.nullable(v.number()) }),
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

export async function leaveNote(places: Places, note: Note): Promise<void> {
  const { server, ...rest } = note.resumption;
  // A recording is no place to come back to in a new process, which would not know the way home from it.
  const resumption = server.returnsTo ? { ...rest, server: server.returnsTo, wish: {} } : note.resumption;
  const content = v.parse(schema, { ...note, resumption, version: 1, writtenAtMs: Date.now() });
  await openStorage(places).write(NAME, JSON.stringify(content));
}

/** A note is read once. */
export async function takeNote(places: Places): Promise<Note | undefined> {
  const text = await openStorage(places)
    .read(NAME)
    .catch(() => undefined);
  if (text === undefined) return undefined;
  await rm(join(stateFolder(places), NAME)).catch(() => {});
  const note = v.safeParse(schema, parseJson(text));
  return note.success && Math.abs(Date.now() - note.output.writtenAtMs) < FRESH_MS ? note.output : undefined;
}
