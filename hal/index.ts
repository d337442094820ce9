/**
 * The radio's knobs, display, sound and speech, for a program of your own.
 * @module hal
 */
import { type AudioOutput, type Display, type Inputs, SPEECH_RATE_HZ, type Utterance } from './board.ts';
import { openDeviceBoard } from './device/board.ts';
import { type Hardware, REFERENCE_HARDWARE } from './device/settings.ts';
import { openSpeech } from './speech/espeak.ts';
import { FALLBACK_VOICE } from './speech/synthesiser.ts';
import { systemClock } from './system-clock.ts';

export type { AudioOutput, Cancel, Display, Frame, Input, Inputs, Key, Knob, Render, Switch } from './board.ts';
export { FRAME_HEIGHT, FRAME_WIDTH, OUTPUT_RATE_HZ } from './board.ts';
export type { ControlSettings, DisplaySettings, Hardware, KnobSettings, SoundSettings } from './device/settings.ts';

/** The build guide's wiring, to change for your own. */
export const referenceHardware: Hardware = REFERENCE_HARDWARE;

const USUAL_WORDS_PER_MINUTE = 175;

/** What differs from the usual. */
export interface PanelOptions {
  /** {@link referenceHardware} unless given. */
  readonly hardware?: Hardware;
  /** Gets one sentence, with the cause and the cure, when a part fails. Standard error does, unless this is given. */
  onFault?(sentence: string): void;
}

/** How a phrase is said: in English at 175 words a minute, unless given. */
export interface SpeechOptions extends Partial<Omit<Utterance, 'text'>> {}

/** A whole phrase, in mono. */
export interface Phrase {
  readonly samples: Float32Array;
  readonly rateHz: number;
}

/** The parts of the radio. */
export interface Panel {
  readonly inputs: Inputs;
  readonly display: Display;
  readonly audio: AudioOutput;
  /** Turns plain text into samples with eSpeak NG, and does not play them. Rejects if nothing can speak. */
  synthesise(text: string, options?: SpeechOptions): Promise<Phrase>;
  /** Lets go of every part, so that the program can end. */
  close(): Promise<void>;
}

function joined(pieces: readonly Float32Array[]): Float32Array {
  const whole = new Float32Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let start = 0;
  for (const piece of pieces) {
    whole.set(piece, start);
    start += piece.length;
  }
  return whole;
}

/** Opens the parts. None is waited for and none is needed: each is picked up whenever it is there. */
export function openPanel({ hardware = referenceHardware, onFault = console.error }: PanelOptions = {}): Panel {
  const board = openDeviceBoard(hardware, systemClock, onFault);
  const speech = openSpeech();
  const { inputs, display, audio } = board;
  return {
    inputs,
    display,
    audio,
    synthesise: (text, { voice = FALLBACK_VOICE, wordsPerMinute = USUAL_WORDS_PER_MINUTE } = {}) =>
      new Promise((resolve, reject) => {
        const pieces: Float32Array[] = [];
        speech.synthesise(
          { text, voice, wordsPerMinute },
          {
            samples: (piece) => pieces.push(piece),
            end(wasSpoken): void {
              if (wasSpoken) resolve({ samples: joined(pieces), rateHz: SPEECH_RATE_HZ });
              else reject(new Error('Nothing here can speak; install espeak-ng.'));
            },
          },
        );
      }),
    async close(): Promise<void> {
      speech.close();
      await board.close();
    },
  };
}
