import { type KnownMode, MODES, type ParsedSource, type Receivers, type Wish } from '../client/receiver.ts';
import type { Server } from '../firmware/state.ts';
import { UsageFailure } from './failure.ts';

const UNIT_EXPONENTS: Record<string, number> = { '': 0, k: 3, m: 6, g: 9 };
const UNIT = /^[kmg]?hz$/i;

/** Lets `--freq 7.074 MHz` be typed without quotes. */
export function joinUnits(words: readonly string[]): string[] {
  const isUnit = (index: number): boolean => UNIT.test(words[index] ?? '') && /\d$/.test(words[index - 1] ?? '');
  return words.flatMap((word, index) => (isUnit(index) ? [] : [isUnit(index + 1) ? word + words[index + 1] : word]));
}

/** A number of hertz, with or without a unit, and with a decimal point or comma. It may be negative. */
export function parseHertz(text: string): number {
  const [, sign = '', number = '', prefix = ''] = /^([+-]?)([\d.,]+) *([kmg]?)(?:hz)?$/i.exec(text.trim()) ?? [];
  const exponent = UNIT_EXPONENTS[prefix.toLowerCase()] ?? 0;
  const looksGrouped = /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(number);
  // One comma before three digits: a decimal comma in megahertz, thousands in hertz, and either in kilohertz.
  const couldBeDecimal = /^\d+,\d+$/.test(number);
  if (looksGrouped && couldBeDecimal && exponent === 3) {
    const readings = `${number.replace(',', '')}k or ${number.replace(',', '.')}k`;
    throw new UsageFailure(`"${text}" can be read in two ways; write ${readings}.`);
  }
  const isGrouped = looksGrouped && (!couldBeDecimal || exponent === 0);
  const hertz = Number(`${sign}${isGrouped ? number.replaceAll(',', '') : number.replace(',', '.')}e${exponent}`);
  if (!Number.isSafeInteger(Math.round(hertz))) {
    throw new UsageFailure(`"${text}" is not a frequency; write it like 7074k, 7.074M or 7074000.`);
  }
  return hertz;
}

export function parseFrequency(text: string): number {
  const frequencyHz = Math.round(parseHertz(text));
  if (frequencyHz >= 1000) return frequencyHz;
  throw new UsageFailure(`"${text}" is below 1 kHz; a bare number is hertz, so write it like 7074k or 7.074M.`);
}

export function parseMode(text: string): KnownMode {
  const mode = MODES.find((name) => name === text.trim().toLowerCase());
  if (mode) return mode;
  throw new UsageFailure(`"${text}" is not a mode; use one of ${MODES.join(', ')}.`);
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new UsageFailure(`"${text}" is not a port; give a number up to 65535, or 0 for any free one.`);
}

/** For a port that other programs must be told. */
export function parseFixedPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 65_535) return Number(text);
  throw new UsageFailure(`"${text}" is not a port; give a number from 1 to 65535.`);
}

export function parseSeconds(text: string): number {
  const seconds = Number(text.replace(',', '.'));
  if (seconds > 0 && seconds <= 2_000_000) return seconds;
  throw new UsageFailure(`"${text}" is not a length of time; give seconds, above 0 and up to 2000000.`);
}

export function parseSwitch(text: string): boolean {
  if (/^(on|off)$/i.test(text)) return text.toLowerCase() === 'on';
  throw new UsageFailure(`"${text}" is neither on nor off; give one of those.`);
}

export function savedServerNamed(servers: readonly Server[], name: string): Server | undefined {
  return servers.find((server) => server.name.toLowerCase() === name.trim().toLowerCase());
}

export interface SourceOptions {
  readonly trustCertificate?: boolean;
  readonly format?: string;
  readonly rate?: number;
  readonly centre?: number;
}

/** An address, a recording's path, or the name of a saved server. */
export function parseSource(
  text: string,
  receivers: Receivers,
  servers: readonly Server[],
  { format, rate, centre }: SourceOptions,
): ParsedSource {
  const address = savedServerNamed(servers, text)?.address ?? text;
  const result = receivers.parse(address, { format, rateHz: rate, centreHz: centre });
  if ('problem' in result) throw new UsageFailure(result.problem);
  return result.source;
}

export interface StationOptions {
  readonly freq?: number;
  readonly mode?: string;
}

export function orderedWish({ freq, mode }: StationOptions): Wish {
  return { ...(freq !== undefined && { frequencyHz: freq }), ...(mode !== undefined && { mode }) };
}
