import { closeSync, openSync, writeSync } from 'node:fs';
import type { RadioObserver } from '../firmware/radio.ts';
import { stepHz } from '../firmware/tuning/steps.ts';
import type { Clock } from '../hal/board.ts';
import { causeOf, trying } from './failure.ts';
import { warn } from './terminal.ts';

export interface EventLog extends RadioObserver {
  close(): void;
}

/** Writes what the radio does as JSON Lines, each as it happens. The path `-` is standard output. */
export function openEventLog(path: string, clock: Clock): EventLog {
  const fd = path === '-' ? undefined : trying(`write ${path}`, () => openSync(path, 'w'));
  const startMs = clock.nowMs();
  let lastState = '';
  let hasFailed = false;
  let isClosed = false;

  function write(event: object): void {
    // A hurried stop closes the log while a slow disk may yet confirm a memory.
    if (isClosed) return;
    const line = `${JSON.stringify({ t: Math.round(clock.nowMs() - startMs), ...event })}\n`;
    try {
      if (fd === undefined) process.stdout.write(line);
      else writeSync(fd, line);
    } catch (error) {
      if (!hasFailed) warn(`Cannot write ${path}: ${causeOf(error)}.`);
      hasFailed = true;
      process.exitCode = 1;
    }
  }

  return {
    gesture({ type, control }): void {
      // It follows a hold, which has been written.
      if (type !== 'longHold') write({ type: 'input', control, gesture: type });
    },
    state(state): void {
      const { tuning, settings, link, isMuted, isLocked } = state;
      const event = {
        type: 'state',
        frequencyHz: tuning.frequencyHz,
        mode: tuning.mode,
        stepHz: Math.round(stepHz(state)),
        volume: settings.volume,
        link: link.state,
        bandwidthHz: tuning.bandwidthHz,
        squelchDb: tuning.squelchDb,
        muted: isMuted,
        locked: isLocked,
      };
      const json = JSON.stringify(event);
      if (json !== lastState) write(event);
      lastState = json;
    },
    phrase: (text) => write({ type: 'say', text }),
    close(): void {
      isClosed = true;
      if (fd !== undefined) closeSync(fd);
    },
  };
}
