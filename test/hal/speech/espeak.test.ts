import { afterEach, describe, expect, it, vi } from 'vitest';
import { SPEECH_RATE_HZ } from '../../../hal/board.ts';
import { openSpeech } from '../../../hal/speech/espeak.ts';
import { describeWithProgram } from '../../support/needs.ts';
import { childrenOf, eventually } from '../../support/processes.ts';
import { joined, rms } from '../../support/signals.ts';

let speech;
afterEach(() => {
  speech?.close();
  vi.unstubAllEnvs();
});

const say = (text, options = {}) =>
  new Promise((resolve) => {
    const pieces = [];
    speech.synthesise(
      { text, voice: 'en', wordsPerMinute: 175, ...options },
      {
        samples: (samples) => pieces.push(samples),
        end: (spoken) => resolve({ spoken, samples: joined(pieces), seconds: joined(pieces).length / SPEECH_RATE_HZ }),
      },
    );
  });

function speaksWell(open) {
  it('speaks a phrase, and faster when asked', async () => {
    speech = open();
    const [usual, fast] = await Promise.all([
      say('7 point 0 7 4 megahertz'),
      say('7 point 0 7 4 megahertz', { wordsPerMinute: 350 }),
    ]);
    expect(usual.spoken).toBe(true);
    expect(usual.seconds).toBeGreaterThan(1.5);
    expect(usual.seconds).toBeLessThan(3);
    expect(rms(usual.samples)).toBeGreaterThan(0.03);
    expect(fast.seconds / usual.seconds).toBeLessThan(0.65);
  });

  it('obeys no markup, command or option in the text, and survives a voice that does not exist', async () => {
    speech = open();
    for (const text of ['a <break time="60s"/> b', 'a \u000180S slow down please', '--version']) {
      const phrase = await say(text, { wordsPerMinute: 400, voice: 'nonsense' });
      expect(phrase.spoken).toBe(true);
      expect(phrase.seconds).toBeGreaterThan(0.1);
      expect(phrase.seconds).toBeLessThan(2);
    }
  });

  it('delivers nothing of a cancelled phrase, and goes on to the next', async () => {
    speech = open();
    const listener = { samples: vi.fn(), end: vi.fn() };
    speech.synthesise({ text: 'never heard', voice: 'en', wordsPerMinute: 175 }, listener)();
    expect((await say('heard')).spoken).toBe(true);
    expect(listener.samples).not.toHaveBeenCalled();
    expect(listener.end).not.toHaveBeenCalled();
  });
}

describeWithProgram('espeak-ng', "the system's eSpeak NG", () => {
  speaksWell(openSpeech);

  it('says the same from a process started ahead', async () => {
    speech = openSpeech();
    const first = await say('upper sideband');
    await eventually(() => childrenOf(process.pid).length > 0);
    expect((await say('upper sideband')).samples).toEqual(first.samples);
  });
});

describe('a machine without eSpeak NG', () => {
  speaksWell(() => {
    vi.stubEnv('PATH', '');
    return openSpeech();
  });

  it('reports a phrase as unspoken when the packaged build cannot start either', async () => {
    vi.stubEnv('PATH', '');
    vi.stubEnv('NODE_OPTIONS', '--require=./no-such-module');
    speech = openSpeech();
    expect(await say('anyone there')).toMatchObject({ spoken: false, seconds: 0 });
  });
});
