import { kernels } from '../../dsp/kernels/choice.ts';
import { Scratch } from '../../dsp/streams/scratch.ts';
import { OUTPUT_RATE_HZ, type Render } from '../../hal/board.ts';
import { Pointer } from '../finding/pointer.ts';
import { isStationHushed } from '../finding/search.ts';
import type { RadioState } from '../state.ts';
import type { Speaker } from '../voice/speaker.ts';

/** The station drops quickly under speech, and comes back gently enough to bridge two phrases. */
const FALL_PER_SAMPLE = 1 / (0.008 * OUTPUT_RATE_HZ);
const RISE_PER_SAMPLE = 1 / (0.08 * OUTPUT_RATE_HZ);

/** A square law, so that equal turns sound like equal steps: half-way is 12 dB down. */
const gainOf = (volume: number): number => (volume / 100) ** 2;

/** Joins the station, the voice, the beeps and the audible meter, each at its own volume. */
export function mixer(station: Render, speaker: Speaker, currentState: () => RadioState): Render {
  const speechScratch = new Scratch();
  const toneScratch = new Scratch();
  const pointer = new Pointer();
  let lastGain = 0;
  return (left, right) => {
    const state = currentState();
    const { settings, isMuted, isAsleep } = state;
    const ducking = speaker.isSpeaking ? settings.stationUnderVoicePercent / 100 : 1;
    const targetGain = isMuted || isAsleep || isStationHushed(state) ? 0 : gainOf(settings.volume) * ducking;
    const speechGain = gainOf(settings.voiceVolume);
    const toneGain = gainOf(settings.beepVolume);
    const speech = speechScratch.take(left.length);
    const tones = toneScratch.take(left.length);
    station(left, right);
    speaker.render(speech, tones);
    // A number that outlives the call would be allocated afresh at each change.
    let stationGain = lastGain;
    for (let n = 0; n < left.length; n++) {
      stationGain += (targetGain - stationGain) * (targetGain < stationGain ? FALL_PER_SAMPLE : RISE_PER_SAMPLE);
      const voice = (speech[n] ?? 0) * speechGain + (tones[n] ?? 0) * toneGain;
      left[n] = (left[n] ?? 0) * stationGain + voice;
      right[n] = (right[n] ?? 0) * stationGain + voice;
    }
    pointer.addTo(left, right, state, speechGain * ducking);
    kernels.clip(left);
    kernels.clip(right);
    // Left to decay for ever, the gain would reach the slow subnormal numbers.
    lastGain = Math.abs(targetGain - stationGain) < 1e-6 ? targetGain : stationGain;
  };
}
