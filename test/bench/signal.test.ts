import { expect, it } from 'vitest';
import { checkAudio } from '../../bench/signal.ts';
import { tone } from '../support/signals.ts';

function audioOf(wanted, unwanted) {
  const hum = tone(700, 48_000, 48_000, unwanted);
  return Int16Array.from(tone(1000, 48_000, 48_000, wanted), (sample, n) => Math.round(sample + hum[n]));
}

it('measures the SINAD of a clean tone', () => {
  expect(() => checkAudio('A', audioOf(30_000, 95), 1, 49.9)).not.toThrow();
  expect(() => checkAudio('A', audioOf(30_000, 95), 1, 50.1)).toThrow('SINAD is 50.0 dB');
});

it('lets no program win by skimping', () => {
  expect(() => checkAudio('A', audioOf(30_000, 950), 1)).toThrow('SINAD is 30.0 dB');
  expect(() => checkAudio('A', audioOf(0, 0), 1)).toThrow('not a clean');
  expect(() => checkAudio('A', audioOf(30_000, 0), 2)).toThrow('gave 1 s, not 2');
});
