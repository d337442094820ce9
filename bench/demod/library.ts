// The demodulator alone, warmed up, and fed in pieces as short as the live radio's.
import { kernels as bestKernels, useKernels } from '../../dsp/kernels/choice.ts';
import { plainKernels } from '../../dsp/kernels/plain.ts';
import { Demodulator } from '../../dsp/receiver/demodulator.ts';
import { inTurns, workCpuMs } from '../measure.ts';
import type { Row } from '../section.ts';
import { AUDIO_RATE_HZ, checkAudio, MODES, type Mode, offsetAt, RATE_HZ, secondOfBand } from '../signal.ts';

const SECONDS = 4;
const PIECES_PER_SECOND = 100;

/** Gives a trial, which measures the CPU time of a second of signal. */
function trialOf(mode: Mode, inputRateHz: number, stationCount = 1): () => Promise<number> {
  const second = secondOfBand(mode, inputRateHz);
  const pieceBytes = second.length / PIECES_PER_SECOND;
  return async () => {
    const stations = Array.from({ length: stationCount }, () => ({
      demodulator: new Demodulator({ format: 'cu8', inputRateHz }, { mode, offsetHz: offsetAt(inputRateHz) }),
      audio: new Float32Array((SECONDS + 1) * AUDIO_RATE_HZ),
      length: 0,
    }));
    const cpuMs = await workCpuMs(() => {
      for (let count = 0; count < SECONDS * PIECES_PER_SECOND; count++) {
        const start = (count % PIECES_PER_SECOND) * pieceBytes;
        for (const station of stations) {
          const [audio = []] = station.demodulator.process(second.subarray(start, start + pieceBytes));
          station.audio.set(audio, station.length);
          station.length += audio.length;
        }
      }
    });
    for (const { audio, length } of stations) checkAudio('the demodulator', audio.subarray(0, length), SECONDS);
    return cpuMs / SECONDS;
  };
}

const perSecond = (...timesMs: number[]): string =>
  `${timesMs.map((ms) => ms.toPrecision(3)).join(' and ')} ms a second`;

export async function* kernels(): AsyncGenerator<Row> {
  const simdKernels = bestKernels;
  for (const mode of ['nfm', 'wfm'] as const) {
    const trial = trialOf(mode, RATE_HZ);
    const plainTrial = (): Promise<number> => {
      useKernels(plainKernels);
      return trial().finally(() => useKernels(simdKernels));
    };
    const [simdMs, plainMs] = await inTurns([trial, plainTrial]);
    yield {
      work: `SIMD kernels, ${MODES[mode].name}`,
      beside: 'The plain kernels',
      value: plainMs / simdMs,
      unit: '× less',
      detail: perSecond(simdMs, plainMs),
    };
  }
}

export async function* scaling(): AsyncGenerator<Row> {
  const cases = [
    ...[0.25, 1, 10].map((rate) => ({ work: `Narrow FM at ${rate} MS/s`, trial: trialOf('nfm', 1e6 * rate) })),
    ...[2, 4, 8].map((count) => ({ work: `${count} stations`, trial: trialOf('nfm', RATE_HZ, count) })),
  ];
  const usual = trialOf('nfm', RATE_HZ);
  for (const { work, trial } of cases) {
    const [cpuMs, usualMs] = await inTurns([trial, usual]);
    yield { work, beside: 'One at 2.4 MS/s', value: cpuMs / usualMs, unit: '×', detail: perSecond(cpuMs, usualMs) };
  }
}
