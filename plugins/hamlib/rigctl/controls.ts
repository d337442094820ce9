import type { Changes, Status } from '../../../firmware/plugins/api.ts';

/** One of Hamlib's levels or functions. */
export interface Control {
  readonly name: string;
  /** Its place in a mask. */
  readonly bit: number;
  get(state: Status): string;
  /** Takes a value from 0 to 1. */
  changes?(value: number): Changes;
}

/** Hamlib's squelch runs from 0 to 1. Ours is spread over these levels, relative to S9. */
const LOWEST_SQUELCH_DB = -80;
const SQUELCH_RANGE_DB = 120;
const S0_DB = -54;

/** Only a squelch that is off reads as 0. */
const squelchLevel = (squelchDb: number | null): number =>
  squelchDb === null ? 0 : Math.min(1, Math.max(1, squelchDb - LOWEST_SQUELCH_DB) / SQUELCH_RANGE_DB);

export const LEVELS: readonly Control[] = [
  {
    name: 'AF',
    bit: 3,
    get: ({ volume }) => (volume / 100).toFixed(6),
    changes: (level) => ({ volume: Math.round(100 * level) }),
  },
  {
    name: 'SQL',
    bit: 5,
    get: ({ squelchDb }) => squelchLevel(squelchDb).toFixed(6),
    changes: (level) => ({ squelchDb: level === 0 ? null : LOWEST_SQUELCH_DB + Math.round(level * SQUELCH_RANGE_DB) }),
  },
  { name: 'STRENGTH', bit: 30, get: ({ signalDb }) => String(Math.round(signalDb ?? S0_DB)) },
];

export const FUNCTIONS: readonly Control[] = [
  { name: 'MUTE', bit: 17, get: ({ isMuted }) => (isMuted ? '1' : '0'), changes: (on) => ({ isMuted: on !== 0 }) },
];

export const settable = (controls: readonly Control[]): Control[] => controls.filter(({ changes }) => changes);
