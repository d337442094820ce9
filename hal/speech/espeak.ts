import type { Cancel, Clock, SpeechListener, Utterance } from '../board.ts';
import { systemClock } from '../system-clock.ts';
import { PackagedEspeak } from './packaged-espeak.ts';
import { type Breakdown, type Engine, FALLBACK_VOICE, type Synthesiser } from './synthesiser.ts';
import { SystemEspeak } from './system-espeak.ts';

/** Without a sample for this long, a process has hung. One that follows a failure gets longer: it may only be slow. */
export const PATIENCE_MS = 1500;
const SECOND_PATIENCE_MS = 4000;
const TRIES = 2;
const FIRST_REST_MS = 5000;
const LONGEST_REST_MS = 60_000;

/** An engine, and how it has done lately. */
interface Runner {
  readonly engine: Engine;
  failures: number;
  restsUntilMs: number;
}

/** eSpeak NG: the system's, else the one from npm. `log` is told of each process that fails. */
export function openSpeech(log: (sentence: string) => void = () => {}, clock = systemClock): Synthesiser {
  return new Relay([new SystemEspeak(clock), new PackagedEspeak(clock)], clock, log);
}

/**
 * Hands a phrase on until it has been spoken. A process that fails is replaced at once; an engine that fails again
 * rests, for longer each time, while the next one speaks. A voice that does not exist costs the voice, never the phrase.
 */
class Relay implements Synthesiser {
  readonly #runners: readonly Runner[];
  readonly #clock: Clock;
  readonly #log: (sentence: string) => void;
  /** Until when each is taken not to exist. */
  readonly #lackingVoices = new Map<string, number>();
  #hasBegun = false;
  #isClosed = false;

  constructor(engines: readonly Engine[], clock: Clock, log: (sentence: string) => void) {
    this.#runners = engines.map((engine) => ({ engine, failures: 0, restsUntilMs: Number.NEGATIVE_INFINITY }));
    this.#clock = clock;
    this.#log = log;
  }

  synthesise(utterance: Utterance, listener: SpeechListener): Cancel {
    let cancel: Cancel;
    /** The same engine makes the same samples again, so a replacement goes on where the last one broke off. */
    const attempt = (runners: readonly Runner[], voice: string, heardCount: number, triesLeft: number): void => {
      const [runner, ...others] = runners;
      if (!runner || this.#isClosed) {
        cancel = this.#clock.after(0, () => listener.end(false));
      } else if (triesLeft === 0 || this.#clock.nowMs() < runner.restsUntilMs) {
        attempt(others, utterance.voice, 0, TRIES);
      } else {
        let madeCount = 0;
        cancel = runner.engine.speak({ ...utterance, voice }, runner.failures > 0 ? SECOND_PATIENCE_MS : PATIENCE_MS, {
          samples(samples): void {
            const fresh = samples.subarray(Math.max(0, heardCount - madeCount));
            madeCount += samples.length;
            if (fresh.length > 0) listener.samples(fresh);
          },
          end: (breakdown) => {
            if (!breakdown) {
              this.#noteSuccess(runner, others);
              listener.end(true);
            } else if (breakdown.hasRefused && madeCount === 0 && voice !== FALLBACK_VOICE) {
              this.#lackingVoices.set(voice, this.#clock.nowMs() + LONGEST_REST_MS);
              attempt(runners, FALLBACK_VOICE, 0, triesLeft);
            } else {
              this.#noteFailure(runner, breakdown);
              attempt(runners, voice, Math.max(heardCount, madeCount), triesLeft - 1);
            }
          },
        });
      }
    };
    const isLacking = this.#clock.nowMs() < (this.#lackingVoices.get(utterance.voice) ?? Number.NEGATIVE_INFINITY);
    const begin = (): void => attempt(this.#runners, isLacking ? FALLBACK_VOICE : utterance.voice, 0, TRIES);
    if (this.#hasBegun) begin();
    else {
      // Starting the first process holds everything up, so whatever else is starting now, a connection above all, goes first.
      cancel = this.#clock.after(0, () => {
        cancel = this.#clock.after(0, begin);
      });
    }
    this.#hasBegun = true;
    return () => cancel();
  }

  close(): void {
    this.#isClosed = true;
    for (const { engine } of this.#runners) engine.close();
  }

  #noteSuccess(runner: Runner, standIns: readonly Runner[]): void {
    if (runner.failures > 0) this.#log(`Speech is back: ${runner.engine.name} has been replaced.`);
    runner.failures = 0;
    runner.restsUntilMs = Number.NEGATIVE_INFINITY;
    // The packaged engine holds a tenth of a Pi Zero's memory.
    for (const { engine } of standIns) engine.rest();
  }

  #noteFailure(runner: Runner, { cause }: Breakdown): void {
    if (this.#isClosed) return;
    this.#log(`Speech has failed: ${runner.engine.name} ${cause}.`);
    if (++runner.failures < TRIES) return;
    runner.restsUntilMs =
      this.#clock.nowMs() + Math.min(LONGEST_REST_MS, FIRST_REST_MS * 2 ** (runner.failures - TRIES));
  }
}
