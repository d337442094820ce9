import { english } from '../../firmware/language/english.ts';
import { shown } from '../../firmware/language/text.ts';
import type { Knob, Switch } from '../../hal/board.ts';
import { HEADER_PINS } from '../install/header.ts';
import { SERVICE } from '../install/layout.ts';

const listed = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);

/** A builder counts along the header; the configuration goes by GPIO number. */
const pins = (numbers: readonly number[]): string =>
  listed(numbers.map((pin) => `GPIO ${pin}${pin in HEADER_PINS ? ` (header pin ${HEADER_PINS[pin]})` : ''}`));

const name = (control: Switch): string => shown(english.describe.controls[control]).toLowerCase();

/** All that the doctor prints and says, apart from the drivers' own sentences. */
export const phrases = {
  subjects: {
    service: 'Service',
    configuration: 'Configuration',
    storage: 'Storage',
    speech: 'Speech',
    sound: 'Sound',
    controls: 'Knobs and buttons',
    display: 'Display',
    frontPanel: 'Front panel',
    server: 'Server',
    turning: (knob: Knob): string => `Turning the ${name(knob)}`,
    pressing: (control: Switch): string => `Pressing the ${name(control)}`,
  },
  verdicts: { fine: 'fine', note: 'note', fault: 'fault' },
  greeting: 'Checking the radio.',
  summary: (faultCount: number): string =>
    faultCount === 0 ? 'No faults found.' : `${faultCount} ${faultCount === 1 ? 'fault' : 'faults'} found.`,
  interrupted: 'The check was stopped before its end.',
  driverFailed: (cause: string): string => `The driver has met a fault of its own: ${cause}; please report it.`,
  switchedOff: 'Switched off in the configuration.',

  service: {
    paused: 'The radio is paused for this check, and starts again after it.',
    holdsParts:
      'The running radio holds the parts, so they are not checked; type "sudo detent doctor", which pauses it.',
    stopped: `It is stopped; start it with "sudo systemctl start ${SERVICE}".`,
    failing: `It keeps failing; "journalctl -u ${SERVICE}" says why, and "detent install" mends its files.`,
    needsRoot: 'Only root can check the service; type "sudo detent doctor".',
    notInstalled: 'The service is not installed; run "detent install", or leave out --service.',
    cannotPause: (cause: string): string => `Cannot pause the radio: ${cause}.`,
  },
  configuration: {
    read: (path: string): string => `It is ${path}.`,
    none: (path: string): string => `There is no ${path}, so the build guide's wiring is in use.`,
  },
  storage: {
    writable: (folder: string): string => `It is ${folder}.`,
    unwritable: (folder: string, cause: string): string => `Cannot write to ${folder}: ${cause}.`,
    recovered: (path: string): string =>
      `${path} is damaged or missing; start the radio, which mends it from its copy.`,
    damaged: (path: string): string =>
      `${path} is damaged, and has no good copy; mend it, or the radio starts a new one.`,
    damagedLines: (path: string): string => `${path} has lines that cannot be read; mend or delete them in an editor.`,
    newer: (path: string): string => `${path} is from a newer version of Detent; update this one.`,
    unreadable: (path: string): string => `${path} cannot be read; give it to the user that runs the radio.`,
  },
  speech: {
    sample: 'Radio',
    works: (voice: string): string => `The voice is ${voice}.`,
    unknownVoice: (voice: string): string =>
      `There is no voice called ${voice}; choose one that "espeak-ng --voices" lists.`,
    slow: 'The slower voice from npm is in use; for the quick one, type "sudo apt install espeak-ng".',
    none: 'Nothing here can speak; type "sudo apt install espeak-ng".',
  },
  sound: {
    plays: (device: string): string =>
      `It plays through ${device}. If you hear nothing, check the wires of the DAC, or name another device under [sound].`,
    usualDevice: "the system's default device",
  },
  controls: {
    opened: 'Their pins can be read. "detent doctor --interactive" tries each one.',
    noneToTry: 'No wired control is switched on in the configuration, so there is none to try.',
  },
  display: {
    answers: 'It answers.',
    none: (cure: string): string => `None was found, and the radio needs none. In case one is fitted: ${cure}`,
  },
  frontPanel: { answers: (port: string): string => `It answers on ${port}.` },
  server: {
    none: 'None has been added yet; type "detent servers add", then its address.',
    plays: (server: string): string => `${server} sends sound.`,
    queued: (server: string): string => `${server} answers, but others are ahead in its queue.`,
    lost: (server: string, cure: string): string => `Cannot play ${server}: ${cure}.`,
  },

  trial: {
    introduction: 'Now each control in turn. For one that is not fitted, press Enter on the keyboard, or wait.',
    turn: (knob: Knob, clicks: number): string => `Turn the ${name(knob)} ${clicks} clicks clockwise, then let go.`,
    turnBack: (clicks: number): string => `Now ${clicks} clicks back.`,
    press: (control: Switch): string => `Press the ${name(control)} once.`,
    again: 'That was not clear. Once more.',
    skipped: (control: Switch): string =>
      `Skipped. If it is not fitted, put fitted = false under [controls.${control}].`,
    clicks: (transitions: number): string =>
      `It makes ${transitions} ${transitions === 1 ? 'transition' : 'transitions'} a click.`,
    optical: 'It counts as finely as an optical encoder, which needs a divisor.',
    reversed: 'Its two wires are swapped, which the configuration can make up for.',
    switchWorks: 'It works.',
    elsewhere: (numbers: readonly number[]): string => `It is on ${pins(numbers)}, not where the configuration says.`,
    dead: (numbers: readonly number[]): string =>
      `Nothing came, or it was closed all the time; check its wire to ground, and its wiring to ${pins(numbers)}.`,
    oneWire: (numbers: readonly number[]): string =>
      `Only one of its two contacts is heard; check the wires to ${pins(numbers)}.`,
    mixed: (heard: readonly number[], wanted: readonly number[]): string =>
      `Its wires are mixed up with others; it was heard among ${pins(heard)}, but belongs on ${pins(wanted)}.`,
    stuck: (numbers: readonly number[]): string => `It stays down; check the switch, and the wire to ${pins(numbers)}.`,
    taken: (other: Switch): string => `That one has already answered as the ${name(other)}; each needs its own pins.`,
    uneven: (numbers: readonly number[]): string =>
      `Its counts do not agree; check that its middle leg goes to ground and the outer ones to ${pins(numbers)}, or try another knob.`,
  },
  changes: {
    needed: (path: string): string => `These lines belong in ${path}.`,
    offer: (hasSwitch: boolean): string =>
      `To save them, ${hasSwitch ? 'press any button that worked, or ' : ''}type y and Enter. To leave them, type n and Enter, or wait.`,
    saved: 'The lines are saved, and the radio uses them from its next start.',
    notSaved: 'The lines are not saved; put them in yourself, or run this check again.',
    cannotEdit: (path: string): string =>
      `${path} is not valid TOML, or sets the controls in a way that cannot be edited safely; edit it yourself.`,
  },
};
