import { expect, it } from 'vitest';
import { ALL_FLOODS, FLOODS, floodableRadio } from '../support/floods.ts';

const MINUTES = 10;
/** These change the dial itself, by its caption. */
const SHOWN_ON_DIAL = ['RDS'];

it.for([
  ...Object.entries(FLOODS).map(([name, flood]) => [name, flood, 0.2]),
  ['everything at once', ALL_FLOODS, 0.45],
])('leaves the voice and the screen mostly free under a flood of %s', async ([name, flood, mostOfVoice]) => {
  const bench = await floodableRadio();
  const { voice, screen } = bench.flood(flood, MINUTES * 60_000);
  console.log(`${name}: voice ${Math.round(100 * voice)} %, screen ${Math.round(100 * screen)} %`);
  expect(voice).toBeGreaterThan(0);
  expect(voice).toBeLessThan(mostOfVoice);
  if (!SHOWN_ON_DIAL.includes(name) && flood !== ALL_FLOODS) expect(screen).toBeLessThan(0.25);
});
