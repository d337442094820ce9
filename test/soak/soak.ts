// Works the radio in real time, with real sockets, speech and disk, and watches what its process holds.
//
// Each round visits one source, with random gestures and faults. It ends on the recording, so that all readings are
// taken in like circumstances. Since that would hide what grows only within one connection, the run ends with an
// untouched stay on each server.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'esbuild';
import { withCleanup } from '../../cli/cleanup.ts';
import { diceOf } from '../monkey/dice.ts';
import { openSources } from './sources.ts';
import { HEADING, judge, rowOf } from './verdict.ts';

const ROUND_MS = 15_000;
const STAYS = ['OpenWebRX', 'SDRA'];
const STAY_SHARE = 0.08;
const LONGEST_SPELL_MS = 4000;
const ROWS_PRINTED = 12;
/** Only against hangs. */
const ANSWER_LIMIT_MS = 120_000;

/** Gives `{ leaks, isWarm, counts }`. `planted` is code for the radio's process, to prove that a leak would show. */
export async function soak({ minutes, seed, print, planted = '' }) {
  let result;
  await withCleanup(async (closeLater) => {
    const folder = mkdtempSync(join(tmpdir(), 'detent-soak-'));
    closeLater({ close: () => rmSync(folder, { recursive: true, force: true }) });
    const dice = diceOf(seed);
    const sources = await openSources(folder, dice, closeLater);
    const radio = closeLater(await startRadio(folder, seed, sources.recording.address, planted));
    result = await conduct(radio, sources, dice, minutes * 60_000, print);
  });
  return result;
}

async function conduct(radio, sources, dice, durationMs, print) {
  const startMs = performance.now();
  const elapsedMs = () => performance.now() - startMs;
  const reading = (after, gauges) => ({ minute: elapsedMs() / 60_000, after, gauges });
  const measure = async (after) => reading(after, await radio.order('measure'));
  const names = Object.keys(sources);
  const stayMs = STAY_SHARE * durationMs;
  const roundsMs = durationMs - STAYS.length * stayMs;
  const rounds = [];
  let faults = 0;
  let rowsPrinted = 0;
  print(HEADING);
  while (rounds.length < names.length || elapsedMs() < roundsMs) {
    const name = names[rounds.length % names.length];
    faults += await playRound(radio, sources[name], dice, Math.min(ROUND_MS, roundsMs / names.length / 2));
    await radio.order('visit', sources.recording.address);
    rounds.push(await measure(name));
    if (elapsedMs() < (rowsPrinted * roundsMs) / ROWS_PRINTED) continue;
    print(rowOf(rounds.at(-1)));
    rowsPrinted++;
  }
  const stays = [];
  for (const name of STAYS) {
    await radio.order('visit', sources[name].address);
    // The buffers of a new connection are still finding their size.
    await sleep(stayMs / 4);
    const first = await measure(`arriving at ${name}`);
    await sleep((3 * stayMs) / 4);
    stays.push([first, await measure(`the stay on ${name}`)]);
    for (const each of stays.at(-1)) print(rowOf(each));
  }
  const { atStart, atEnd, counts } = await radio.order('stop');
  print(rowOf({ minute: 0, after: 'loading', gauges: atStart }));
  print(rowOf(reading('the stop', atEnd)));
  const { leaks, isWarm } = judge({ rounds, stays, atStart, atEnd });
  if (leaks.length === 0) await radio.exit();
  return { leaks, isWarm, counts: { ...counts, faults, rounds: rounds.length } };
}

/** Gives the number of faults. */
async function playRound(radio, source, { chance, pick, random }, durationMs) {
  let faults = 0;
  source.begin?.();
  await radio.order('visit', source.address);
  const endMs = performance.now() + durationMs;
  const trouble = async () => {
    while (performance.now() < endMs) {
      const isFault = source.faults.length > 0 && chance(0.5);
      await (isFault ? pick(source.faults)() : source.heal());
      faults += isFault;
      await sleep(Math.min(random() * LONGEST_SPELL_MS, endMs - performance.now()));
    }
  };
  await Promise.all([radio.order('work', durationMs), trouble()]);
  source.end?.();
  await source.heal();
  return faults;
}

/** The bundle gets a folder that looks like the package's, where it finds its dependencies and the demo band. */
async function startRadio(folder, seed, address, planted) {
  const outfile = join(folder, 'radio.js');
  const bundling = { bundle: true, platform: 'node', format: 'esm', packages: 'external' };
  await build({ ...bundling, entryPoints: ['test/soak/radio.ts'], outfile, banner: { js: planted } });
  copyFileSync('package.json', join(folder, 'package.json'));
  for (const name of ['node_modules', 'dist']) symlinkSync(resolve(name), join(folder, name));
  const child = fork(outfile, [join(folder, 'state'), String(seed), address], { execArgv: [] });
  const exited = once(child, 'exit');
  const inTime = (promise, complaint) =>
    Promise.race([promise, sleep(ANSWER_LIMIT_MS, undefined, { ref: false }).then(() => fail(complaint))]);
  const answer = async () => {
    const died = exited.then(([code, signal]) => fail(`The radio has ended with ${signal ?? `the code ${code}`}.`));
    const [message] = await inTime(Promise.race([once(child, 'message'), died]), 'The radio hangs.');
    return message.failure ? fail(message.failure) : message.answer;
  };
  const started = answer();
  return {
    async order(name, value) {
      await started;
      child.send({ name, value });
      return answer();
    },
    async exit() {
      const [code] = await inTime(exited, 'The radio does not end by itself.');
      if (code !== 0) fail(`The radio has ended with the code ${code}.`);
    },
    close() {
      child.kill('SIGKILL');
      return exited;
    },
  };
}

function fail(complaint) {
  throw new Error(complaint);
}
