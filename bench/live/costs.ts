// What listening costs: processor time, memory and start-up, each of the built program as a whole.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HELD_MS } from '../../firmware/tape/state.ts';
import { BLOCK_MS, RESTING_BLOCK_COUNT } from '../../hal/audio/pcm.ts';
import { commandCpuMs, inTurns, median, PLAIN_ENVIRONMENT } from '../measure.ts';
import type { Row } from '../section.ts';
import { offsetAt, RATE_HZ, secondOfBand } from '../signal.ts';
import { cpuMs, peakMegabytes, startRadio } from './process.ts';
import { CENTRE_HZ, serveOpenWebRx, serveSdra, tap } from './servers.ts';

const WINDOW_SECONDS = 10;
const SDRA_SECONDS = 100;
/** The rewind buffer is then full, and has begun to go round. */
const OPENWEBRX_SECONDS = HELD_MS / 1000 + 20;

/** The radio wakes for the DAC, and about as often for a message from the server. */
const WAKE_MS = (RESTING_BLOCK_COUNT * BLOCK_MS) / 2;

const listening = (seconds: number): readonly string[] => ['wait connected', `wait ${seconds + 1}s`];

/** The processor time of each second, as the median of ten-second stretches. */
async function cpuMsPerSecond(pid: number, seconds: number): Promise<number> {
  const rates: number[] = [];
  while (rates.length < seconds / WINDOW_SECONDS) {
    const beforeMs = cpuMs(pid);
    await sleep(1000 * WINDOW_SECONDS);
    rates.push((cpuMs(pid) - beforeMs) / WINDOW_SECONDS);
  }
  return median(rates);
}

/** Runs a Node program until `measure` has done with it. */
async function inBareNode<Result>(code: string, measure: (pid: number) => Promise<Result>): Promise<Result> {
  const child = spawn(process.execPath, ['--eval', code], { env: PLAIN_ENVIRONMENT, stdio: 'ignore' });
  try {
    return await measure(child.pid ?? 0);
  } finally {
    child.kill();
  }
}

export async function* sdra(folder: string): AsyncGenerator<Row> {
  const second = secondOfBand('nfm', RATE_HZ);
  const [input, output] = [join(folder, 'band.cu8'), join(folder, 'audio.wav')];
  for (let count = 0; count < SDRA_SECONDS; count++) appendFileSync(input, second);
  const options = `--rate ${RATE_HZ} --offset ${offsetAt(RATE_HZ)} --mode nfm`.split(' ');
  const [wholeMs] = await inTurns([
    () => commandCpuMs([process.execPath, 'dist/detent.js', 'demod', input, '--wav', output, ...options]),
  ]);
  const demodMs = wholeMs / SDRA_SECONDS;
  rmSync(input);

  const server = await serveSdra(second);
  const station = ['--server', server.address, '--freq', `${CENTRE_HZ + offsetAt(RATE_HZ)}`, '--mode', 'nfm'];
  const radio = startRadio(folder, listening(SDRA_SECONDS), station);
  const liveMs = await cpuMsPerSecond(radio.pid, SDRA_SECONDS);
  await radio.ended;
  const place = `port: ${new URL(server.address).port}, host: '127.0.0.1'`;
  const discard = `require('net').connect({ ${place}, onread: { buffer: Buffer.alloc(1 << 18), callback() {} } })`;
  const floorMs = await inBareNode(discard, (pid) => cpuMsPerSecond(pid, 3 * WINDOW_SECONDS));
  server.close();

  const row = (work: string, ms: number): Row => ({
    work,
    beside: '`detent demod`',
    value: ms / demodMs,
    unit: '×',
    detail: `${ms.toFixed(1)} and ${demodMs.toFixed(1)} ms a second`,
  });
  yield { ...row('Live 2.4 MS/s SDRA, with spectrum, screen and voice', liveMs), target: { bar: 2.5, aim: 1.5 } };
  yield row('Node reading that stream and throwing it away', floorMs);
}

export async function* openwebrx(folder: string): AsyncGenerator<Row> {
  const server = await serveOpenWebRx();
  const radio = startRadio(folder, listening(OPENWEBRX_SECONDS), ['--server', server.address]);
  const ms = await cpuMsPerSecond(radio.pid, OPENWEBRX_SECONDS);
  const megabytes = peakMegabytes(radio.pid);
  await radio.ended;
  server.close();
  const wakeMs = await inBareNode(`setInterval(() => {}, ${WAKE_MS})`, (pid) =>
    cpuMsPerSecond(pid, 3 * WINDOW_SECONDS),
  );
  const bareMegabytes = await inBareNode('setInterval(() => {}, 1000)', async (pid) => {
    await sleep(2000);
    return peakMegabytes(pid);
  });
  yield {
    work: 'Listening to OpenWebRX, with screen and voice',
    beside: 'Real time',
    value: ms / 10,
    unit: '% of a core',
    target: { bar: 2, aim: 1 },
  };
  yield { work: 'Node waking as often, to do nothing', beside: 'Real time', value: wakeMs / 10, unit: '% of a core' };
  yield {
    work: 'Peak memory while listening, rewind buffer full',
    beside: 'Bare Node',
    value: megabytes / bareMegabytes,
    unit: '×',
    detail: `${megabytes.toFixed(0)} and ${bareMegabytes.toFixed(0)} MB`,
    target: { bar: 2, aim: 1.6 },
  };
}

export async function* start(folder: string): AsyncGenerator<Row> {
  const server = await serveOpenWebRx();
  let connectedAtMs: number | undefined;
  const wire = await tap(server, () => {
    connectedAtMs ??= performance.now();
  });

  async function ours(): Promise<number> {
    connectedAtMs = undefined;
    const startMs = performance.now();
    await startRadio(folder, ['wait connected'], ['--server', wire.address]).ended;
    return (connectedAtMs ?? Number.NaN) - startMs;
  }

  async function bare(): Promise<number> {
    const startMs = performance.now();
    await once(spawn(process.execPath, ['--eval', '0'], { env: PLAIN_ENVIRONMENT, stdio: 'ignore' }), 'exit');
    return performance.now() - startMs;
  }

  const [ourMs, bareMs] = await inTurns([ours, bare]);
  wire.close();
  server.close();
  yield {
    work: 'Process start to server connection',
    beside: "Bare Node's start",
    value: ourMs / bareMs,
    unit: '×',
    detail: `${ourMs.toFixed(0)} and ${bareMs.toFixed(0)} ms`,
    target: { bar: 5, aim: 3 },
  };
}
