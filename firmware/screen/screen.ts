import type { Spectrum } from '../../client/receiver.ts';
import { Allowance } from '../../dsp/streams/allowance.ts';
import { type Cancel, type Clock, type Display, FRAME_HEIGHT, FRAME_WIDTH } from '../../hal/board.ts';
import { sentences, shown } from '../language/text.ts';
import type { RadioState } from '../state.ts';
import type { Announcement } from '../voice/announcement.ts';
import { drawView } from './draw.ts';
import { present, presentAnnouncement } from './present.ts';
import { Skyline } from './skyline.ts';
import type { View } from './view.ts';

/** An I2C display takes about half of this for a whole frame. */
const SHORTEST_FRAME_MS = 50;
const READINGS_FRAME_MS = 200;
const OVERLAY_MS = 1200;
/** Large print scrolls, and takes longer. */
const OVERLAY_MS_PER_CHARACTER = { usual: 60, large: 140 };
/** The part of all time for which a source's messages may cover the screen, and how long they may do so in a row. */
export const SCREEN_SHARE = 0.2;
const SAVED_OVERLAY_MS = 20_000;

/** Redraws the display when what it shows may have changed, and no more often than it can follow. */
export class Screen {
  readonly #display: Display;
  readonly #clock: Clock;
  readonly #currentState: () => RadioState;
  readonly #frame = new Uint8Array((FRAME_WIDTH * FRAME_HEIGHT) / 8);
  readonly #skyline = new Skyline();
  readonly #sourceTime = new Allowance(1000 * SCREEN_SHARE, SAVED_OVERLAY_MS);
  #overlay: { readonly view: View; readonly cancel: Cancel } | undefined;
  #subject = '';
  #subjectSinceMs = 0;
  #drawnAtMs = -Infinity;
  #cancelDraw: Cancel | undefined;

  constructor(display: Display, clock: Clock, currentState: () => RadioState) {
    this.#display = display;
    this.#clock = clock;
    this.#currentState = currentState;
  }

  addSpectrum(spectrum: Spectrum): void {
    this.#skyline.add(spectrum);
    this.#showReadings();
  }

  follow(before: RadioState, state: RadioState): void {
    const parts = Object.keys(state) as (keyof RadioState)[];
    if (parts.every((part) => part === 'meterDb' || state[part] === before[part])) this.#showReadings();
    else this.#refresh();
  }

  /** Shows an announcement long enough to be read, or with none clears the last one away. */
  overlay(announcement: Announcement | undefined): void {
    const nowMs = this.#clock.nowMs();
    if (announcement?.isFromSource && this.#sourceTime.isOverdrawn(nowMs)) return;
    this.#overlay?.cancel();
    const characters = shown(sentences(announcement?.text, announcement?.detail)).length;
    const print = this.#currentState().settings.largePrint ? 'large' : 'usual';
    const durationMs = OVERLAY_MS + characters * OVERLAY_MS_PER_CHARACTER[print];
    if (announcement?.isFromSource) this.#sourceTime.spend(durationMs, nowMs);
    this.#overlay = announcement && {
      view: presentAnnouncement(announcement),
      cancel: this.#clock.after(durationMs, () => this.overlay(undefined)),
    };
    this.#refresh();
  }

  #refresh(): void {
    this.#cancelDraw ??= this.#clock.after(this.#drawnAtMs + SHORTEST_FRAME_MS - this.#clock.nowMs(), () =>
      this.#draw(),
    );
  }

  stop(): void {
    this.#overlay?.cancel();
    this.#cancelDraw?.();
  }

  /** The meter and the spectrum never stop coming, so they are drawn in passing and cost no timer. */
  #showReadings(): void {
    if (!this.#cancelDraw && this.#clock.nowMs() - this.#drawnAtMs >= READINGS_FRAME_MS) this.#draw();
  }

  #draw(): void {
    const state = this.#currentState();
    const view = this.#overlay?.view ?? present(state, this.#skyline);
    this.#cancelDraw = undefined;
    this.#drawnAtMs = this.#clock.nowMs();
    if (subjectOf(view) !== this.#subject) this.#subjectSinceMs = this.#drawnAtMs;
    this.#subject = subjectOf(view);
    const options = {
      largePrint: state.settings.largePrint,
      elapsedMs: this.#drawnAtMs - this.#subjectSinceMs,
      height: this.#display.height,
    };
    if (drawView(view, options, this.#frame)) this.#refresh();
    this.#display.show(this.#frame);
  }
}

/** The text that may be scrolling. It starts again from its beginning when this changes. */
function subjectOf(view: View): string {
  switch (view.kind) {
    case 'dial':
      return view.caption;
    case 'list':
      return `${view.title} ${view.selectedIndex}`;
    case 'value':
      return `${view.title} ${view.value}`;
    case 'text':
      return view.title;
    case 'message':
      return view.text;
  }
}
