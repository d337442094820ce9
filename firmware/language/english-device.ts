import type { PartFault, PartName, Switch } from '../../hal/board.ts';
import type { DiskFault } from '../storage/disk.ts';
import { count } from './english-numbers.ts';
import { both, phrase, type Text } from './text.ts';

const MOST_CHOICES_SPOKEN = 7;

export const controls: Record<Switch, Text> = {
  tune: 'Tune knob',
  volume: 'Volume knob',
  say: 'Say button',
  mode: 'Mode button',
  band: 'Band button',
  memory: 'Memory button',
  seek: 'Seek button',
};

export const partNames: Record<PartName, string> = {
  controls: 'Knobs and buttons',
  usbControls: 'USB control',
  display: 'Display',
  sound: 'Sound card',
  frontPanel: 'Front panel',
};

/** Each follows the part's name. */
export const partFaults: Record<PartFault, Text> = {
  missing: 'not connected',
  denied: both('not allowed', 'not allowed for this user. Detent doctor gives the cure'),
  busy: both('in use', 'in use by another program'),
  unsupported: both('wrong driver', 'cannot work with the chosen driver. Detent doctor gives the cure'),
  failed: both('not working', 'not working. Detent doctor gives the cure'),
};

export const network = {
  title: 'Network address',
  noServer: 'No server has been added yet',
  none: 'No network',
  address: (address: string): Text => both(address, `Network address ${address.replaceAll('.', ' dot ')}`),
  serverAdded: (server: string): Text => `New server: ${server}`,
};

export const parts = {
  fault: (part: PartName, fault: PartFault): Text => phrase`${partNames[part]} ${partFaults[fault]}`,
  connected: (part: PartName): Text => `${partNames[part]} connected`,
};

/** None of these has the word "stored", which only ever means that a memory is on the disk. */
export const files = {
  recovered: (name: string): Text => `The file ${name} was damaged. Its last good copy is in use`,
  damaged: (name: string): Text => `The file ${name} was damaged, and has no good copy. A new one is begun`,
  newer: (name: string): Text => `The file ${name} is from a newer version, and is left alone`,
  damagedLines: (name: string, lines: number): Text => `The file ${name} has ${count(lines, 'damaged line')}`,
  unreadable: (name: string): Text => `The file ${name} cannot be read`,
  diskFaults: {
    full: 'The disk is full, so changes cannot be saved. Deleting a recording makes room',
    readOnly: 'The disk is read-only, so changes cannot be saved. Its card may be worn out',
    hung: 'The disk does not answer, so changes cannot be saved. If this lasts, switch the radio off and on',
    failed: 'The disk cannot be written to, so changes cannot be saved. Detent doctor can say why',
  } satisfies Record<DiskFault, Text>,
  diskWorks: 'The disk works again',
  notSaved: 'Not saved yet',
  alarmSaved: (isOn: boolean): Text => (isOn ? 'Alarm saved' : 'Alarm saved as off'),
  certificateSaved: 'Certificate saved',
  recordingAtRisk: 'Its end may be lost',
};

export const configuration = {
  syntax: (line: number): Text => `The configuration is not valid TOML at line ${line}, so the defaults are in use`,
  unknownKey: (key: string): Text => phrase`The configuration has an unknown key, ${spokenKey(key)}`,
  badValue: (key: string, expected: Text): Text =>
    phrase`In the configuration, ${spokenKey(key)} must be ${expected}, so its default is in use`,
  numberBetween: (least: number, most: number): Text => `a number from ${least} to ${most}`,
  integerBetween: (least: number, most: number): Text => `a whole number from ${least} to ${most}`,
  oneOf(choices: readonly (string | number)[]): Text {
    const list = `one of ${choices.join(', ')}`;
    return choices.length > MOST_CHOICES_SPOKEN ? both(list, 'one of the listed names') : list;
  },
  flag: 'true or false',
  name: 'a name in quotes',
  sharedPin: (pin: number, control: Switch): Text =>
    phrase`The configuration uses pin ${pin} twice, so this is left out: ${controls[control]}`,
  unreadable: 'The configuration cannot be read, so the defaults are in use',
  section: 'a section',
  voiceName: 'the name of an eSpeak voice',
  noMenu: 'The configuration binds no control to the menu, so holding tune opens it',
};

function spokenKey(key: string): Text {
  return both(key, key.replaceAll('.', ' dot ').replaceAll('_', ' '));
}
