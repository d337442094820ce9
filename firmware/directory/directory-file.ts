import * as v from 'valibot';
import type { Clock, Storage } from '../../hal/board.ts';
import { type Lines, LinesFormat } from '../storage/lines-format.ts';
import { type FileProblem, type FileReading, StoredFile } from '../storage/stored-file.ts';
import { distanceKm, type Position, positionSchema } from './position.ts';

export const PUBLIC_LISTS = ['sdrangel', 'receiverbook'] as const;
export type PublicList = (typeof PUBLIC_LISTS)[number];

const publicServerSchema = v.object({
  address: v.string(),
  name: v.string(),
  position: v.optional(positionSchema),
  /** What it can be tuned to. Receiverbook never says. */
  range: v.optional(v.object({ lowHz: v.number(), highHz: v.number() })),
  /** Its operator does not let listeners move it. */
  isFixed: v.optional(v.boolean()),
});

export type PublicServer = Readonly<v.InferOutput<typeof publicServerSchema>>;

export interface ListedServer extends PublicServer {
  /** Undefined unless both its position and the radio's are known. */
  readonly distanceKm: number | undefined;
}

export interface Directory {
  /** Nearest first, and then those at no known distance in the order of their lists. */
  readonly servers: readonly ListedServer[];
  readonly problems: readonly { readonly name: string; readonly problem: FileProblem }[];
}

export type PublicLines = Lines<PublicServer>;
export type ListReading = FileReading<PublicLines> & { readonly name: string };

export const publicFile = (storage: Storage, clock: Clock, list: PublicList): StoredFile<PublicLines> =>
  new StoredFile(
    storage,
    new LinesFormat<PublicServer>({ name: `public-${list}.jsonl`, version: 1, schema: publicServerSchema }, clock),
  );

export const publicFiles = (storage: Storage, clock: Clock): StoredFile<PublicLines>[] =>
  PUBLIC_LISTS.map((list) => publicFile(storage, clock, list));

export function directoryOf(readings: readonly ListReading[], home: Position | undefined): Directory {
  const servers = readings
    .flatMap(({ content }) => content.rows)
    .map((server) => ({ ...server, distanceKm: home && server.position && distanceKm(home, server.position) }))
    .sort((a, b) => (a.distanceKm ?? Number.MAX_VALUE) - (b.distanceKm ?? Number.MAX_VALUE));
  return { servers, problems: readings.flatMap(({ name, problem }) => (problem ? [{ name, problem }] : [])) };
}

export async function readDirectory(storage: Storage, clock: Clock, home: Position | undefined): Promise<Directory> {
  const readings = publicFiles(storage, clock).map(async (file) => ({ ...(await file.read()), name: file.name }));
  return directoryOf(await Promise.all(readings), home);
}
