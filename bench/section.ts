/** What a figure must reach, and what it should. The aim lies on the better side of the bar. */
export interface Target {
  readonly bar: number;
  readonly aim: number;
}

/** A line of the table. */
export interface Row {
  readonly work: string;
  readonly beside: string;
  readonly value: number;
  /** Follows the value, the bar and the aim: `× less`, or ` ms`. */
  readonly unit: string;
  /** What the value was worked out from. */
  readonly detail?: string;
  /** A figure without one is only reported. */
  readonly target?: Target;
}

/** Measures, and throws if an output is wrong. `folder` is for its files, and is removed afterwards. */
export type Section = (folder: string) => AsyncIterable<Row> | Iterable<Row>;

export const HEADINGS = ['Work', 'Beside', 'Measured', 'Bar', 'Aim', 'Met'] as const;

export function cellsOf({ work, beside, value, unit, detail, target }: Row): string[] {
  const measured = `${Number(value.toPrecision(3))}${unit}${detail ? ` (${detail})` : ''}`;
  if (!target) return [work, beside, measured, '', '', ''];
  const { bar, aim } = target;
  const reaches = (mark: number): boolean => (aim > bar ? value >= mark : value <= mark);
  return [work, beside, measured, bar + unit, aim + unit, reaches(aim) ? 'Aim' : reaches(bar) ? 'Bar' : 'No'];
}
