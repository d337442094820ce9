import { describe, expect, it } from 'vitest';
import { Speaker } from '../../../firmware/voice/speaker.ts';
import { SPEECH_RATE_HZ } from '../../../hal/board.ts';
import { VirtualClock } from '../../support/virtual-clock.ts';

const sound = (durationMs) => new Float32Array((SPEECH_RATE_HZ * durationMs) / 1000).fill(0.5);

function speaking() {
  const bench = {};
  const speech = {
    synthesise(_, listener) {
      bench.listener = listener;
      return () => {};
    },
  };
  const speaker = new Speaker(speech, new VirtualClock());
  speaker.say({ text: 'two', voice: 'en', wordsPerMinute: 175 }, () => {});
  /** When each stretch of speech and each tone begins, to the nearest 10 ms. */
  bench.onsetsMs = (durationMs) => {
    const onsets = { speech: [], tones: [] };
    const wasSounding = {};
    for (let atMs = 0; atMs < durationMs; atMs += 10) {
      const blocks = { speech: new Float32Array(480), tones: new Float32Array(480) };
      speaker.render(blocks.speech, blocks.tones);
      for (const [name, block] of Object.entries(blocks)) {
        const isSounding = block.some((sample) => Math.abs(sample) > 0.05);
        if (isSounding && !wasSounding[name]) onsets[name].push(atMs);
        wasSounding[name] = isSounding;
      }
    }
    return onsets;
  };
  return bench;
}

describe('the speaker', () => {
  it('leaves out the silence before a phrase, and keeps the pauses in it', () => {
    const { listener, onsetsMs } = speaking();
    for (const piece of [new Float32Array(500), new Float32Array(580), sound(100), new Float32Array(2205), sound(100)])
      listener.samples(piece);
    listener.end(true);
    expect(onsetsMs(2000)).toEqual({ speech: [0, 200], tones: [] });
  });

  it('ticks each second while a phrase keeps it waiting, and no longer', () => {
    const { listener, onsetsMs } = speaking();
    expect(onsetsMs(2500)).toEqual({ speech: [], tones: [390, 1390, 2390] });
    listener.samples(sound(2000));
    listener.end(true);
    expect(onsetsMs(4000)).toEqual({ speech: [0], tones: [] });
  });
});
