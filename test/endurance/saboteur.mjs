// Loaded into the built program with `node --import`. On SIGUSR2 it commits the fault that the file SABOTAGE names;
// one that is named at the start is committed then.
import dns from 'node:dns';
import { existsSync, readFile, readFileSync } from 'node:fs';
import files from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { BroadcastChannel, isMainThread } from 'node:worker_threads';

const { SABOTAGE, BLOCKED_PIPE } = process.env;
const toWorkers = new BroadcastChannel('sabotage');
const fault = () => new TypeError('sabotage');
const raise = () => {
  throw fault();
};

/** Makes a built-in throw when it is called from a certain place. */
function trap(owner, name, place, isLasting = false) {
  const real = owner[name];
  owner[name] = function (...values) {
    const error = fault();
    if (!place.test(error.stack)) return real.apply(this, values);
    if (!isLasting) owner[name] = real;
    throw error;
  };
}

/** Holds one of Node's threads in a system call for ever, as a dead disk or name server does. */
function hang() {
  console.error('hanging');
  return new Promise((resolve) => readFile(BLOCKED_PIPE, resolve));
}

function hangDisk(call) {
  const real = files[call];
  files[call] = (path, ...rest) => (/\bstate\b|bare\.toml/.test(path) ? hang() : real(path, ...rest));
  syncBuiltinESMExports();
}

const FAULTS = {
  timer: () => setTimeout(raise),
  rejection: () => Promise.reject(fault()),
  worker: () => toWorkers.postMessage('now'),
  gesture: () => trap(Array.prototype, 'push', /#onGesture/),
  render: () => trap(Float32Array.prototype, 'fill', /#renderStation/),
  receiver: () => trap(Uint8Array.prototype, 'subarray', /Session\d*\.receive/),
  station: () => trap(Uint8Array.prototype, 'subarray', /Session\d*\.receive/, true),
  start: () => trap(Array.prototype, 'push', /new _?Radio/, true),
  lookUp: () => Object.assign(dns, { lookup: hang }),
  lookUpWithoutKoffi() {
    FAULTS.lookUp();
    process.dlopen = raise;
  },
  reading: () => hangDisk('readFile'),
  writing: () => hangDisk('open'),
};

if (isMainThread) {
  const commit = () => FAULTS[readFileSync(SABOTAGE, 'utf8')]();
  Error.stackTraceLimit = 30;
  process.on('SIGUSR2', commit);
  if (existsSync(SABOTAGE)) commit();
} else {
  toWorkers.onmessage = raise;
}
toWorkers.unref();
