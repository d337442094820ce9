import * as v from 'valibot';
import { scheduleSchema } from './schedule.ts';

const positiveInteger = v.pipe(v.number(), v.safeInteger(), v.minValue(1));

export const memorySchema = v.object({
  /** May be empty. */
  name: v.string(),
  /** Zero or below on a source that states no centre. */
  frequencyHz: v.pipe(v.number(), v.safeInteger()),
  mode: v.pipe(v.string(), v.regex(/^[a-z0-9-]+$/)),
  /** Without one, the listener's filter for the mode is used. */
  bandwidthHz: v.optional(v.pipe(v.number(), v.minValue(1))),
  group: v.optional(v.string()),
  /** The address of the server on which it was stored. It may hold a password. */
  server: v.optional(v.string()),
  /** Only the listener's own memories have one. It never changes by itself, and the first ten are the presets. */
  number: v.optional(positiveInteger),
  /** A scan passes over it. */
  isSkipped: v.optional(v.boolean()),
  /** Without one it is always on the air. */
  schedule: v.optional(scheduleSchema),
});

export type Memory = Readonly<v.InferOutput<typeof memorySchema>>;

/** Adds a memory, removes one, or with both replaces one in its place. */
export interface Edit {
  readonly before?: Memory;
  readonly after?: Memory;
}

/** An edit that has been made already changes nothing, so edits can be laid over any newer reading of the file. */
export function edited(memories: readonly Memory[], edits: readonly Edit[]): readonly Memory[] {
  const list = [...memories];
  for (const { before, after } of edits) {
    const index = before ? list.indexOf(before) : -1;
    const added = after && !list.includes(after) ? [after] : [];
    if (index < 0) list.push(...added);
    else list.splice(index, 1, ...added);
  }
  return list;
}

export function ownMemories(memories: readonly Memory[]): readonly Memory[] {
  return memories.filter(({ number }) => number !== undefined).sort((a, b) => (a.number ?? 0) - (b.number ?? 0));
}

export function freeNumber(memories: readonly Memory[]): number {
  const taken = new Set(ownMemories(memories).map(({ number }) => number));
  let number = 1;
  while (taken.has(number)) number++;
  return number;
}

/** Elements by key, in the order in which each key first comes. One with no key is left out. */
export function groupedBy<Element>(
  elements: readonly Element[],
  keyOf: (element: Element) => string | undefined,
): Map<string, Element[]> {
  const groups = new Map<string, Element[]>();
  for (const element of elements) {
    const key = keyOf(element);
    if (key !== undefined && !groups.get(key)?.push(element)) groups.set(key, [element]);
  }
  return groups;
}
