// One run of the radio, from switching on to switching off.
import { expect } from 'vitest';
import { hasSpeech } from '../../firmware/settings.ts';
import { BLOCK_LENGTH, BLOCK_MS } from '../../hal/audio/pcm.ts';
import { SPEECH_RATE_HZ } from '../../hal/board.ts';
import { benchRadio, MemoryStorage, MS_PER_CHARACTER, settle, VOICE_HZ } from '../support/bench-radio.ts';
import { tone } from '../support/signals.ts';
import { chatter } from './chatter.ts';
import { Hand, HOLD_MS, inputsOf, LONG_HOLD_MS, PRESS_MS } from './hand.ts';
import { demand, Judge } from './judge.ts';
import { mapMenu } from './menu-map.ts';
import { World } from './world.ts';

const VOICE = tone(VOICE_HZ, SPEECH_RATE_HZ, 10 * SPEECH_RATE_HZ);
/** To save time, most lives render only this part of the sound. Phrases are that much shorter, and so last as long. */
const SPARSE_SHARE = 1 / 20;
const EVENT_SHARE = 0.06;
const STEPS_BETWEEN_HOMECOMINGS = 150;
const MOST_GESTURES_HOME = 8;
const PUSH_NAMES = { [PRESS_MS]: 'press', [HOLD_MS]: 'hold', [LONG_HOLD_MS]: 'hold long' };
const PARTS = ['controls', 'usbControls', 'display', 'sound', 'frontPanel'];

/** A recording is read from a real disk, whose speed must not change the walk. */
async function settleDisk() {
  do await settle();
  while (process.getActiveResourcesInfo().some((name) => /^(FSReq|CloseReq)/.test(name)));
}

export class Life {
  judge;
  #dice;
  #tally;
  #rejections;
  #bench;
  #phrasesBeforeGesture;
  #timers = new Set();
  #board = { canSpeak: true, address: '192.0.2.7', isClockSet: true, offsetMinutes: 0, hasDiskFailed: false };

  constructor(dice, tally, rejections) {
    this.#dice = dice;
    this.#tally = tally;
    this.#rejections = rejections;
  }

  get state() {
    return this.#bench.state;
  }

