import type { AudioBlock } from '../../client/receiver.ts';
import { OUTPUT_RATE_HZ } from '../../hal/board.ts';
import { clamp } from '../state.ts';
import { Cushion } from './cushion.ts';
import { FADE_LENGTH } from './fading-queue.ts';
import { StationQueue } from './station-queue.ts';
import { TROUGH_MEMORY_MS, Trough } from './trough.ts';

const SAMPLES_PER_MS = OUTPUT_RATE_HZ / 1000;

/** Waited on top of the cushion when sound starts, since this stretch's jitter is not known yet. */
const UNKNOWN_JITTER_MS = 60;

/** A 200 ppm drift settles 10 ms from the cushion, and the limit is under one cent of pitch. */
const TRIM_PER_MS = 20e-6;
const LARGEST_TRIM = 500e-6;
/** More delay than this would take minutes to trim away, so it is skipped. */
const LARGEST_EXCESS_MS = 150;
/** More than any jitter worth waiting for: this is the backlog of a stall. */
const LONGEST_DELAY_MS = 1500;
/** A longer wait for audio is a stall, against which no cushion would help. */
const LONGEST_JITTER_MS = 1000;
const BACKLOG_SETTLING_MS = 2000;
/** After a stall, skipping goes on until the delay is this near its target. */
const CAUGHT_UP_MS = 20;
/** The size of the rendered blocks alone moves the trough by less than this. */
const STEADY_MS = 25;
/** The trough can seem one rendered block too high, and skipping that would eat into the cushion. */
const LEAST_SPARE_MS = 12;

/**
 * The buffer between the network's clock and the DAC's.
 *
 * It steers by its trough: the least it has held lately. That is the delay left over after the link's jitter, whatever
 * the size of the server's blocks, and it is kept at a small cushion by trimming the resampler. An underrun adds delay
 * by itself, because the late audio is still played, and also widens the cushion.
 */
export class Playout {
  readonly #queue = new StationQueue();
  readonly #trough = new Trough();
  readonly #cushion = new Cushion();
  #isFlowing = false;
  /** How long ago it faded out for want of audio, until more comes. */
  #dryMs: number | undefined;
  #waitedMs = 0;
  #flowedMs = 0;
  #burstMs = 0;
  /** Delay that a steady link has no use for. */
  #spareMs = 0;
  #isCatchingUp = false;
  #hadUnderrun = false;

  get delayMs(): number {
    return this.#queue.length / SAMPLES_PER_MS;
  }

  /** Whether audio has come too late since the last call. */
  takeUnderrun(): boolean {
    const hadUnderrun = this.#hadUnderrun;
    this.#hadUnderrun = false;
    return hadUnderrun;
  }

  /** For when the sound changes anyway, so that a skip goes unnoticed. */
  hurry(): void {
    if (this.#spareMs > LEAST_SPARE_MS && this.delayMs > this.#spareMs + this.#cushion.ms / 2) {
      this.#skip(this.#spareMs);
      this.#trough.forget();
    }
  }

  write(block: AudioBlock): void {
    this.#burstMs = block.burstMs ?? 0;
    this.#cushion.allowFor(this.#burstMs);
    if (this.#dryMs !== undefined) this.#resume(this.#dryMs, block.gapBefore);
    this.#queue.write(block);
    if (this.delayMs > LONGEST_DELAY_MS + this.#burstMs) {
      this.#skip(this.delayMs - this.#burstMs - this.#cushion.ms - UNKNOWN_JITTER_MS);
      this.#startCatchingUp();
    }
  }

  render(left: Float32Array, right: Float32Array): void {
    const blockMs = left.length / SAMPLES_PER_MS;
    if (this.#dryMs !== undefined) {
      this.#dryMs += blockMs;
    } else if (!this.#isFlowing && this.#queue.length > 0) {
      this.#waitedMs += blockMs;
      this.#isFlowing = this.#waitedMs >= this.#cushion.ms + UNKNOWN_JITTER_MS;
    }
    if (!this.#isFlowing) {
      left.fill(0);
      right.fill(0);
      return;
    }
    if (this.#queue.length < left.length + FADE_LENGTH) {
      this.#queue.cut();
      this.#dryMs ??= 0;
    }
    this.#queue.read(left, right);
    this.#steer(blockMs);
    if (this.#queue.length === 0) {
      this.#isFlowing = false;
      this.#waitedMs = 0;
    }
  }

  #resume(dryMs: number, wasGapMeant: boolean): void {
    if (wasGapMeant) this.#trough.forget();
    else if (dryMs > LONGEST_JITTER_MS) this.#startCatchingUp();
    else this.#cushion.widen(this.#flowedMs > TROUGH_MEMORY_MS);
    this.#hadUnderrun ||= !wasGapMeant;
    this.#dryMs = undefined;
    this.#flowedMs = 0;
    this.#spareMs = 0;
  }

  #startCatchingUp(): void {
    this.#isCatchingUp = true;
    this.#trough.forget(BACKLOG_SETTLING_MS);
  }

  #steer(elapsedMs: number): void {
    this.#flowedMs += elapsedMs;
    this.#cushion.ease(this.delayMs, elapsedMs);
    const troughMs = this.#trough.watch(this.delayMs, elapsedMs, this.#burstMs);
    if (troughMs === undefined) return;
    const excessMs = troughMs - this.#cushion.ms;
    this.#spareMs = this.#trough.spread < STEADY_MS ? excessMs : 0;
    this.#isCatchingUp &&= excessMs > CAUGHT_UP_MS;
    if (this.#isCatchingUp || excessMs > LARGEST_EXCESS_MS) {
      this.#skip(excessMs - (this.#isCatchingUp ? 0 : UNKNOWN_JITTER_MS));
      this.#trough.forget();
    } else {
      this.#queue.speed = 1 + clamp(excessMs * TRIM_PER_MS, -LARGEST_TRIM, LARGEST_TRIM);
    }
  }

  #skip(durationMs: number): void {
    this.#spareMs = 0;
    this.#queue.skip(Math.round(durationMs * SAMPLES_PER_MS));
  }
}
