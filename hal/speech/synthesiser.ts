import type { Cancel, Speech, Utterance } from '../board.ts';

/** A speech driver, which holds processes until it is closed. */
export interface Synthesiser extends Speech {
  close(): void;
}

/** Why an engine gave up. `hasRefused` is for one that ended by itself, as it does for a voice that it lacks. */
export interface Breakdown {
  readonly cause: string;
  readonly hasRefused?: boolean;
}

export interface EngineListener {
  samples(samples: Float32Array): void;
  /** Called last, once; with nothing if the phrase was spoken. */
  end(breakdown?: Breakdown): void;
}

/** One build of eSpeak NG. It tries each phrase once, and gives it up after `patienceMs` without a sample. */
export interface Engine {
  readonly name: string;
  speak(utterance: Utterance, patienceMs: number, listener: EngineListener): Cancel;
  /** Lets go of any process that is only waiting. It may be asked to speak again. */
  rest(): void;
  close(): void;
}

/** The one voice that every build of eSpeak NG has. */
export const FALLBACK_VOICE = 'en';

/** eSpeak obeys control characters, reads `[[…]]` as phonemes and, in some builds, `<…>` and `&…;` as SSML. */
export function inertText(text: string): string {
  return text.replace(/[\p{Cc}<>[\]]/gu, ' ').replaceAll('&', '& ');
}

export function toFloat(samples: Int16Array): Float32Array {
  const floats = new Float32Array(samples.length);
  for (let n = 0; n < samples.length; n++) floats[n] = (samples[n] ?? 0) / 32768;
  return floats;
}
