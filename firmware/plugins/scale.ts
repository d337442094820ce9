import type { Text } from '../language/text.ts';
import { clamp } from '../state.ts';
import type { Scale } from './api.ts';
import { checkText } from './declaration.ts';

/** Enough to take the binary dust off steps such as 0.1. */
const DIGITS = 12;

/** From a value between two steps, the first detent goes to the nearer one in its direction. */
export function turned({ least, most, step }: Scale, value: number, detents: number): number {
  const place = Number(((value - least) / step).toPrecision(DIGITS));
  const steps = (detents > 0 ? Math.floor(place) : Math.ceil(place)) + detents;
  return clamp(Number((least + steps * step).toFixed(DIGITS)), least, most);
}

export const fractionOf = ({ least, most }: Scale, value: number): number =>
  clamp((value - least) / (most - least), 0, 1);

export const valueText = (scale: Scale, value: number): Text => checkText(scale.say?.(value) ?? String(value));
