import type { Text } from '../language/text.ts';
import type { RadioState } from '../state.ts';
import type { Tone } from './tones.ts';

/** These answer a gesture, and replace whatever is being said. */
type Immediate =
  /** A changed value at the dial. Left unsaid when speech is on request. */
  | 'value'
  /** The frequency under the knob, which can be turned off by itself. */
  | 'frequency'
  /** Where the listener is in a page. */
  | 'focus'
  | 'reply'
  /** Hushes if anything is being said; else says a fresh message again, or failing that its own text. */
  | 'query'
  /** Hushes if anything is being said; else says the last phrase again. */
  | 'repeat';

/** These come unasked, and wait their turn. */
type Queued =
  /** Pointless once the listener has moved on, so any input drops it. */
  | 'progress'
  | 'news'
  /** Also waits for idle hands, and for a transmission to end. */
  | 'aside';

/** Running text, which has the voice only while nothing else wants it. */
type Reading = 'reading';

/** Something to tell the listener, by voice and perhaps over the screen. */
export interface Announcement {
  readonly kind: Immediate | Queued | Reading;
  readonly text: Text;
  /** What `text` is the value of. Dropped at the brief level, and under a fast hand. */
  readonly label?: Text;
  /** Follows `text`, unless input has made it stale by the time it is said. */
  readonly detail?: Text;
  readonly tone?: Tone;
  /** Spoken only once the knob has rested this long. */
  readonly restMs?: number;
  /** A later announcement on the same topic replaces one that still waits. */
  readonly topic?: string;
  /** Whether it has lost its point while it waited. */
  readonly isStale?: (state: RadioState) => boolean;
  /** A source caused it, and so it is held to a share of the voice and of the screen. */
  readonly isFromSource?: boolean;
  /** Spoken in words, even with speech set to off or to Morse. */
  readonly isAlwaysSpoken?: boolean;
  /** Whether it also covers the screen for a while, which is needless when the screen shows it anyway. */
  readonly isShown?: boolean;
  /** For the screen: the value's place in its range. */
  readonly fraction?: number;
}

export function isQueued({ kind }: Announcement): boolean {
  return kind === 'progress' || kind === 'news' || kind === 'aside';
}
