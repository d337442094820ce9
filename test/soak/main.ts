// npm run soak -- [--minutes N] [--seed N]
import { Command, InvalidArgumentError } from 'commander';
import { soak } from './soak.ts';

function positive(text) {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number above 0.');
}

const { minutes, seed } = new Command('npm run soak --')
  .option('--minutes <number>', 'how long to run', positive, 30)
  .option('--seed <number>', 'chooses the gestures and faults', positive, 7074)
  .parse(process.argv.slice(2), { from: 'user' })
  .opts();

try {
  const { leaks, isWarm, counts } = await soak({ minutes, seed, print: console.log });
  console.log(
    Object.entries(counts)
      .map(([name, count]) => `${count} ${name}`)
      .join(', '),
  );
  if (leaks.length > 0) throw new Error(`${leaks.join('; ')}.`);
  console.log(
    isWarm
      ? 'Memory is flat, and nothing has leaked.'
      : 'No gross leak. To show small ones, run for 10 minutes or more.',
  );
} catch (error) {
  console.error(`The soak with --seed ${seed} has failed: ${error.message}`);
  process.exitCode = 1;
}
