import { causeOf, Failure } from './failure.ts';
import { log } from './log/log.ts';
import { blamePlugin } from './plugins/fence.ts';
import { exitNow } from './stopping.ts';

export const ownFault = (error: unknown): string =>
  `Detent has met a fault of its own: ${causeOf(error).replace(/\.$/, '')}; please report it.`;

let recover: (() => void) | undefined;

/** Every exception that nothing expected comes here. It ends the program, unless a plugin threw it or something can recover. */
export function meetStray(error: unknown): void {
  if (blamePlugin(error)) return;
  if (recover) {
    log.exception(ownFault(error), error);
    recover();
  } else {
    reportFailure(error);
    exitNow(1);
  }
}

/** The last word of a command that has failed. Gives the exit code. */
export function reportFailure(error: unknown): number {
  if (!(error instanceof Failure)) log.exception(ownFault(error), error, false);
  else if (log.level === 'debug') log.exception(error.message, error);
  else log.message('error', error.message);
  return error instanceof Failure ? error.exitCode : 1;
}

export function recoverFromStrays(by: (() => void) | undefined): void {
  recover = by;
}

/** For a call from a driver or a socket, which an exception passing through would leave broken. */
export function guarded<Values extends unknown[]>(call: (...values: Values) => void): (...values: Values) => void {
  return (...values) => {
    try {
      call(...values);
    } catch (error) {
      meetStray(error);
    }
  };
}