  async start({ recordingPath, hasRealAudio, isFresh, ...options }) {
    const board = this.#board;
    const radioClock = {};
    this.#bench = await benchRadio({
      ...options,
      Server: World,
      server: { dice: this.#dice, radioClock, recordingPath, hasRealAudio },
      settleMs: 0,
      isStandalone: true,
      plugins: { chatter },
      network: { address: () => board.address },
      calendar: { isSet: () => board.isClockSet, localOffsetMinutes: () => board.offsetMinutes },
      parts: {
        listen(report) {
          board.reportPart = report;
          return () => {};
        },
      },
      alter: (usual) => this.#wire(usual, radioClock, hasRealAudio ? 1 : SPARSE_SHARE),
    });
    for (let waits = 0; waits < 20 && this.state.link.state !== 'playing'; waits++) await this.#pass(200);
    // Later the lists hold whatever the walk has stored, which a later life may never be offered again.
    if (isFresh) for (const key of mapMenu(this.state).keys()) this.#tally.offered.add(key);
  }

  async live(stepCount, isOneKnob) {
    const moves = new Hand(this.#dice, () => this.state, { isOneKnob, chosen: this.#tally.chosen }).moves();
    for (let step = 1; step <= stepCount; step++) {
      this.#tally.steps++;
      if (this.#dice.chance(EVENT_SHARE)) await this.#happen();
      else await this.#make(moves.next().value);
      if (step % STEPS_BETWEEN_HOMECOMINGS === 0 && step < stepCount) await this.#goHome();
    }
  }

  /** Half of the lives are switched off in the middle of things. */
  async end() {
    const { storage, server, clock, radio } = this.#bench;
    if (this.#dice.chance(0.5)) await this.#goHome();
    this.#note('switch off');
    storage.isFull = false;
    let isStopped = false;
    radio.stop().then(() => (isStopped = true));
    for (let waits = 0; waits < 20 && !isStopped; waits++) {
      await settleDisk();
      clock.advance(100);
    }
    server.heal();
    demand(isStopped, 'It does not stop.');
    demand(this.#timers.size === 0, `It leaves timers running: ${[...this.#timers].map((timer) => timer.callback)}`);
    await this.#reopen();
  }

  /** After a failure, so that a recording's file is not left open. */
  abandon() {
    this.#bench?.radio.stop().catch(() => {});
  }

  #wire(usual, radioClock, share) {
    const { clock } = usual.board;
    const judge = new Judge(clock);
    this.judge = judge;
    Object.assign(radioClock, clock, {
      after: (delayMs, callback) => {
        const timer = { callback };
        const cancel = clock.after(delayMs, () => this.#timers.delete(timer) && callback());
        this.#timers.add(timer);
        return () => void (this.#timers.delete(timer) && cancel());
      },
    });
    const synthesise = ({ text }, listener) =>
      clock.after(4, () => {
        const { canSpeak } = this.#board;
        const length = (share * text.length * MS_PER_CHARACTER * SPEECH_RATE_HZ) / 1000;
        if (canSpeak) listener.samples(VOICE.subarray(0, length));
        listener.end(canSpeak);
      });
    const play = (render) => {
      const channels = [new Float32Array(BLOCK_LENGTH), new Float32Array(BLOCK_LENGTH)];
      const tick = () => {
        cancel = clock.after(BLOCK_MS / share, tick);
        render(...channels);
        for (const channel of channels) judge.samples(channel);
      };
      let cancel = clock.after(0, tick);
      return () => cancel();
    };
    const display = { height: this.#dice.pick([undefined, undefined, 32]), show: (frame) => judge.frame(frame) };
    return {
      ...usual,
      isVoiceAudible: true,
      board: { ...usual.board, clock: radioClock, speech: { synthesise }, audio: { play }, display },
      observer: {
        gesture: (gesture) => {
          this.#phrasesBeforeGesture = this.#bench.phrases.length;
          judge.gesture(gesture);
        },
        state: (state) => {
          judge.state(state);
          if (state.pages.length > 0) this.#tally.pageKinds.add(state.pages.at(-1).kind);
        },
        phrase: (text) => {
          this.#note(`    "${text}"`);
          usual.observer.phrase(text);
          judge.phrase(text);
        },
      },
    };
  }

  #note(line) {
    this.#tally.log.push(line);
  }

  async #pass(durationMs) {
    let restMs = durationMs;
    do {
      await (this.state.server.address.startsWith('file:') ? settleDisk() : settle());
      this.#bench.clock.advance(Math.min(restMs, 500));
      restMs -= 500;
    } while (restMs > 0);
    if (this.#rejections.length > 0) throw this.#rejections[0];
    this.judge.review();
  }

  async #make(move) {
    const { type, control, direction, key, downMs } = move;
    this.#note(type === 'push' ? `${PUSH_NAMES[downMs]} ${control}` : `${type} ${key ?? `${control} ${direction}`}`);
    for (const [input, afterMs] of inputsOf(move)) {
      this.#bench.send(input);
      await this.#pass(afterMs);
    }
  }

  async #happen() {
    const { server: world, storage, shelf } = this.#bench;
    const { pick, below, weighted } = this.#dice;
    const board = this.#board;
    const mend = () => {
      world.heal();
      storage.isFull = false;
      shelf.free = 1e9;
      Object.assign(board, { canSpeak: true, isClockSet: true, address: '192.0.2.7' });
    };
    const onTheBoard = {
      'the disk fills up': () => {
        storage.isFull = board.hasDiskFailed = true;
        shelf.free = 0;
      },
      'speech fails': () => (board.canSpeak = false),
      'the network goes': () => (board.address = undefined),
      'the clock is lost': () => (board.isClockSet = false),
      'the clock leaps': () => (board.offsetMinutes = pick([-480, -425, -420, 0, 60])),
      'a part comes or goes': () =>
        board.reportPart({ part: pick(PARTS), fault: pick([undefined, 'missing', 'busy']) }),
    };
    const events = weighted([
      [10, world.eventsAt(this.state.server.address)],
      [2, onTheBoard],
      [7, { 'all is mended': mend }],
      [0.3, { 'nobody touches it': () => this.#pass(below(40_000)) }],
    ]);
    const name = pick(Object.keys(events));
    this.#note(`(${name})`);
    await events[name]();
    await this.#pass(pick([0, 20, 600]));
  }

  /**
   * By ear and with the tune knob alone: keep it down for three seconds, and then hold it again and again until the
   * radio says "Tuning". If it asks whether to unlock, press.
   */
  async #goHome() {
    const { phrases } = this.#bench;
    const push = async (downMs) => {
      await this.#make({ type: 'push', control: 'tune', downMs, restMs: 0 });
      return phrases[this.#phrasesBeforeGesture] ?? '';
    };
    this.#note('(the way home)');
    await push(LONG_HOLD_MS);
    let heard = '';
    for (let gestures = 1; !heard.startsWith('Tuning,'); gestures++) {
      demand(gestures < MOST_GESTURES_HOME, 'There is no way home.');
      heard = await push(heard.startsWith('Unlock?') ? PRESS_MS : HOLD_MS);
    }
    const { pages, isLocked, isAsleep, settings, notice } = this.state;
    // A server may have put a question since.
    const isAtDial = pages.length === 0 || (pages[0].kind === 'question' && notice.kind === 'news');
    demand(isAtDial && !isLocked && !isAsleep, 'It says "Tuning", and is not at the dial.');
    demand(hasSpeech(settings.voiceDetail) && !settings.usesMorse, 'It is home without its speech.');
  }

  /** What it stored opens without complaint, and holds what it held. A wrong setting would be replaced silently. */
  async #reopen() {
    const { state } = this;
    const alerts = [];
    const noteAlert = ({ notice }) => notice?.tone === 'alert' && alerts.push(notice.text);
    const again = await benchRadio({
      storage: new MemoryStorage({ ...this.#bench.storage.files }),
      plugins: { chatter },
      settleMs: 0,
      alter: (usual) => ({ ...usual, observer: { state: noteAlert } }),
    });
    expect(alerts).toEqual([]);
    if (this.#board.hasDiskFailed) return;
    for (const part of ['settings', 'memories', 'vfo', 'bandStacks', 'lastControls']) {
      expect(again.state[part], `the stored ${part}`).toEqual(state[part]);
    }
  }
}
