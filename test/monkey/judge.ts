// What must hold whatever happens. Each breach throws.
import { shown } from '../../firmware/language/text.ts';
import { present } from '../../firmware/screen/present.ts';
import { Skyline } from '../../firmware/screen/skyline.ts';
import { hasSpeech } from '../../firmware/settings.ts';

/** A turned knob is left to rest for 300 ms before its value is said. */
const ANSWER_LIMIT_MS = 350;
const FRAME_LIMIT_MS = 50;
const NONSENSE = /undefined|NaN|\[object|Infinity|\bnull\b|\de[+-]\d|\.\d{7}|(^| )-\d[\d. a-z]*(hertz|[kM]Hz)/;

export function demand(isSo, complaint) {
  if (!isSo) throw new Error(complaint);
}

/** A typed frequency or name is the listener's own doing. */
function readsWell(text, how) {
  demand(!NONSENSE.test(text.replace(/[\d.]+_$/, '')), `It ${how} "${text}".`);
}

function showsWell(part) {
  if (typeof part === 'string') readsWell(part, 'shows');
  else if (typeof part === 'number') demand(Number.isFinite(part), `The screen is given the number ${part}.`);
  else if (typeof part === 'object') for (const value of Object.values(part ?? {})) showsWell(value);
}

export class Judge {
  #clock;
  #skyline = new Skyline();
  #state;
  /** Since when a gesture has been waiting for a sound, and for a frame. */
  #owedSound;
  #owedFrameSinceMs;

  constructor(clock) {
    this.#clock = clock;
  }

  /** A later gesture takes the place of one that still waits, as its answer does. */
  gesture({ type, control }) {
    const { settings, configuration, tuning } = this.#state;
    // A long hold follows a hold, which has been answered.
    if (type === 'longHold' && hasSpeech(settings.voiceDetail) && !settings.usesMorse) return;
    const action = configuration.bindings[control]?.[type];
    const mayHush = action === 'say' || action === 'repeat';
    this.#owedSound = { sinceMs: this.#clock.nowMs(), type, tuning, mayHush };
    this.#owedFrameSinceMs ??= this.#clock.nowMs();
  }

  state(state) {
    const { notice } = state;
    if (notice !== this.#state?.notice)
      showsWell([notice?.label, notice?.text, notice?.detail].map((t) => shown(t ?? '')));
    this.#state = state;
    if (this.#owedSound && this.#maySayNothing(state)) this.#owedSound = undefined;
  }

  phrase(text) {
    readsWell(text, 'says');
    this.#owedSound = undefined;
  }

  tone() {
    this.#owedSound = undefined;
  }

  /** Falling silent is the answer of the button that hushes. */
  hushed() {
    if (this.#owedSound?.mayHush) this.#owedSound = undefined;
  }

  frame(frame) {
    demand(frame.some(Boolean), 'The screen is blank.');
    this.#owedFrameSinceMs = undefined;
  }

  samples(samples) {
    for (const sample of samples) if (!(Math.abs(sample) <= 1)) demand(false, `The DAC is given the sample ${sample}.`);
  }

  /** After each step. */
  review() {
    const nowMs = this.#clock.nowMs();
    const owed = this.#owedSound;
    demand(!owed || nowMs - owed.sinceMs <= ANSWER_LIMIT_MS, `A ${owed?.type} got neither a phrase nor a tone.`);
    demand(nowMs - (this.#owedFrameSinceMs ?? nowMs) <= FRAME_LIMIT_MS, 'The screen was not drawn after a gesture.');
    const { rows, ...view } = present(this.#state, this.#skyline);
    showsWell([view, rows?.at(view.selectedIndex)]);
  }

  /** The listener has asked for silence: altogether, or while the station itself tells that the dial moves. */
  #maySayNothing({ settings, tuning, pages }) {
    const saysFrequency = settings.saysFrequency && ['full', 'brief'].includes(settings.voiceDetail);
    const hasTuned = pages.length === 0 && tuning.frequencyHz !== this.#owedSound.tuning.frequencyHz;
    return settings.voiceDetail === 'silent' || (hasTuned && !saysFrequency && this.#owedSound.type === 'turn');
  }
}
