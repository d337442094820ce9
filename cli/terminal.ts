import { closeSync } from 'node:fs';
import { log, printable } from './log/log.ts';

/** Data, on standard output. */
export function print(line: string): void {
  process.stdout.write(`${printable(line)}\n`);
}

/** A message for the user, on standard error. */
export function tell(line: string): void {
  log.message('info', line);
}

/** The same, about something that is wrong. */
export function warn(line: string): void {
  log.message('warning', line);
}

function closeStandardStreams(): void {
  for (const fd of [0, 1, 2]) closeSync(fd);
}

/** Resolves on Ctrl-C or a request to terminate. A second signal ends the process in the usual way. */
export function interruption(): Promise<void> {
  // Node aborts on leaving if it cannot restore a terminal that has gone.
  process.once('SIGHUP', () => process.once('exit', closeStandardStreams));
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => resolve());
  });
}
