import { expect, it } from 'vitest';
import { ALL_FLOODS, FLOODS, floodableRadio } from '../support/floods.ts';

/** These change the dial itself, by its caption or its meter. */
const SHOWN_ON_DIAL = ['RDS', 'lost links', 'everything at once'];

it.for([
  ...Object.entries(FLOODS).map(([name, flood]) => [name, flood, 5, 0.25]),
  ['everything at once', ALL_FLOODS, 15, 0.4],
])('leaves the voice and the screen mostly free under a flood of %s', async ([name, flood, minutes, mostOfVoice]) => {
  const bench = await floodableRadio();
  const { voice, screen } = bench.flood(flood, minutes * 60_000);
  console.log(`${name}: voice ${Math.round(100 * voice)} %`);
  expect(voice).toBeGreaterThan(0);
  expect(voice).toBeLessThan(mostOfVoice);
  if (SHOWN_ON_DIAL.includes(name)) return;
  console.log(`${name}: screen ${Math.round(100 * screen)} %`);
  expect(screen).toBeLessThan(0.3);
});
