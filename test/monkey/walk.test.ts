import { expect, it } from 'vitest';
import { walk } from './walk.ts';

it('answers 1500 random gestures and events on every kind of source, and always has a way home', async () => {
  const { played, chosen } = await walk(1500);
  const sources = new Set([...played].map((pair) => pair.split(',')[0]));
  expect([...sources]).toEqual(['web', 'sdra', 'udp', 'recording', 'rtlTcp']);
  expect(chosen.size).toBeGreaterThan(50);
});
