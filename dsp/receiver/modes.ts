// What differs between the modes: the shape of the channel, and the blocks from there to audio.

import { RdsDecoder } from '../decoders/rds/decoder.ts';
import { LEAST_MULTIPLEX_RATE_HZ } from '../decoders/rds/symbols.ts';
import { AmDetector, SynchronousAmDetector } from '../detectors/am.ts';
import { FmDetector } from '../detectors/fm.ts';
import { ProductDetector } from '../detectors/product.ts';
import { BROADCAST_DEVIATION_HZ, broadcastAudioFilter, PILOT_HZ, StereoDecoder } from '../detectors/stereo.ts';
import { Biquad, inSeries, section } from '../filters/biquad.ts';
import { DcBlocker, dcBlocking } from '../filters/dc-blocker.ts';
import { lowPass } from '../filters/design.ts';
import { deEmphasis, NARROW_FM_EMPHASIS_US } from '../filters/emphasis.ts';
import { FirFilter } from '../filters/fir-filter.ts';
import { FrequencyShifter } from '../filters/frequency-shifter.ts';
import { Agc } from '../levels/agc.ts';
import { Gain } from '../levels/gain.ts';
import { Limiter } from '../levels/limiter.ts';
import { type Block, Chain } from '../streams/block.ts';
import { type ChannelShape, reachHz } from './channel.ts';
import { type Settings, SIDEBAND_GAP_HZ } from './tuning.ts';

/** The peak of a fully modulated station. */
const LOUDNESS = 0.5;
const CEILING = 0.7;
const SIDEBAND_AGC = { level: LOUDNESS, ceiling: 0.57, greatestGainDb: 60, hangMs: 500, releaseDbPerSecond: 30 };
const LEAST_AUDIO_RATE_HZ = 8000;
/** Below it, the filters before a decimation would grow faster than those after it shrink. */
const LEAST_BROADCAST_AUDIO_RATE_HZ = 42_000;
/** A `Resampler` is flat up to 0.4 of its rate. */
const RATE_PER_AUDIO_HZ = 2.5;
/** Reads as 1. Stations on a 12.5 kHz raster swing half as far. */
const NARROW_FM_DEVIATION_HZ = 7000;

/** The channel filter's transition as a part of its width. Below 300 Hz it shrinks only for the narrowest filters. */
const SKIRTS = { am: 1 / 8, sam: 1 / 8, usb: 1 / 50, lsb: 1 / 50, cw: 1 / 50, nfm: 1 / 8, wfm: 1 / 6 };
/**
 * A filter's work grows as its rate squared over its transition. Without a bound, a very narrow filter in broadcast FM,
 * or far from the carrier, could not keep up on any machine.
 */
const MOST_FILTER_WORK_HZ = 2e7;

/** A round rate where it can be, since from a round input the way on to the output rate is then short. */
function leastRateOf({ mode, passband, cwPitchHz }: Settings, transitionHz: number): number {
  const roundedUp = (hz: number, stepHz: number): number => stepHz * Math.ceil(hz / stepHz);
  // However narrow its filter, broadcast FM needs room for the whole multiplex.
  if (mode === 'wfm') return 10 * PILOT_HZ;
  if (mode === 'nfm') return roundedUp(2 * reachHz(passband, transitionHz), LEAST_AUDIO_RATE_HZ);
  const highestAudioHz = reachHz(passband, 0) + (mode === 'cw' ? cwPitchHz : 0);
  return Math.max(LEAST_AUDIO_RATE_HZ, roundedUp(RATE_PER_AUDIO_HZ * highestAudioHz, LEAST_AUDIO_RATE_HZ / 2));
}

export function shapeOf(settings: Settings): ChannelShape {
  const { mode, passband } = settings;
  const widthHz = passband.highHz - passband.lowHz;
  const sharpestHz = Math.min(widthHz / 2, Math.max(2 * SIDEBAND_GAP_HZ, SKIRTS[mode] * widthHz));
  const leastRateHz = leastRateOf(settings, sharpestHz);
  return { passband, transitionHz: Math.max(sharpestHz, leastRateHz ** 2 / MOST_FILTER_WORK_HZ), leastRateHz };
}

