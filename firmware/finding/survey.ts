import { covers, type Span, type Spectrum, type Tuning } from '../../client/receiver.ts';
import { History, powerOf, quantile, sumOf } from '../../dsp/finder/history.ts';
import { Landscape } from '../../dsp/finder/landscape.ts';
import { LEAST_ROWS, PEAK_PART, type Signal, searchSignals } from '../../dsp/finder/signals.ts';
import { decibels } from '../../dsp/levels/level-meter.ts';
import type { RadioState } from '../state.ts';
import { LOWEST_FREQUENCY_HZ } from '../tuning/dial.ts';

/** For so many rows after a move the spectrum may still show the old span, and after tuning the meter the old station. */
const SETTLING_ROWS = 5;
/** With a backlog in the network it shows the old span for longer, and with it the strongest carrier in its old place. */
const MOST_STALE_ROWS = 27;
const LANDMARK_DB = 10;
/** A search takes one step with each row, and a new one starts no more often than this. */
const ROWS_A_SEARCH = 5;
const MOST_READINGS = 108;
const MOST_COMPARISONS = 8;
/** Anything wider than this, and than three passbands, is noise. */
const WIDEST_SIGNAL_HZ = 40_000;

/** The meter's readings at one tuning, and the power that the spectrum showed in its passband meanwhile. */
interface Comparison {
  readonly tuning: Tuning;
  readonly meterDb: number[];
  readonly spectrumDb: number[];
  rows: number;
}

function passbandOf({ frequencyHz, mode, bandwidthHz }: Tuning): Span {
  const belowHz = mode.startsWith('usb') ? 0 : mode.startsWith('lsb') ? bandwidthHz : bandwidthHz / 2;
  return { lowHz: frequencyHz - belowHz, highHz: frequencyHz - belowHz + bandwidthHz };
}

const offsetDbOf = ({ meterDb, spectrumDb }: Comparison): number =>
  quantile(meterDb, PEAK_PART) - quantile(spectrumDb, PEAK_PART);

/** Keeps the signals of one span ready, and learns how the scale of its spectrum lies to that of its meter. */
export class Survey {
  readonly #span: Span;
  readonly #history: History;
  #comparisons: Comparison[] = [];
  #signals: readonly Signal[] | undefined;
  #search: Generator<undefined, Signal[]> | undefined;
  #rowsSeen = 0;
  /** Rows have come that nobody had a use for. */
  #isBehind = false;
  /** Set until the rows have left the last span behind. */
  #leaving: { readonly landmark: number | undefined; rows: number } | undefined;

  constructor({ span, levelsDb }: Spectrum, last: Survey | undefined) {
    this.#leaving = last && { landmark: last.#landmark(), rows: 0 };
    this.#span = span;
    this.#history = new History(span.lowHz, span.highHz, levelsDb.length);
  }

  get rows(): number {
    return this.#history.rows.length;
  }

  /** In order of frequency, with levels on the meter's scale. Undefined until it has seen enough, or caught up. */
  get signals(): readonly Signal[] | undefined {
    return this.#isBehind ? undefined : this.#signals;
  }

