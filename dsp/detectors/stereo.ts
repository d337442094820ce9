import { lowPass, moved } from '../filters/design.ts';
import { FirFilter } from '../filters/fir-filter.ts';
import { FrequencyShifter } from '../filters/frequency-shifter.ts';
import { sinc } from '../filters/kaiser.ts';
import { type Block, Chain } from '../streams/block.ts';
import { Scratch } from '../streams/scratch.ts';

export const PILOT_HZ = 19_000;
export const BROADCAST_DEVIATION_HZ = 75_000;
/** From the top of the audio to the pilot, and from the pilot to the subcarrier's lower sideband. */
const GUARD_HZ = 4000;
const AUDIO_EDGE_HZ = PILOT_HZ - GUARD_HZ / 2;
const PILOT_SMOOTHING_HZ = 50;
/** Of full deviation. Stations send 0.08 to 0.1; noise alone, smoothed, stays below this. */
const LEAST_PILOT = 0.05;
/** The power of noise around the pilot at which the subcarrier's hiss is about 40 dB under a full tone. */
const MOST_NOISE = 3e-6;
const BLEND_MS = 50;

/**
 * Gives what lies within `edgeHz` of `centreHz` in a multiplex, decimated: as real samples around 0 Hz, and else as complex
 * ones that are moved there. The sharp filter comes after the decimation. The delay is the same for every part.
 */
function partOf(rateHz: number, decimation: number, centreHz: number, edgeHz: number): Block {
  const lowRateHz = rateHz / decimation;
  // What folds back beyond the pilot is stopped by the sharp filter.
  const [passHz, stopHz] = [PILOT_HZ - GUARD_HZ, lowRateHz - PILOT_HZ];
  const coarse =
    decimation > 1 ? lowPass(rateHz, (passHz + stopHz) / 2, stopHz - passHz) : { real: Float32Array.of(1) };
  const sharp = lowPass(lowRateHz, edgeHz, GUARD_HZ);
  if (centreHz === 0) return new Chain(new FirFilter(coarse, 'real', decimation), new FirFilter(sharp, 'real'));
  return new Chain(
    new FirFilter(moved(coarse, rateHz, centreHz), 'real', decimation),
    new FrequencyShifter(lowRateHz, -centreHz),
    new FirFilter(sharp, 'complex'),
  );
}

/** Passes the audio of a multiplex, and stops the pilot. The new rate must be well above twice the pilot's frequency. */
export function broadcastAudioFilter(rateHz: number, decimation: number): Block {
  return partOf(rateHz, decimation, 0, AUDIO_EDGE_HZ);
}

/**
 * Takes the multiplex from an `FmDetector` apart into left and right, and blends towards mono as far as is needed to
 * keep hiss down. The pilot and the subcarrier are each moved to 0 Hz through filters of equal delay. The pilot's
 * phase, doubled, is then the subcarrier's, so there is no loop to lock.
 */
export class StereoDecoder {
  readonly #sum: Block;
  readonly #pilot: Block;
  readonly #subcarrier: Block;
  readonly #smoothing: number;
  readonly #blendStep: number;
  readonly #differenceGain: number;
  readonly #left = new Scratch();
  readonly #right = new Scratch();
  #pilotI = 0;
  #pilotQ = 0;
  #noise = 0;
  #blend = 0;

  constructor(rateHz: number, decimation: number) {
    const audioRateHz = rateHz / decimation;
    this.#sum = broadcastAudioFilter(rateHz, decimation);
    this.#pilot = partOf(rateHz, decimation, PILOT_HZ, GUARD_HZ / 2);
    this.#subcarrier = partOf(rateHz, decimation, 2 * PILOT_HZ, AUDIO_EDGE_HZ);
    this.#smoothing = (2 * Math.PI * PILOT_SMOOTHING_HZ) / audioRateHz;
    this.#blendStep = 1000 / (BLEND_MS * audioRateHz);
    // One side holds half the subcarrier, and the detector, which averages over a sample, has weakened it.
    this.#differenceGain = 2 / sinc((2 * PILOT_HZ) / rateHz);
  }

  process(multiplex: Float32Array): Float32Array[] {
    const sum = this.#sum.process(multiplex);
    const pilot = this.#pilot.process(multiplex);
    const subcarrier = this.#subcarrier.process(multiplex);
    const left = this.#left.take(sum.length);
    const right = this.#right.take(sum.length);
    let i = this.#pilotI;
    let q = this.#pilotQ;
    let noise = this.#noise;
    let blend = this.#blend;
    for (let n = 0; n < sum.length; n++) {
      i += (pilot[2 * n]! - i) * this.#smoothing;
      q += (pilot[2 * n + 1]! - q) * this.#smoothing;
      const power = i * i + q * q;
      let wanted = 0;
      if (4 * power > LEAST_PILOT ** 2) {
        // Only the pilot's size counts for noise: its phase also moves when it is off frequency.
        const excess = pilot[2 * n]! * i + pilot[2 * n + 1]! * q - power;
        noise += ((2 * excess * excess) / power - noise) * this.#blendStep;
        wanted = noise > MOST_NOISE ? Math.sqrt(MOST_NOISE / noise) : 1;
      }
      blend = Math.max(blend - this.#blendStep, Math.min(blend + this.#blendStep, wanted));
      // Both are sines, which puts the subcarrier a quarter turn ahead of the pilot squared.
      const ahead = subcarrier[2 * n + 1]! * (i * i - q * q) - subcarrier[2 * n]! * 2 * i * q;
      const difference = power > 0 ? (blend * this.#differenceGain * ahead) / power : 0;
      left[n] = sum[n]! + difference;
      right[n] = sum[n]! - difference;
    }
    this.#pilotI = i;
    this.#pilotQ = q;
    this.#noise = noise;
    this.#blend = blend;
    return [left, right];
  }
}
