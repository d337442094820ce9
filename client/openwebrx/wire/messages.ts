/** What a server says in JSON, checked and with its text made plain. Unknown types and keys are ignored. */
import * as v from 'valibot';
import { plainText } from '../../plain-text.ts';

export const LONGEST_LIST = 5000;
export const LONGEST_SENTENCE = 300;
/** Of the modes that carry one digital mode. */
const MOST_CARRIERS = 20;
const WIDEST_EDGE_HZ = 1e6;

const finite = v.pipe(v.number(), v.finite());
/** Settings that an operator has typed are sometimes sent as strings. */
const numeric = v.pipe(v.union([v.number(), v.pipe(v.string(), v.decimal())]), v.transform(Number), finite);
const hertz = v.pipe(numeric, v.minValue(0), v.maxValue(1e12), v.transform(Math.round));
const width = v.pipe(hertz, v.minValue(1));
const edge = v.pipe(v.number(), v.minValue(-WIDEST_EDGE_HZ), v.maxValue(WIDEST_EDGE_HZ), v.transform(Math.round));
const bins = v.pipe(numeric, v.integer(), v.minValue(1));
const id = v.pipe(v.string(), v.maxLength(200));
const modeName = v.pipe(v.string(), v.regex(/^[a-z\d-]{1,20}$/));
const plain = (longest: number): v.GenericSchema<string> =>
  v.pipe(
    v.string(),
    v.transform((text) => plainText(text, longest)),
  );
const name = plain(80);
const sentence = plain(LONGEST_SENTENCE);

/** A bad value counts as a missing one. */
const lenient = <T>(schema: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, T | undefined> =>
  v.fallback(v.optional(schema), undefined);

/** A bad entry costs only itself. Those beyond the limit are not even looked at. */
const listOf = <T>(entry: v.GenericSchema<unknown, T>, longest = LONGEST_LIST): v.GenericSchema<unknown, T[]> =>
  v.pipe(
    v.custom<unknown[]>(Array.isArray),
    v.transform((entries) => entries.slice(0, longest)),
    v.array(lenient(entry)),
    v.transform((entries) => entries.filter((found) => found !== undefined)),
  );

/** In a change of configuration a missing key is unchanged, and null withdraws it; so does a bad value. */
const setting = <T>(schema: v.GenericSchema<unknown, T>): v.OptionalSchema<ReturnType<typeof lenient<T>>, undefined> =>
  v.optional(v.pipe(v.unknown(), lenient(schema)));

const config = v.object({
  center_freq: setting(hertz),
  samp_rate: setting(width),
  start_freq: setting(hertz),
  start_mod: setting(modeName),
  sdr_id: setting(id),
  profile_id: setting(id),
  audio_compression: setting(v.string()),
  fft_compression: setting(v.string()),
  fft_size: setting(bins),
  /** Only OpenWebRX+ has this key. */
  allow_center_freq_changes: setting(v.boolean()),
});

const mode = v.object({
  modulation: modeName,
  name: lenient(name),
  type: v.string(),
  requirements: lenient(v.array(v.string())),
  squelch: lenient(v.boolean()),
  bandpass: lenient(
    v.pipe(
      v.object({ low_cut: edge, high_cut: edge }),
      v.check((edges) => edges.low_cut < edges.high_cut),
    ),
  ),
  underlying: lenient(listOf(modeName, MOST_CARRIERS)),
});

const bookmark = v.object({ name, frequency: hertz, modulation: lenient(modeName), underlying: lenient(modeName) });

const rds = v.object({
  pi: lenient(name),
  ps: lenient(name),
  radiotext: lenient(name),
  prog_type: lenient(name),
  tp: lenient(v.boolean()),
  ta: lenient(v.boolean()),
});

/** Pieces of running text, whose spaces matter. */
const decodedText = v.pipe(
  v.string(),
  v.transform((text) => text.slice(0, LONGEST_SENTENCE).replace(/[\p{C}\s]+/gu, ' ')),
);

const message = v.variant('type', [
  v.object({ type: v.literal('smeter'), value: finite }),
  v.object({ type: v.literal('config'), value: config }),
  v.object({
    type: v.literal('receiver_details'),
    value: v.object({ receiver_name: lenient(name), session_timeout: lenient(numeric) }),
  }),
  v.object({ type: v.literal('profiles'), value: listOf(v.object({ id, name })) }),
  v.object({ type: v.literal('modes'), value: listOf(mode) }),
  v.object({ type: v.literal('features'), value: v.record(v.string(), v.unknown()) }),
  v.object({ type: v.literal('bookmarks'), value: listOf(bookmark) }),
  v.object({ type: v.literal('bands'), value: listOf(v.object({ name, low_bound: hertz, high_bound: hertz })) }),
  v.object({ type: v.literal('clients'), value: v.pipe(finite, v.integer()) }),
  v.object({ type: v.literal('metadata'), value: rds }),
  v.object({ type: v.literal('secondary_config'), value: v.object({ secondary_fft_size: bins }) }),
  v.object({ type: v.literal('secondary_demod'), value: decodedText }),
  v.object({ type: v.literal('chat_message'), name, text: sentence }),
  v.object({ type: v.literal('log_message'), value: sentence }),
  v.object({ type: v.literal('demodulator_error'), value: sentence }),
  v.object({ type: v.literal('sdr_error'), value: lenient(sentence) }),
  v.object({ type: v.literal('backoff'), reason: lenient(sentence) }),
]);

const status = v.object({
  sdrs: listOf(v.object({ name, profiles: listOf(v.object({ name, center_freq: hertz, sample_rate: width })) })),
});

export type Config = v.InferOutput<typeof config>;
export type ServerMessage = v.InferOutput<typeof message> & { readonly isCutShort?: true };
export type Payload<Type> = Extract<ServerMessage, { type: Type; value: unknown }>['value'];
export type Status = v.InferOutput<typeof status>;

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

function parse<T>(schema: v.GenericSchema<unknown, T>, value: unknown): T | undefined {
  const result = v.safeParse(schema, value, { abortEarly: true });
  return result.success ? result.output : undefined;
}

const overlong = v.object({ value: v.custom((value) => Array.isArray(value) && value.length > LONGEST_LIST) });

export function parseMessage(json: string): ServerMessage | undefined {
  const value = parseJson(json);
  const parsed = parse(message, value);
  return parsed && v.is(overlong, value) ? { ...parsed, isCutShort: true } : parsed;
}

/** status.json, the only place where a server tells the spans of its profiles. */
export const parseStatus = (json: string): Status | undefined => parse(status, parseJson(json));
