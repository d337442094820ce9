import type { Rds } from '../../dsp/decoders/rds/decoder.ts';
import { DcBlocker } from '../../dsp/filters/dc-blocker.ts';
import type { Clock } from '../link/timers.ts';
import { type RdsEvent, RdsNews } from '../rds-news.ts';
import { type AudioBlock, MODES } from '../receiver.ts';
import type { Plan } from './tuning.ts';
import { OPEN_SQUELCH_DB, START, setParams } from './wire/commands.ts';

/** RDS that comes this soon after a retune was sent before it. */
const STALE_RDS_MS = 500;
/** Meter readings below the squelch, with no audio between them, that show it to be closed. */
const READINGS_WHEN_CLOSED = 2;

/** The listener's own demodulator on the server: what it has been told, and what comes out of it. */
export class Station {
  readonly #clock: Clock;
  readonly #send: (text: string) => void;
  #plan: Plan | undefined;
  #output: { readonly rateHz: number; readonly dcBlocker: DcBlocker } | undefined;
  #gapBefore = true;
  #quietReadings = 0;
  #rdsNews = new RdsNews();
  #staleUntilMs = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock, send: (text: string) => void) {
    this.#clock = clock;
    this.#send = send;
  }

  get hasSquelch(): boolean {
    return typeof this.#plan?.tuning.squelchDb === 'number';
  }

  /** Digital voice gives audio only while somebody speaks. */
  get isAnalogue(): boolean {
    return MODES.some((mode) => mode === this.#plan?.tuning.mode);
  }

  /** Says everything again, since the server may have forgotten it. */
  start(plan: Plan): void {
    this.#plan = undefined;
    this.follow(plan);
    this.#send(START);
  }

  follow(plan: Plan): void {
    const before = this.#plan;
    this.#plan = plan;
    const command = setParams(plan.params, before?.params);
    if (command) this.#send(command);
    const isNewMode = plan.tuning.mode !== before?.tuning.mode;
    this.#gapBefore ||= isNewMode;
    if (isNewMode || plan.tuning.frequencyHz !== before.tuning.frequencyHz) {
      this.#rdsNews = new RdsNews();
      if (before) this.#staleUntilMs = this.#clock.nowMs() + STALE_RDS_MS;
    }
  }

  markGap(): void {
    this.#gapBefore = true;
  }

  /** Old servers restart their encoder unannounced, which leaves a large DC offset. */
  audio(samples: Float32Array, rateHz: number): AudioBlock {
    const gapBefore = this.#gapBefore || rateHz !== this.#output?.rateHz;
    if (rateHz !== this.#output?.rateHz) this.#output = { rateHz, dcBlocker: new DcBlocker(rateHz) };
    const output = this.#output.dcBlocker.process(samples);
    for (let n = 0; n < output.length; n++) output[n] = Math.max(-1, Math.min(1, output[n] ?? 0));
    this.#gapBefore = false;
    this.#quietReadings = 0;
    return { channels: [output], rateHz, gapBefore };
  }

  /** Gives the level in dB. A closed squelch is told by the order of messages, which lateness does not change. */
  meter(power: number): number {
    const levelDb = power > 0 ? Math.max(OPEN_SQUELCH_DB, 10 * Math.log10(power)) : OPEN_SQUELCH_DB;
    if (levelDb < (this.#plan?.params.squelch_level ?? OPEN_SQUELCH_DB)) this.#quietReadings++;
    this.#gapBefore ||= this.#quietReadings >= READINGS_WHEN_CLOSED;
    return levelDb;
  }

  rdsEvents(rds: Rds): Iterable<RdsEvent> {
    return this.#clock.nowMs() < this.#staleUntilMs ? [] : this.#rdsNews.eventsFor(rds);
  }
}
