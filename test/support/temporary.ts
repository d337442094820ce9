import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that lasts as long as the running test. A concurrent test passes its own `onTestFinished`. */
export function temporaryFolder(whenFinished = onTestFinished, parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'detent-'));
  // A process that has just been killed may still be writing there. Unlike `rmSync`, this looks again at each retry.
  whenFinished(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
