import { seeded } from '../../bench/decoders/signals.ts';

/** Chance that a seed repeats. */
export function diceOf(seed) {
  const random = seeded(seed);
  const below = (limit) => Math.floor(random() * limit);
  return {
    random,
    below,
    chance: (share) => random() < share,
    pick: (choices) => choices[below(choices.length)],
    /** Takes pairs of a weight and a choice. */
    weighted(pairs) {
      let rest = random() * pairs.reduce((sum, [weight]) => sum + weight, 0);
      for (const [weight, choice] of pairs) {
        rest -= weight;
        if (rest < 0) return choice;
      }
    },
  };
}
