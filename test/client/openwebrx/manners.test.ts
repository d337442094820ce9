import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FakeOpenWebRx } from '../../support/fake-openwebrx.ts';
import { VirtualClock } from '../../support/virtual-clock.ts';
import { listening } from '../listening.ts';

const profileId = fc.constantFrom('rtl|40m', 'rtl|20m', 'rtl|2m', 'rtl|fm', 'rtl|80m', 'spare|70cm', 'spare|mw');
const pauseMs = fc.oneof(fc.nat(300), fc.nat(2000), fc.integer({ min: 9000, max: 12_000 }));
const step = (kind, weight, value = fc.constant(undefined)) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(kind), value, pauseMs),
});
const steps = (...kinds) => fc.array(fc.oneof(...kinds), { minLength: 20, maxLength: 60 });

it('the fake server bans as the real one was seen to: on the 4th request 1 s apart, the 7th 5 s apart, never at 10.5 s', () => {
  const requestsUntilBan = (gapMs) => {
    const clock = new VirtualClock();
    const server = new FakeOpenWebRx(clock, { isSparse: true });
    const connection = server.connect('', { opened() {}, received() {}, ended() {} });
    connection.send('SERVER DE CLIENT');
    for (let n = 1; n < 20; n++) {
      clock.advance(gapMs);
      connection.send(JSON.stringify({ type: 'selectprofile', params: { profile: 'rtl|20m' } }));
      clock.advance(10);
      if (server.isBanned) return n;
    }
  };
  expect([1000, 5000, 10_500].map(requestsUntilBan)).toEqual([4, 7, undefined]);
});

it('no calls and no network can take the server’s score above 20', () => {
  const directions = fc.constantFrom(['up'], ['down'], ['up', 'down']);
  const anything = steps(
    step('move', 12, profileId),
    step('reopen', 2),
    step('openAnother', 1),
    step('other', 1, profileId),
    step('drop', 1),
    step('cut', 3, fc.boolean()),
    step('stall', 2, fc.tuple(fc.nat(45_000), directions)),
  );
  let highestScore = 0;
  fc.assert(
    fc.property(anything, fc.nat(400), fc.option(fc.constant('sesame')), (script, latencyMs, key) => {
      const clock = new VirtualClock();
      const server = new FakeOpenWebRx(clock, { isSparse: true, latencyMs });
      const receivers = server.receivers(() => 0);
      let visits = 0;
      const open = () => receivers.open({ address: `http://name${visits++}/`, key }, {}, () => {});
      let receiver = open();
      for (const [kind, value, pause] of script) {
        if (kind === 'move') receiver.move({ profileId: value }, {});
        if (kind === 'reopen') receiver.close();
        if (kind === 'reopen' || kind === 'openAnother') receiver = open();
        if (kind === 'other') server.switchProfile(value);
        if (kind === 'drop') server.drop();
        if (kind === 'cut') server.cut({ isReset: value });
        if (kind === 'stall') server.stall(...value);
        clock.advance(pause);
      }
      clock.advance(50_000);
      expect(server.highestScore).toBeLessThanOrEqual(20.001);
      highestScore = Math.max(highestScore, server.highestScore);
    }),
    { numRuns: 100 },
  );
  // Or the scripts were too tame to show anything.
  expect(highestScore).toBeGreaterThan(18);
});

it('the last of any moves is made, and the current profile is never asked for', () => {
  fc.assert(
    fc.property(steps(step('move', 1, profileId)), fc.nat(400), (script, latencyMs) => {
      const { clock, server, receiver, log } = listening({ isSparse: true, latencyMs, key: 'sesame', forMs: 0 });
      for (const [, id, pause] of script) {
        receiver.move({ profileId: id }, {});
        clock.advance(pause);
      }
      clock.advance(15_000);
      expect(log.last('tuned')).toMatchObject({ cause: 'moved', facts: { profileId: script.at(-1)[1] } });
      expect([server.needlessRequests, log.of('moveRefused')]).toEqual([0, []]);
    }),
    { numRuns: 50 },
  );
});

it('requests that a stalled network holds back do not pile up', () => {
  const { clock, server, receiver, log } = listening({ isSparse: true, forMs: 20_000 });
  server.stall(120_000, ['up']);
  for (const id of ['rtl|20m', 'rtl|2m', 'rtl|fm', 'rtl|20m', 'rtl|2m']) {
    receiver.move({ profileId: id }, {});
    clock.advance(22_000);
  }
  clock.advance(20_000);
  expect([server.profileRequests.length, log.of('moveRefused').length, server.isBanned]).toEqual([3, 5, false]);
});

it('connections that keep dying unnoticed are not piled up either', () => {
  const { clock, server, log } = listening();
  for (let n = 0; n < 2400; n++) {
    // Once it has played, when the first few retries are the quickest.
    if (log.links.at(-1) === 'playing') server.cut({ isReset: true });
    clock.advance(50);
  }
  expect(server.connectTimesMs.length).toBeGreaterThan(10);
  expect(server.highestScore).toBeLessThanOrEqual(20);
});
