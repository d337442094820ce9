// What must hold for any input.
import assert from 'node:assert/strict';
import { getHeapStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';

/** Only against hangs: far beyond what any case takes on a busy machine. */
const HANG_MS = 60_000;
const MOST_GROWTH_BYTES = 300e6;

const WATCHDOG = `
  let timer;
  require('node:worker_threads').parentPort.on('message', (name) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      require('node:fs').writeSync(2, name + ' hangs.\\n');
      process.kill(process.pid, 'SIGKILL');
    }, ${HANG_MS});
  });`;

/** Names a case that never ends and stops its process, which a test's own time-out cannot. */
export function watchForHangs() {
  const worker = new Worker(WATCHDOG, { eval: true, execArgv: [] });
  return { begin: (name) => worker.postMessage(name), stop: () => worker.terminate() };
}

function heldBytes() {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

/** Runs one case. Gives whether the input was taken, and what it cost. Only `Refusal` may be thrown, with a message. */
export async function judge({ run, Refusal }, input, dice) {
  const [startBytes, startUsage] = [heldBytes(), process.cpuUsage()];
  let isTaken = false;
  try {
    const result = await run(input, dice);
    checkValues(result);
    isTaken = result !== undefined;
  } catch (error) {
    if (!Refusal || !(error instanceof Refusal)) throw error;
    assert.match(error.message, /[a-z] [a-z]/i);
  }
  const grownBytes = heldBytes() - startBytes;
  assert.ok(grownBytes < MOST_GROWTH_BYTES, `It took ${grownBytes} bytes.`);
  assert.equal({}.isPolluted, undefined);
  return { isTaken, grownBytes, cpuMs: process.cpuUsage(startUsage).user / 1000 };
}

/** Every number in a value is finite, and with `checkText` every string passes that. */
export function checkValues(value, checkText, name = 'the result') {
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) assert.fail(`${name} is ${value}.`);
  } else if (typeof value === 'string') {
    checkText?.(value, name);
  } else if (value instanceof Float32Array) {
    if (!value.every(Number.isFinite)) assert.fail(`Not all ${name} are finite.`);
  } else if (value && typeof value === 'object' && !ArrayBuffer.isView(value)) {
    for (const [key, member] of Object.entries(value)) checkValues(member, checkText, key);
  }
}

const LONGEST_TEXT = 300;
/** These are never shown, and must go back to the server as they came. */
const IDENTIFIERS = ['id', 'profileId'];

export function checkPlain(text, name) {
  if (IDENTIFIERS.includes(name)) return;
  assert.doesNotMatch(text, /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u);
  assert.ok([...text].length <= LONGEST_TEXT, `${name} has ${text.length} characters.`);
}

/** The promises of `client/receiver.ts`. */
export function checkEvent(event) {
  checkValues(event, checkPlain);
  for (const channel of event.block?.channels ?? [])
    assert.ok(
      channel.every((sample) => Math.abs(sample) <= 1),
      'The audio is too loud.',
    );
  if (!event.tuning) return;
  const { frequencyHz, bandwidthHz } = event.tuning;
  assert.ok(Number.isSafeInteger(frequencyHz), `The dial is at ${frequencyHz}.`);
  assert.ok(bandwidthHz >= 1 && bandwidthHz <= 1e7, `The filter is ${bandwidthHz} wide.`);
}
