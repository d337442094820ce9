import { LineReader } from '../lines.ts';

export interface Question {
  readonly line: string;
  /** How many lines answer it, unless a result code comes in their place. */
  readonly lineCount: number;
}

/** The lines that were asked for, or a result code. */
export type Answer = readonly string[] | number;

/** A talk with rigctld, written in order: it yields each question, and goes on with the answer. */
export type Talk<Result> = Generator<Question, Result, Answer>;

/** Holds talks over one connection, a question at a time and with no socket in it. */
export class Dialogue {
  readonly #send: (text: string) => void;
  readonly #reader = new LineReader();
  #lines: string[] = [];
  #waiting: { readonly lineCount: number; resume(answer: Answer): void } | undefined;

  constructor(send: (text: string) => void) {
    this.#send = send;
  }

  hold<Result>(talk: Talk<Result>, done: (result: Result) => void): void {
    const resume = (answer: Answer): void => {
      const step = talk.next(answer);
      this.#lines = [];
      this.#waiting = step.done ? undefined : { lineCount: step.value.lineCount, resume };
      if (step.done) done(step.value);
      else this.#send(`${step.value.line}\n`);
    };
    resume([]);
  }

  /** Gives false if this is no answer to what was asked. No later one could then be trusted. */
  receive(text: string): boolean {
    const lines = [...this.#reader.read(text)];
    for (const [index, line] of lines.entries()) {
      if (line === undefined || !this.#waiting) return false;
      const result = /^RPRT (-?\d+)$/.exec(line)?.[1];
      if (result === undefined && this.#lines.push(line.trim()) < this.#waiting.lineCount) continue;
      if (index < lines.length - 1) return false;
      this.#waiting.resume(result === undefined ? this.#lines : Number(result));
    }
    return true;
  }
}
