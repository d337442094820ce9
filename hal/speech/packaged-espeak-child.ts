// The process behind PackagedEspeak. Where the optional package is not installed, it fails to load, and that is the answer.
import loadEspeak from '@echogarden/espeak-ng-emscripten';
import type { Utterance } from '../board.ts';
import type { PhraseReply } from './packaged-espeak.ts';
import { FALLBACK_VOICE } from './synthesiser.ts';

const loading = loadEspeak().then((module) => new module.eSpeakNGWorker());

function reply(message: PhraseReply): void {
  process.send?.(message);
}

process.on('message', async ({ text, voice, wordsPerMinute }: Utterance) => {
  const espeak = await loading;
  if (espeak.set_voice(voice) !== 0) espeak.set_voice(FALLBACK_VOICE);
  espeak.set_rate(wordsPerMinute);
  espeak.synthesize(text, (samples) => {
    if (samples.length > 0) reply({ samples });
  });
  reply({});
});
