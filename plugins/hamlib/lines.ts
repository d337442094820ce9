/** Longer than any line that either side of the protocol has reason to send. */
export const LONGEST_LINE = 256;

/** Cuts a stream into lines. Each byte is one character, since some commands are single bytes above ASCII. */
export class LineReader {
  #rest = '';

  /** Gives the lines that are complete and not empty. After `undefined` the peer has shown that it speaks something else. */
  *read(text: string): Generator<string | undefined> {
    const lines = (this.#rest + text).split(/[\r\n]/);
    const rest = lines.pop() ?? '';
    this.#rest = rest.slice(0, LONGEST_LINE + 1);
    for (const line of lines) {
      if (line !== '') yield isPlain(line) ? line : undefined;
    }
    if (!isPlain(rest)) yield undefined;
  }
}

const isPlain = (line: string): boolean => line.length <= LONGEST_LINE && /^[\t -\xff]*$/.test(line);
