import { expect, it } from 'vitest';
import { FLOODS, floodableRadio } from '../support/floods.ts';

it('gives a flood of chat a share of the voice and the screen, and tells of a lost link meanwhile', async () => {
  const bench = await floodableRadio();
  const { voice, screen } = bench.flood(FLOODS.chat, 60_000);
  // It takes fifteen seconds to say.
  expect(bench.phrases.filter((phrase) => phrase.includes('antennas'))).toHaveLength(1);
  expect(voice).toBeLessThan(1 / 3);
  expect(screen).toBeLessThan(0.5);
  bench.report({ type: 'link', link: { state: 'lost', fault: 'dropped', retrying: true } });
  expect(bench.phrases.at(-1)).toMatch(/Trying again/);
});

it('holds back news that keeps coming, but tells the latest of it after a gesture', async () => {
  const bench = await floodableRadio();
  bench.flood(FLOODS['queue positions'], 45_000);
  // Just after a phrase, so that nothing of the share is left.
  while (bench.wait(500).length === 0) bench.report({ type: 'queued', position: 2 });
  bench.report({ type: 'queued', position: 1 });
  expect(bench.wait(5000)).toEqual([]);
  expect([...bench.turn('volume', 1), ...bench.wait(2000)]).toContain('Number 1 in the queue');
});

it('cuts off a text that takes for ever to say, so that news is not held up', async () => {
  const bench = await floodableRadio();
  bench.wait(2000);
  bench.report({ type: 'notice', text: '7 MHz '.repeat(50) });
  bench.report({ type: 'tooSlow' });
  expect(bench.utterances.at(-1).text.length).toBeGreaterThan(650);
  expect(bench.wait(30_100)).toEqual([expect.stringMatching(/too slow/)]);
});
