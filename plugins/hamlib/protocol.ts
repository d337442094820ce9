export const USUAL_PORT = 4532;

/** Hamlib's result codes, as they follow `RPRT`. */
export const RESULT = {
  done: 0,
  invalid: -1,
  notImplemented: -4,
  rejected: -9,
  notAvailable: -11,
  notTargetable: -12,
} as const;

/** The top of the radio spectrum. */
export const HIGHEST_HZ = 300e9;

/** Hamlib's modes, each with the radio's mode that hears it and its bit in a mask. The first of a kind is its usual name. */
export const MODES = [
  { name: 'AM', mode: 'am', bit: 0 },
  { name: 'CW', mode: 'cw', bit: 1 },
  { name: 'USB', mode: 'usb', bit: 2 },
  { name: 'LSB', mode: 'lsb', bit: 3 },
  { name: 'RTTY', mode: 'lsb', bit: 4 },
  { name: 'FM', mode: 'nfm', bit: 5 },
  { name: 'WFM', mode: 'wfm', bit: 6 },
  { name: 'CWR', mode: 'cw', bit: 7 },
  { name: 'RTTYR', mode: 'usb', bit: 8 },
  { name: 'AMS', mode: 'sam', bit: 9 },
  { name: 'PKTLSB', mode: 'lsb', bit: 10 },
  { name: 'PKTUSB', mode: 'usb', bit: 11 },
  { name: 'PKTFM', mode: 'nfm', bit: 12 },
  { name: 'SAM', mode: 'sam', bit: 16 },
  { name: 'FMN', mode: 'nfm', bit: 21 },
] as const;

const SPELLINGS = new Map(
  Object.entries({
    'CW-R': 'CWR',
    'RTTY-R': 'RTTYR',
    'LSB-D': 'PKTLSB',
    'USB-D': 'PKTUSB',
    'FM-D': 'PKTFM',
    'AM-D': 'AM',
    PKTAM: 'AM',
    AMN: 'AM',
    CWN: 'CW',
  }),
);

/** The radio's mode for one of Hamlib's. */
export const modeNamed = (name: string): string | undefined =>
  MODES.find((known) => known.name === (SPELLINGS.get(name) ?? name))?.mode;

/** Hamlib's name for one of the radio's modes. */
export const nameOfMode = (mode: string): string | undefined => MODES.find((known) => known.mode === mode)?.name;

/** A decimal number as C prints it, or else NaN. Hamlib writes a comma for the point in some locales. */
export const numberIn = (word: string): number =>
  /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(word) ? Number(word.replace(',', '.')) : Number.NaN;

/** In whole hertz. */
export function frequencyIn(word: string): number | undefined {
  const frequencyHz = Math.round(numberIn(word));
  return frequencyHz > 0 && frequencyHz <= HIGHEST_HZ ? frequencyHz : undefined;
}
