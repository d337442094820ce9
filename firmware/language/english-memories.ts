import type { NamedBand, PlannedBand, Region } from '../bands/plan.ts';
import { clockTime, count } from './english-numbers.ts';
import { both, phrase, type Text } from './text.ts';

export const memories = {
  title: 'Memories',
  recall: 'Recall',
  store: both('Store', 'Store this station'),
  edit: 'Edit',
  editTitle: both('Edit memory', 'Edit which memory?'),
  undo: 'Undo delete',
  onNow: both('On now', 'What is on now'),
  keysArePresets: both('Preset keys', 'Number keys are presets'),
  none: 'No memories yet. Hold the memory button to store a station',
  unavailable: 'The memories are not available',
  stored: (memory: Text): Text => phrase`Memory stored: ${memory}`,
  storedAgain: (memory: Text): Text => phrase`Already stored: ${memory}`,
  added: (number: number): Text => `${count(number, 'memory', 'memories')} added`,
  count: (number: number): Text => both(String(number), count(number, 'station')),
  byLetter: 'By letter',
  beginning: (prefix: string): Text => (prefix === '' ? 'Others' : both(prefix, spokenPrefix(prefix))),
  bookmark: 'Bookmark',
  hours: (startMinute: number, endMinute: number): Text =>
    phrase`${clockTime(startMinute)} to ${clockTime(endMinute)} UTC`,
  noSchedule: 'No schedule has been imported',
  nothingOn: 'Nothing in the schedule is on now within reach',
  rename: 'Rename',
  name: 'Name',
  group: 'Group',
  noGroup: 'No group',
  newGroup: 'New group',
  inGroup: (group: string): Text => `In group ${group}`,
  preset: 'Preset number',
  freePreset: (number: number): Text => `${number}, free`,
  noPreset: (key: string): Text => `No memory on key ${key}`,
  skip: 'Skip in scans',
  skipped: 'Skipped in scans',
  notSkipped: 'Included in scans',
  delete: 'Delete',
  deleteQuestion: (memory: Text): Text => phrase`Delete ${memory}?`,
  deleted: 'Deleted',
  undoHint: 'The memories menu can undo this',
  nothingToUndo: 'Nothing has been deleted',
  restored: (memory: Text): Text => phrase`Restored: ${memory}`,
};

/** Whole words are said, and the unfinished one is spelt. */
function spokenPrefix(prefix: string): string {
  const wordsLength = prefix.lastIndexOf(' ') + 1;
  return (prefix.slice(0, wordsLength).toLowerCase() + [...prefix.slice(wordsLength)].join(' ')).trim();
}

const NAMED_BANDS: Readonly<Partial<Record<PlannedBand['id'], Text>>> = {
  longWave: 'Long wave',
  mediumWave: 'Medium wave',
  cb: 'CB',
  fm: 'FM broadcast',
  air: 'Air band',
  marine: 'Marine',
  weather: 'Weather',
  pmr: 'PMR 446',
} satisfies Record<NamedBand, Text>;

const REGIONS: Readonly<Record<Region, Text>> = {
  1: both('1, Europe, Africa', '1, Europe, Africa, the Middle East and northern Asia'),
  2: '2, the Americas',
  3: both('3, Asia, Pacific', '3, the rest of Asia and the Pacific'),
};

export const bands = {
  name: (id: PlannedBand['id']): Text => NAMED_BANDS[id] ?? id.replace(/^B(.*)/, '$1 broadcast'),
  region: 'ITU region',
  regions: REGIONS,
};

export const vfo = {
  title: 'VFO',
  swap: both('Swap A/B', 'Swap A and B'),
  copy: both('Copy to other', 'Copy to the other'),
  name: (name: string): Text => `VFO ${name}`,
  copied: (frequency: Text): Text => phrase`Both on ${frequency}`,
};
