import { frequencyIn, modeNamed, RESULT } from '../protocol.ts';
import type { Answer, Talk } from './dialogue.ts';

export interface Dial {
  readonly frequencyHz: number;
  /** In the radio's terms. Undefined for a mode that it does not know. */
  readonly mode: string | undefined;
}

const KEEP_PASSBAND = -1;

const firstLine = (answer: Answer): string => (typeof answer === 'number' ? '' : (answer[0] ?? ''));

/** All that is ever said to a transceiver. Nothing here can key it. */
export class Remote {
  /** As last heard. An error in place of an answer leaves it as it was. */
  isTransmitting = false;
  /** A rigctld that was started with `--vfo` wants this in every command. */
  #vfo = '';

  *greet(): Talk<void> {
    const answer = yield { line: '\\chk_vfo', lineCount: 1 };
    if (firstLine(answer).endsWith('1')) this.#vfo = ' currVFO';
  }

  /** One that has no way of telling counts as receiving; one that has failed to tell is `unsure`. */
  *checkPtt(): Talk<'receiving' | 'transmitting' | 'unsure'> {
    const answer = yield { line: `t${this.#vfo}`, lineCount: 1 };
    const ptt = answer === RESULT.notAvailable || answer === RESULT.notImplemented ? '0' : firstLine(answer);
    if (!/^[0-3]$/.test(ptt)) return 'unsure';
    this.isTransmitting = ptt !== '0';
    return this.isTransmitting ? 'transmitting' : 'receiving';
  }

  *readDial(): Talk<Dial | undefined> {
    const frequencyHz = frequencyIn(firstLine(yield { line: `f${this.#vfo}`, lineCount: 1 }));
    if (frequencyHz === undefined) return undefined;
    return { frequencyHz, mode: modeNamed(firstLine(yield { line: `m${this.#vfo}`, lineCount: 2 })) };
  }

  /** Each step needs word that the transceiver is not on the air. */
  *tune(frequencyHz: number, modeName: string | undefined): Talk<'done' | 'refused' | 'transmitting' | 'unsure'> {
    const setFrequency = `F${this.#vfo} ${frequencyHz}`;
    // A new band may bring its own mode, and a new mode may shift the frequency.
    const lines = modeName
      ? [setFrequency, `M${this.#vfo} ${modeName} ${KEEP_PASSBAND}`, setFrequency]
      : [setFrequency];
    for (const line of lines) {
      const ptt = yield* this.checkPtt();
      if (ptt !== 'receiving') return ptt;
      if ((yield { line, lineCount: 1 }) !== RESULT.done) return 'refused';
    }
    return 'done';
  }
}
