import { LineReader } from '../lines.ts';
import { RESULT } from '../protocol.ts';
import { COMMANDS, type Command, type Outcome, type Terms, vfoNamed } from './commands.ts';
import type { Rig } from './rig.ts';

/** A mark that asks for an extended reply, if any, and then a long name or a letter. */
const COMMAND = /^[ \t]*([+;|,]?)[ \t]*(?:\\(\w*)|([^ \t]))/;
const WORD = /^[ \t]*([^ \t]+)/;
/** Any web page can make a browser send this, with commands in the body. */
const HTTP_REQUEST = / HTTP\/\d/;

const report = (result: number): string => `RPRT ${result}\n`;

/** One client's side of the rigctld protocol, with no socket in it. */
export class Session {
  readonly #rig: Rig;
  readonly #reader = new LineReader();
  readonly #terms: Terms = { isVfoMode: false, hasCheckedVfoMode: false };
  /** What is still unread of the present line. */
  #rest = '';
  #isOver = false;

  constructor(rig: Rig) {
    this.#rig = rig;
  }

  /** The client has said goodbye, or speaks another protocol. */
  get isOver(): boolean {
    return this.#isOver;
  }

  /** Gives the reply to each line. A line is obeyed only when its reply is asked for, so the caller sets the pace. */
  *receive(text: string): Generator<string> {
    for (const line of this.#reader.read(text)) {
      if (line === undefined || HTTP_REQUEST.test(line)) this.#isOver = true;
      if (line === undefined || this.#isOver) return;
      yield this.#answer(line);
    }
  }

  #answer(line: string): string {
    this.#rest = line;
    let reply = '';
    for (let found = this.#take(COMMAND); found; found = this.#take(COMMAND)) {
      const [, mark = '', name, letter] = found;
      if (letter === '#') break;
      if (letter === 'q' || letter === 'Q') {
        this.#isOver = true;
        return reply + report(RESULT.done);
      }
      const command = COMMANDS.find((known) => (letter ? known.letter === letter : known.name === name));
      // Its words must not be taken for commands, and nothing tells how many it has.
      if (!command) return reply + report(RESULT.notAvailable);
      reply += this.#obey(command, mark);
    }
    return reply;
  }

  #obey(command: Command, mark: string): string {
    const { state } = this.#rig;
    const { isVfoMode } = this.#terms;
    const vfoName = (isVfoMode && command.hasVfo && this.#take(WORD)?.[1]) || 'currVFO';
    const choices = command.choices && this.#take(/^[ \t]*\?/) && command.choices(state);
    const words = choices ? ['?'] : this.#takeWords(command.wordCount ?? 0);
    const vfo = vfoNamed(vfoName, state);
    const heading = [`${command.name}:`, ...(isVfoMode ? [vfoName] : []), ...words].join(' ');
    if (choices) {
      const reports = command.name.startsWith('set_') ? 'always' : undefined;
      return format({ reports }, mark, heading, [`${choices.join(' ')} `]);
    }
    const isWhole = vfo && words.length === (command.wordCount ?? 0);
    const outcome = isWhole ? command.run({ rig: this.#rig, terms: this.#terms, vfo }, ...words) : RESULT.invalid;
    return format(command, mark, heading, outcome);
  }

  #takeWords(count: number): string[] {
    return Array.from({ length: count }).flatMap(() => this.#take(WORD)?.[1] ?? []);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const found = pattern.exec(this.#rest);
    if (found) this.#rest = this.#rest.slice(found[0].length);
    return found;
  }
}

function format(form: Pick<Command, 'labels' | 'reports'>, mark: string, heading: string, outcome: Outcome): string {
  const [values, result] = typeof outcome === 'number' ? [[], outcome] : [outcome, RESULT.done];
  if (!mark) {
    const lines = values.map((value) => `${value}\n`).join('');
    return values.length === 0 || form.reports === 'always' ? lines + report(result) : lines;
  }
  const labelled = values.map((value, index) => (form.labels ? `${form.labels[index]}: ${value}` : value));
  if (form.reports === 'never') return `${labelled.join('\n')}\n`;
  return [heading, ...labelled, report(result)].join(mark === '+' ? '\n' : mark);
}
