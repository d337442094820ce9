import { pacedOutput } from '../audio/paced-output.ts';
import type { AudioOutput, Cancel, Clock } from '../board.ts';
import type { Closable, Open } from '../parts/part.ts';
import type { PartReports } from '../parts/reports.ts';
import { Supervisor } from '../parts/supervisor.ts';

/**
 * A sound card that may come and go. Without it the sound is rendered into nothing, so that the radio lives on; but not
 * before the first attempt has failed, so that no word of the greeting is lost.
 */
export function keepSound(
  open: Open<AudioOutput & Closable>,
  clock: Clock,
  reports: PartReports,
): AudioOutput & Closable {
  const nowhere = pacedOutput(clock, () => {});
  let output: AudioOutput | undefined;
  let sound: Parameters<AudioOutput['play']> | undefined;
  let stop: Cancel | undefined;

  function connect(newOutput: AudioOutput | undefined, newSound: typeof sound): void {
    if (newOutput === output && newSound === sound) return;
    stop?.();
    output = newOutput;
    sound = newSound;
    stop = sound && output?.play(...sound);
  }

  const supervisor = new Supervisor(open, clock, {
    use: (card) => connect(card ?? nowhere, sound),
    report: reports.reporter('sound'),
  });
  return {
    play(...newSound): Cancel {
      connect(output, newSound);
      return () => connect(output, undefined);
    },
    close(): Promise<void> {
      connect(undefined, undefined);
      return supervisor.close();
    },
  };
}
