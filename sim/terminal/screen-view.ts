import { writeFile, writeSync } from 'node:fs';
import type { WriteStream } from 'node:tty';
import { promisify } from 'node:util';
import { FRAME_HEIGHT, FRAME_WIDTH, type Frame } from '../../hal/board.ts';
import { TRANSCRIPT_LINES } from '../browser/limits.ts';
import { type Content, layOut } from './layout.ts';
import type { View } from './view.ts';

const HIDE_CURSOR = '\x1b[?25l';
const SHOW_CURSOR = '\x1b[?25h';
/** The spare screen, no wrapping of lines, and marks around pasted text. */
const ENTER = `\x1b[?1049h\x1b[?7l\x1b[?2004h${HIDE_CURSOR}`;
const LEAVE = `${SHOW_CURSOR}\x1b[?2004l\x1b[?7h\x1b[?1049l`;

const replaceRow = (row: number, line: string): string => `\x1b[${row + 1}H\x1b[K${line}`;

/** The whole terminal, with the OLED drawn in text. */
export class ScreenView implements View {
  readonly #terminal: WriteStream & { readonly fd: number };
  #content: Content = {
    frame: new Uint8Array((FRAME_WIDTH * FRAME_HEIGHT) / 8),
    transcript: [],
    isHelpShown: false,
    address: undefined,
  };
  #shownLines: readonly string[] = [];
  #isStale = false;
  #isClosed = false;
  #painting: Promise<void> | undefined;

  constructor(terminal: WriteStream & { readonly fd: number }) {
    this.#terminal = terminal;
    writeSync(terminal.fd, ENTER);
    terminal.on('resize', this.#repaint);
    // What is reported meanwhile would spoil the picture, and be wiped with the spare screen.
    if (process.stderr.isTTY) process.stderr.cork();
    process.on('exit', this.#leave);
  }

  show(frame: Frame): void {
    this.#change({ frame: frame.slice() });
  }

  showSpoken(text: string): void {
    this.#change({ transcript: [...this.#content.transcript, text].slice(-TRANSCRIPT_LINES) });
  }

  showNote(text: string): void {
    this.showSpoken(`(${text})`);
  }

  showHelp(): void {
    this.#change({ isHelpShown: true });
  }

  hideHelp(): void {
    if (this.#content.isHelpShown) this.#change({ isHelpShown: false });
  }

  showAddress(address: string | undefined): void {
    this.#change({ address });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#painting;
    this.#leave();
  }

  readonly #leave = (): void => {
    this.#isClosed = true;
    this.#terminal.off('resize', this.#repaint);
    process.off('exit', this.#leave);
    try {
      writeSync(this.#terminal.fd, LEAVE);
    } catch {
      // A terminal that has hung up needs no restoring.
    }
    process.stderr.uncork();
  };

  readonly #repaint = (): void => {
    this.#shownLines = [];
    this.#change({});
  };

  #change(change: Partial<Content>): void {
    this.#content = { ...this.#content, ...change };
    this.#isStale = true;
    this.#painting ??= this.#paint();
  }

  /** Not through the stream, whose writes block: a slow terminal then misses pictures, and never holds up the sound. */
  async #paint(): Promise<void> {
    // Changes that are made together are painted together.
    await Promise.resolve();
    while (this.#isStale && !this.#isClosed) {
      this.#isStale = false;
      await promisify(writeFile)(this.#terminal.fd, this.#changedRows()).catch(() => {});
    }
    this.#painting = undefined;
  }

  #changedRows(): string {
    // A serial line does not know its size.
    const lines = layOut(this.#content, this.#terminal.columns || 80, this.#terminal.rows || 24);
    const isTyping = this.#content.address !== undefined;
    // The prompt is written last every time, which leaves the cursor at its end.
    const rows = lines.map((line, row) =>
      line !== this.#shownLines[row] || (isTyping && row === lines.length - 1) ? replaceRow(row, line) : '',
    );
    this.#shownLines = lines;
    return HIDE_CURSOR + rows.join('') + (isTyping ? SHOW_CURSOR : '');
  }
}
