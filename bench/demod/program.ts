// The built `detent demod`, start-up and all, beside the run of a GNU Radio flowgraph.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { commandCpuMs, inTurns, run } from '../measure.ts';
import type { Row } from '../section.ts';
import { checkAudio, MODES, type Mode, offsetAt, RATE_HZ, secondOfBand } from '../signal.ts';

const SECONDS = 100;
const OFFSET_HZ = offsetAt(RATE_HZ);
const FLOWGRAPH = 'bench/demod/flowgraph.py';
const WAV_HEADER_BYTES = 44;
/** The flowgraph's short filters let some of the next channel in. */
const THEIR_LEAST_SINAD_DB = 20;

/** A distribution's package is seen only by its own Python, which need not be the first on the path. */
function findGnuRadio(): { python: string; name: string } {
  for (const python of ['/usr/bin/python3', 'python3']) {
    const { status, stdout } = spawnSync(python, ['-c', 'from gnuradio import gr; print(gr.version())']);
    if (status === 0) return { python, name: `GNU Radio ${String(stdout).trim()}` };
  }
  throw new Error('The benchmark compares with GNU Radio, which is missing; on Debian, "sudo apt install gnuradio".');
}

/** Gives what a file held. */
function takeFile(path: string): ArrayBuffer {
  const { buffer } = new Uint8Array(readFileSync(path));
  rmSync(path);
  return buffer;
}

export async function* demod(folder: string): AsyncGenerator<Row> {
  const gnuRadio = findGnuRadio();
  const [input, output] = [join(folder, 'band.cu8'), join(folder, 'audio')];

  function ours(mode: Mode): number {
    const options = `--rate ${RATE_HZ} --offset ${OFFSET_HZ} --mode ${mode}${mode === 'wfm' ? ' --mono' : ''}`;
    const command = [process.execPath, 'dist/detent.js', 'demod', input, '--wav', output, ...options.split(' ')];
    const cpuMs = commandCpuMs(command);
    checkAudio('Detent', new Int16Array(takeFile(output), WAV_HEADER_BYTES), SECONDS);
    return cpuMs;
  }

  function theirs(mode: Mode, buffers: 'stock' | 'tuned'): number {
    const { stdout } = run([gnuRadio.python, FLOWGRAPH, mode, input, `${OFFSET_HZ}`, output, buffers]);
    checkAudio(gnuRadio.name, new Float32Array(takeFile(output)), SECONDS, THEIR_LEAST_SINAD_DB);
    // Its log comes first.
    return Number(stdout.trim().split('\n').at(-1));
  }

  for (const mode of Object.keys(MODES) as Mode[]) {
    const second = secondOfBand(mode, RATE_HZ);
    for (let count = 0; count < SECONDS; count++) appendFileSync(input, second);
    const [ourMs, stockMs, tunedMs] = await inTurns([
      () => ours(mode),
      () => theirs(mode, 'stock'),
      () => theirs(mode, 'tuned'),
    ]);
    rmSync(input);
    const row = (work: string, beside: string, theirMs: number): Row => ({
      work,
      beside,
      value: theirMs / ourMs,
      unit: '× less',
      detail: `${ourMs.toFixed(0)} and ${theirMs.toFixed(0)} ms`,
    });
    const target = mode === 'nfm' ? { bar: 3, aim: 5 } : { bar: 2, aim: 4 };
    yield { ...row(`\`detent demod\`, ${SECONDS} s to ${MODES[mode].name}`, gnuRadio.name, stockMs), target };
    yield row('The same', 'GNU Radio, large buffers', tunedMs);
  }
}
