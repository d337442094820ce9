import type { Receivers } from '../client/receiver.ts';
import { createReceivers } from '../client/receivers.ts';
import { english } from '../firmware/language/english.ts';
import type { RadioState } from '../firmware/state.ts';
import type { AudioOutput, Board } from '../hal/board.ts';
import { systemNetwork as network } from '../hal/network.ts';
import { openSpeech } from '../hal/speech/espeak.ts';
import { systemCalendar as calendar } from '../hal/system-calendar.ts';
import { systemClock as clock } from '../hal/system-clock.ts';
import { orderedWish, parseSource, type SourceOptions, type StationOptions } from './arguments.ts';
import { untilStopped } from './cleanup.ts';
import { withDemoBand } from './demo-receivers.ts';
import { settleEngine } from './engine.ts';
import { openEventLog } from './event-log.ts';
import { log } from './log/log.ts';
import { radioLog } from './log/radio-log.ts';
import { type LoadedConfiguration, openShelf, openStorage, type Places, savedServers, stateFolder } from './places.ts';
import { loadPlugins, sleepTimerPlugin } from './plugins/load.ts';
import { withPluginSources } from './plugins/sources.ts';
import { Lives } from './restart/lives.ts';
import { Notebook } from './restart/note.ts';
import { openWav, type Wav } from './wav.ts';

/** By then the radio has begun to speak and to connect. */
const UNDER_WAY_MS = 100;

/** The options of every command that runs the whole radio. */
export interface PlayOptions extends Places, SourceOptions, StationOptions {
  readonly server?: string;
  readonly wav?: string;
  readonly events?: string;
  readonly voice?: boolean;
  readonly rigctl?: number;
}

/** The parts in which the boards differ. */
export interface FrontEnd extends Pick<Board, 'inputs' | 'display' | 'audio' | 'parts'> {
  /** A radio with no keyboard or screen beside it, which must say how to reach it. */
  readonly isStandalone?: boolean;
  /** Whether a lost link is also to be explained on standard error. */
  readonly printsFaults: boolean;
  showSpoken?(text: string): void;
  /** Works the radio once it has started. Settles when the run is over, if it has an end. */
  run(currentState: () => RadioState): Promise<void>;
  close(): Promise<void> | void;
}

/** Joins the firmware to a board and the receivers, and plays until the board's run ends or a signal comes. */
export function playRadio(
  options: PlayOptions,
  loaded: LoadedConfiguration,
  openFrontEnd: () => Promise<FrontEnd> | FrontEnd,
): Promise<void> {
  return untilStopped(async (closeLater, stopped) => {
    const speech = closeLater(openSpeech((sentence) => log.event('warning', sentence)));
    const { plugins, mistakes } = await loadPlugins(pluginTables(loaded, options), options);
    const newReceivers = (): Receivers =>
      withPluginSources(withDemoBand(createReceivers(clock), speech), plugins, clock);
    const receivers = newReceivers();
    const source =
      options.server === undefined
        ? undefined
        : parseSource(options.server, receivers, await savedServers(options), options);
    const frontEnd = closeLater(await openFrontEnd());
    const events = options.events ? closeLater(openEventLog(options.events, clock)) : undefined;
    const wav = options.wav ? closeLater(openWav(options.wav)) : undefined;
    const logged = radioLog(frontEnd.printsFaults);
    const { inputs, display, audio, parts } = frontEnd;

    const lives = new Lives({
      ...loaded,
      mistakes: [...loaded.mistakes, ...mistakes],
      plugins: [sleepTimerPlugin(options), ...plugins],
      words: english,
      source,
      wish: orderedWish(options),
      trustsNewCertificates: options.trustCertificate,
      isStandalone: frontEnd.isStandalone,
      receivers,
      newReceivers,
      notebook: frontEnd.isStandalone ? Notebook.ofService(stateFolder(options)) : undefined,
      board: {
        inputs,
        display,
        audio: wav ? tapped(audio, wav) : audio,
        parts,
        clock,
        speech,
        network,
        calendar,
        storage: openStorage(options),
        shelf: openShelf(options),
      },
      isVoiceAudible: options.voice ?? true,
      observer: {
        gesture(gesture): void {
          events?.gesture?.(gesture);
          logged.gesture(gesture);
        },
        state(state): void {
          events?.state?.(state);
          logged.state(state);
        },
        phrase(text): void {
          events?.phrase?.(text);
          logged.phrase(text);
          frontEnd.showSpoken?.(text);
        },
      },
    });
    closeLater(lives);
    const running = lives.started.then((currentState) => {
      closeLater({ close: clock.after(UNDER_WAY_MS, () => settleEngine('listening')) });
      return frontEnd.run(currentState);
    });
    await Promise.race([running, lives.ended, stopped, ...(wav ? [wav.failure] : [])]);
  });
}

/** `--rigctl` counts as that plugin's table, and overrides the port in it. */
function pluginTables({ configuration: { plugins } }: LoadedConfiguration, { rigctl }: PlayOptions): typeof plugins {
  return rigctl === undefined ? plugins : { ...plugins, rigctl: { ...plugins.rigctl, port: rigctl } };
}

/** Copies what the DAC gets into a file. */
function tapped(audio: AudioOutput, wav: Wav): AudioOutput {
  return {
    play: (render, isResting) =>
      audio.play((left, right) => {
        render(left, right);
        wav.write([left, right]);
      }, isResting),
  };
}
