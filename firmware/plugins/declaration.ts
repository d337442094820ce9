import * as v from 'valibot';
import { BUTTONS, type Cancel, KNOBS } from '../../hal/board.ts';
import type { Text } from '../language/text.ts';
import type { Features, Plugin, Scale } from './api.ts';

/** A plugin may be plain JavaScript, so what it hands over is checked here. A mistake throws, and names its place. */

/** Separates a plugin's code from the radio's, so that a fault can be laid at the right door. */
export interface Fence {
  /** Runs the plugin's code. */
  inside<Result>(call: () => Result): Result;
  /** Runs the radio's code on the plugin's behalf. */
  outside<Result>(call: () => Result): Result;
  /** For as long as it runs, passes on what it throws from callbacks of its own, where no caller could catch it. */
  watch(onStray: (error: unknown) => void): Cancel;
  /** Tells the author, in detail, what the listener hears only in short. */
  report(error: unknown): void;
}

export type SettingValue = boolean | number | string;

export interface InstalledPlugin {
  /** Its key in the configuration. */
  readonly name: string;
  readonly plugin: Plugin;
  /** What each setting is until the listener changes it. */
  readonly configured: Readonly<Record<string, SettingValue>>;
  readonly fence: Fence;
  /** Makes the folder for its files, and gives the path. */
  folder(): string;
}

const LONGEST_TEXT = 500;

const line = v.pipe(
  v.string(),
  v.transform((text) => text.slice(0, LONGEST_TEXT).replace(/\p{Cc}/gu, ' ')),
  v.trim(),
);
/** Neither form may be missing, or something could be seen and not heard. */
const wording = v.pipe(line, v.nonEmpty('A text is empty'));
const textSchema = v.union([wording, v.object({ shown: wording, spoken: wording })]);
const call = v.optional(v.function());
const finite = v.pipe(v.number(), v.finite());
const scaleSchema = v.pipe(
  v.object({ least: finite, most: finite, step: v.pipe(finite, v.gtValue(0)), say: call }),
  v.check(({ least, most }) => least < most, '"least" is not below "most"'),
);

const NAME = /^[a-z][a-z0-9_]*$/;

const settingSchema = v.lazy((setting) => {
  const { usual, choices } = Object(setting);
  if (typeof usual === 'number') return v.intersect([v.object({ label: textSchema, usual: finite }), scaleSchema]);
  if (choices === undefined) return v.object({ label: textSchema, usual: v.union([v.boolean(), v.string()]) });
  return v.object({
    label: textSchema,
    choices: v.record(v.string(), textSchema),
    usual: v.picklist(Object.keys(Object(choices))),
  });
});

const pluginSchema = v.object({
  title: textSchema,
  settings: v.optional(v.record(v.pipe(v.string(), v.notValue('module')), settingSchema)),
  sources: v.optional(v.record(v.pipe(v.string(), v.regex(/^[a-z][a-z0-9+-]+$/)), v.function())),
  start: call,
});

/** The tune knob keeps its turn and its hold, so that no plugin can shut the listener out. */
const PUSHES = [...KNOBS, ...BUTTONS]
  .flatMap((control) => [`press ${control}`, `hold ${control}`])
  .filter((push) => push !== 'hold tune');

const itemSchema: v.GenericSchema = v.lazy((item) => {
  const bindable = { label: textSchema, name: v.optional(v.pipe(v.string(), v.regex(NAME))) };
  if ('items' in Object(item)) return v.object({ label: textSchema, items: v.pipe(v.array(itemSchema), v.nonEmpty()) });
  if ('run' in Object(item))
    return v.object({ ...bindable, gesture: v.optional(v.picklist(PUSHES)), value: call, run: v.function() });
  const gesture = v.optional(v.picklist([...PUSHES, 'turn volume']));
  return v.intersect([v.object({ ...bindable, gesture, get: v.function(), set: v.function() }), scaleSchema]);
});

const featuresSchema = v.optional(
  v.object({ menu: v.optional(v.array(itemSchema)), observe: call, remark: call, audio: call, stop: call }),
);

function check<Output>(what: string, schema: v.GenericSchema<unknown, Output>, value: unknown): Output {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new TypeError(`${[what, v.getDotPath(issue)].filter(Boolean).join('.')}: ${issue.message}`);
}

export function checkPlugin(exported: unknown): asserts exported is Plugin {
  check('default', pluginSchema, exported);
}

export function checkFeatures(features: unknown): asserts features is Features | undefined {
  check('start()', featuresSchema, features);
}

export const checkScale = (scale: Scale): void => void check('scale', scaleSchema, scale);

export const checkNumber = (value: number): number => check('number', finite, value);

/** Gives it as one line of bounded length. */
export const checkText = (text: Text): Text => check('text', textSchema, text);
