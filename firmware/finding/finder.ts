import type { AudioBlock, Spectrum } from '../../client/receiver.ts';
import { FineTuner } from '../../dsp/finder/fine-tuner.ts';
import type { Cancel, Clock } from '../../hal/board.ts';
import { home } from '../pages/page.ts';
import { type Action, notify, type RadioState } from '../state.ts';
import { every } from '../time/time.ts';
import { fineTune } from './landing.ts';
import { answerRequest } from './requests.ts';
import { continueScan } from './scan.ts';
import { PROGRESS, type Scan, type Search, stopSearch } from './search.ts';
import { Survey } from './survey.ts';
import { endSweep } from './sweep.ts';

const TICK_MS = 100;
/** For this long after a touch the signals are kept up to date. Searching is too dear to do for nobody. */
const READY_MS = 10_000;
/** Lets the sound in between two steps of catching up. */
const STEP_MS = 2;
/** Until then the audio may be the last station's, still on its way from the server. */
const RETUNING_MS = 600;

export interface FinderOptions {
  readonly clock: Clock;
  readonly currentState: () => RadioState;
  readonly dispatch: (action: Action) => void;
  /** How long there has been neither input nor speech. */
  readonly quietMs: () => number;
}

/** Holds the samples that searches and scans need, and moves those on while the state has one. */
export class Finder {
  readonly #options: FinderOptions;
  #survey: Survey | undefined;
  #fineTuner: FineTuner | undefined;
  #searchSinceMs = 0;
  #scanSinceMs = 0;
  #touchedAtMs = -Infinity;
  #cancelTicks: Cancel | undefined;
  #cancelCatchingUp: Cancel | undefined;

  constructor(options: FinderOptions) {
    this.#options = options;
  }

  addSpectrum(spectrum: Spectrum): void {
    if (!this.#survey?.isOf(spectrum.span, spectrum.levelsDb.length)) {
      this.#survey = new Survey(spectrum, this.#survey);
    }
    const state = this.#options.currentState();
    const isWanted = Boolean(state.search ?? state.scan) || this.#msSince(this.#touchedAtMs) < READY_MS;
    this.#survey.add(spectrum.levelsDb, state, isWanted);
  }

  /** A finger has come to the panel. By the time that it lets go, the signals are usually ready. */
  prepare(): void {
    const { clock } = this.#options;
    const step = (): void => {
      this.#cancelCatchingUp = this.#survey?.catchUp() ? clock.after(STEP_MS, step) : undefined;
    };
    this.#touchedAtMs = clock.nowMs();
    this.#cancelCatchingUp ??= clock.after(STEP_MS, step);
  }

  addAudio({ channels: [audio], rateHz }: AudioBlock): void {
    const { search } = this.#options.currentState();
    if (search?.kind !== 'fineTuning' || !audio || this.#msSince(this.#searchSinceMs) < RETUNING_MS) return;
    this.#fineTuner ??= new FineTuner(search.guess, search.probe, rateHz);
    this.#fineTuner.process(audio);
  }

  /** Answers what a gesture has just asked for, if that can be done at once. Such an answer waits for nothing. */
  answer(state: RadioState): RadioState {
    const { search } = state;
    if (search?.kind !== 'glance' && (search?.kind !== 'request' || search.needsQuiet)) return state;
    const after = this.#search(state, search, 0);
    return after.notice && after !== state ? notify(after, { ...after.notice, kind: 'focus' }) : after;
  }

  follow(before: RadioState, state: RadioState): void {
    const { clock, dispatch } = this.#options;
    if (state.visitId !== before.visitId || state.link.state === 'lost') this.#survey = undefined;
    if (state.scan !== before.scan) this.#scanSinceMs = clock.nowMs();
    if (state.search !== before.search) {
      this.#searchSinceMs = clock.nowMs();
      this.#fineTuner = undefined;
    }
    if (state.search || state.scan)
      this.#cancelTicks ??= every(clock, TICK_MS, () => dispatch((now) => this.#tick(now)));
    else this.#stopTicks();
  }

  stop(): void {
    this.#cancelCatchingUp?.();
    this.#stopTicks();
  }

  #stopTicks(): void {
    this.#cancelTicks?.();
    this.#cancelTicks = undefined;
  }

  #tick(state: RadioState): RadioState {
    // A scan outlasts a lost link, whose loss is announced anyway.
    if (state.link.state !== 'playing') return stopSearch(state);
    const searched = state.search ? this.#search(state, state.search, this.#msSince(this.#searchSinceMs)) : state;
    return searched === state && state.scan ? this.#scan(state, state.scan) : searched;
  }

  #search(state: RadioState, search: Search, waitedMs: number): RadioState {
    if (search.kind === 'glance') return search.answer(state, this.#surveyOf(state), waitedMs);
    if (search.kind === 'fineTuning') return fineTune(state, search, this.#fineTuner?.verdict, waitedMs);
    if (search.kind === 'sweeping') return endSweep(state, search, waitedMs);
    if (search.needsQuiet && this.#options.quietMs() === 0) return state;
    return answerRequest(state, search, this.#surveyOf(state), waitedMs);
  }

  #scan(state: RadioState, scan: Scan): RadioState {
    const { span } = state.facts ?? {};
    if (!span || scan.range.highHz < span.lowHz || scan.range.lowHz > span.highHz) {
      return notify(home(state), { ...PROGRESS, text: state.words.finding.scanEnded, isShown: true });
    }
    const heardMs = Math.min(this.#msSince(this.#scanSinceMs), this.#options.quietMs());
    const signals = this.#surveyOf(state)?.signals;
    return signals ? continueScan(state, scan, signals, heardMs) : state;
  }

  #surveyOf({ facts }: RadioState): Survey | undefined {
    return this.#survey?.isOf(facts?.span) ? this.#survey : undefined;
  }

  #msSince(timeMs: number): number {
    return this.#options.clock.nowMs() - timeMs;
  }
}
