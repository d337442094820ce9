// What this process holds, as the kernel and the runtime count it. Linux only.
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const MEGABYTE = 2 ** 20;
const LOOKS = 8;
const LOOK_MS = 100;

/** An entry of /proc may go between the listing and the reading. */
function orNothing(read) {
  try {
    return read();
  } catch {
    return '';
  }
}

function look() {
  collectGarbage();
  const { heapUsed, external, rss } = process.memoryUsage();
  const descriptors = readdirSync('/proc/self/fd').map((fd) => orNothing(() => readlinkSync(`/proc/self/fd/${fd}`)));
  const isChild = (pid) =>
    orNothing(() => readFileSync(`/proc/${pid}/status`, 'utf8')).includes(`PPid:\t${process.pid}\n`);
  return {
    heapMb: heapUsed / MEGABYTE,
    externalMb: external / MEGABYTE,
    residentMb: rss / MEGABYTE,
    descriptors: descriptors.filter(Boolean).length,
    sockets: descriptors.filter((target) => target.startsWith('socket:')).length,
    timers: process.getActiveResourcesInfo().filter((name) => name === 'Timeout').length,
    children: readdirSync('/proc').filter((name) => /^\d+$/.test(name) && isChild(name)).length,
    threads: readdirSync('/proc/self/task').length,
  };
}

/** The least of several looks, since what is merely in use comes and goes, and what has leaked stays. */
export async function readGauges() {
  const looks = [];
  while (looks.length < LOOKS) {
    await sleep(LOOK_MS);
    looks.push(look());
  }
  return Object.fromEntries(Object.keys(looks[0]).map((name) => [name, Math.min(...looks.map((each) => each[name]))]));
}
