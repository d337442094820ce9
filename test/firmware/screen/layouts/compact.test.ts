import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Canvas } from '../../../../firmware/screen/canvas.ts';
import { drawView } from '../../../../firmware/screen/draw.ts';
import { DOUBLE_TEXT, TEXT, TRIPLE_TEXT } from '../../../../firmware/screen/fonts/text.ts';
import { Screen } from '../../../../firmware/screen/screen.ts';
import { isLit } from '../../../../hal/board.ts';
import { benchRadio } from '../../../support/bench-radio.ts';
import { VirtualClock } from '../../../support/virtual-clock.ts';

const DIAL = {
  kind: 'dial',
  frequencyHz: 7_074_000,
  stepHz: 100,
  mode: 'USB',
  caption: '40 m band',
  link: 'playing',
  meter: { text: 'S9+20', fraction: 0.7 },
};

function draw(view, largePrint, elapsedMs = 0) {
  const frame = new Uint8Array(1024);
  drawView(view, { largePrint, elapsedMs, height: 32 }, frame);
  return frame;
}

const rowsOf = (frame) =>
  Array.from({ length: 32 }, (_, y) => Array.from({ length: 128 }, (_, x) => Number(isLit(frame, x, y))).join(''));

/** Whether the text stands whole in the top half, in one of the fonts. */
function shows(frame, text, fonts) {
  const rows = rowsOf(frame);
  return fonts.some((font) => {
    const alone = new Uint8Array(1024);
    new Canvas(alone, 0).text(text, font, 0, 0);
    const inked = rowsOf(alone).slice(0, font.capHeight);
    const width = 1 + Math.max(...inked.map((row) => row.lastIndexOf('1')));
    const isAt = (x, top) => inked.every((row, y) => rows[top + y]?.startsWith(row.slice(0, width), x));
    return rows.some((row, top) => [...row].some((_, x) => isAt(x, top)));
  });
}

describe.each([
  { largePrint: false, fonts: [TEXT, DOUBLE_TEXT] },
  { largePrint: true, fonts: [DOUBLE_TEXT, TRIPLE_TEXT] },
])('on 32 rows, with large print $largePrint', ({ largePrint, fonts }) => {
  it('draws nothing in the half that is not there', () => {
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.lorem({ maxCount: 20 }));
    const anyView = fc.tuple(text, text, fc.nat(2e9), fc.nat(4)).map(
      ([title, words, frequencyHz, n]) =>
        [
          { ...DIAL, frequencyHz, mode: title, caption: words },
          { ...DIAL, frequencyHz: undefined, link: 'lost', caption: words },
          { kind: 'list', title, rows: [{ label: words, value: title, isCurrent: true }], selectedIndex: 0 },
          { kind: 'value', title, value: words, fraction: 1 },
          { kind: 'message', text: words, hint: title },
        ][n],
    );
    fc.assert(
      fc.property(
        anyView,
        fc.nat(),
        (view, elapsedMs) => !draw(view, largePrint, elapsedMs).subarray(512).some(Boolean),
      ),
    );
  });

  it.each([
    ['Bands', { kind: 'list', title: 'Menu', rows: [{ label: 'Voice' }, { label: 'Bands' }], selectedIndex: 1 }],
    ['55', { kind: 'value', title: 'Volume', value: '55', fraction: 0.55 }],
    ['Stored', { kind: 'message', text: 'Stored' }],
    ['No answer', { ...DIAL, link: 'lost', caption: 'No answer' }],
  ])('shows "%s" whole', (text, view) => {
    expect(shows(draw(view, largePrint), text, fonts)).toBe(true);
  });

  it.each([198_123, 7_074_123, 145_500_123, 10_489_750_123])('has room for the last digit of %i Hz', (frequencyHz) => {
    expect(shows(draw({ ...DIAL, frequencyHz }, largePrint), '123', fonts)).toBe(true);
  });
});

it.each([32, undefined])(
  'the screen uses as many halves of the frame as a display of height %s has',
  async (height) => {
    const { state } = await benchRadio();
    const clock = new VirtualClock();
    const frames = [];
    new Screen({ height, show: (frame) => frames.push(frame) }, clock, () => state).overlay(undefined);
    clock.advance(0);
    expect(32 * Math.ceil(frames[0].findLastIndex(Boolean) / 512)).toBe(height ?? 64);
  },
);
