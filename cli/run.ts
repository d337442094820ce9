import { english } from '../firmware/language/english.ts';
import { openDeviceBoard } from '../hal/device/board.ts';
import { systemClock as clock } from '../hal/system-clock.ts';
import { feedWatchdog } from '../hal/systemd/watchdog.ts';
import { Failure } from './failure.ts';
import { configurationFrom, type LoadedConfiguration, loadConfiguration } from './places.ts';
import { type PlayOptions, playRadio } from './play-radio.ts';
import { warn } from './terminal.ts';

export async function run(options: PlayOptions): Promise<void> {
  const loaded = await loadConfiguration(options).catch(withDefaults);
  await playRadio(options, loaded, () => ({
    ...openDeviceBoard(loaded.hardware, clock, warn),
    isStandalone: true,
    printsFaults: true,
    run(): Promise<void> {
      void feedWatchdog();
      return new Promise(() => {});
    },
  }));
}

/** A radio that stopped here would be mute, and nobody might be there to read why. */
function withDefaults(error: unknown): LoadedConfiguration {
  if (!(error instanceof Failure)) throw error;
  warn(error.message);
  return { ...configurationFrom(''), mistakes: [english.configuration.unreadable] };
}
