import * as v from 'valibot';
import type { Language } from './language/english.ts';
import type { Text } from './language/text.ts';

export type Table = Readonly<Record<string, unknown>>;

const tableSchema = v.pipe(
  v.unknown(),
  v.check((value) => !Array.isArray(value)),
  v.record(v.string(), v.unknown()),
);

/** One table of the configuration. It knows which keys were asked for, and so which are unknown. */
export class Section {
  readonly #unread: Map<string, unknown>;
  readonly #sections: Section[] = [];
  readonly #prefix: string;
  readonly #words: Language['configuration'];
  readonly #mistakes: Text[] = [];

  constructor(table: Table, prefix: string, words: Language['configuration']) {
    this.#unread = new Map(Object.entries(table));
    this.#prefix = prefix;
    this.#words = words;
  }

  get mistakes(): readonly Text[] {
    const unknown = [...this.#unread.keys()].map((key) => this.#words.unknownKey(this.#prefix + key));
    return [...this.#mistakes, ...unknown, ...this.#sections.flatMap((section) => section.mistakes)];
  }

  value<Value>(key: string, schema: v.GenericSchema<unknown, Value>, expected: Text): Value | undefined {
    if (!this.#unread.has(key)) return undefined;
    const result = v.safeParse(schema, this.#unread.get(key));
    this.#unread.delete(key);
    if (!result.success) this.#mistakes.push(this.#words.badValue(this.#prefix + key, expected));
    return result.success ? result.output : undefined;
  }

  /** For a key that may hold several kinds of value. Any other kind is left to be read. */
  valueIf<Value>(key: string, isWanted: (value: unknown) => value is Value): Value | undefined {
    const value = this.#unread.get(key);
    if (!isWanted(value)) return undefined;
    this.#unread.delete(key);
    return value;
  }

  /** The tables within, by name, for others to read. */
  tables(): Record<string, Table> {
    const entries = [...this.#unread.keys()].map((key) => [key, this.value(key, tableSchema, this.#words.section)]);
    return Object.fromEntries(entries.filter(([, table]) => table));
  }

  number(key: string, least: number, most: number): number | undefined {
    const schema = v.pipe(v.number(), v.minValue(least), v.maxValue(most));
    return this.value(key, schema, this.#words.numberBetween(least, most));
  }

  integer(key: string, least: number, most: number): number | undefined {
    const schema = v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
    return this.value(key, schema, this.#words.integerBetween(least, most));
  }

  flag(key: string): boolean | undefined {
    return this.value(key, v.boolean(), this.#words.flag);
  }

  choice<const Choice extends string | number>(key: string, choices: readonly Choice[]): Choice | undefined {
    const schema = v.pipe(v.union([v.pipe(v.string(), v.trim(), v.toLowerCase()), v.number()]), v.picklist(choices));
    return this.value(key, schema, this.#words.oneOf(choices));
  }

  /** For a mistake that lies between keys. */
  complain(mistake: Text): void {
    this.#mistakes.push(mistake);
  }

  section(key: string): Section {
    const table = this.value(key, tableSchema, this.#words.section) ?? {};
    const section = new Section(table, `${this.#prefix}${key}.`, this.#words);
    this.#sections.push(section);
    return section;
  }
}
