// Measures the RDS decoder against noise, and prints the table of docs/decoders.md.

import { runTrial, SENT } from './trial.ts';

const SNRS_DB = [20, 16, 14, 13, 12, 11, 10, 8];
const SEEDS = Array.from({ length: 20 }, (_, index) => index + 1);
const MOST_SECONDS = 30;

function arrivals(seconds: readonly (number | undefined)[]): string {
  const sorted = seconds.filter((value) => value !== undefined).sort((a, b) => a - b);
  const median = sorted[sorted.length >> 1];
  return `${sorted.length} of ${seconds.length}${median === undefined ? '' : `, ${median.toFixed(1)} s`}`;
}

const wrongIn = (given: string, sent: string): number =>
  Math.max(given.length, sent.length) - [...given].filter((character, n) => character === sent[n]).length;

const print = (...cells: readonly string[]): boolean => process.stdout.write(`| ${cells.join(' | ')} |\n`);

print('SNR', 'Name came', 'Text came', 'Characters missing', 'Characters wrong');
print('---', '---', '---', '---', '---');
for (const snrDb of SNRS_DB) {
  const trials = SEEDS.map((seed) => runTrial(snrDb, seed, MOST_SECONDS));
  const messages = trials.flatMap(({ names, texts }) => [
    { given: names, sent: SENT.name },
    { given: texts, sent: SENT.text },
  ]);
  const share = (count: (given: readonly string[], sent: string) => number): string => {
    const total = messages.reduce((sum, { given, sent }) => sum + count(given, sent), 0);
    return `${((100 * total) / (SEEDS.length * (SENT.name + SENT.text).length)).toFixed(1)} %`;
  };
  print(
    `${snrDb} dB`,
    arrivals(trials.map(({ nameSeconds }) => nameSeconds)),
    arrivals(trials.map(({ textSeconds }) => textSeconds)),
    share((given, sent) => (given.length === 0 ? sent.length : 0)),
    share((given, sent) => given.reduce((sum, message) => sum + wrongIn(message, sent), 0)),
  );
}
