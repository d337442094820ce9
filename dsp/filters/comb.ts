import { sinc } from './kaiser.ts';

const ALIAS_DB = 80;

function convolved(first: readonly number[], second: readonly number[]): number[] {
  const output = Array<number>(first.length + second.length - 1).fill(0);
  for (let n = 0; n < first.length; n++) {
    for (let k = 0; k < second.length; k++) output[n + k]! += first[n]! * second[k]!;
  }
  return output;
}

/**
 * The shortest way to decimate a channel without aliases: moving averages in a row, as in a CIC filter, but each tuned a
 * little aside. Their nulls then spread across every band that folds onto the channel, at Chebyshev's places, and not
 * all in its middle. The channel itself droops, which a later filter must undo.
 */
export class Comb {
  readonly #rateHz: number;
  readonly #decimation: number;
  /** Where each average is tuned to. */
  #centresHz: number[] = [];

  /** Keeps aliases off all that lies within `guardHz` of 0 Hz, which may be up to a quarter of the new rate. */
  constructor(rateHz: number, decimation: number, guardHz: number) {
    this.#rateHz = rateHz;
    this.#decimation = decimation;
    const aliasDb = (): number => 20 * Math.log10(this.gainAt(guardHz) / this.gainAt(rateHz / decimation - guardHz));
    for (let order = 1; aliasDb() < ALIAS_DB; order++) {
      this.#centresHz = Array.from({ length: order }, (_, n) => guardHz * Math.cos((Math.PI * (n + 0.5)) / order));
    }
  }

  get taps(): Float32Array {
    const length = this.#decimation;
    let taps = this.#centresHz.length % 2 === 0 ? [1] : Array<number>(length).fill(1);
    for (const centreHz of this.#centresHz.slice(0, this.#centresHz.length >> 1)) {
      // Two averages that are tuned to either side make a triangle with bowed sides.
      const angle = (2 * Math.PI * centreHz) / this.#rateHz;
      const pair = Array.from({ length: 2 * length - 1 }, (_, n) =>
        Math.sin(angle * Math.min(n + 1, 2 * length - 1 - n)),
      );
      taps = convolved(taps, pair);
    }
    const sum = taps.reduce((total, tap) => total + tap);
    return new Float32Array(taps.map((tap) => tap / sum));
  }

  /** Where that at 0 Hz is 1. */
  gainAt(hz: number): number {
    return this.#centresHz.reduce((gain, centre) => (gain * this.#average(hz - centre)) / this.#average(centre), 1);
  }

  #average(hz: number): number {
    return Math.abs(sinc((hz * this.#decimation) / this.#rateHz) / sinc(hz / this.#rateHz));
  }
}
