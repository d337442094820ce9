import { spawn } from 'node:child_process';
import type { AudioOutput, Cancel, Clock } from '../board.ts';
import { type Closable, type Fail, PartError } from '../parts/part.ts';
import { soundError } from './faults.ts';
import { pacedOutput } from './paced-output.ts';
import { BLOCK_MS, BUFFER_MS, toPcm16 } from './pcm.ts';
import type { Player } from './players.ts';

const START_LIMIT_MS = 30_000;
const KEPT_CHARACTERS = 2000;

/** How players word each fault. `speaker` says no more of an unplugged card than that a write failed. */
const CODES: readonly (readonly [RegExp, string])[] = [
  [/No such (file|device)|Unknown PCM|cannot find card|Cannot get card index|no default audio device/i, 'ENODEV'],
  [/^write\(\) failed/m, 'ENODEV'],
  [/Permission denied/i, 'EACCES'],
  [/resource busy/i, 'EBUSY'],
];

function lastWords(printed: string): Error {
  const line = printed.trim().split('\n').at(-1) || 'its player stopped';
  return Object.assign(new Error(line), { code: CODES.find(([words]) => words.test(printed))?.[1] });
}

/**
 * The sound card through another program. It is paced by our clock, because a pipe that is written until it pushes
 * back holds most of a second. So the card's drift goes unseen.
 */
export function openPipe(
  player: Player,
  device: string | undefined,
  clock: Clock,
  fail: Fail,
): Promise<AudioOutput & Closable> {
  const [program, ...words] = player.command;
  const env = { ...process.env, ...player.environment, LC_ALL: 'C' };
  // Detached, so that Ctrl-C reaches only us and is not taken for a fault. It still ends when its input does.
  const child = spawn(program, words, { env, stdio: ['pipe', 'ignore', 'pipe'], detached: true });
  const ended = new Promise((resolve) => child.on('close', resolve));
  // A failed write means that the player has gone, which `close` reports.
  child.stdin.on('error', () => {});

  function write(left: Float32Array, right: Float32Array): void {
    // A card that runs slower than our clock loses a block now and then, rather than lagging ever more.
    if (!child.stdin.writableNeedDrain) child.stdin.write(toPcm16([left, right]));
  }

  return new Promise((resolve, reject) => {
    let report: Fail | undefined = reject;
    let stop: Cancel | undefined;
    let printed = '';

    function end(error?: PartError): void {
      const listener = report;
      report = undefined;
      cancelLimit();
      stop?.();
      child.kill('SIGKILL');
      if (error) listener?.(error);
    }

    const cancelLimit = clock.after(START_LIMIT_MS, () => end(soundError(new Error('it does not answer'), device)));
    child.on('error', (cause) => end(new PartError('unsupported', player.cure, { cause })));
    child.on('close', () => end(soundError(lastWords(printed), device)));
    child.stderr.on('data', (chunk) => {
      const isReady = report === reject && player.ready.test(printed + chunk);
      printed = isReady ? '' : (printed + chunk).slice(-KEPT_CHARACTERS);
      if (!isReady) return;
      cancelLimit();
      report = fail;
      resolve({
        play(...sound): Cancel {
          stop?.();
          stop = report ? pacedOutput(clock, write, BUFFER_MS - BLOCK_MS).play(...sound) : (): void => {};
          return stop;
        },
        async close(): Promise<void> {
          end();
          await ended;
        },
      });
    });
  });
}
