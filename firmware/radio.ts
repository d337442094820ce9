import type { ReceiverEvent, Receivers } from '../client/receiver.ts';
import type { Board, Cancel, Input } from '../hal/board.ts';
import { mixer } from './audio/mixer.ts';
import { Playout } from './audio/playout.ts';
import { rememberBand } from './bands/registers.ts';
import { type Gesture, GestureReader } from './controls/gestures.ts';
import { respond } from './controls/respond.ts';
import { Finder } from './finding/finder.ts';
import { dropClosedScan, stopSearch } from './finding/search.ts';
import { clauses } from './language/text.ts';
import { home } from './pages/page.ts';
import { reportPart } from './parts.ts';
import type { InstalledPlugin } from './plugins/declaration.ts';
import { PluginHost } from './plugins/host.ts';
import { Connection } from './reception/connection.ts';
import { receive } from './reception/events.ts';
import { watchFailover } from './reception/failover.ts';
import { withAddress } from './reception/network.ts';
import { chooseServer, serverAt } from './reception/servers.ts';
import { watchTrouble } from './reception/trouble.ts';
import { Screen } from './screen/screen.ts';
import { cleaner } from './sound/cleaner.ts';
import { firstState, greetings, type StartOptions } from './start-up.ts';
import { type Action, notify, type RadioState, refuse } from './state.ts';
import { Disk } from './storage/disk.ts';
import { Keeper, loadStored, type Stored } from './storage/keeper.ts';
import { isListeningBack } from './tape/rewind.ts';
import { placeText } from './tape/state.ts';
import { settleTape, Tape } from './tape/tape.ts';
import { isFollowingText } from './text/review.ts';
import { Teleprinter } from './text/teleprinter.ts';
import { every, timeOn } from './time/time.ts';
import { passTime } from './time/timers.ts';
import { fromSource } from './voice/airtime.ts';
import { Announcer } from './voice/announcer.ts';
import { narrate } from './voice/narrate.ts';
import { Speaker } from './voice/speaker.ts';
import { Voice } from './voice/voice.ts';

/** How often the radio looks at the time of day, its network and its link. */
const TICK_MS = 5000;
/** For this long after a touch, the sound is rendered in the shortest blocks. */
const ALERT_MS = 4000;

export interface RadioObserver {
  gesture?(gesture: Gesture): void;
  state?(state: RadioState): void;
  /** Called as the phrase starts. */
  phrase?(text: string): void;
}

export interface RadioOptions extends StartOptions {
  readonly board: Board;
  readonly receivers: Receivers;
  readonly plugins: readonly InstalledPlugin[];
  /** False silences speech and beeps for this run, without touching the settings. */
  readonly isVoiceAudible: boolean;
  readonly observer: RadioObserver;
}

/**
 * The running radio. Gestures and a receiver's reports each make a new state; the receiver, the voice, the screen and
 * the stored files then follow it. Samples go round the state, straight to the playout buffer, the screen and the
 * finder.
 */
export class Radio {
  readonly #options: RadioOptions;
  readonly #keeper: Keeper;
  readonly #disk: Disk;
  readonly #playout = new Playout();
  readonly #connection: Connection;
  readonly #gestures: GestureReader;
  readonly #voice: Voice;
  readonly #screen: Screen;
  readonly #announcer: Announcer;
  readonly #finder: Finder;
  readonly #tape: Tape;
  readonly #teleprinter: Teleprinter;
  readonly #plugins: PluginHost;
  readonly #subscriptions: Cancel[];
  /** Changes run one at a time, also when one sets off the next. */
  readonly #changes: (() => void)[] = [];
  #state: RadioState;
  #cancelTimeOut: Cancel | undefined;
  #touchedAtMs = -Infinity;
  #isStopped = false;

  static async start(options: RadioOptions): Promise<Radio> {
    return new Radio(options, await loadStored(options.board));
  }

