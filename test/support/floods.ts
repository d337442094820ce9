// Everything that a source can report again and again, and how much of the voice and the screen that takes.
import { benchRadio } from './bench-radio.ts';

const LONG_TEXT = 'Buy more antennas. '.repeat(15);
const tunedBy =
  (cause) =>
  (_, { tuning, facts }) => [{ type: 'tuned', cause, tuning, facts }];

/** Each gives the events of its nth turn. */
export const FLOODS = {
  chat: (n) => [{ type: 'notice', text: `${n} ${LONG_TEXT}`, from: 'N0CALL' }],
  'short notices': (n) => [{ type: 'notice', text: `${n}` }],
  'queue positions': (n) => [{ type: 'queued', position: n }],
  'moves by others': tunedBy('movedByOther'),
  'device changes': tunedBy('deviceChanged'),
  RDS: (n) => [
    { type: 'stationName', name: `Radio ${n}` },
    { type: 'stationText', text: `${n} ${LONG_TEXT}`.slice(0, 64) },
  ],
  'too slow': () => [{ type: 'tooSlow' }],
  'time limits': () => [{ type: 'timeRunningOut', remainingMs: 60_000 }],
  'lost links': () => [
    { type: 'link', link: { state: 'lost', fault: 'noDevice', retrying: true } },
    { type: 'link', link: { state: 'playing' } },
  ],
};

export const ALL_FLOODS = (n, state) => Object.values(FLOODS).flatMap((flood) => flood(n, state));

const STEP_MS = 250;

/** A radio on a silent station, so that all sound is its own. `report` speaks for its receiver. */
export async function floodableRadio() {
  let report;
  const bench = await benchRadio({
    hasSound: true,
    settleMs: 15_000,
    server: { isSparse: true, hasSpectrum: false, toneHz: 0 },
    alter: ({ receivers, ...options }) => ({
      ...options,
      receivers: {
        ...receivers,
        open(source, wish, listener) {
          report = listener;
          return receivers.open(source, wish, listener);
        },
      },
    }),
  });
  return Object.assign(bench, {
    report: (event) => report(event),
    /** Gives the parts of that time in which the radio made a sound, and in which the screen was not as before. */
    flood(eventsOf, durationMs) {
      const dial = Buffer.from(bench.frame);
      const shares = { voice: 0, screen: 0 };
      for (let n = 0; n < durationMs / STEP_MS; n++) {
        eventsOf(n, bench.state).forEach((event) => void report(event));
        if (bench.record(STEP_MS).some((sample) => Math.abs(sample) > 0.01)) shares.voice += STEP_MS / durationMs;
        if (!dial.equals(bench.frame)) shares.screen += STEP_MS / durationMs;
      }
      return shares;
    },
  });
}
