import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that lasts as long as the running test. A concurrent test passes its own `onTestFinished`. */
export function temporaryFolder(whenFinished = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'detent-'));
  // A process that has just been killed may still be writing there.
  whenFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
