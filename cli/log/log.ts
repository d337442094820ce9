import { fstatSync } from 'node:fs';
import { inspect } from 'node:util';
import { Repeats } from './repeats.ts';

export const LEVELS = ['error', 'warning', 'info', 'debug'] as const;
export type Level = (typeof LEVELS)[number];

/** As syslog numbers them. */
const PRIORITIES: Record<Level, number> = { error: 3, warning: 4, info: 6, debug: 7 };
/** A shorter one is found in ordinary words. */
const SHORTEST_SECRET = 4;

/** Text from files and servers may hold escape sequences or turn its direction, which a terminal would obey. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\t]|\p{Bidi_Control}/gu, ' ');

export interface LogOutlet {
  readonly isJournal: boolean;
  readonly isTerminal: boolean;
  write(text: string): void;
  nowMs(): number;
}

/** What goes to standard error: messages for the user, and events for whoever has asked to see them. */
export class Log {
  /** Undefined until someone asks for events. */
  level: Level | undefined;
  readonly #outlet: LogOutlet;
  readonly #repeats = new Repeats();
  readonly #secrets = new Set<string>();

  constructor(outlet: LogOutlet, level: Level | undefined = outlet.isJournal ? 'info' : undefined) {
    this.#outlet = outlet;
    this.level = level;
  }

  message(level: Level, text: string): void {
    this.#write(level, [text], this.#outlet.isJournal);
  }

  event(level: Level, text: string): void {
    if (this.level) this.#write(level, [text], true);
  }

  /** A message with the stack behind it. Someone at a terminal, who may have it read out, must ask for the stack. */
  exception(text: string, error: unknown, isStackWanted = !this.#outlet.isTerminal): void {
    const hasStack = isStackWanted || this.#outlet.isJournal || this.level === 'debug';
    this.#write('error', [text, ...(hasStack ? stackOf(error).split('\n') : [])], true);
  }

  /** From now on this key or password is never written, whatever message quotes it. */
  conceal(secret: string | undefined): void {
    if (secret && secret.length >= SHORTEST_SECRET) this.#secrets.add(secret);
  }

  #write(level: Level, [first = '', ...rest]: readonly string[], isRationed: boolean): void {
    if (PRIORITIES[level] > PRIORITIES[this.level ?? 'info']) return;
    const leftOut = isRationed && this.level !== 'debug' ? this.#repeats.admit(level, first, this.#outlet.nowMs()) : 0;
    if (leftOut === undefined) return;
    const lines = [leftOut > 0 ? `${first} (${leftOut} like it left out.)` : first, ...rest];
    const prefix = this.#outlet.isJournal ? `<${PRIORITIES[level]}>` : '';
    this.#outlet.write(lines.map((line) => `${prefix}${printable(this.#withoutSecrets(line))}\n`).join(''));
  }

  #withoutSecrets(line: string): string {
    const plain = line.replace(/\/\/[^\s/]*@/g, '//…@').replace(/([#?&,-]key=)[^\s&,"'…]+/gi, '$1…');
    return [...this.#secrets].reduce((text, secret) => text.replaceAll(secret, '…'), plain);
  }
}

/** Not the error's other properties, which may hold anything. */
function stackOf(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) return inspect(error, { depth: 0 });
  const cause = error.cause !== undefined && depth < 3 ? `\nCaused by ${stackOf(error.cause, depth + 1)}` : '';
  return `${error.stack ?? error.message}${cause}`;
}

/** The variable alone is not enough: a program inherits it even when its output has been led elsewhere. */
function isJournal(): boolean {
  if (!process.env.JOURNAL_STREAM) return false;
  const { dev, ino } = fstatSync(2, { bigint: true });
  return process.env.JOURNAL_STREAM === `${dev}:${ino}`;
}

export const log = new Log(
  {
    isJournal: isJournal(),
    isTerminal: process.stderr.isTTY,
    write: (text) => process.stderr.write(text),
    nowMs: () => performance.now(),
  },
  process.env.DETENT_DEBUG ? 'debug' : undefined,
);
