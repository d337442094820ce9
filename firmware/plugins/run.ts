import type { Cancel, Clock } from '../../hal/board.ts';
import type { Text } from '../language/text.ts';
import { home, type Item } from '../pages/page.ts';
import { confirm, notify, type RadioState } from '../state.ts';
import type { Changes, Features, Radio, Settings, Status, Values } from './api.ts';
import { checkFeatures, checkText, type InstalledPlugin } from './declaration.ts';
import { Dialogs } from './dialogs.ts';
import type { Face } from './face.ts';
import type { Guest } from './guest.ts';
import { itemOf, offersOf } from './menu.ts';
import { changeText, type RemoteNarrator } from './remote.ts';
import { settingItems, valuesOf } from './settings.ts';
import type { Stage } from './stage.ts';
import { statusOf, withChanges } from './status.ts';

export interface Surroundings {
  readonly clock: Clock;
  readonly stage: Stage;
  readonly narrator: RemoteNarrator;
  /** Replaces a run that has failed with a new one. */
  readonly restart: () => void;
}

/** One run of a plugin, from its start until the radio stops or it throws. All of its code is called through `call`. */
export class Run implements Guest {
  readonly name: string;
  readonly stage: Stage;
  readonly clock: Clock;
  readonly #installed: InstalledPlugin;
  readonly #surroundings: Surroundings;
  readonly #dialogs: Dialogs = new Dialogs(this);
  readonly #cancels = new Set<Cancel>();
  #features: Features | undefined;
  #isRunning = true;

  constructor(installed: InstalledPlugin, surroundings: Surroundings) {
    const { clock } = surroundings;
    this.name = installed.name;
    this.stage = surroundings.stage;
    this.clock = {
      nowMs: () => clock.nowMs(),
      utcMs: () => clock.utcMs(),
      after: (delayMs, callback) => this.#after(delayMs, callback),
    };
    this.#installed = installed;
    this.#surroundings = surroundings;
  }

  get isRunning(): boolean {
    return this.#isRunning;
  }

  start(): void {
    const { plugin, fence } = this.#installed;
    this.#cancels.add(fence.watch((error) => this.fail(error)));
    this.#show();
    this.call(() => {
      const started = plugin.start?.(this.#radio());
      return started instanceof Promise ? started.then((features) => this.#adopt(features)) : this.#adopt(started);
    });
  }

  call<Result>(code: () => Result): Result | undefined {
    if (!this.#isRunning) return undefined;
    try {
      const result = this.#installed.fence.inside(code);
      if (result instanceof Promise) result.catch((error: unknown) => this.fail(error));
      return result;
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  words(code: () => Text): Text {
    return this.call(code) ?? this.stage.state.words.plugins.off;
  }

  follow(state: RadioState): void {
    this.#dialogs.follow(state);
  }

  observe(state: Status, before: Status): void {
    if (this.#features?.observe) this.call(() => this.#features?.observe?.(state, before));
  }

  process(left: Float32Array, right: Float32Array): void {
    if (!this.#isRunning || !this.#features?.audio) return;
    this.call(() => {
      this.#features?.audio?.(left, right);
      if (!left.every(Number.isFinite) || !right.every(Number.isFinite)) throw new RangeError('A sample is not finite');
    });
    if (this.#isRunning) return;
    left.fill(0);
    right.fill(0);
  }

  fail(error: unknown): void {
    if (!this.#isRunning) return;
    const { plugin, fence } = this.#installed;
    fence.report(error);
    void this.stop();
    fence.outside(() => {
      this.#dialogs.closeAll();
      this.#show();
      this.stage.apply((state) => {
        const text = state.words.plugins.failed(checkText(plugin.title));
        return notify(state, { kind: 'news', text, tone: 'alert', isShown: true });
      });
    });
  }

  async stop(): Promise<void> {
    const features = this.#features;
    this.#features = undefined;
    this.#isRunning = false;
    for (const cancel of this.#cancels) cancel();
    try {
      await this.#installed.fence.inside(() => features?.stop?.());
    } catch (error) {
      this.#installed.fence.report(error);
    }
  }

  #adopt(features: unknown): void {
    checkFeatures(features);
    this.#features = features;
    if (this.#isRunning) this.#installed.fence.outside(() => this.#show());
    else void this.stop();
  }

  #show(): void {
    const title = checkText(this.#installed.plugin.title);
    const menu = this.#features?.menu ?? [];
    const items = this.#isRunning ? menu.map((item) => itemOf(item, this)) : [this.#restartItem(title)];
    const face: Face = {
      title,
      items: [...items, ...settingItems(this.#installed, this)],
      offers: offersOf(menu, this),
      remark: () =>
        this.#isRunning
          ? this.call(() => {
              const remark = this.#features?.remark?.();
              return remark === undefined ? undefined : checkText(remark);
            })
          : this.stage.state.words.plugins.isOff(title),
    };
    this.stage.apply((state) => ({ ...state, plugins: { ...state.plugins, [this.name]: face } }));
  }

  #restartItem(title: Text): Item {
    const { plugins: words } = this.stage.state.words;
    return {
      label: words.restart(title),
      choose: (state) =>
        this.stage.during(confirm(home(state), words.restarted(title)), this.name, this.#surroundings.restart),
    };
  }

  #after(delayMs: number, callback: () => void): Cancel {
    if (!this.#isRunning) return () => {};
    const cancel = (): void => {
      this.#cancels.delete(cancel);
      cancelTimer();
    };
    const cancelTimer = this.#surroundings.clock.after(delayMs, () => {
      this.#cancels.delete(cancel);
      this.#installed.fence.outside(callback);
    });
    this.#cancels.add(cancel);
    return cancel;
  }

  #set(changes: Changes): boolean {
    const before = this.stage.state;
    const after = withChanges(before, changes);
    if (!after) return false;
    const text = changeText(before, after);
    const isAsked = this.stage.hasFloor(this.name);
    if (text && !isAsked) this.#surroundings.narrator.changedFrom(before);
    this.stage.apply((state) => withChanges(state, changes) ?? state);
    if (text && isAsked) this.stage.answer({ kind: 'focus', text });
    return true;
  }

  /** Its functions need no `this`, and do nothing once the run is over. */
  #radio(): Radio {
    const { stage, clock } = this;
    const installed = this.#installed;
    const dialogs = this.#dialogs;
    const serve = <Result>(request: () => Result, otherwise: Result): Result =>
      this.#isRunning ? installed.fence.outside(request) : otherwise;
    const never = new Promise<never>(() => {});
    return {
      get state(): Status {
        return statusOf(stage.state);
      },
      get folder(): string {
        return installed.folder();
      },
      get settings(): Values<Settings> {
        return valuesOf(installed, stage.state);
      },
      clock: { ...clock, after: (delayMs, callback) => clock.after(delayMs, () => this.call(callback)) },
      set: (changes) => serve(() => this.#set(changes), false),
      notice: (text) => serve(() => dialogs.notice(text), undefined),
      ask: (question) => serve(() => dialogs.ask(question), never),
      choose: (title, choices) => serve(() => dialogs.choose(title, choices), never),
      number: (title, scale, start) => serve(() => dialogs.number(title, scale, start), never),
      busy: (text, work) => serve(() => dialogs.busy(text, work), work),
    };
  }
}
