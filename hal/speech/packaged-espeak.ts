import { createRequire } from 'node:module';
import type { Cancel, Clock, Utterance } from '../board.ts';
import { Child } from './child.ts';
import { type Breakdown, type Engine, type EngineListener, inertText, toFloat } from './synthesiser.ts';

/** A piece of a phrase, or with no samples its end. */
export interface PhraseReply {
  readonly samples?: Int16Array;
}

interface Phrase {
  readonly utterance: Utterance;
  readonly patienceMs: number;
  /** Undefined once it has been cancelled. */
  listener: EngineListener | undefined;
}

/** Node and the WebAssembly take this much longer to start than the phrase itself may. */
const START_UP_FACTOR = 10;

/**
 * The WebAssembly eSpeak NG from npm, for machines without the system's. It runs in a process of its own, because it
 * blocks while it works and because it is GPL. It is given one phrase at a time, so that cancelled ones cost nothing.
 */
export class PackagedEspeak implements Engine {
  readonly name = 'the packaged eSpeak NG';
  readonly #clock: Clock;
  #waiting: Phrase[] = [];
  #speaking: Phrase | undefined;
  #child: Child | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  speak(utterance: Utterance, patienceMs: number, listener: EngineListener): Cancel {
    const phrase: Phrase = { utterance: { ...utterance, text: inertText(utterance.text) }, patienceMs, listener };
    this.#waiting.push(phrase);
    this.#speakNext();
    return () => {
      phrase.listener = undefined;
      this.#waiting = this.#waiting.filter((other) => other !== phrase);
    };
  }

  rest(): void {
    if (this.#speaking) return;
    this.#child?.kill();
    this.#child = undefined;
  }

  close(): void {
    this.#waiting = [];
    this.#child?.kill();
  }

  #speakNext(): void {
    if (this.#speaking) return;
    this.#speaking = this.#waiting.find(({ utterance }) => !utterance.isUnhurried) ?? this.#waiting[0];
    if (!this.#speaking) return;
    this.#waiting = this.#waiting.filter((other) => other !== this.#speaking);
    const { utterance, patienceMs } = this.#speaking;
    const factor = this.#child ? 1 : START_UP_FACTOR;
    this.#child ??= this.#start();
    this.#child.watch(factor * patienceMs);
    this.#child.process?.send?.(utterance);
  }

  #start(): Child {
    const program = createRequire(import.meta.url).resolve('#dist/packaged-espeak-child.js');
    const child = new Child(
      [process.execPath, program],
      { serialization: 'advanced', stdio: ['ignore', 'ignore', 'ignore', 'ipc'] },
      this.#clock,
    );
    child.process?.on('message', ({ samples }: PhraseReply) => {
      if (child.hasEnded || !this.#speaking) return;
      if (samples) {
        child.watch(this.#speaking.patienceMs);
        this.#speaking.listener?.samples(toFloat(samples));
      } else {
        child.unwatch();
        this.#end();
      }
    });
    void child.ended.then((breakdown) => {
      if (this.#child !== child) return;
      this.#child = undefined;
      this.#end({ cause: breakdown?.cause ?? 'ended' });
    });
    return child;
  }

  #end(breakdown?: Breakdown): void {
    const listener = this.#speaking?.listener;
    this.#speaking = undefined;
    listener?.end(breakdown);
    this.#speakNext();
  }
}