  private constructor(options: RadioOptions, stored: Stored) {
    const { clock, inputs, display, audio, speech, storage, parts } = options.board;
    const currentState = (): RadioState => this.#state;
    const speaker = new Speaker(speech, clock);
    this.#options = options;
    this.#disk = new Disk(clock, (action) => this.#dispatch(action));
    this.#keeper = new Keeper(this.#disk, storage, stored, options.configuration.position);
    this.#state = firstState(options, stored, options.board);
    this.#connection = new Connection(options.receivers, (event) => this.#onReceiver(event));
    this.#gestures = new GestureReader(clock, options.configuration.holdMs, (gesture) => this.#onGesture(gesture));
    this.#screen = new Screen(display, clock, currentState);
    this.#voice = new Voice({
      clock,
      speaker: options.isVoiceAudible ? speaker : undefined,
      currentState,
      onPhrase: (text) => options.observer.phrase?.(text),
      hushReading: () => this.#teleprinter.hush(),
    });
    this.#announcer = new Announcer(clock, this.#voice, this.#screen);
    this.#teleprinter = new Teleprinter({
      clock,
      voice: this.#voice,
      currentState,
      dispatch: (action) => this.#dispatch(action),
    });
    this.#finder = new Finder({
      clock,
      currentState,
      dispatch: (action) => this.#dispatch(action),
      quietMs: () => this.#voice.quietMs,
    });
    this.#tape = new Tape({ ...options, disk: this.#disk, currentState, dispatch: (action) => this.#dispatch(action) });
    this.#plugins = new PluginHost({
      clock,
      currentState,
      dispatch: (action) => this.#dispatch(action),
      reply: (action) => this.#reply(action),
      quietMs: () => this.#voice.quietMs,
    });
    const station = this.#plugins.after(cleaner((left, right) => this.#renderStation(left, right), currentState));
    this.#subscriptions = [
      inputs.listen((input) => this.#onInput(input)),
      audio.play(mixer(station, speaker, currentState), () => clock.nowMs() - this.#touchedAtMs > ALERT_MS),
      every(clock, TICK_MS, () => this.#onTick()),
    ];
    for (const action of greetings(options, stored)) this.#dispatch(action);
    for (const plugin of options.plugins) this.#plugins.start(plugin);
    // After the greeting, since the faults that stand are reported at once.
    if (parts) this.#subscriptions.push(parts.listen((report) => this.#dispatch((state) => reportPart(state, report))));
  }

  get state(): RadioState {
    return this.#state;
  }

  /** Resolves when the server has been left and the settings are on the disk. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    for (const cancel of this.#subscriptions) cancel();
    this.#cancelTimeOut?.();
    this.#gestures.stop();
    this.#voice.stop();
    this.#finder.stop();
    this.#teleprinter.stop();
    await Promise.all([
      this.#connection.close(),
      // A memory that was on its way to the disk is still confirmed.
      this.#disk.close([this.#keeper.close(), this.#tape.close()]).finally(() => this.#announcer.stop()),
      this.#plugins.close(),
    ]);
  }

  #renderStation(left: Float32Array, right: Float32Array): void {
    this.#playout.render(left, right);
    this.#tape.process(left, right);
  }

  #onInput(input: Input): void {
    this.#touchedAtMs = this.#options.board.clock.nowMs();
    if (input.type !== 'detent') this.#finder.prepare();
    if (input.type === 'address') this.#onAddress(input.text);
    else this.#gestures.read(input);
  }

  #onAddress(text: string): void {
    const parsed = this.#options.receivers.parse(text);
    this.#reply((state) =>
      'problem' in parsed
        ? refuse(state, parsed.problem)
        : chooseServer(home(state), serverAt(state.savedServers, parsed.source), parsed.source.wish),
    );
  }

  #onGesture(gesture: Gesture): void {
    this.#options.observer.gesture?.(gesture);
    this.#plugins.touch();
    this.#dispatch((state) => passTime({ ...state, ringsUntilMs: undefined }, timeOn(this.#options.board)));
    this.#dispatch((state) => this.#tape.read(state));
    this.#reply((state) => {
      const after = respond(stopSearch(state), gesture);
      return after && this.#finder.answer(after);
    }, gesture);
  }

  #onTick(): void {
    const { board } = this.#options;
    this.#dispatch((state) => passTime(state, timeOn(board)));
    this.#dispatch((state) => withAddress(state, board.network.address()));
    this.#dispatch((state) => watchTrouble(state, this.#playout.takeUnderrun()));
    this.#dispatch(watchFailover);
  }

  #onReceiver(event: ReceiverEvent): void {
    if (event.type === 'audio') {
      this.#playout.write(event.block);
      this.#finder.addAudio(event.block);
      this.#teleprinter.addAudio(event.block);
    } else if (event.type === 'iq') {
      this.#tape.addIq(event.samples);
    } else if (event.type === 'spectrum') {
      this.#screen.addSpectrum(event.spectrum);
      this.#finder.addSpectrum(event.spectrum);
    } else {
      this.#dispatch((state) => fromSource(state, receive(state, event)));
    }
  }

  /** A change that the listener made. It is always answered. */
  #reply(action: (state: RadioState) => RadioState | undefined, gesture?: Gesture): void {
    this.#inTurn(() => {
      const before = this.#state;
      const after = action(before);
      if (!after) return;
      this.#enter(after);
      const announcement = narrate(before, this.#state, gesture?.type === 'turn');
      const isHold = gesture?.type === 'hold';
      if (after.memoryEdits === before.memoryEdits) this.#announcer.reply(announcement, isHold);
      else
        void this.#announcer.replyOnceSaved(
          announcement,
          isHold,
          this.#keeper.memoriesSaved,
          after.words.files.notSaved,
        );
    });
  }

  /** A change that came by itself. It is told only if it left a notice. */
  #dispatch(action: Action): void {
    this.#inTurn(() => {
      const before = this.#state;
      this.#enter(action(before));
      const { notice } = this.#state;
      if (notice && notice !== before.notice) this.#announcer.tell(notice);
    });
  }

  #inTurn(change: () => void): void {
    if (this.#isStopped || this.#changes.push(change) > 1) return;
    try {
      for (const next of this.#changes) next();
    } finally {
      this.#changes.length = 0;
    }
    this.#plugins.observe();
  }

  #enter(next: RadioState): void {
    const before = this.#state;
    const state = rememberBand(before, settleTape(before, dropClosedScan(next)));
    this.#state = state;
    this.#connection.follow(state);
    if (state.wish !== before.wish) this.#playout.hurry();
    this.#keeper.follow(before, state);
    this.#finder.follow(before, state);
    this.#tape.follow(before, state);
    this.#teleprinter.follow(before, state);
    this.#screen.follow(before, state);
    this.#options.observer.state?.(state);
    if (state.pages !== before.pages || state.settings !== before.settings) this.#watchTimeOut();
  }

  /** Leads home from a page that has been left alone. Time spent listening to it does not count. */
  #watchTimeOut(afterMs = this.#state.settings.menuTimeOutSeconds * 1000): void {
    this.#cancelTimeOut?.();
    const timeOutMs = this.#state.settings.menuTimeOutSeconds * 1000;
    const isInUse = this.#state.scan || isFollowingText(this.#state) || isListeningBack(this.#state);
    if (timeOutMs === 0 || this.#state.pages.length === 0 || isInUse) return;
    this.#cancelTimeOut = this.#options.board.clock.after(afterMs, () => {
      if (this.#voice.quietMs < timeOutMs) return this.#watchTimeOut(timeOutMs - this.#voice.quietMs);
      this.#dispatch((state) => {
        const text = clauses(state.words.dial.title, state.words.frequency(state.tuning.frequencyHz), placeText(state));
        return notify(home(state), { kind: 'progress', text });
      });
    });
  }
}
