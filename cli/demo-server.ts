import { openSpeech } from '../hal/speech/espeak.ts';
import { startDemoBand } from '../sim/demo/start.ts';
import { untilStopped } from './cleanup.ts';
import { cannot, UsageFailure } from './failure.ts';
import { print, tell } from './terminal.ts';

const HIGHEST_PORT = 65_535;

export function demoServer({ port }: { readonly port: number }): Promise<void> {
  return untilStopped(async (closeLater, stopped) => {
    if (port === HIGHEST_PORT)
      throw new UsageFailure(`The demo band also needs the port after ${port}; give a lower one.`);
    const speech = closeLater(openSpeech());
    const starting = startDemoBand({ port, sdraPort: port && port + 1, speech }).catch((error: { port?: number }) =>
      cannot(`listen on port ${error.port ?? port}`)(error),
    );
    const band = closeLater(await starting);
    print(`${band.address}\n${band.sdraAddress}`);
    tell('The demo band is on the air. Ctrl-C stops it.');
    await stopped;
  });
}
