import { setTimeout } from 'node:timers/promises';
import { stopRequest } from './stopping.ts';

interface Closable {
  close(): unknown;
}

/** Marks something to be closed when the command ends, and gives it back. */
export type CloseLater = <Resource extends Closable>(resource: Resource) => Resource;

/** After a request to stop, a slow server or disk holds up the closing of the rest for no longer than this. */
const PATIENCE_MS = 300;

/**
 * Runs a command, then closes what it opened, last first. The first failure is the one reported. Once `hurry` has
 * resolved, nothing waits for its turn any more.
 */
export async function withCleanup(
  command: (closeLater: CloseLater) => Promise<void>,
  hurry = new Promise<void>(() => {}),
): Promise<void> {
  const opened: Closable[] = [];
  const failures: unknown[] = [];
  const tasks: Promise<unknown>[] = [];
  function perform(task: () => unknown): Promise<unknown> {
    const done = (async () => task())().catch((error: unknown) => failures.push(error));
    tasks.push(done);
    return Promise.race([done, hurry]);
  }
  async function closeAll(): Promise<void> {
    for (const resource of opened.splice(0)) await perform(() => resource.close());
    await Promise.all(tasks);
  }

  await perform(() =>
    command((resource) => {
      opened.unshift(resource);
      return resource;
    }),
  );
  // A command that was hurried may open more yet.
  do await closeAll();
  while (opened.length > 0);
  if (failures.length > 0) throw failures[0];
}

/** The same for a command that goes on until `stopped` resolves, and must then be gone within a second. */
export function untilStopped(
  command: (closeLater: CloseLater, stopped: Promise<void>) => Promise<void>,
): Promise<void> {
  const stopped = stopRequest();
  const hurry = stopped.then(() => setTimeout(PATIENCE_MS, undefined, { ref: false }));
  return withCleanup((closeLater) => command(closeLater, stopped), hurry);
}
