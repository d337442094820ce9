// From a control to its effect. The whole radio runs in this process, on a board that notes the time at each end.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { configurationFrom } from '../../cli/places.ts';
import { type PlayOptions, playRadio } from '../../cli/play-radio.ts';
import { pacedOutput } from '../../hal/audio/paced-output.ts';
import { type Input, type Knob, OUTPUT_RATE_HZ, type Switch } from '../../hal/board.ts';
import { systemClock } from '../../hal/system-clock.ts';
import { median } from '../measure.ts';
import type { Row } from '../section.ts';
import { offsetAt, RATE_HZ, secondOfBand } from '../signal.ts';
import { CENTRE_HZ, type Server, serveOpenWebRx, serveSdra, tap } from './servers.ts';

const FASTEST_RATE_HZ = 10_000_000;
const WIRE_DETENTS = 300;
const TRIALS = 21;
const PRESS_MS = 80;
const PATIENCE_MS = 2000;
const SETTLING_MS = 8000;
/** 60 dB below full scale. */
const SILENCE = 1e-3;

/** Gives the place in a block at which the awaited thing has happened, or -1. */
type Finder = (samples: Float32Array) => number;

/** A hand and an ear. */
class Panel {
  send: (input: Input) => void = () => {};
  hear: ((samples: Float32Array) => void) | undefined;

  turn(control: Knob, direction: 1 | -1): void {
    this.send({ type: 'detent', control, direction });
  }

  /** Resolves as the finger lets go, which is when a press counts. */
  async press(control: Switch): Promise<void> {
    this.send({ type: 'down', control });
    await pause(PRESS_MS);
    this.send({ type: 'up', control });
  }

  /** From now until the sample that `find` picks reaches the DAC's input, which takes one sample at a time. */
  msUntil(find: Finder): Promise<number> {
    const startMs = performance.now();
    return new Promise((resolve, reject) => {
      this.hear = (samples): void => {
        const [index, elapsedMs] = [find(samples), performance.now() - startMs];
        if (index >= 0) resolve(elapsedMs + (1000 * index) / OUTPUT_RATE_HZ);
        else if (elapsedMs > PATIENCE_MS) reject(new Error('The sound did not change.'));
      };
    });
  }
}

/** Of uneven length, so as not to fall in step with the blocks. */
const pause = (leastMs: number): Promise<void> => sleep(leastMs + 30 * Math.random());

async function withRadio(folder: string, options: PlayOptions, work: (panel: Panel) => Promise<void>): Promise<void> {
  const panel = new Panel();
  await playRadio({ ...options, stateDir: mkdtempSync(join(folder, 'radio-')) }, configurationFrom(''), () => ({
    inputs: {
      listen(listener): () => void {
        panel.send = listener;
        return () => {};
      },
    },
    display: { show: () => {} },
    audio: pacedOutput(systemClock, (left) => panel.hear?.(left)),
    printsFaults: true,
    run: () => sleep(SETTLING_MS).then(() => work(panel)),
    close: () => {},
  }));
}

const row = (work: string, value: number, bar: number, aim: number): Row => ({
  work,
  beside: '',
  value,
  unit: ' ms',
  target: { bar, aim },
});

async function toWire(folder: string): Promise<Row> {
  const server = await serveOpenWebRx();
  const delaysMs: number[] = [];
  let turnedAtMs: number | undefined;
  const wire = await tap(server, () => {
    if (turnedAtMs !== undefined) delaysMs.push(performance.now() - turnedAtMs);
    turnedAtMs = undefined;
  });
  await withRadio(folder, { server: wire.address }, async (panel) => {
    for (let count = 0; count < WIRE_DETENTS; count++) {
      turnedAtMs = performance.now();
      panel.turn('tune', count % 10 < 5 ? 1 : -1);
      await pause(70);
    }
  });
  wire.close();
  server.close();
  if (delaysMs.length < WIRE_DETENTS) throw new Error(`Only ${delaysMs.length} detents reached the wire.`);
  const worstMs = delaysMs.sort((a, b) => a - b)[Math.ceil(0.99 * WIRE_DETENTS) - 1] ?? Number.NaN;
  return {
    ...row('Detent to command on the wire, 99th percentile', worstMs, 10, 2),
    detail: `median ${median(delaysMs).toFixed(2)} ms`,
  };
}

