import { both, phrase, spoken, type Text } from './text.ts';

const inWords = (name: string): Text => both(name, name.replace(/[._]/g, ' '));

export const plugins = {
  yes: 'Yes',
  stillBusy: 'Still working',
  done: 'Done',
  empty: 'empty',
  off: 'switched off',
  noMenu: 'It is running, and has no menu',
  setInConfiguration: 'This is set in the configuration file',
  isOff: (title: Text): Text => phrase`${title} is switched off`,
  failed: (title: Text): Text => phrase`${title} has failed, and is switched off`,
  restart: (title: Text): Text => both('Start again', `Start ${spoken(title)} again`),
  restarted: (title: Text): Text => phrase`${title} is on again`,
  unavailable: (action: string): Text => phrase`${inWords(action)} is not available`,
  unloadable: (name: string): Text => phrase`The plugin ${inWords(name)} cannot be loaded`,
};
