import * as v from 'valibot';
import { CONTROL_NAMES, type ControlValues, type Span, type Wish } from '../../client/receiver.ts';
import type { Clock } from '../../hal/board.ts';
import { type Memory, memorySchema } from '../memories/memory.ts';
import { type Settings, settingsSchema, usualSettings } from '../settings.ts';
import type { Server, Station, Vfo } from '../state.ts';
import { jsonFormat } from './json-format.ts';
import { type Lines, LinesFormat } from './lines-format.ts';
import type { FileFormat } from './stored-file.ts';

/** How the radio was left. Only the running radio writes it. */
export interface RadioFile {
  readonly settings: Settings;
  readonly lastServer?: string;
  readonly lastStations: Readonly<Record<string, Wish>>;
  readonly lastControls: Readonly<Record<string, ControlValues>>;
  readonly lastSpans: Readonly<Record<string, readonly Span[]>>;
  readonly bandStacks: Readonly<Record<string, readonly Station[]>>;
  readonly vfo: Vfo;
}

const stationSchema = v.object({
  frequencyHz: v.pipe(v.number(), v.safeInteger()),
  mode: v.pipe(v.string(), v.regex(/^[a-z0-9-]+$/)),
  bandwidthHz: v.optional(v.pipe(v.number(), v.minValue(1))),
});

const FIRST_VFO: Vfo = { name: 'A' };

export const radioFormat: FileFormat<RadioFile> = jsonFormat<RadioFile>({
  name: 'radio.json',
  version: 1,
  schema: v.object({
    settings: settingsSchema,
    lastServer: v.optional(v.string()),
    lastStations: v.record(v.string(), v.object({ ...stationSchema.entries, squelchDb: v.nullable(v.number()) })),
    lastControls: v.optional(v.record(v.string(), v.record(v.picklist(CONTROL_NAMES), v.number())), {}),
    lastSpans: v.fallback(v.record(v.string(), v.array(v.object({ lowHz: v.number(), highHz: v.number() }))), {}),
    bandStacks: v.optional(v.record(v.string(), v.array(stationSchema)), {}),
    vfo: v.optional(v.object({ name: v.picklist(['A', 'B']), other: v.optional(stationSchema) }), FIRST_VFO),
  }),
  empty: { settings: usualSettings, lastStations: {}, lastControls: {}, lastSpans: {}, bandStacks: {}, vfo: FIRST_VFO },
});

/** A file of its own, so that the command line can change it while the radio runs. */
export interface ServersFile {
  readonly servers: readonly Server[];
}

export const serversFormat: FileFormat<ServersFile> = jsonFormat<ServersFile>({
  name: 'servers.json',
  version: 1,
  schema: v.object({
    servers: v.array(
      v.object({
        address: v.string(),
        name: v.string(),
        key: v.optional(v.string()),
        certificate: v.optional(v.string()),
      }),
    ),
  }),
  empty: { servers: [] },
});

export const memoriesFormat = (clock: Clock): FileFormat<Lines<Memory>> =>
  new LinesFormat<Memory>({ name: 'memories.jsonl', version: 1, schema: memorySchema }, clock);

/** Adds a server at the end, or replaces the one at its address. */
export function withServer(servers: readonly Server[], server: Server): readonly Server[] {
  const index = servers.findIndex(({ address }) => address === server.address);
  return index < 0 ? [...servers, server] : servers.with(index, server);
}
