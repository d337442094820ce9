import { Comb } from '../filters/comb.ts';
import { lowPass, type Passband, type Taps } from '../filters/design.ts';
import { FirFilter } from '../filters/fir-filter.ts';
import { FrequencyShifter } from '../filters/frequency-shifter.ts';
import type { IqInput } from '../samples/formats.ts';
import { type Block, Chain } from '../streams/block.ts';
import { Tuner } from './tuner.ts';

/** A larger first step would save no work, and its taps would crowd the cache. */
const LARGEST_DECIMATION = 32;
/** A smaller one costs more for each output than a short comb saves. */
const LEAST_DECIMATION = 8;
/** Down to a rate of so many guards, a comb needs only three taps for each sample. */
const CHEAP_GUARDS = 15;
/** How much of the combs' droop the sharp filter is asked to undo. Its window, by smoothing that curve, adds the rest. */
const UNDONE_DROOP = 0.98;

export interface ChannelShape {
  readonly passband: Passband;
  readonly transitionHz: number;
  /** The output is at this rate or less than twice it, unless the input is slower or the passband needs more. */
  readonly leastRateHz: number;
}

/** How far from 0 Hz anything gets through. */
export function reachHz({ lowHz, highHz }: Passband, transitionHz: number): number {
  return Math.max(-lowHz, highHz) + transitionHz / 2;
}

interface Stage {
  readonly rateHz: number;
  readonly taps: Taps;
  readonly decimation: number;
}

/** One or two steps that together decimate by nearly `most`. */
function coarseSteps(rateHz: number, most: number, guardHz: number): number[] {
  if (most < 2) return [];
  const cheapest = Math.min(LARGEST_DECIMATION, Math.floor(rateHz / (CHEAP_GUARDS * guardHz)));
  const second = Math.ceil(most / (cheapest < LEAST_DECIMATION ? LARGEST_DECIMATION : cheapest));
  return second > 1 ? [Math.floor(most / second), second] : [most];
}

/**
 * For a passband that is centred on 0 Hz. Combs come down to about twice the final rate. The one sharp filter comes
 * last, at the lowest rate, and undoes their droop.
 */
function plan(inputRateHz: number, { passband, transitionHz, leastRateHz }: ChannelShape): [Stage, ...Stage[]] {
  const edgeHz = (passband.highHz - passband.lowHz) / 2;
  const finalRateHz = Math.max(leastRateHz, 2 * reachHz(passband, 0));
  const guardHz = Math.min(Math.max(edgeHz, transitionHz), finalRateHz / 2);
  const stages: Stage[] = [];
  const combs: Comb[] = [];
  let rateHz = inputRateHz;
  for (const decimation of coarseSteps(rateHz, Math.floor(rateHz / (2 * finalRateHz)), guardHz)) {
    const comb = new Comb(rateHz, decimation, guardHz);
    combs.push(comb);
    stages.push({ rateHz, decimation, taps: { real: comb.taps } });
    rateHz /= decimation;
  }
  const gainAt = (hz: number): number => combs.reduce((gain, comb) => gain * comb.gainAt(hz), 1) ** -UNDONE_DROOP;
  const decimation = Math.max(1, Math.floor(rateHz / finalRateHz));
  const [first = { rateHz, decimation: 1, taps: { real: Float32Array.of(1) } }, ...later] = stages;
  return [first, ...later, { rateHz, decimation, taps: lowPass(rateHz, edgeHz, transitionHz, gainAt) }];
}

/** Cuts one station out of raw bytes: tunes to it, decimates in stages and applies the passband. */
export class Channel {
  /** The input rate divided by a whole number. */
  readonly rateHz: number;
  /** So many of the first outputs come from filters that are still filling. */
  readonly settlingSamples: number;
  readonly #tuner: Tuner;
  readonly #filters: Block;

  constructor(input: IqInput, offsetHz: number, shape: ChannelShape) {
    const stages = plan(input.inputRateHz, shape);
    this.rateHz = stages.reduce((rateHz, { decimation }) => rateHz / decimation, input.inputRateHz);
    // A sideband is filtered around its middle, where the taps are real, and then moved back.
    const middleHz = (shape.passband.lowHz + shape.passband.highHz) / 2;
    const [first, ...later] = stages;
    this.#tuner = new Tuner(input, offsetHz + middleHz, first.taps, first.decimation);
    this.#filters = new Chain(
      ...later.map(({ taps, decimation }) => new FirFilter(taps, 'complex', decimation)),
      ...(middleHz === 0 ? [] : [new FrequencyShifter(this.rateHz, middleHz)]),
    );
    const settlingSeconds = stages.reduce((sum, { taps, rateHz }) => sum + taps.real.length / rateHz, 0);
    this.settlingSamples = Math.ceil(settlingSeconds * this.rateHz);
  }

  process(bytes: Uint8Array): Float32Array {
    return this.#filters.process(this.#tuner.process(bytes));
  }
}
