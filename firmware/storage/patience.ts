import type { Cancel, Clock } from '../../hal/board.ts';

const STEPS = 8;

/**
 * Calls `onLate` after `limitMs`. It counts in steps, and lets finished work report after each, so that a pause of the
 * whole program is not held against the disk.
 */
export function patience(clock: Clock, limitMs: number, onLate: () => void): Cancel {
  let cancelStep: Cancel | undefined;
  let isCancelled = false;
  const step = (stepsLeft: number): void => {
    if (isCancelled) return;
    if (stepsLeft === 0) onLate();
    else cancelStep = clock.after(limitMs / STEPS, () => void Promise.resolve(stepsLeft - 1).then(step));
  };
  step(STEPS);
  return () => {
    isCancelled = true;
    cancelStep?.();
  };
}

/** Gives undefined for work that takes too long. The work itself goes on. */
export function within<Result>(clock: Clock, limitMs: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const cancel = patience(clock, limitMs, () => resolve(undefined));
    work.finally(cancel).then(resolve, reject);
  });
}
