import { AutoNotch } from '../../dsp/cleaning/auto-notch.ts';
import { Denoiser } from '../../dsp/cleaning/denoiser.ts';
import { Leveller } from '../../dsp/cleaning/leveller.ts';
import { Slot, type Tool } from '../../dsp/cleaning/slot.ts';
import { peakFilter, toneControl } from '../../dsp/cleaning/tone.ts';
import { deinterleave, interleave } from '../../dsp/samples/interleaving.ts';
import { Scratch } from '../../dsp/streams/scratch.ts';
import { OUTPUT_RATE_HZ, type Render } from '../../hal/board.ts';
import type { RadioState } from '../state.ts';
import { isSameStation } from '../tuning/station.ts';
import { isInUse } from './tools.ts';

const FADE_LENGTH = 0.03 * OUTPUT_RATE_HZ;

interface Stage {
  /** What the tool is made from; false while it is out of use. */
  readonly key: (state: RadioState) => boolean | number | string;
  readonly make: (state: RadioState) => Tool;
}

/** The notch comes first, or a whistle would count as noise. */
const STAGES: readonly Stage[] = [
  { key: (state) => isInUse(state, 'hasNotch'), make: () => new AutoNotch(OUTPUT_RATE_HZ) },
  { key: (state) => isInUse(state, 'reducesNoise'), make: () => new Denoiser(OUTPUT_RATE_HZ) },
  {
    key: (state) => isInUse(state, 'hasCwPeak') && state.tuning.cwPitchHz,
    make: ({ tuning }) => peakFilter(OUTPUT_RATE_HZ, tuning.cwPitchHz),
  },
  {
    key: ({ settings: { bassDb, trebleDb } }) => (bassDb !== 0 || trebleDb !== 0) && `${bassDb} ${trebleDb}`,
    make: ({ settings }) => toneControl(OUTPUT_RATE_HZ, settings.bassDb, settings.trebleDb),
  },
];

/** The station through the tools that the state asks for, and last of all the leveller. */
export function cleaner(station: Render, currentState: () => RadioState): Render {
  const sides = [0, 1].map(() => STAGES.map((stage) => ({ ...stage, slot: new Slot(FADE_LENGTH) })));
  const levelling = new Slot(2 * FADE_LENGTH);
  const pairs = new Scratch();
  let leveller: Leveller | undefined;
  let before: RadioState | undefined;

  function follow(state: RadioState): void {
    for (const { key, make, slot } of sides.flat()) {
      if (!before || key(state) !== key(before)) slot.put(key(state) ? make(state) : undefined);
    }
    leveller = state.settings.levels ? (leveller ?? new Leveller(OUTPUT_RATE_HZ, 2)) : undefined;
    levelling.put(leveller);
    if (before && !isSameStation(before, state)) leveller?.expectChange();
    before = state;
  }

  return (left, right) => {
    if (currentState() !== before) follow(currentState());
    station(left, right);
    const channels = [left, right];
    channels.forEach((channel, side) => {
      const cleaned = sides[side]?.reduce((samples, { slot }) => slot.process(samples), channel) ?? channel;
      if (cleaned !== channel) channel.set(cleaned);
    });
    deinterleave(levelling.process(interleave(channels, pairs.take(2 * left.length))), channels);
  };
}
