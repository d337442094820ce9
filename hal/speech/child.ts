import { type ChildProcess, type SpawnOptions, spawn, spawnSync } from 'node:child_process';
import type { Cancel, Clock } from '../board.ts';
import type { Breakdown } from './synthesiser.ts';

/** With this, from util-linux, the kernel kills a child when we die, even one too stuck to see its input end. */
const TETHER = ['/usr/bin/setpriv', '--pdeathsig', 'KILL'] as const;
const NOT_FOUND = 127;
const WATCH_STEP_MS = 250;

const living = new Set<ChildProcess>();
let canTether: boolean | undefined;

/** It fails in the service's sandbox, where systemd kills what is left instead. */
function tether(): readonly string[] {
  if (canTether === undefined) {
    canTether = spawnSync(TETHER[0], [...TETHER.slice(1), '/bin/true'], { stdio: 'ignore' }).status === 0;
    process.once('exit', () => {
      for (const child of living) child.kill('SIGKILL');
    });
  }
  return canTether ? TETHER : [];
}

/** A speech process, which cannot outlive us and is killed if it hangs. */
export class Child {
  /** Undefined if the system would not start one. */
  readonly process: ChildProcess | undefined;
  /** Resolves with nothing if it ended well. A process that the kernel cannot kill is not waited for. */
  readonly ended: Promise<Breakdown | undefined>;
  readonly #clock: Clock;
  #end: (breakdown?: Breakdown) => void = () => {};
  #hasEnded = false;
  #cancelWatch: Cancel | undefined;

  constructor(command: readonly string[], options: SpawnOptions, clock: Clock) {
    const [program = '', ...words] = [...tether(), ...command];
    const fail = (error: unknown): void => this.#end({ cause: `cannot be started (${error})` });
    this.#clock = clock;
    this.ended = new Promise((resolve) => {
      this.#end = (breakdown) => {
        this.#hasEnded = true;
        this.unwatch();
        resolve(breakdown);
      };
    });
    try {
      const child = spawn(program, words, options);
      this.process = child;
      living.add(child);
      // Once it runs, an error is a failed write: it has gone, which `close` reports.
      child.on('error', (error) => child.pid === undefined && fail(error));
      child.stdin?.on('error', () => {});
      child.on('close', (code, signal) => {
        living.delete(child);
        if (signal) this.#end({ cause: `was ended by ${signal}` });
        else if (code === NOT_FOUND) this.#end({ cause: 'is not installed' });
        else this.#end(code === 0 ? undefined : { cause: `failed with status ${code}`, hasRefused: code === 1 });
      });
    } catch (error) {
      // Node throws, rather than reports, that the system is out of memory.
      fail(error);
    }
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  /** Kills it unless `watch` or `unwatch` is called again in time. It counts steps, so a pause of our own is no hang. */
  watch(patienceMs: number): void {
    this.unwatch();
    let quietMs = 0;
    const step = (): void => {
      quietMs += WATCH_STEP_MS;
      if (quietMs > patienceMs) this.kill('hung');
      else this.#cancelWatch = this.#clock.after(WATCH_STEP_MS, step);
    };
    if (!this.#hasEnded) step();
  }

  unwatch(): void {
    this.#cancelWatch?.();
  }

  kill(cause = 'was stopped'): void {
    this.process?.kill('SIGKILL');
    this.#end({ cause });
  }
}
