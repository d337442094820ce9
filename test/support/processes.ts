// What the kernel says of processes. Linux only.
import { readdirSync, readFileSync } from 'node:fs';

function statusOf(pid) {
  try {
    const [, name, state, parent] = /\((.*)\) (\S) (\d+)/s.exec(readFileSync(`/proc/${pid}/stat`, 'latin1'));
    return { pid: Number(pid), name, state, parent: Number(parent) };
  } catch {
    return undefined;
  }
}

export const isAlive = (pid) => ![undefined, 'Z', 'X'].includes(statusOf(pid)?.state);

export const childrenOf = (pid, name) =>
  readdirSync('/proc')
    .filter((entry) => /^\d+$/.test(entry))
    .map(statusOf)
    .filter((status) => status?.parent === pid && status.state !== 'Z' && (!name || status.name === name))
    .map((status) => status.pid);

/** Gives what `find` gives, once that is something. Only the test's own limit ends the wait. */
export async function eventually(find) {
  for (;;) {
    const found = find();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
