import { emitKeypressEvents, type Key as Keypress } from 'node:readline';
import type { Readable } from 'node:stream';
import { ReadStream } from 'node:tty';
import type { Clock, Display, Input, Inputs } from '../../hal/board.ts';
import { LONGEST_ADDRESS } from '../browser/limits.ts';
import { Hand } from './hand.ts';
import { movementOf } from './keys.ts';
import type { View } from './view.ts';

/** Text from files and servers may hold escape sequences or turn its direction, which the terminal would obey. */
const printable = (text: string): string => text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ');

/** A board whose controls are the keys of a terminal. */
export class TerminalBoard {
  readonly #keyboard: Readable;
  readonly #view: View;
  readonly #hand: Hand;
  readonly #listeners = new Set<(input: Input) => void>();
  /** Undefined unless an address is being typed. */
  #address: string | undefined;
  #isPasting = false;
  #switchOff: (() => void) | undefined;

  readonly inputs: Inputs = {
    listen: (listener) => {
      this.#listeners.add(listener);
      return () => this.#listeners.delete(listener);
    },
  };
  readonly display: Display = { show: (frame) => this.#view.show(frame) };

  constructor(keyboard: Readable, view: View, clock: Clock, holdMs: number) {
    this.#keyboard = keyboard;
    this.#view = view;
    this.#hand = new Hand(clock, holdMs, (input) => {
      for (const listener of this.#listeners) listener(input);
    });
    // A terminal that hangs up also sends a signal, which ends the run in good order.
    keyboard.on('error', () => {});
    this.#setRaw(true);
  }

  /** Reads keys until one switches the radio off. The radio plays on if they merely end. */
  run(): Promise<void> {
    emitKeypressEvents(this.#keyboard);
    this.#keyboard.on('keypress', this.#onKey);
    return new Promise((resolve) => {
      this.#switchOff = resolve;
    });
  }

  showSpoken(text: string): void {
    this.#view.showSpoken(printable(text));
  }

  showNote(text: string): void {
    this.#view.showNote(printable(text));
  }

  close(): Promise<void> | void {
    this.#hand.stop();
    this.#keyboard.off('keypress', this.#onKey);
    this.#setRaw(false);
    this.#keyboard.destroy();
    return this.#view.close();
  }

  #setRaw(isRaw: boolean): void {
    if (this.#keyboard instanceof ReadStream) this.#keyboard.setRawMode(isRaw);
  }

  readonly #onKey = (text: string | undefined, key: Keypress): void => {
    this.#view.hideHelp();
    if (key.ctrl && key.name === 'c') {
      this.#switchOff?.();
    } else if (key.name === 'paste-start' || key.name === 'paste-end') {
      // Taken as keys, a pasted address would press one button after another.
      this.#isPasting = key.name === 'paste-start';
      this.#setAddress(this.#address ?? '');
    } else if (this.#address !== undefined) {
      this.#edit(this.#address, text ?? '', key);
    } else {
      this.#command(text, key);
    }
  };

  #command(text: string | undefined, key: Keypress): void {
    const movement = movementOf(key);
    if (movement) this.#hand.move(movement);
    else if (text === '?') this.#view.showHelp();
    else if (text?.toLowerCase() === 'a') this.#setAddress('');
    else if (text?.toLowerCase() === 'q') this.#switchOff?.();
  }

  #edit(address: string, text: string, { name, ctrl }: Keypress): void {
    if (/^\P{Cc}+$/u.test(text)) {
      if (address.length < LONGEST_ADDRESS) this.#setAddress(address + text);
    } else if (!this.#isPasting) {
      if (name === 'backspace') this.#setAddress([...address].slice(0, -1).join(''));
      else if (name === 'u' && ctrl) this.#setAddress('');
      else if (name === 'escape') this.#setAddress(undefined);
      else if (name === 'return' || name === 'enter') this.#submit(address.trim());
    }
  }

  #submit(text: string): void {
    this.#setAddress(undefined);
    if (text) this.#hand.move({ type: 'address', text });
  }

  #setAddress(text: string | undefined): void {
    this.#address = text;
    this.#view.showAddress(text);
  }
}
