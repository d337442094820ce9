import { setTimeout } from 'node:timers/promises';
import { configurationFrom, openShelf, openStorage } from '../cli/places.ts';
import { english } from '../firmware/language/english.ts';
import { Radio } from '../firmware/radio.ts';
import { pacedOutput } from '../hal/audio/paced-output.ts';
import { type Input, OUTPUT_RATE_HZ } from '../hal/board.ts';
import { systemNetwork as network } from '../hal/network.ts';
import { openSpeech } from '../hal/speech/espeak.ts';
import { systemCalendar as calendar } from '../hal/system-calendar.ts';
import { systemClock as clock } from '../hal/system-clock.ts';
import { median } from './measure.ts';
import type { Row } from './section.ts';

const PRESSES = 21;
const TARGET = { bar: 50, aim: 15 };
/** 60 dB down. */
const FAINTEST = 0.001;
/** Both are no multiple of the block, so that the presses fall all over it. */
const LISTENING_MS = 253;
const PAUSE_MS = 304;

/** The say button of a whole radio with a silent station: one press gives the frequency, and the next hushes it. */
export async function* speech(stateDir: string): AsyncIterable<Row> {
  const synthesiser = openSpeech();
  let send: ((input: Input) => void) | undefined;
  let soundsMs: number[] = [];
  const audio = pacedOutput(clock, (left) => {
    const isSound = (sample: number): boolean => Math.abs(sample) > FAINTEST;
    for (const index of [left.findIndex(isSound), left.findLastIndex(isSound)]) {
      if (index >= 0) soundsMs.push(clock.nowMs() + (1000 * index) / OUTPUT_RATE_HZ);
    }
  });
  const radio = await Radio.start({
    ...configurationFrom(''),
    words: english,
    plugins: [],
    isVoiceAudible: true,
    observer: {},
    receivers: { parse: () => ({ problem: '' }), open: () => ({ tune() {}, move() {}, async close() {} }) },
    board: {
      clock,
      audio,
      network,
      calendar,
      speech: synthesiser,
      display: { show() {} },
      storage: openStorage({ stateDir }),
      shelf: openShelf({ stateDir }),
      inputs: {
        listen(listener) {
          send = listener;
          return () => {};
        },
      },
    },
  });

  /** When there was sound in the time after a press. */
  async function press(durationMs: number): Promise<number[]> {
    const pressedMs = clock.nowMs();
    soundsMs = [];
    for (const type of ['down', 'up'] as const) send?.({ type, control: 'say' });
    await setTimeout(durationMs);
    return soundsMs.map((atMs) => atMs - pressedMs);
  }

  const startsMs: number[] = [];
  const hushesMs: number[] = [];
  // Hushes the greeting.
  await press(1000);
  for (let count = 0; count < PRESSES; count++) {
    startsMs.push((await press(LISTENING_MS))[0] ?? Number.NaN);
    // A hush that falls between two words has nothing to silence.
    hushesMs.push(...(await press(PAUSE_MS)).slice(-1));
  }
  await radio.stop();
  synthesiser.close();
  if (startsMs.some(Number.isNaN)) throw new Error('A press of the say button gave no speech.');
  yield row("Press to first sample of speech at the DAC's input", startsMs);
  yield row('Hush to silence there', hushesMs);
}

function row(work: string, delaysMs: readonly number[]): Row {
  const detail = `worst ${Math.max(...delaysMs).toFixed(0)} ms`;
  return { work, beside: '', value: median(delaysMs), unit: ' ms', detail, target: TARGET };
}
