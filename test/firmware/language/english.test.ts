import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { english } from '../../../firmware/language/english.ts';
import { shown, spoken } from '../../../firmware/language/text.ts';
import { describeWithProgram } from '../../support/needs.ts';

it.each([
  [7_074_000, '7 point 0 7 4 megahertz', '7.074 MHz'],
  [7_200_000, '7 point 2 megahertz', '7.2 MHz'],
  [10_000_000, '10 megahertz', '10 MHz'],
  [14_200_050, '14 point 2 0 0 dot 0 5 megahertz', '14.20005 MHz'],
  [145_512_500, '145 point 5 1 2 dot 5 megahertz', '145.5125 MHz'],
  [909_000, '909 kilohertz', '909 kHz'],
  [77_500, '77 point 5 kilohertz', '77.5 kHz'],
])('says %i Hz as an operator does', (frequencyHz, said, printed) => {
  expect([spoken, shown].map((form) => form(english.frequency(frequencyHz)))).toEqual([said, printed]);
});

it('says every frequency so that it can be written down to the hertz', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2e9 }), fc.constantFrom(1, 50, 1000), (number, rasterHz) => {
      const words = spoken(english.frequency(number * rasterHz));
      const written = words.replace('point', '.').replace('kilohertz', 'e3').replace('megahertz', 'e6');
      expect(Number(written.replace(/dot| /g, ''))).toBe(number * rasterHz);
    }),
  );
});

it('says the air band step by its usual name', () => {
  expect(spoken(english.width(25_000 / 3))).toBe('8 point 3 3 kilohertz');
});

describeWithProgram('espeak-ng', 'through eSpeak NG', () => {
  const phonemes = (text) => execFileSync('espeak-ng', ['-q', '-x', english.pronounce(text)], { encoding: 'utf8' });

  it.each([
    ['7 megahertz, AM, Test', /eI[',]Em/],
    ['SDR 40m', /m'i:t3z/],
    ['9500kHz', /k[',]Il@h,?3:ts/],
    ['N0CALL', /s[',]i:;?[',]eI[',]El[',]El/],
  ])('%s comes out as a listener expects', (text, expected) => {
    expect(phonemes(text)).toMatch(expected);
  });
});

it.each([
  ['7 point 0 7 4 dot 5 megahertz, upper sideband, S 9 plus 20', '7R0745 USB S9+20'],
  ['145 point 5 megahertz, 2 m', '145R5 2 m'],
  ['Step, 12 point 5 kilohertz. 14 05 UTC', 'Step 12R5 K 14 05 UTC'],
])('shortens "%s" for Morse', (phrase, expected) => {
  expect(english.abbreviate(phrase)).toBe(expected);
});

it('starts a span that reaches below zero at zero', () => {
  expect(english.range(-25_000, 225_000)).toEqual(english.range(0, 225_000));
  expect(english.move.covers(-25_000, 225_000).spoken).toBe('Here: 0 kilohertz to 225 kilohertz');
});