/** From a channel's complex samples to one or two channels of audio. */
export interface Detection {
  /** Complex samples for each sample of audio. */
  readonly decimation: number;
  /** Where the mode has no carrier to set the gain by. */
  readonly agc?: Agc;
  readonly rdsDecoder?: RdsDecoder | undefined;
  process(samples: Float32Array): Float32Array[];
}

function mono(decimation: number, ...blocks: Block[]): Detection {
  const chain = new Chain(...blocks);
  return { decimation, process: (samples) => [chain.process(samples)] };
}

function am(rateHz: number, detector: Block): Detection {
  return mono(1, detector, new DcBlocker(rateHz), new Gain(LOUDNESS), new Limiter(rateHz, CEILING));
}

function sideband(rateHz: number, ...beatOscillator: Block[]): Detection {
  const agc = new Agc(rateHz, SIDEBAND_AGC);
  return { ...mono(1, ...beatOscillator, new ProductDetector(), new DcBlocker(rateHz), agc), agc };
}

function narrowFm(rateHz: number): Detection {
  const decimation = Math.max(1, Math.floor(rateHz / LEAST_AUDIO_RATE_HZ));
  const audioRateHz = rateHz / decimation;
  return mono(
    decimation,
    new FmDetector(rateHz, NARROW_FM_DEVIATION_HZ),
    new FirFilter(lowPass(rateHz, 3600, 1000), 'real', decimation),
    // Against mistuning and sub-audible tones, both of which de-emphasis would raise.
    new Biquad(section('highPass', audioRateHz, 200)),
    new Biquad(deEmphasis(audioRateHz, NARROW_FM_EMPHASIS_US, 1000)),
    new Limiter(audioRateHz, CEILING),
  );
}

function broadcastFm(rateHz: number, { stereo, hasRds, deemphasisUs }: Settings): Detection {
  const decimation = Math.max(1, Math.floor(rateHz / LEAST_BROADCAST_AUDIO_RATE_HZ));
  const audioRateHz = rateHz / decimation;
  const rdsDecoder = hasRds && rateHz >= LEAST_MULTIPLEX_RATE_HZ ? new RdsDecoder(rateHz) : undefined;
  const detector = new Chain(new FmDetector(rateHz, BROADCAST_DEVIATION_HZ), {
    process(multiplex): Float32Array {
      rdsDecoder?.process(multiplex);
      return multiplex;
    },
  });
  const finish = (): Block =>
    new Biquad(inSeries(deEmphasis(audioRateHz, deemphasisUs), dcBlocking(audioRateHz, 5), LOUDNESS));
  // An input too slow to hold the subcarrier plays in mono.
  if (!stereo || rateHz < 6 * PILOT_HZ) {
    return { ...mono(decimation, detector, broadcastAudioFilter(rateHz, decimation), finish()), rdsDecoder };
  }
  const decoder = new StereoDecoder(rateHz, decimation);
  const sides = [finish(), finish()];
  return {
    decimation,
    rdsDecoder,
    process: (samples) => decoder.process(detector.process(samples)).map((side, n) => sides[n]!.process(side)),
  };
}

export function detectionFor(rateHz: number, settings: Settings): Detection {
  switch (settings.mode) {
    case 'am':
      return am(rateHz, new AmDetector(rateHz));
    case 'sam':
      return am(rateHz, new SynchronousAmDetector(rateHz));
    case 'usb':
    case 'lsb':
      return sideband(rateHz);
    case 'cw':
      return sideband(rateHz, new FrequencyShifter(rateHz, settings.cwPitchHz));
    case 'nfm':
      return narrowFm(rateHz);
    case 'wfm':
      return broadcastFm(rateHz, settings);
  }
}
