// A steady tone through a link and the real playout buffer to a DAC, on a virtual clock.
import { Playout } from '../../firmware/audio/playout.ts';
import { tone } from './signals.ts';

export const TONE_HZ = 200;
/** The largest step from sample to sample that is no click. */
export const SMOOTH_STEP = ((2 * Math.PI * TONE_HZ * 0.5) / 48_000) * 1.3;

/**
 * The link delays each block by `lateMs`, and keeps their order. The DAC is `ppm` fast. With `isFramed` each block is
 * a frame that says how long it is. Gives the times of the gaps, and the least and most that was held in each second.
 */
export function play({
  seconds,
  ppm = 0,
  lateMs = () => 0,
  blockMs = 85,
  isFramed = false,
  hearsClicks = true,
  isTuning = false,
}) {
  const playout = new Playout();
  const [left, right] = [new Float32Array(480), new Float32Array(480)];
  const blockLength = blockMs * 12;
  const cycles = tone(TONE_HZ, 12_000, blockLength + 60);
  const [least, most] = [new Float32Array(seconds).fill(Infinity), new Float32Array(seconds)];
  const facts = { rateHz: 12_000, gapBefore: false, ...(isFramed && { burstMs: blockMs }) };
  const result = { silentAtS: [], largestStep: 0 };
  let [sent, arrivalMs, hasBegun] = [0, 0, false];
  for (let tick = 0; tick < seconds * 100; tick++) {
    const nowMs = (tick * 10) / (1 + ppm / 1e6);
    while (arrivalMs <= nowMs) {
      const phase = (sent++ * blockLength) % 60;
      playout.write({ channels: [cycles.subarray(phase, phase + blockLength)], ...facts });
      arrivalMs = sent * blockMs + lateMs(sent * blockMs);
    }
    if (isTuning) playout.hurry();
    let last = left[479];
    playout.render(left, right);
    for (let n = 0; hearsClicks && n < 480; last = left[n++]) {
      result.largestStep = Math.max(result.largestStep, Math.abs(left[n] - last));
    }
    // Two samples a quarter of a cycle apart give the tone's amplitude.
    const isSounding = Math.hypot(left[419], left[479]) > 0.45;
    if (hasBegun && !isSounding) result.silentAtS.push(tick / 100);
    hasBegun ||= isSounding;
    const second = Math.floor(tick / 100);
    least[second] = Math.min(least[second], playout.delayMs);
    most[second] = Math.max(most[second], playout.delayMs);
  }
  if (!hasBegun) throw new Error('The tone was never heard.');
  return {
    ...result,
    leastDelayMs: (fromS, toS) => least.subarray(fromS, toS).reduce((a, b) => Math.min(a, b)),
    mostDelayMs: (fromS, toS) => most.subarray(fromS, toS).reduce((a, b) => Math.max(a, b)),
  };
}

/** Ways of being up to 300 ms late, each made from a source of random numbers. */
export const JITTERS = {
  'even jitter': (random) => () => 300 * random(),
  'jitter with a long tail': (random) => () => Math.min(300, -35 * Math.log(random())),
  'bursts every 300 ms': () => (atMs) => 300 - (atMs % 300),
  'a hiccup every 10 s': () => hiccups(10_000),
  'a hiccup every 45 s': () => hiccups(45_000),
  'a hiccup every 100 s': () => hiccups(100_000),
};

const hiccups = (everyMs) => (atMs) => (atMs < everyMs ? 0 : Math.max(0, 300 - (atMs % everyMs)));

/** A stall from the 5th second to the 10th, whose backlog then arrives at `speed` times the pace of playing. */
export const stall = (speed) => (atMs) => (atMs > 5000 ? Math.max(0, 5000 - (atMs - 5000) * (1 - 1 / speed)) : 0);
