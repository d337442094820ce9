import type { Render } from '../../hal/board.ts';
import type { RadioState } from '../state.ts';
import type { InstalledPlugin } from './declaration.ts';
import { RemoteNarrator } from './remote.ts';
import { Run } from './run.ts';
import { Stage, type StageOptions } from './stage.ts';
import { looksSame, statusOf } from './status.ts';

/** A plugin that answers every change with another would hold the radio for ever. */
const MOST_ROUNDS = 20;

/** Runs the plugins, and keeps them in step with the state. */
export class PluginHost {
  readonly #options: StageOptions;
  readonly #stage: Stage;
  readonly #narrator: RemoteNarrator;
  readonly #runs = new Map<string, Run>();
  #observed: RadioState | undefined;
  #isObserving = false;

  constructor(options: StageOptions) {
    this.#options = options;
    this.#stage = new Stage(options);
    this.#narrator = new RemoteNarrator(options.clock, this.#stage);
  }

  start(installed: InstalledPlugin): void {
    const { clock } = this.#options;
    const restart = (): void => this.start(installed);
    const run = new Run(installed, { clock, stage: this.#stage, narrator: this.#narrator, restart });
    this.#runs.set(installed.name, run);
    run.start();
  }

  /** Called before each gesture. */
  touch(): void {
    this.#stage.giveFloor(undefined);
    this.#narrator.forget();
  }

  /** Called between changes, so that what a plugin does in return takes effect at once. */
  observe(): void {
    if (this.#isObserving) return;
    this.#isObserving = true;
    try {
      for (const run of this.#runs.values()) run.follow(this.#stage.state);
      for (let round = 1; this.#observeOnce(round >= MOST_ROUNDS); round++);
    } finally {
      this.#isObserving = false;
    }
  }

  /** The station through each plugin's audio stage. */
  after(station: Render): Render {
    return (left, right) => {
      station(left, right);
      for (const run of this.#runs.values()) run.process(left, right);
    };
  }

  async close(): Promise<void> {
    this.#narrator.forget();
    await Promise.all([...this.#runs.values()].map((run) => run.stop()));
  }

  /** Gives whether there was anything to see. */
  #observeOnce(isLastRound: boolean): boolean {
    const state = this.#stage.state;
    const before = this.#observed ?? state;
    this.#observed = state;
    if (looksSame(before, state)) return false;
    const statuses = [statusOf(state), statusOf(before)] as const;
    for (const run of this.#runs.values()) {
      const seen = this.#stage.state;
      run.observe(...statuses);
      if (isLastRound && !looksSame(seen, this.#stage.state)) run.fail(new Error('It never stops changing the radio'));
    }
    return true;
  }
}
