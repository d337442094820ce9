import { createHash } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

const MARKED_NAME = /\.([0-9a-f]{8})-([0-9a-f]{8})-(\d+)-\d+\.(?:draft|lock)$/;

/** Of something that not every system has. */
function digestOf(read: () => string): string | undefined {
  try {
    return createHash('sha256').update(read()).digest('hex').slice(0, 8);
  } catch {
    return undefined;
  }
}

const UNKNOWN = '00000000';
/** Within which a process number means one process: a computer, or a container on it. */
const place = digestOf(() => hostname() + readlinkSync('/proc/self/ns/pid')) ?? digestOf(hostname) ?? UNKNOWN;
const boot = digestOf(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8')) ?? UNKNOWN;
let serial = 0;

/** A new path for a draft or a lock, beside `path`. It names this process, so that what a kill leaves can be told. */
export const ownPath = (path: string, extension: 'draft' | 'lock'): string =>
  `${path}.${place}-${boot}-${process.pid}-${++serial}.${extension}`;

/** Whether the process that made such a file is certainly gone. */
export function isOrphan(name: string): boolean {
  const [, itsPlace, itsBoot, pid] = MARKED_NAME.exec(name) ?? [];
  if (itsPlace !== place) return false;
  if (itsBoot !== boot && itsBoot !== UNKNOWN && boot !== UNKNOWN) return true;
  try {
    // Signal 0 only asks.
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
