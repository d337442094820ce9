import type { Status } from '../../../firmware/plugins/api.ts';
import { frequencyIn, MODES, modeNamed, numberIn, RESULT } from '../protocol.ts';
import { ABILITIES, FURTHER_ABILITIES } from './abilities.ts';
import { type Control, FUNCTIONS, LEVELS, settable } from './controls.ts';
import type { Rig, Vfo } from './rig.ts';

/** What one client has agreed with the server. */
export interface Terms {
  /** Commands name their VFO. */
  isVfoMode: boolean;
  hasCheckedVfoMode: boolean;
}

export interface Call {
  readonly rig: Rig;
  readonly terms: Terms;
  readonly vfo: Vfo;
}

/** The values asked for, or a result code. */
export type Outcome = readonly (string | number)[] | number;

export interface Command {
  readonly name: string;
  readonly letter?: string;
  /** In VFO mode its first word is a VFO. */
  readonly hasVfo?: true;
  readonly wordCount?: number;
  /** Of its values, in an extended reply. */
  readonly labels?: readonly string[];
  /** Whether `RPRT 0` follows its values in a plain reply too, or not even in an extended one. */
  readonly reports?: 'always' | 'never';
  /** What it lists when its first word is a question mark. */
  choices?(state: Status): readonly string[];
  run(call: Call, ...words: string[]): Outcome;
}

export function vfoNamed(name: string, { vfo }: Status): Vfo | undefined {
  if (['currVFO', 'VFO', 'RX', 'TX'].includes(name)) return vfo;
  if (['VFOA', 'Main', 'MainA'].includes(name)) return 'A';
  return ['VFOB', 'Sub', 'MainB'].includes(name) ? 'B' : undefined;
}

/** Runs `use` on what a word has been found to mean, if anything. */
const given = <Value>(value: Value | undefined, use: (value: Value) => Outcome): Outcome =>
  value === undefined ? RESULT.invalid : use(value);

const wholeNumberIn = (word: string): number | undefined => (/^[+-]?\d+$/.test(word) ? Number(word) : undefined);

/** For what a receiver can only leave off. */
const onlyOff =
  (refusal: number): Command['run'] =>
  (_, word) =>
    given(wholeNumberIn(word), (value) => (value === 0 ? RESULT.done : refusal));

const getFrequency: Command['run'] = ({ rig, vfo }) => [rig.dial(vfo).frequencyHz];
const getMode: Command['run'] = ({ rig, vfo }) => [rig.dial(vfo).modeName, rig.dial(vfo).passbandHz];

const TUNING: readonly Command[] = [
  { name: 'get_freq', letter: 'f', hasVfo: true, labels: ['Frequency'], run: getFrequency },
  {
    name: 'set_freq',
    letter: 'F',
    hasVfo: true,
    wordCount: 1,
    run: ({ rig, vfo }, word) => given(frequencyIn(word), (frequencyHz) => rig.tune(vfo, frequencyHz)),
  },
  { name: 'get_mode', letter: 'm', hasVfo: true, labels: ['Mode', 'Passband'], run: getMode },
  {
    name: 'set_mode',
    letter: 'M',
    hasVfo: true,
    wordCount: 2,
    choices: ({ modes }) => MODES.filter(({ mode }) => modes.includes(mode)).map(({ name }) => name),
    run: ({ rig, vfo }, name, passband) =>
      given(modeNamed(name), (mode) =>
        given(wholeNumberIn(passband), (passbandHz) => rig.setMode(vfo, { name, mode }, passbandHz)),
      ),
  },
  { name: 'get_vfo', letter: 'v', labels: ['VFO'], run: ({ vfo }) => [`VFO${vfo}`] },
  {
    name: 'set_vfo',
    letter: 'V',
    wordCount: 1,
    choices: () => ['VFOA', 'VFOB', 'currVFO'],
    run: ({ rig }, name) => given(vfoNamed(name, rig.state), (vfo) => rig.set({ vfo })),
  },
  {
    name: 'get_vfo_info',
    letter: '\xf3',
    wordCount: 1,
    labels: ['Freq', 'Mode', 'Width', 'Split', 'SatMode'],
    run: ({ rig }, name) =>
      given(vfoNamed(name, rig.state), (vfo) => {
        const { frequencyHz, modeName, passbandHz } = rig.dial(vfo);
        return [frequencyHz, modeName, passbandHz, 0, 0];
      }),
  },
  // Hamlib's client reads the result that follows, unlike that of any other query.
  { name: 'get_lock_mode', labels: ['Locked'], reports: 'always', run: ({ rig }) => [Number(rig.isModeLocked)] },
  {
    name: 'set_lock_mode',
    wordCount: 1,
    run: ({ rig }, word) =>
      given(wholeNumberIn(word), (value) => {
        rig.isModeLocked = value !== 0;
        return RESULT.done;
      }),
  },
  { name: 'get_rit', letter: 'j', hasVfo: true, labels: ['RIT'], run: () => [0] },
  { name: 'set_rit', letter: 'J', hasVfo: true, wordCount: 1, run: onlyOff(RESULT.notAvailable) },
];

