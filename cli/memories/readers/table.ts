import { unguardFormulas } from '../names.ts';
import type { Entry, Skip } from './entry.ts';
import { type Column, columnOf, type Header, keyOf } from './header.ts';
import { type Unit, unitIn } from './hertz.ts';
import { type Dialect, type Row, readRows, unendedRow } from './rows.ts';

const isUnit = (cell: string): boolean => /^[ ([-]*(?![ ([-])([kmg]?hz|dbm?|w)?[ )\]]*$/i.test(cell);

/** A text file of rows, whose cells are found by their headings. */
export class Table {
  readonly header: Header;
  readonly rows: readonly Row[];
  /** The last row, if no line end follows it. It has all its cells, but the last may be cut short. */
  readonly unended: Row | undefined;
  readonly #unitsRow: Row | undefined;
  readonly #places = new Map<string, number>();

  constructor(lines: readonly string[], header: Header, dialect: Dialect) {
    this.header = header;
    const rows = readRows(lines, header, dialect);
    this.#unitsRow = rows[0]?.cells.every(isUnit) ? rows[0] : undefined;
    this.rows = this.#unitsRow ? rows.slice(1) : rows;
    this.unended = unendedRow(lines, header, this.rows);
  }

  /** Of a kind of column, or of the one with a heading that a program writes. -1 when there is none. */
  placeOf(column: Column | { readonly heading: string }): number {
    const { headings } = this.header;
    const key = typeof column === 'string' ? column : `=${column.heading}`;
    const place =
      this.#places.get(key) ??
      (typeof column === 'string' ? columnOf(headings, column) : headings.map(keyOf).indexOf(column.heading));
    this.#places.set(key, place);
    return place;
  }

  cell({ cells }: Row, column: Column | { readonly heading: string }): string {
    return cells[this.placeOf(column)] ?? '';
  }

  /** As a column's heading gives it, or a row of units below. */
  unitOf(column: Column): Unit | undefined {
    const place = this.placeOf(column);
    return unitIn(this.header.headings[place] ?? '') ?? unitIn(this.#unitsRow?.cells[place] ?? '');
  }

  /** What every format has, or why the row cannot be trusted. A program's row that stops before `needed` is damaged. */
  entry(row: Row, unit: Unit, needed?: Column): Entry | Skip {
    const { line, cells } = row;
    if (needed && cells.length <= this.placeOf(needed)) return { line, reason: 'it has too few cells' };
    const mode = this.cell(row, 'mode');
    // A decimal comma between commas, or a separator in a name, moves every cell after it.
    if (cells.findLastIndex(Boolean) >= this.header.headings.length || /^\d+$/.test(mode)) {
      return { line, reason: 'its cells do not fit the headings; a name or number may hold the separator' };
    }
    const text = (column: Column): string => unguardFormulas(this.cell(row, column).normalize());
    return { line, name: text('name'), frequency: this.cell(row, 'frequency'), unit, mode, group: text('group') };
  }
}
