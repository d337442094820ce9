import { covers, MODES, type ModeOffer, type Tuning, type Wish } from '../../client/receiver.ts';
import { sentences } from '../language/text.ts';
import { type Action, notify, type RadioState, refuse, type Station, type TurnAction, withSettings } from '../state.ts';
import { offerMove } from './moves.ts';
import { stationText } from './station.ts';
import { stepHz, stepped } from './steps.ts';

export const LOWEST_FREQUENCY_HZ = 1000;
export const HIGHEST_FREQUENCY_HZ = 99_999_999_999;

// biome-ignore format: a row for each decade
const BANDWIDTHS_HZ = [
  50, 100, 150, 200, 300, 400, 500, 700,
  1000, 1200, 1500, 1800, 2100, 2400, 2700, 3000, 3500, 4000, 5000, 6000, 7000, 8000, 9000,
  10_000, 12_000, 15_000, 20_000, 25_000, 60_000, 80_000,
  100_000, 120_000, 150_000, 180_000, 200_000,
];

/** Until a server has said what it offers. */
const ASSUMED_BANDWIDTHS_HZ: Record<string, number> = { usb: 2600, lsb: 2600, cw: 200, wfm: 150_000 };

function offerFor({ facts }: Pick<RadioState, 'facts'>, mode: string): ModeOffer {
  const usualBandwidthHz = ASSUMED_BANDWIDTHS_HZ[mode] ?? 8000;
  const assumed = { mode, name: mode, usualBandwidthHz, widestBandwidthHz: usualBandwidthHz };
  return facts?.modes.find((offer) => offer.mode === mode) ?? assumed;
}

/** Where the dial stands for a wish, before any receiver has had its say. */
export function assumedTuning({ frequencyHz = 7_100_000, mode = 'am', ...wish }: Wish, cwPitchHz: number): Tuning {
  const bandwidthHz = wish.bandwidthHz ?? offerFor({ facts: undefined }, mode).usualBandwidthHz;
  return { frequencyHz, mode, bandwidthHz, squelchDb: wish.squelchDb ?? null, cwPitchHz };
}

/** Changes what is on the dial, and makes all of that the wish. */
export function retune(state: RadioState, changes: Wish): RadioState {
  const tuning = { ...state.tuning, ...changes, cwPitchHz: state.settings.cwPitchHz };
  const sentName = tuning.frequencyHz === state.tuning.frequencyHz ? state.sentName : undefined;
  return { ...state, tuning, wish: tuning, isWishOrdered: false, sentName };
}

/** A spin stops at the last channel of the span. Only a turn from there runs into the edge. */
export const tuneBy: TurnAction = (before, steps) => {
  const direction = steps > 0 ? 1 : -1;
  const state: RadioState = { ...before, lastDirection: direction };
  const after = (count: number): number => stepped(state.tuning.frequencyHz, stepHz(state), count);
  for (let count = steps; count !== 0; count -= direction) {
    if (isInReach(state, after(count))) return retune(state, { frequencyHz: after(count) });
  }
  const { dial } = state.words;
  const edge = direction > 0 ? dial.upperEdge : dial.lowerEdge;
  const here = state.words.frequency(state.tuning.frequencyHz);
  return (
    offerMove(state, { ...state.tuning, frequencyHz: after(direction) }, edge, { direction }) ??
    notify(state, { kind: 'reply', text: sentences(edge, here), tone: 'limit' })
  );
};

export function isInReach({ facts }: RadioState, frequencyHz: number): boolean {
  const isOnDial = frequencyHz >= LOWEST_FREQUENCY_HZ && frequencyHz <= HIGHEST_FREQUENCY_HZ;
  return isOnDial && (facts === undefined || covers(facts.span, frequencyHz) || covers(facts.reach, frequencyHz));
}

/**
 * Jumps to a station. One outside the span is offered as a move, where there is one that reaches it. `onLeaving` is
 * done once the jump is certain.
 */
export function goTo(
  state: RadioState,
  { frequencyHz, mode, bandwidthHz }: Pick<Station, 'frequencyHz'> & Partial<Station>,
  onLeaving: Action = (now) => now,
): RadioState {
  const { words, facts } = state;
  if (isInReach(state, frequencyHz)) {
    const inMode = mode === undefined ? state : setMode(state, mode);
    const widestHz = offerFor(inMode, inMode.tuning.mode).widestBandwidthHz;
    const filter = bandwidthHz !== undefined && { bandwidthHz: Math.min(bandwidthHz, widestHz) };
    const tuned = retune(onLeaving(inMode), { frequencyHz, ...filter });
    return notify(tuned, { kind: 'focus', text: stationText(tuned), tone: 'accepted' });
  }
  const outOfReach = words.move.outOfReach(frequencyHz);
  // With no mode named, the new profile's own is a better guess than the old band's.
  return (
    offerMove(state, { frequencyHz, mode, bandwidthHz }, words.frequency(frequencyHz), { onLeaving }) ??
    refuse(state, sentences(outOfReach, facts && words.move.covers(facts.span.lowHz, facts.span.highHz)))
  );
}

/** The nearest bookmark in the direction last turned, wrapping round at the end of the span. */
export const nextBookmark: Action = (state) => {
  const { facts, tuning, lastDirection, words } = state;
  if (!facts) return refuse(state, words.link.notConnected);
  const inReach = facts.bookmarks.filter(({ frequencyHz }) => covers(facts.span, frequencyHz));
  const ordered = lastDirection > 0 ? inReach : inReach.toReversed();
  const next = ordered.find(({ frequencyHz }) => (frequencyHz - tuning.frequencyHz) * lastDirection > 0) ?? ordered[0];
  return next ? goTo(state, next) : refuse(state, words.dial.noBookmarks);
};

/** The modes that the radio knows, in their fixed order, then any others that the server has. */
export function modeChoices({ facts }: RadioState): readonly string[] {
  const offered = facts?.modes.length ? facts.modes.map(({ mode }) => mode) : MODES;
  return [...new Set([...MODES.filter((mode) => offered.includes(mode)), ...offered])];
}

export function setMode(state: RadioState, mode: string): RadioState {
  if (mode === state.tuning.mode) return state;
  const { usualBandwidthHz, widestBandwidthHz } = offerFor(state, mode);
  const bandwidthHz = Math.min(state.settings.bandwidthsHz[mode] ?? usualBandwidthHz, widestBandwidthHz);
  return retune(state, { mode, bandwidthHz });
}

export const nextMode: Action = (state) => {
  const choices = modeChoices(state);
  return setMode(state, choices[(choices.indexOf(state.tuning.mode) + 1) % choices.length] ?? state.tuning.mode);
};

export function bandwidthChoicesHz(state: RadioState): readonly number[] {
  const { usualBandwidthHz, widestBandwidthHz } = offerFor(state, state.tuning.mode);
  const widestHz = Math.min(widestBandwidthHz, usualBandwidthHz * 5);
  const useful = BANDWIDTHS_HZ.filter((widthHz) => widthHz >= usualBandwidthHz / 4 && widthHz <= widestHz);
  return [...new Set([...useful, usualBandwidthHz, state.tuning.bandwidthHz])].sort((a, b) => a - b);
}

export function setBandwidth(state: RadioState, bandwidthHz: number): RadioState {
  const bandwidthsHz = { ...state.settings.bandwidthsHz, [state.tuning.mode]: bandwidthHz };
  return retune(withSettings(state, { bandwidthsHz }), { bandwidthHz });
}
