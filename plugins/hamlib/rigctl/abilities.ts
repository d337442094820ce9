import { HIGHEST_HZ, MODES } from '../protocol.ts';
import { FUNCTIONS, LEVELS, settable } from './controls.ts';

/** What Hamlib's clients take for a mode's normal passband. */
const PASSBANDS_HZ = { am: 9000, sam: 9000, usb: 2700, lsb: 2700, cw: 500, nfm: 12_500, wfm: 240_000 };
const END_OF_RANGES = '0 0 0 0 0 0 0';
const END_OF_PAIRS = '0 0';

const mask = (members: readonly { readonly bit: number }[]): string =>
  `0x${members.reduce((sum, { bit }) => sum + 2 ** bit, 0).toString(16)}`;

/** The reply to `dump_state`. Clients read it once, so it tells what any server might offer, not what this one does. */
export const ABILITIES = [
  '1', // The protocol's version
  '2', // The model: NET rigctl
  '0', // The ITU region
  `1.000000 ${HIGHEST_HZ.toFixed(6)} ${mask(MODES)} -1 -1 0x3 0x1`, // Receives on VFO A and B, with one antenna
  END_OF_RANGES,
  END_OF_RANGES, // Transmits nowhere
  `${mask(MODES)} 1`, // Tunes in steps of 1 Hz
  END_OF_PAIRS,
  ...Object.entries(PASSBANDS_HZ).map(([mode, hz]) => `${mask(MODES.filter((known) => known.mode === mode))} ${hz}`),
  END_OF_PAIRS,
  ...['0', '0', '0', '0', '', ''], // No RIT, XIT, IF shift, announcements, preamplifier or attenuator
  ...[FUNCTIONS, settable(FUNCTIONS), LEVELS, settable(LEVELS)].map(mask),
  ...['0x0', '0x0'], // No parameters
];

/** Follows for a client that has sent `chk_vfo`. Older ones would take these lines for later replies. */
export const FURTHER_ABILITIES = [
  'vfo_ops=0x0',
  // With no PTT at all, Hamlib would tell its program that keying had worked.
  'ptt_type=0x1',
  // Otherwise Hamlib swaps the VFOs to read the other one, which the listener would hear.
  'targetable_vfo=0x3',
  'has_set_vfo=1',
  'has_get_vfo=1',
  'has_set_freq=1',
  'has_get_freq=1',
  'has_set_conf=0',
  'has_get_conf=0',
  'has_power2mW=0',
  'has_mW2power=0',
  'done',
];
