// Spoils good inputs at random, and gives them to every parser. With FUZZ_SECONDS the targets share that much time;
// without, each has a few rounds. A fault names the SEED and FUZZ_CASE that repeat it.
import { afterAll, beforeAll, beforeEach, expect, it, vi } from 'vitest';
import { describeWithShared } from '../support/needs.ts';
import { Dice } from './dice.ts';
import { judge, watchForHangs } from './oracle.ts';
import { FILE_TARGETS } from './targets/files.ts';
import { PANEL_TARGETS } from './targets/panel.ts';
import { SERVER_TARGETS } from './targets/servers.ts';

const { SEED = '7074', FUZZ_SECONDS, FUZZ_CASE } = process.env;
const TARGETS = [...SERVER_TARGETS, ...FILE_TARGETS, ...PANEL_TARGETS];
const isLong = FUZZ_SECONDS !== undefined;
/** The whole radio has most behind its parser, and is the slowest. */
const weightOf = ({ name }) => (name.includes('whole radio') ? 5 : 1);
const msPerWeight = (1000 * Number(FUZZ_SECONDS ?? 0)) / TARGETS.reduce((sum, target) => sum + weightOf(target), 0);

function* casesOf(target) {
  if (FUZZ_CASE) return yield Number(FUZZ_CASE);
  const endMs = performance.now() + weightOf(target) * msPerWeight;
  for (let number = 0; number < target.rounds || performance.now() < endMs; number++) yield number;
}

describeWithShared('spoilt input', () => {
  const rows = {};
  let watchdog;
  beforeAll(() => {
    watchdog = watchForHangs();
    return watchdog.stop;
  });
  // The FLAC library prints what it cannot decode.
  beforeEach(() => vi.spyOn(console, 'error').mockImplementation(() => {}).mockRestore);
  afterAll(() => isLong && console.table(rows));

  it.for(TARGETS)('is taken or refused by $name', { timeout: 120_000 + 10 * msPerWeight }, async (target) => {
    const seeds = target.seeds(isLong);
    const row = { cases: 0, taken: 0, slowestMs: 0, slowestCase: 0, mostMegabytes: 0 };
    const faults = new Map();
    rows[target.name] = row;
    for (const number of casesOf(target)) {
      const dice = new Dice(`${SEED} ${target.name} ${number}`);
      const name = `SEED=${SEED} FUZZ_CASE=${number}`;
      watchdog.begin(`${name} of "${target.name}"`);
      const input = target.spoil(dice.pick(seeds), dice);
      row.cases++;
      try {
        const { isTaken, cpuMs, grownBytes } = await judge(target, input, dice);
        row.taken += Number(isTaken);
        row.mostMegabytes = Math.max(row.mostMegabytes, Math.round(grownBytes / 1e6));
        if (cpuMs > row.slowestMs) Object.assign(row, { slowestMs: Math.round(cpuMs), slowestCase: number });
      } catch (error) {
        const place = error.stack.split('\n    at ').slice(1, 3).join();
        if (!faults.has(place)) faults.set(place, `${name}: ${error.message.slice(0, 300)} at ${place}`);
      }
    }
    expect([...faults.values()]).toEqual([]);
    // Or the seeds have gone stale, and only the first check is being tested.
    if (!FUZZ_CASE) expect(row.taken).toBeGreaterThan(0);
  });
});
