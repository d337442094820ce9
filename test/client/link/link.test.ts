import { expect, it } from 'vitest';
import { FakeOpenWebRx } from '../../support/fake-openwebrx.ts';
import { VirtualClock } from '../../support/virtual-clock.ts';
import { EventLog, listening } from '../listening.ts';

const wish = { frequencyHz: 7_130_000, mode: 'lsb', bandwidthHz: 2000, squelchDb: -60 };

it('retries a dropped link within 2 s, every time, and returns to the same station', () => {
  const { clock, server, log } = listening({ wish });
  const { tuning } = server;
  for (let n = 0; n < 10; n++) {
    server.drop();
    clock.advance(2000);
    expect(log.links.slice(-2)).toEqual(['dropped', 'playing']);
    expect(server.tuning).toEqual(tuning);
  }
});

it('notices a silently dead link within 7 s, and rides out a stall of 5 s', () => {
  const { clock, server, log } = listening({ wish });
  server.stall(5000);
  clock.advance(10_000);
  server.cut();
  clock.advance(7000);
  expect(log.links).toEqual(['connecting', 'playing', 'silent']);
  clock.advance(2000);
  expect(log.links.at(-1)).toBe('playing');
});

it('gives up on a connection that never opens', () => {
  expect(listening({ downWith: 'noAnswer', forMs: 11_000 }).log.links).toEqual(['connecting', 'noAnswer']);
});

it.each([
  [0, [0.5, 1, 2, 4, 8, 15, 15]],
  [1, [1, 2, 4, 8, 16, 30, 30]],
])('backs off to a ceiling, with jitter %i as %j seconds, and reports the fault once', (jitter, delays) => {
  const clock = new VirtualClock();
  const server = new FakeOpenWebRx(clock, { downWith: 'refused', latencyMs: 0 });
  const log = new EventLog();
  server.receivers(() => jitter).open({ address: 'http://test/' }, {}, log.listener);
  clock.advance(100_000);
  const times = server.connectTimesMs;
  expect(times.slice(1, 8).map((ms, n) => (ms - times[n]) / 1000)).toEqual(delays);
  expect(log.links).toEqual(['connecting', 'refused']);
});

it('backs off from a server that drops each connection as soon as it plays, and forgets that once one has lasted', () => {
  const { clock, server, log } = listening({ latencyMs: 0, forMs: 0 });
  for (let n = 0; n < 10_000; n++) {
    if (log.links.at(-1) === 'playing') server.drop();
    clock.advance(10);
  }
  const waitsS = () =>
    log.of('link').flatMap(({ link, t }) => {
      const nextMs = link.state === 'lost' && server.connectTimesMs.find((ms) => ms > t);
      return nextMs ? (nextMs - t) / 1000 : [];
    });
  expect(waitsS().slice(0, 9)).toEqual([0.75, 0.75, 0.75, 1.5, 3, 6, 12, 22.5, 22.5]);
  clock.advance(30_000);
  server.drop();
  clock.advance(1000);
  expect(waitsS().at(-1)).toBe(0.75);
});

it('plays within 5 s of a network that comes late', () => {
  const { clock, server, log } = listening({ downWith: 'unreachable', forMs: 100_000 });
  server.downWith = undefined;
  clock.advance(5000);
  expect(log.links).toEqual(['connecting', 'unreachable', 'playing']);
});

it('notices within 7 s that audio has stopped while the spectrum goes on, and starts afresh', () => {
  const { clock, server, log } = listening();
  server.listeners[0].isStarted = false;
  clock.advance(9000);
  expect(log.links).toEqual(['connecting', 'playing', 'silent', 'playing']);
  expect(log.of('link')[2].t).toBeLessThan(1000 + 7000);
});

it('does not connect again while the last connection is still closing', () => {
  const { clock, server, log } = listening();
  server.cut();
  clock.advance(20_000);
  // The fake takes a second to give up on a dead connection, which is longer than the first retry waits.
  expect(server.connectTimesMs[1] - log.of('link')[2].t).toBeGreaterThanOrEqual(1000);
});

it.each([0, 7, 12, 40, 1000])(
  'closed after %i ms, it reports nothing more and leaves nothing behind',
  async (forMs) => {
    const { clock, server, receiver, log } = listening({ forMs, timeLimitS: 100 });
    receiver.move({ profileId: 'rtl|20m' }, {});
    const closed = receiver.close();
    log.events.length = 0;
    receiver.tune({ frequencyHz: 1 });
    clock.advance(1500);
    await closed;
    expect([log.events, server.listeners, clock.pendingTimers]).toEqual([[], [], 0]);
  },
);

it.each(['link', 'tuned', 'audio'])('can be closed from inside a %s event', (type) => {
  const clock = new VirtualClock();
  const server = new FakeOpenWebRx(clock);
  const types = [];
  const receiver = server.receivers().open({ address: 'http://test/' }, {}, (event) => {
    types.push(event.type);
    if (event.type === type) receiver.close();
  });
  clock.advance(5000);
  expect([types.indexOf(type), server.listeners, clock.pendingTimers]).toEqual([types.length - 1, [], 0]);
});