/** Finds the end of the first cycle that is nearer to the new pitch than to the old. */
function pitchChange(fromHz: number, toHz: number): Finder {
  let last = 0;
  let sinceCrossing = Number.NaN;
  return (samples) =>
    samples.findIndex((sample) => {
      const crossing = last < 0 && sample >= 0 ? sample / (sample - last) : undefined;
      last = sample;
      sinceCrossing++;
      if (crossing === undefined) return false;
      const pitchHz = OUTPUT_RATE_HZ / (sinceCrossing - crossing);
      sinceCrossing = crossing;
      return Math.abs(pitchHz - toHz) < Math.abs(pitchHz - fromHz);
    });
}

/** The station is a tone of 1 kHz in upper sideband, and the dial is on its 100 Hz raster. */
async function toSound(folder: string): Promise<Row> {
  const server = await serveSdra(secondOfBand('usb', RATE_HZ));
  const carrierHz = CENTRE_HZ + offsetAt(RATE_HZ);
  const dialHz = 100 * Math.round(carrierHz / 100);
  const pitchHz = 1000 + carrierHz - dialHz;
  const delaysMs: number[] = [];
  await withRadio(folder, { server: server.address, freq: dialHz, mode: 'usb', voice: false }, async (panel) => {
    while (delaysMs.length < TRIALS) {
      const isUp = delaysMs.length % 2 === 0;
      const heard = panel.msUntil(isUp ? pitchChange(pitchHz, pitchHz - 100) : pitchChange(pitchHz - 100, pitchHz));
      panel.turn('tune', isUp ? 1 : -1);
      delaysMs.push(await heard);
      await pause(400);
    }
  });
  server.close();
  const spread = `${Math.min(...delaysMs).toFixed(0)} to ${Math.max(...delaysMs).toFixed(0)} ms`;
  return {
    ...row("Detent to changed sound at the DAC's input, SSB from 2.4 MS/s", median(delaysMs), 100, 40),
    detail: spread,
  };
}

/** A millisecond of it. The hush comes in the first words, before any pause. */
function silence(): Finder {
  let quietCount = 0;
  return (samples) =>
    samples.findIndex((sample) => {
      quietCount = sample === 0 ? quietCount + 1 : 0;
      return quietCount === OUTPUT_RATE_HZ / 1000;
    });
}

const sound: Finder = (samples) => samples.findIndex((sample) => Math.abs(sample) > SILENCE);

/** The station is muted, and the say button has no beep, so all sound is speech. */
async function toSpeech(folder: string, server: Server, station: PlayOptions, source: string): Promise<readonly Row[]> {
  const [startsMs, hushesMs]: [number[], number[]] = [[], []];
  await withRadio(folder, { ...station, server: server.address }, async (panel) => {
    await panel.press('volume');
    await sleep(3000);
    while (startsMs.length < TRIALS) {
      await panel.press('say');
      startsMs.push(await panel.msUntil(sound));
      await pause(50);
      await panel.press('say');
      hushesMs.push(await panel.msUntil(silence()));
      await pause(500);
    }
  });
  server.close();
  return [
    row(`Press to first sample of speech, ${source}`, median(startsMs), 50, 15),
    row(`Press to silence on hush, ${source}`, median(hushesMs), 50, 15),
  ];
}

export async function* delays(folder: string): AsyncGenerator<Row> {
  yield await toWire(folder);
  yield await toSound(folder);
  yield* await toSpeech(folder, await serveOpenWebRx(), {}, 'OpenWebRX');
  const broadcast = { freq: CENTRE_HZ + offsetAt(FASTEST_RATE_HZ), mode: 'wfm' } as const;
  yield* await toSpeech(
    folder,
    await serveSdra(secondOfBand('wfm', FASTEST_RATE_HZ)),
    broadcast,
    'broadcast FM from 10 MS/s',
  );
}