/** Programs ask about the transmitter even when they only listen. Every other command for it is unknown here. */
const TRANSMITTER: readonly Command[] = [
  { name: 'get_ptt', letter: 't', hasVfo: true, labels: ['PTT'], run: () => [0] },
  { name: 'set_ptt', letter: 'T', hasVfo: true, wordCount: 1, run: onlyOff(RESULT.rejected) },
  { name: 'get_split_vfo', letter: 's', hasVfo: true, labels: ['Split', 'TX VFO'], run: ({ vfo }) => [0, `VFO${vfo}`] },
  { name: 'set_split_vfo', letter: 'S', hasVfo: true, wordCount: 2, run: onlyOff(RESULT.notAvailable) },
  { name: 'get_split_freq', letter: 'i', hasVfo: true, labels: ['TX Frequency'], run: getFrequency },
  { name: 'get_split_mode', letter: 'x', hasVfo: true, labels: ['TX Mode', 'TX Passband'], run: getMode },
  { name: 'get_xit', letter: 'z', hasVfo: true, labels: ['XIT'], run: () => [0] },
  { name: 'set_xit', letter: 'Z', hasVfo: true, wordCount: 1, run: onlyOff(RESULT.notAvailable) },
];

function commandsFor(controls: readonly Control[], kind: string, letter: string): Command[] {
  const named = (name: string): Control | undefined => controls.find((control) => control.name === name);
  return [
    {
      name: `get_${kind}`,
      letter,
      hasVfo: true,
      wordCount: 1,
      choices: () => controls.map(({ name }) => name),
      run: ({ rig }, name) => given(named(name), (control) => [control.get(rig.state)]),
    },
    {
      name: `set_${kind}`,
      letter: letter.toUpperCase(),
      hasVfo: true,
      wordCount: 2,
      choices: () => settable(controls).map(({ name }) => name),
      run({ rig }, name, word): Outcome {
        const changes = named(name)?.changes;
        if (!changes) return RESULT.notAvailable;
        const value = numberIn(word);
        return value >= 0 && value <= 1 ? rig.set(changes(value)) : RESULT.invalid;
      },
    },
  ];
}

/** Off, on, standby and operate. */
const IS_ASLEEP_AT_POWER = new Map(Object.entries({ 0: true, 1: false, 2: true, 4: false }));

const isSquelchOpen = ({ signalDb, squelchDb }: Status): boolean =>
  signalDb !== undefined && (squelchDb === null || signalDb >= squelchDb);

const RECEIVER: readonly Command[] = [
  ...commandsFor(LEVELS, 'level', 'l'),
  ...commandsFor(FUNCTIONS, 'func', 'u'),
  {
    name: 'get_dcd',
    letter: '\x8b',
    hasVfo: true,
    labels: ['DCD'],
    run: ({ rig }) => [Number(isSquelchOpen(rig.state))],
  },
  { name: 'get_powerstat', letter: '\x88', labels: ['Power Status'], run: ({ rig }) => [Number(!rig.state.isAsleep)] },
  {
    name: 'set_powerstat',
    letter: '\x87',
    wordCount: 1,
    run: ({ rig }, word) => given(IS_ASLEEP_AT_POWER.get(word), (isAsleep) => rig.set({ isAsleep })),
  },
];

const OPENING: readonly Command[] = [
  { name: 'get_info', letter: '_', labels: ['Info'], run: () => ['Detent'] },
  {
    name: 'dump_state',
    letter: '\x8f',
    run: ({ terms }) => (terms.hasCheckedVfoMode ? [...ABILITIES, ...FURTHER_ABILITIES] : ABILITIES),
  },
  {
    name: 'chk_vfo',
    letter: '\xf0',
    labels: ['ChkVFO'],
    reports: 'never',
    run({ terms }): Outcome {
      terms.hasCheckedVfoMode = true;
      return [Number(terms.isVfoMode)];
    },
  },
  {
    name: 'set_vfo_opt',
    letter: '\xf2',
    wordCount: 1,
    run: ({ terms }, word) =>
      given(wholeNumberIn(word), (value) => {
        terms.isVfoMode = value !== 0;
        return RESULT.done;
      }),
  },
];

export const COMMANDS = [...TUNING, ...TRANSMITTER, ...RECEIVER, ...OPENING];
