import { describe, expect, it } from 'vitest';
import { Playout } from '../../../firmware/audio/playout.ts';
import { rms } from '../../support/signals.ts';
import { VirtualClock } from '../../support/virtual-clock.ts';
import { listening, withoutSockets } from './listening.ts';
import { carrierOf, frameOf, range, without } from './sender.ts';

const framesOf = (numbers, options) => numbers.map((number) => frameOf(number, options));
const countsOf = (log) => log.of('frames').map(({ recovered, lost }) => [recovered, lost]);

describe('the link', () => {
  it('plays from the first frame, and cannot be moved without a REST address', () => {
    const { log, play } = listening();
    play([frameOf(0)]);
    expect(log.links).toEqual(['connecting', 'playing']);
    expect(log.facts).toMatchObject({ span: { lowHz: 145_476_000, highHz: 145_524_000 }, canRecentre: false });
    expect(log.facts.reach).toBeUndefined();
  });

  it('is silent after 10 s with no sender, and plays the very first frame of one that comes later', () => {
    const { clock, log, send } = listening();
    clock.advance(10_000);
    expect(log.links).toEqual(['connecting']);
    clock.advance(100_000);
    send(frameOf(0));
    expect(log.links).toEqual(['connecting', 'silent', 'playing']);
  });

  it('is silent 3 s after the last frame, and comes back to the same station', () => {
    const { clock, log, play } = listening({ wish: { frequencyHz: 145_510_000 } });
    play([frameOf(500)], 3500);
    expect(log.last('link').link).toEqual({ state: 'lost', fault: 'silent', retrying: true });
    clock.advance(30_000);
    play([frameOf(0)]);
    expect(log.links).toEqual(['connecting', 'playing', 'silent', 'playing']);
    expect(log.last('tuned')).toMatchObject({ cause: 'connected', tuning: { frequencyHz: 145_510_000 } });
  });

  it('is not silent between frames that are 4 s long, but within 7 s of the last', () => {
    const { log, play } = listening();
    play(framesOf([0, 1], { rateHz: 8000, bytes: 1 }), 4000);
    expect(log.links).toEqual(['connecting', 'playing']);
    play([[]], 3000);
    expect(log.links.at(-1)).toBe('silent');
  });

  it('tells datagrams of another kind from none', () => {
    const { log, play } = listening();
    play(
      range(0, 11).map(() => [Buffer.alloc(1472)]),
      1000,
    );
    expect(log.links).toEqual(['connecting', 'notAReceiver']);
  });

  it('follows the first sender to deliver a frame, and another only after that one has gone', () => {
    const { clock, log, send } = listening();
    const rival = (number) => frameOf(number, { centreHz: 7e6 });
    for (const host of range(10, 20)) send(rival(0).slice(0, 50), `192.0.2.${host}`);
    send(frameOf(0));
    for (const number of range(1, 14)) {
      send(rival(number), '192.0.2.10');
      clock.advance(333);
    }
    expect(log.links).toEqual(['connecting', 'playing', 'silent', 'playing']);
    expect(log.of('tuned').map(({ tuning }) => tuning.frequencyHz)).toEqual([145.5e6, 7e6]);
  });

  it('reports nothing and keeps no timer once closed', async () => {
    const { clock, log, receiver, send } = listening();
    send(without(frameOf(0), 5));
    await receiver.close();
    send(frameOf(1));
    expect([log.events.length, clock.pendingTimers]).toEqual([1, 0]);
  });
});

describe('the counts of frames', () => {
  it('begin at zero, are told when they change, and last through a silence', () => {
    const { clock, log, play } = listening();
    const spoilt = (number, ...indices) => without(frameOf(number, { fec: 1 }), ...indices);
    play([frameOf(0), frameOf(1), spoilt(2, 7), spoilt(3, 7, 8), frameOf(6)]);
    clock.advance(5000);
    play([spoilt(0, 0)]);
    expect(countsOf(log)).toEqual([
      [0, 0],
      [1, 0],
      [1, 1],
      [1, 3],
      [2, 3],
    ]);
  });

  it('are not told for every frame of a fast stream, but end right', () => {
    const { clock, log, play } = listening();
    play(
      framesOf(range(0, 10), { rateHz: 2e6, fec: 1 }).map((frame) => without(frame, 3)),
      8,
    );
    clock.advance(100);
    expect(countsOf(log)).toEqual([
      [1, 0],
      [10, 0],
    ]);
  });

  it.each([
    [30, 1],
    [3, 0],
  ])('with %i blocks of each frame missing for 20 s, say %i times that the link is too slow', (missing, times) => {
    const { log, play } = listening();
    play(
      framesOf(range(0, 21), { rateHz: 16_000 }).map((frame) => without(frame, ...range(1, 1 + missing))),
      1000,
    );
    expect(log.of('tooSlow')).toHaveLength(times);
  });
});

describe('bursts, through the playout buffer', () => {
  it.each([
    [8000, 12],
    [24_000, 12],
    [48_000, 12],
    [250_000, 5],
  ])('play without a gap at %i samples a second', (rateHz, seconds) => {
    const clock = new VirtualClock();
    const playout = new Playout();
    const { receivers, send } = withoutSockets(clock);
    receivers.open(
      { address: 'sdrangel-udp://' },
      { frequencyHz: 145_501_000, mode: 'usb' },
      (event) => event.block && playout.write(event.block),
    );
    clock.advance(0);
    const frameMs = 16_002_000 / rateHz;
    for (const number of range(0, Math.ceil((1000 * seconds) / frameMs))) {
      const burst = () => send(frameOf(number, { rateHz, samples: carrierOf(number, 2000, rateHz) }));
      clock.after(number * frameMs + ((number * 17) % 30), burst);
    }
    const [left, right] = [new Float32Array(480), new Float32Array(480)];
    const levels = range(0, 100 * seconds).map(() => {
      clock.advance(10);
      playout.render(left, right);
      return rms(left);
    });
    expect(levels.at(-1)).toBeGreaterThan(0.05);
    expect(Math.min(...levels.slice(40))).toBeGreaterThan(0.8 * levels.at(-1));
  });
});
