import type { Cancel, Clock } from '../../hal/board.ts';
import { clauses, phrase, spoken, type Text } from '../language/text.ts';
import { notify, type RadioState } from '../state.ts';
import { modeName } from '../tuning/station.ts';
import type { Stage } from './stage.ts';

const REST_MS = 1000;
/** Small steps that follow each other this closely are a program's tracking, and not worth a word each. */
const TRACKING_MS = 30_000;
const SMALL_STEP_HZ = 1000;

/** What differs, or undefined when nothing does. */
export function changeText(before: RadioState, after: RadioState): Text | undefined {
  const { words, tuning, settings, isMuted, vfo } = after;
  const isNewMode = tuning.mode !== before.tuning.mode;
  const squelch = tuning.squelchDb === null ? words.off : words.decibels(tuning.squelchDb);
  const text = clauses(
    vfo.name !== before.vfo.name && words.vfo.name(vfo.name),
    tuning.frequencyHz !== before.tuning.frequencyHz && words.frequency(tuning.frequencyHz),
    isNewMode && modeName(after, tuning.mode),
    !isNewMode &&
      tuning.bandwidthHz !== before.tuning.bandwidthHz &&
      phrase`${words.menu.filter} ${words.width(tuning.bandwidthHz)}`,
    tuning.squelchDb !== before.tuning.squelchDb && phrase`${words.menu.squelch} ${squelch}`,
    settings.volume !== before.settings.volume && phrase`${words.menu.volume} ${settings.volume}`,
    isMuted !== before.isMuted && (isMuted ? words.dial.muted : words.dial.unmuted),
  );
  return spoken(text) === '' ? undefined : text;
}

/** Tells of changes that no gesture made, once they have come to rest, and only of what they add up to. */
export class RemoteNarrator {
  readonly #clock: Clock;
  readonly #stage: Stage;
  /** How the listener believes the radio to stand. */
  #known: RadioState | undefined;
  #restedAtMs = -Infinity;
  #cancelRest: Cancel | undefined;

  constructor(clock: Clock, stage: Stage) {
    this.#clock = clock;
    this.#stage = stage;
  }

  changedFrom(before: RadioState): void {
    this.#known ??= before;
    this.#cancelRest?.();
    this.#cancelRest = this.#clock.after(REST_MS, () => this.#tell());
  }

  /** A gesture is answered with where the radio now stands. */
  forget(): void {
    this.#cancelRest?.();
    this.#known = undefined;
  }

  #tell(): void {
    const known = this.#known;
    const now = this.#stage.state;
    // Kept here until the voice is free, and not in its queue, where it would go stale.
    if (known && !this.#stage.isQuiet) {
      this.changedFrom(known);
      return;
    }
    const isTracking = this.#clock.nowMs() - this.#restedAtMs < TRACKING_MS;
    this.#restedAtMs = this.#clock.nowMs();
    if (!known || (isTracking && isSmallStep(known, now))) return;
    this.#known = undefined;
    const text = now.visitId === known.visitId && changeText(known, now);
    if (!text || now.settings.voiceDetail === 'onRequest') return;
    this.#stage.apply((state) => notify(state, { kind: 'progress', topic: 'remote', text }));
  }
}

/** Still within the filter, and so the same station. */
function isSmallStep(before: RadioState, after: RadioState): boolean {
  const { frequencyHz, bandwidthHz } = before.tuning;
  const isNear = Math.abs(after.tuning.frequencyHz - frequencyHz) < Math.max(SMALL_STEP_HZ, bandwidthHz / 2);
  return isNear && !changeText(before, { ...after, tuning: { ...after.tuning, frequencyHz } });
}
