import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { english } from '../../firmware/language/english.ts';
import { partFaults, partNames } from '../../firmware/language/english-device.ts';
import { spoken } from '../../firmware/language/text.ts';
import { words as hamlib } from '../../plugins/hamlib/words.ts';

const PARTS = Object.keys(partNames);

/** For the phrases that take more than a name or a number, or have several forms. */
const ARGUMENTS = {
  'link.lost': [['Home', 'dropped']],
  'link.queued': [[undefined], [2]],
  'link.frames': [[{ recovered: 1, lost: 2 }]],
  'failover.none': [[undefined], [7e6]],
  'parts.fault': PARTS.flatMap((part) => Object.keys(partFaults).map((fault) => [part, fault])),
  'parts.connected': PARTS.map((part) => [part]),
  'configuration.oneOf': [[['a', 'b']]],
  'configuration.sharedPin': [[17, 'say']],
  'tape.startedAt': [[{ month: 1, day: 1, minute: 0 }]],
  'hamlib.rigctl.cannotListen': ['EADDRINUSE', 'EADDRNOTAVAIL', 'EACCES'].map((code) => [code, 4532]),
};

function phrasesIn(words, path) {
  if (typeof words === 'function') {
    return (ARGUMENTS[path] ?? [['20', '20']]).flatMap((values) => phrasesIn(words(...values), path));
  }
  if (typeof words === 'string' || 'spoken' in words) return [{ path, text: spoken(words) }];
  return Object.entries(words).flatMap(([name, inner]) => phrasesIn(inner, path ? `${path}.${name}` : name));
}

// A phrase is a fault by where it stands or by how it sounds, so that a new one needs a row without being listed here.
const FAULT_PLACE = /fault|fail|refuse|trouble|leftOut|^(files|configuration|restart)\./i;
const FAULT_WORDS =
  /\b(no|not|none|nothing|cannot|too|must|needs?|only|first|lost|out of reach|is (locked|switched off))\b/i;
const HARMLESS_SOUNDING = /^(move\.(byOther|deviceChanged|delayed)|link\.(queued|trustQuestion)|lock\.locked)$/;

/** Names in menus, good news, and pieces of other phrases. */
const NO_FAULTS = `tape.onlySignals sound.idle memories.noGroup directory.byDistance directory.rangeUnknown
  directory.fixed link.lost link.frames failover.title menu.frames menu.details.beeps plugins.noMenu files.diskWorks
  files.alarmSaved files.certificateSaved configuration.numberBetween configuration.integerBetween configuration.oneOf
  configuration.flag configuration.name configuration.section configuration.voiceName`.split(/\s+/);

const phrases = phrasesIn({ ...english, hamlib }, '');
const faults = phrases.filter(
  ({ path, text }) =>
    (FAULT_PLACE.test(path) || FAULT_WORDS.test(text) || HARMLESS_SOUNDING.test(path)) && !NO_FAULTS.includes(path),
);

const page = readFileSync(new URL('../../docs/troubleshooting.md', import.meta.url), 'utf8');
const rows = [...page.matchAll(/^\| It says \|.*\n.*\n((?:\|.*\n)+)/gm)].flatMap(([, body]) =>
  body
    .trimEnd()
    .split('\n')
    .map((line) => line.split('|').slice(1, -1)),
);
const quotesIn = (text) => [...text.matchAll(/"([^"]+)"/g)].map(([, quote]) => quote);
const keys = rows.flatMap(([said]) => quotesIn(said));

/** A key is the start of a phrase, up to the end of a clause. Its dots stand for a name or a number. */
const patternOf = (key) => new RegExp(`^${key.replace(/[.?+()]/g, '\\$&').replaceAll('…', '[^.:,]+')}($|[.,:])`);
const patterns = keys.map(patternOf);

it('gives every row a key, a cause and a cure', () => {
  const isWhole = (cells) => cells.length === 3 && cells.every((cell) => cell.trim()) && quotesIn(cells[0]).length > 0;
  expect(rows.filter((cells) => !isWhole(cells))).toEqual([]);
});

it('is keyed only by what the radio can say', () => {
  expect(keys.filter((_, index) => !phrases.some(({ text }) => patterns[index].test(text)))).toEqual([]);
});

it('has a row for every fault that the radio can say', () => {
  expect(faults.filter(({ text }) => !patterns.some((pattern) => pattern.test(text)))).toEqual([]);
});