  /** What the meter would read there with no station. Undefined until the meter has been compared at that tuning. */
  noiseDbAt(tuning: Tuning): number | undefined {
    const comparison = this.#comparisons.at(-1);
    if (comparison?.tuning !== tuning || comparison.meterDb.length < LEAST_ROWS) return undefined;
    const { lowHz, highHz } = passbandOf(tuning);
    const { noise } = new Landscape(this.#history, Math.max(WIDEST_SIGNAL_HZ, 3 * tuning.bandwidthHz));
    // By means, since noise peaks higher in a few bins than it does on the meter.
    const [meterDb = 0, spectrumDb = 0] = [comparison.meterDb, comparison.spectrumDb].map((levelsDb) =>
      decibels(sumOf(Float32Array.from(levelsDb, powerOf))),
    );
    return decibels(sumOf(this.#history.slice(noise, lowHz, highHz))) + meterDb - spectrumDb;
  }

  isOf(span: Span | undefined, bins = this.#history.bins): boolean {
    return span?.lowHz === this.#span.lowHz && span.highHz === this.#span.highHz && bins === this.#history.bins;
  }

  /** Rows are always kept, but searched only while that `isWanted`. */
  add(levelsDb: Float32Array, state: RadioState, isWanted: boolean): void {
    if (this.#isStale(levelsDb)) return;
    this.#leaving = undefined;
    this.#rowsSeen++;
    this.#history.add(levelsDb);
    if (state.meterDb !== undefined && state.search?.kind !== 'fineTuning') this.#compare(state.tuning, state.meterDb);
    if (this.rows < LEAST_ROWS) return;
    if (!isWanted) {
      this.#isBehind = true;
      this.#search = undefined;
    } else if (this.#search || this.#isBehind || this.#rowsSeen % ROWS_A_SEARCH === 0) {
      this.#step();
    }
  }

  /** Does one small piece of what has been left undone, and gives whether there is more. */
  catchUp(): boolean {
    if (this.#isBehind) this.#step();
    return this.#isBehind;
  }

  #step(): void {
    this.#search ??= searchSignals(this.#history);
    const found = this.#search.next().value;
    if (found) this.#adopt(found);
  }

  /** The place of the strongest carrier, from 0 to 1. */
  #landmark(): number | undefined {
    // All at once, which a move can afford: the sound has a gap there anyway.
    while (this.catchUp());
    const { lowHz, highHz } = this.#span;
    const carriers = this.#signals?.filter(({ mode }) => mode === 'am' || mode.endsWith('fm'));
    const [strongest] = carriers?.sort((a, b) => b.levelDb - a.levelDb) ?? [];
    return strongest && (strongest.frequencyHz - lowHz) / (highHz - lowHz);
  }

  #isStale(levelsDb: Float32Array): boolean {
    const leaving = this.#leaving;
    if (!leaving || ++leaving.rows > MOST_STALE_ROWS) return false;
    if (leaving.rows <= SETTLING_ROWS) return true;
    if (leaving.landmark === undefined) return false;
    const bin = Math.round(leaving.landmark * levelsDb.length);
    return Math.max(...levelsDb.subarray(bin - 1, bin + 2)) > quantile(levelsDb, 0.5) + LANDMARK_DB;
  }

  #adopt(signals: readonly Signal[]): void {
    this.#search = undefined;
    this.#isBehind = false;
    this.#signals = signals
      .filter(({ frequencyHz }) => frequencyHz >= LOWEST_FREQUENCY_HZ && covers(this.#span, frequencyHz))
      .map((signal) => ({ ...signal, levelDb: signal.levelDb + this.#offsetDbFor(signal) }));
  }

  #compare(tuning: Tuning, meterDb: number): void {
    let comparison = this.#comparisons.at(-1);
    if (comparison?.tuning !== tuning) {
      comparison = { tuning, meterDb: [], spectrumDb: [], rows: 0 };
      this.#comparisons = [...this.#finished().slice(-MOST_COMPARISONS), comparison];
    }
    if (++comparison.rows <= SETTLING_ROWS) return;
    const { lowHz, highHz } = passbandOf(tuning);
    const row = this.#history.rows.at(-1) ?? new Float32Array(0);
    const place = (comparison.rows - SETTLING_ROWS - 1) % MOST_READINGS;
    comparison.meterDb[place] = meterDb;
    comparison.spectrumDb[place] = decibels(sumOf(this.#history.slice(row, lowHz, highHz)));
  }

  #finished(): Comparison[] {
    return this.#comparisons.filter(({ meterDb }) => meterDb.length > 0);
  }

  /** A row coding lowers some carriers and not others, so a low offset is the likelier to be true of the rest. */
  #offsetDbFor({ frequencyHz, doubtHz, mode }: Signal): number {
    const comparisons = this.#finished();
    const own = comparisons.findLast(
      ({ tuning }) => tuning.mode === mode && Math.abs(tuning.frequencyHz - frequencyHz) <= doubtHz,
    );
    return own ? offsetDbOf(own) : quantile(comparisons.map(offsetDbOf), 1 / 3);
  }
}
