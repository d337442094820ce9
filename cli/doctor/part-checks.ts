import { chooseCard } from '../../hal/audio/card-choice.ts';
import { openSoundCard } from '../../hal/audio/sound-card.ts';
import type { Clock, Utterance } from '../../hal/board.ts';
import type { ControlSettings, DisplaySettings, Hardware, SoundSettings } from '../../hal/device/settings.ts';
import { openOled } from '../../hal/display/oled.ts';
import { openFrontPanel } from '../../hal/front-panel/driver.ts';
import { openControls } from '../../hal/inputs/controls.ts';
import { type Closable, type PartError, partError } from '../../hal/parts/part.ts';
import { PackagedEspeak } from '../../hal/speech/packaged-espeak.ts';
import { type Engine, FALLBACK_VOICE } from '../../hal/speech/synthesiser.ts';
import { SystemEspeak } from '../../hal/speech/system-espeak.ts';
import { systemClock } from '../../hal/system-clock.ts';
import type { CloseLater } from '../cleanup.ts';
import { type Finding, fault, fine, note } from './finding.ts';
import type { Narrator } from './narrator.ts';
import { phrases } from './phrases.ts';

/** A player that opens and dies at once does not work. */
const SOUND_PROOF_MS = 500;
const SPEECH_PATIENCE_MS = 5000;

const ignore = (): void => {};
export const explained = (error: unknown): PartError => partError(error, { failed: phrases.driverFailed });

/** Gives the error of a part that does not open. One that opens is closed again. */
const tryPart = (opening: Promise<Closable>): Promise<PartError | undefined> =>
  opening.then((part) => part.close()).then(() => undefined, explained);

/** Keeps the card for the narrator, unless `isAloud` is false, and greets through it. */
export async function checkSound(
  settings: SoundSettings,
  clock: Clock,
  narrator: Narrator,
  isAloud: boolean,
  closeLater: CloseLater,
): Promise<Finding> {
  let failure: PartError | undefined;
  const fail = (error: unknown): undefined => {
    failure = explained(error);
    narrator.fallSilent();
  };
  const card = await openSoundCard(settings, clock, fail).then(closeLater, fail);
  if (isAloud && card && !failure) narrator.playOn(card);
  else card?.play((...channels) => channels.map((samples) => samples.fill(0)));
  const proof = card && new Promise<void>((resolve) => clock.after(SOUND_PROOF_MS, resolve));
  await Promise.all([narrator.say(phrases.greeting), proof]);
  if (failure) return fault(failure.message);
  return fine(phrases.sound.plays(settings.device ?? (await chooseCard()) ?? phrases.sound.usualDevice));
}

function canSpeak(engine: Engine, manner: Omit<Utterance, 'text'>): Promise<boolean> {
  let hasSound = false;
  return new Promise<boolean>((resolve) =>
    engine.speak({ ...manner, text: phrases.speech.sample, isUnhurried: true }, SPEECH_PATIENCE_MS, {
      samples(): void {
        hasSound = true;
      },
      end: (breakdown) => resolve(!breakdown && hasSound),
    }),
  ).finally(() => engine.close());
}

/** The radio hides these faults behind its fall-backs, so each is tried by itself. */
export async function checkSpeech(manner: Omit<Utterance, 'text'>): Promise<Finding> {
  const words = phrases.speech;
  if (await canSpeak(new SystemEspeak(systemClock), manner)) return fine(words.works(manner.voice));
  if (await canSpeak(new SystemEspeak(systemClock), { ...manner, voice: FALLBACK_VOICE })) {
    return fault(words.unknownVoice(manner.voice));
  }
  return (await canSpeak(new PackagedEspeak(systemClock), manner)) ? note(words.slow) : fault(words.none);
}

export async function checkControls(settings: ControlSettings, clock: Clock): Promise<Finding> {
  if (settings.driver === 'none') return note(phrases.switchedOff);
  const error = await tryPart(openControls(settings, clock, ignore, ignore));
  return error ? fault(error.message) : fine(phrases.controls.opened);
}

export async function checkDisplay(settings: DisplaySettings, clock: Clock): Promise<Finding> {
  if (settings.driver === 'none') return note(phrases.switchedOff);
  const error = await tryPart(openOled(settings, clock, ignore));
  if (!error) return fine(phrases.display.answers);
  const isOptional = settings.driver === 'auto' && error.fault === 'missing';
  return isOptional ? note(phrases.display.none(error.message)) : fault(error.message);
}

export async function checkFrontPanel(port: string, hardware: Hardware, clock: Clock): Promise<Finding> {
  const error = await tryPart(openFrontPanel(port, clock, ignore, ignore, hardware));
  return error ? fault(error.message) : fine(phrases.frontPanel.answers(port));
}
