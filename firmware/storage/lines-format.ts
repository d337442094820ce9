import * as v from 'valibot';
import type { Clock } from '../../hal/board.ts';
import { parseJson, versionIn } from './json-format.ts';
import type { FileFormat, Parsed } from './stored-file.ts';

/** So much is done between two turns of the sound. A line that was read before costs little. */
const NEW_LINES_A_SLICE = 100;
const OLD_LINES_A_SLICE = 1000;

export interface Lines<Row> {
  readonly rows: readonly Row[];
  /** Lines that make no sense. They stay in the file, so that they can be mended. */
  readonly damagedLines: readonly string[];
}

/**
 * JSON Lines after a line with the version: a long list is read a slice at a time, and damage costs one line. A row
 * stays the same object from one reading to the next, for as long as its line does not change.
 */
export class LinesFormat<Row extends object> implements FileFormat<Lines<Row>> {
  readonly name: string;
  readonly version: number;
  readonly empty = { rows: [], damagedLines: [] };
  readonly #schema: v.GenericSchema<unknown, Row>;
  readonly #clock: Clock;
  readonly #lines = new WeakMap<Row, string>();
  #known = new Map<string, Row>();

  constructor(layout: { name: string; version: number; schema: v.GenericSchema<unknown, Row> }, clock: Clock) {
    this.name = layout.name;
    this.version = layout.version;
    this.#schema = layout.schema;
    this.#clock = clock;
  }

  versionIn(text: string): number | undefined {
    return versionIn(linesOf(text).next().value ?? '');
  }

  async parse(text: string): Promise<Parsed<Lines<Row>>> {
    const rows: Row[] = [];
    const damagedLines: string[] = [];
    const known = new Map<string, Row>();
    const lines = linesOf(text);
    const hasVersion = this.versionIn(text) !== undefined;
    if (hasVersion) lines.next();
    let work = 0;
    for (const line of lines) {
      work += 1 / (this.#known.has(line) ? OLD_LINES_A_SLICE : NEW_LINES_A_SLICE);
      const row = this.#known.get(line) ?? this.#rowIn(line);
      if (row) {
        known.set(line, row);
        rows.push(row);
      } else {
        damagedLines.push(line);
      }
      if (work < 1) continue;
      work = 0;
      await this.#pause();
    }
    // Damage must not make it forget rows, which may come back from the copy.
    if (hasVersion && damagedLines.length === 0) this.#known = known;
    if (!hasVersion) return { content: { rows, damagedLines: [] }, flawCount: Infinity };
    return { content: { rows, damagedLines }, flawCount: damagedLines.length };
  }

  /** With the count in its first line, a list that was shortened on purpose never looks like one that was cut off. */
  async print({ rows, damagedLines }: Lines<Row>): Promise<string> {
    const pieces = [JSON.stringify({ version: this.version, count: rows.length })];
    for (let start = 0; start < rows.length; start += OLD_LINES_A_SLICE) {
      if (start > 0) await this.#pause();
      const slice = rows.slice(start, start + OLD_LINES_A_SLICE);
      pieces.push(slice.map((row) => this.#learn(this.#lines.get(row) ?? JSON.stringify(row), row)).join('\n'));
    }
    return `${[...pieces, ...damagedLines].join('\n')}\n`;
  }

  #rowIn(line: string): Row | undefined {
    const { success, output } = v.safeParse(this.#schema, parseJson(line));
    if (!success) return undefined;
    this.#learn(line, output);
    return output;
  }

  #learn(line: string, row: Row): string {
    this.#known.set(line, row);
    this.#lines.set(row, line);
    return line;
  }

  #pause(): Promise<void> {
    return new Promise((resolve) => this.#clock.after(0, resolve));
  }
}

/** Those that are not blank, one at a time. */
function* linesOf(text: string): Generator<string, undefined> {
  for (const [line] of text.matchAll(/\S[^\n]*/g)) yield line;
}
