import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Koffi } from '../hal/linux/libc.ts';
import { log } from './log/log.ts';
import { interruption } from './terminal.ts';

/** Leaves the rest of a second for the exit itself. */
const STOP_LIMIT_MS = 625;
const STEP_MS = 25;

let request: Promise<void> | undefined;
let isCommandOver = false;

/** Resolves on Ctrl-C or a request to terminate. The process then ends within a second, whatever it is waiting for. */
export function stopRequest(): Promise<void> {
  request ??= interruption().then(() => {
    log.event('info', 'Stopping.');
    // It counts steps, so that a process which is starved of CPU still gets to save its state.
    let waitedMs = 0;
    setInterval(() => {
      waitedMs += STEP_MS;
      if (!isCommandOver && waitedMs < STOP_LIMIT_MS) return;
      if (!isCommandOver) log.event('warning', 'Stopped without waiting any longer for the network or the disk.');
      exitNow(Number(process.exitCode ?? 0));
    }, STEP_MS).unref();
  });
  return request;
}

/** From now on a request to stop has nothing to wait for. */
export function endCommand(): void {
  isCommandOver = true;
  makeRoomToExit();
}

/** Node hangs as it ends if a background compilation is waiting for memory (nodejs/node#54918). A collection makes room. */
function makeRoomToExit(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
}

/**
 * Node's own exit waits for its threads: for ever, if one is in a name look-up or on a disk that does not answer. So
 * once the exit handlers have run, the C library ends the process.
 */
export function exitNow(code: number): never {
  process.once('exit', () => {
    try {
      const koffi: Koffi = createRequire(import.meta.url)('koffi');
      koffi.load(null).func('void _exit(int)')(code);
    } catch {
      if (process.getActiveResourcesInfo().some((kind) => /^(FSReq|GetAddrInfo)/.test(kind))) endBySignal();
      makeRoomToExit();
    }
  });
  process.exit(code);
}

/** To systemd this is a clean end too. */
function endBySignal(): void {
  process.removeAllListeners('SIGTERM');
  process.kill(process.pid, 'SIGTERM');
}
