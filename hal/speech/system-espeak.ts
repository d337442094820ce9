import type { Cancel, Clock, Utterance } from '../board.ts';
import { Child } from './child.ts';
import { type Engine, type EngineListener, inertText, toFloat } from './synthesiser.ts';

const WAV_HEADER_BYTES = 44;
/** Spawning blocks for some milliseconds, so it waits until the first block of the phrase has been rendered. */
const SPARE_DELAY_MS = 20;

/**
 * The system's `espeak-ng`, one process a phrase: the end of its input ends the phrase, and a kill cancels it. The next
 * process is started ahead of need, which takes its start-up out of the wait for the first sample.
 */
export class SystemEspeak implements Engine {
  readonly name = 'espeak-ng';
  readonly #clock: Clock;
  readonly #children = new Set<Child>();
  #spare: { readonly child: Child; readonly options: string } | undefined;
  #hurriedCount = 0;
  #isClosed = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  speak({ text, voice, wordsPerMinute, isUnhurried }: Utterance, patienceMs: number, listener: EngineListener): Cancel {
    const options = ['--stdout', '-z', '-b', '1', '-v', voice, '-s', String(Math.round(wordsPerMinute))];
    const child = (isUnhurried ? undefined : this.#takeSpare(options)) ?? this.#start(options);
    let isCancelled = false;
    let bytesToSkip = WAV_HEADER_BYTES;
    let oddByte = Buffer.alloc(0);

    if (!isUnhurried) this.#hurriedCount++;
    child.watch(patienceMs);
    child.process?.stdout?.on('data', (chunk: Buffer) => {
      if (child.hasEnded) return;
      child.watch(patienceMs);
      const bytes = Buffer.concat([oddByte, chunk.subarray(bytesToSkip)]);
      bytesToSkip = Math.max(0, bytesToSkip - chunk.length);
      const samples = new Int16Array(bytes.length >> 1);
      oddByte = bytes.subarray(bytes.copy(new Uint8Array(samples.buffer)));
      if (samples.length > 0) listener.samples(toFloat(samples));
    });
    void child.ended.then((breakdown) => {
      if (!isUnhurried) this.#hurriedCount--;
      if (!isCancelled) listener.end(breakdown);
      // A failed start would only fail again.
      if ((breakdown && !isCancelled) || isUnhurried) return;
      this.#clock.after(SPARE_DELAY_MS, () => this.#keepSpare(options));
    });
    child.process?.stdin?.end(inertText(text));
    return () => {
      isCancelled = true;
      child.kill();
    };
  }

  rest(): void {
    this.#spare?.child.kill();
    this.#spare = undefined;
  }

  close(): void {
    this.#isClosed = true;
    for (const child of this.#children) child.kill();
  }

  #start(options: readonly string[]): Child {
    const child = new Child([this.name, ...options], { stdio: ['pipe', 'pipe', 'ignore'] }, this.#clock);
    this.#children.add(child);
    void child.ended.then(() => this.#children.delete(child));
    return child;
  }

  #takeSpare(options: readonly string[]): Child | undefined {
    const spare = this.#spare;
    if (spare?.options !== options.join(' ')) return undefined;
    this.#spare = undefined;
    return spare.child.hasEnded ? undefined : spare.child;
  }

  /** Not while a phrase that has cut in waits for its samples: that will leave a spare itself. */
  #keepSpare(options: readonly string[]): void {
    if (this.#isClosed || this.#hurriedCount > 0 || this.#spare?.options === options.join(' ')) return;
    this.rest();
    this.#spare = { child: this.#start(options), options: options.join(' ') };
  }
}
