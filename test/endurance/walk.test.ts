import { afterEach, expect, it, vi } from 'vitest';
import { Playout } from '../../firmware/audio/playout.ts';
import { english } from '../../firmware/language/english.ts';
import { Screen } from '../../firmware/screen/screen.ts';
import { SCALES } from '../../firmware/settings.ts';
import { Speaker } from '../../firmware/voice/speaker.ts';
import { Voice } from '../../firmware/voice/voice.ts';
import { PAGE_KINDS, walk } from '../monkey/walk.ts';

afterEach(() => vi.restoreAllMocks());

it('answers 100,000 random gestures and events, which reach every page and every item of the menu', async () => {
  const { offered, chosen, pageKinds, played } = await walk(100_000);
  console.log(`The walk was offered ${offered.size} items, and opened ${pageKinds.size} kinds of page.`);
  expect(offered).toContain('Memories > Edit > Rename');
  expect([...offered].filter((key) => !chosen.has(key))).toEqual([]);
  expect(pageKinds).toEqual(new Set(PAGE_KINDS));
  expect(played.size, 'five kinds of source, each with three panels').toBe(15);
});

it('takes the same way for the same seed', async () => {
  expect((await walk(1000, 5)).log).toEqual((await walk(1000, 5)).log);
});

const replace = (owner, name, fake) => vi.spyOn(owner, name).mockImplementation(fake);
const { reply } = Voice.prototype;

it.each([
  ['neither a phrase nor a tone', () => replace(Voice.prototype, 'reply', answerOnlyHolds)],
  ['undefined"', () => replace(english, 'wordsPerMinute', () => ({ shown: '', spoken: 'undefined' }))],
  ['shows "NaN', () => replace(english, 'wordsPerMinute', () => ({ shown: 'NaN', spoken: 'fast' }))],
  ['the sample NaN', () => replace(Speaker.prototype, 'render', (speech) => speech.fill(Number.NaN))],
  [
    'screen was not drawn',
    () => replace(Screen.prototype, 'follow', () => {}) && replace(Screen.prototype, 'overlay', () => {}),
  ],
  ['leaves timers running', () => replace(Screen.prototype, 'stop', () => {})],
  ['no way home', () => vi.spyOn(english.dial, 'title', 'get').mockReturnValue('Menu')],
  [
    'the stored settings',
    () =>
      vi.spyOn(SCALES.volume, 'step', 'get').mockReturnValue(100) &&
      vi.spyOn(SCALES.volume, 'most', 'get').mockReturnValue(900),
  ],
  ['planted', () => replace(Playout.prototype, 'write', () => void JSON.parse('planted'))],
])('finds a planted fault, and gives its seed and last steps: %s', async (complaint, plant) => {
  plant();
  const { message } = await walk(20_000, 1).catch((error) => error);
  expect(message).toMatch(/^SEED=1, step \d+: .*\n.*\S/s);
  expect(message.split('\n')[0]).toContain(complaint);
});

function answerOnlyHolds(announcement, isHold) {
  if (isHold) reply.call(this, announcement, isHold);
}
