import { CLOSE_LIMIT_MS } from '../../client/link/link.ts';
import type { Receivers } from '../../client/receiver.ts';
import { spoken } from '../../firmware/language/text.ts';
import { Radio, type RadioOptions } from '../../firmware/radio.ts';
import { demoServer } from '../../firmware/reception/servers.ts';
import { usualSettings } from '../../firmware/settings.ts';
import { type Resumption, resumptionOf } from '../../firmware/start-up.ts';
import type { RadioState } from '../../firmware/state.ts';
import { every } from '../../firmware/time/time.ts';
import { Narrator } from '../doctor/narrator.ts';
import { Failure } from '../failure.ts';
import { log } from '../log/log.ts';
import { meetStray, recoverFromStrays } from '../strays.ts';
import { Loan } from './loan.ts';
import type { Notebook } from './note.ts';
import { FIRST_HOLD_MS, FIRST_PLAN, planAfterFault } from './plan.ts';

/** How long a restart waits for a connection to go, or for the disk. */
const PATIENCE_MS = CLOSE_LIMIT_MS + 500;
/** A fault this soon after a gesture is put down to it. */
const BY_HAND_MS = 100;
const FAREWELL_MS = 300;
const NOTE_EVERY_MS = 5000;

export interface LivesOptions extends RadioOptions {
  /** For when the old ones have been left in doubt. */
  newReceivers(): Receivers;
  /** Given only if a service manager will start the program again when it fails. */
  readonly notebook: Notebook | undefined;
}

/** Keeps a radio playing on one board. When it meets a stray exception, a new one takes over on the same station. */
export class Lives {
  /** Resolves once a radio is playing, with the way to the state of whichever is the latest. */
  readonly started: Promise<() => RadioState>;
  /** Rejects when the program had better end, and resolves when it has been closed. */
  readonly ended: Promise<void>;
  readonly #options: LivesOptions;
  #receivers: Receivers;
  #state: RadioState | undefined;
  #resumption: Resumption | undefined;
  #plan = FIRST_PLAN;
  #gestureMs = Number.NEGATIVE_INFINITY;
  #isClosed = false;
  #onStart: ((currentState: () => RadioState) => void) | undefined;
  /** Ends the present life, or the pause before the next. */
  #wake: (() => void) | undefined;

  constructor(options: LivesOptions) {
    this.#options = options;
    this.#receivers = options.receivers;
    this.started = new Promise((resolve) => {
      this.#onStart = resolve;
    });
    this.ended = this.#keepPlaying().finally(() => recoverFromStrays(undefined));
  }

  /** Resolves when the server has been left and the settings are on the disk. */
  close(): Promise<void> {
    this.#isClosed = true;
    this.#wake?.();
    return this.ended;
  }

