import { duration } from './english-numbers.ts';
import type { Text } from './text.ts';

export const restart = {
  done: 'The radio met a fault and has restarted',
  cannotStart: (pauseMs: number): Text =>
    `The radio has a fault of its own and cannot start. It tries again in ${duration(pauseMs)}`,
};
