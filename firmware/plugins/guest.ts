import type { Clock } from '../../hal/board.ts';
import type { Text } from '../language/text.ts';
import type { Stage } from './stage.ts';

/** One run of one plugin, as the parts that serve it see it. */
export interface Guest {
  readonly name: string;
  readonly stage: Stage;
  /** Its timers end with the run. */
  readonly clock: Clock;
  readonly isRunning: boolean;
  /** Runs the plugin's code. Gives undefined if that throws, or if the run is over. */
  call<Result>(code: () => Result): Result | undefined;
  /** The same for words, which say so when the run is over. */
  words(code: () => Text): Text;
}