  async #keepPlaying(): Promise<void> {
    const { notebook } = this.#options;
    const note = await notebook?.take();
    if (note) this.#plan = { ...FIRST_PLAN, faultCount: note.faultCount, holdMs: note.holdMs };
    this.#resumption = note?.resumption;
    while (!this.#isClosed) {
      await this.#live();
      if (this.#isClosed) return;
      if (notebook && this.#plan.wantsNewProcess) await this.#handOver(notebook);
      if (this.#plan.pauseMs > 0) await this.#pause(this.#plan.pauseMs);
    }
  }

  async #live(): Promise<void> {
    const { board, isStandalone } = this.#options;
    const loan = new Loan(board, this.#receivers, this.#plan.holdMs);
    const bornMs = board.clock.nowMs();
    const ending = new Promise<void>((resolve) => {
      this.#wake = resolve;
    });
    recoverFromStrays(this.#wake);
    const radio = await this.#start(loan).catch((error: unknown) => {
      // Whoever has just typed the command can read why it failed.
      if (!this.#state && !isStandalone) {
        loan.end();
        throw error;
      }
      meetStray(error);
    });
    const stopNoting = radio && this.#keepNoteReady(radio, bornMs);
    await ending;
    const discarding = stopNoting?.();

    const nowMs = board.clock.nowMs();
    const plan = planAfterFault(this.#plan, nowMs - bornMs, nowMs - this.#gestureMs < BY_HAND_MS);
    // A demo band that did no better does not displace the station.
    const isStationKept = this.#plan.isOnDemoBand && plan.falseStarts > 0;
    if (radio && !isStationKept) this.#resumption = resumptionOf(radio.state);
    const leaving = Promise.all([radio?.stop().catch(meetStray), loan.closeReceivers().catch(meetStray), discarding]);
    if (this.#isClosed) loan.abandonReceiversAfter(FAREWELL_MS);
    await (this.#isClosed ? leaving : this.#patiently(leaving));
    loan.end();
    if (!loan.isReturned) this.#receivers = this.#options.newReceivers();
    this.#plan = loan.isReturned ? plan : { ...plan, holdMs: Math.max(plan.holdMs, FIRST_HOLD_MS) };
  }

  async #start({ board, receivers }: Loan): Promise<Radio> {
    const { words, observer } = this.#options;
    const { faultCount, isOnDemoBand } = this.#plan;
    if (faultCount > 0) log.event('warning', 'Restarting the radio.');
    const radio = await Radio.start({
      ...this.#options,
      board,
      receivers,
      isRestart: faultCount > 0,
      resumption: isOnDemoBand ? { server: demoServer(words), wish: {} } : this.#resumption,
      observer: {
        ...observer,
        gesture: (gesture) => {
          this.#gestureMs = board.clock.nowMs();
          observer.gesture?.(gesture);
        },
        state: (state) => {
          this.#state = state;
          observer.state?.(state);
        },
      },
    });
    this.#onStart?.(() => this.#state ?? radio.state);
    return radio;
  }

  /** A hang, a crash or a lack of memory ends the process with no chance to write one. Gives the way to stop. */
  #keepNoteReady(radio: Radio, bornMs: number): (() => Promise<void>) | undefined {
    const { notebook, board } = this.#options;
    if (!notebook?.isInMemory) return undefined;
    const write = (): void => {
      const livedMs = Math.max(board.clock.nowMs() - bornMs, this.#plan.holdMs);
      void notebook.leave({ ...planAfterFault(this.#plan, livedMs, false), resumption: resumptionOf(radio.state) });
    };
    write();
    const cancel = every(board.clock, NOTE_EVERY_MS, write);
    return () => {
      cancel();
      return notebook.discard();
    };
  }

  /** Without a note the next process would neither tell of the fault nor back off, so then this one carries on. */
  async #handOver(notebook: Notebook): Promise<void> {
    const resumption = this.#resumption;
    if (resumption && (await this.#patiently(notebook.leave({ ...this.#plan, resumption }))) && !this.#isClosed)
      throw new Failure('The radio keeps meeting faults, so it ends for systemd to start it afresh.');
  }

  /** No radio lasts long enough to speak, so this is said without one. */
  async #pause(pauseMs: number): Promise<void> {
    const { board, words, configuration, observer, isVoiceAudible } = this.#options;
    const manner = { voice: configuration.voiceName ?? words.voice, wordsPerMinute: usualSettings.wordsPerMinute };
    const narrator = new Narrator(board.speech, board.clock, manner, (line) => observer.phrase?.(line));
    try {
      if (isVoiceAudible) narrator.playOn(board.audio);
      narrator.say(spoken(words.restart.cannotStart(pauseMs))).catch(meetStray);
    } catch (error) {
      meetStray(error);
    }
    await new Promise<void>((resolve) => {
      const cancel = board.clock.after(this.#isClosed ? 0 : pauseMs, resolve);
      this.#wake = () => resolve(cancel());
    });
    narrator.close();
  }

  #patiently<Result>(work: Promise<Result>): Promise<Result | undefined> {
    return new Promise((resolve) => {
      const cancel = this.#options.board.clock.after(PATIENCE_MS, () => resolve(undefined));
      void work.then(resolve).finally(cancel);
    });
  }
}
