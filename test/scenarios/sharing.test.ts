import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BUTTONS, KNOBS } from '../../hal/board.ts';
import { benchRadio, settle } from '../support/bench-radio.ts';

const adjoining = [
  { id: 'rtl|40m', centreHz: 7_100_000, rateHz: 250_000, startHz: 7_220_000, mode: 'am' },
  { id: 'rtl|41m', centreHz: 7_325_000, rateHz: 250_000, startHz: 7_400_000, mode: 'am' },
];

describe('moving a shared receiver', () => {
  it('is offered at the edge of the span, however long the knob spins on, and goes on from there', async () => {
    const radio = await benchRadio({ server: { profiles: adjoining } });
    expect(radio.turn('tune', 30, 10)).toEqual(['Top of the range. Switch to rtl 41m? Press tune for yes']);
    expect(radio.server.profileRequests).toEqual([]);
    expect([...radio.press('tune'), ...radio.wait(1000)]).toEqual(['Switching', 'rtl 41m, 7 point 2 3 megahertz, AM']);
    expect(radio.server.tuning.frequencyHz).toBe(7_230_000);
  });

  it('is declined by turning back', async () => {
    const radio = await benchRadio({ server: { profiles: adjoining } });
    radio.turn('tune', 2);
    expect(radio.turn('tune', -1)).toEqual(['7 point 2 2 megahertz']);
    expect(radio.press('tune')).toEqual(['Step, 100 hertz']);
    expect(radio.server.profileRequests).toEqual([]);
  });

  it('asks first when others are listening', async () => {
    const radio = await benchRadio({ server: { otherListeners: 2 } });
    radio.press('band');
    radio.turn('tune', 1);
    expect(radio.press('tune')).toEqual(['This may move 2 other listeners. Switch to rtl 20m? Press tune for yes']);
    expect(radio.hold('tune')).toEqual(['Cancelled. 7 point 1 8 megahertz']);
    radio.wait(20_000);
    expect(radio.server.profileRequests).toEqual([]);
  });

  it('follows a frequency given at the start when alone, and asks when not', async () => {
    const wish = { frequencyHz: 14_230_000 };
    const alone = await benchRadio({ wish, settleMs: 3000 });
    expect(alone.server.tuning).toMatchObject({ frequencyHz: 14_230_000, mod: 'usb' });
    const shared = await benchRadio({ wish, server: { otherListeners: 1 }, settleMs: 3000 });
    expect(shared.phrases.at(-1)).toMatch(
      /^Connected to Test receiver. This may move 1 other listener. Switch to rtl 20m/,
    );
    expect(shared.server.profileRequests).toEqual([]);
  });

  it("says when a profile is locked and plays on, and opens it with the operator's key", async () => {
    for (const [address, expected] of [
      ['http://radio.test/', "That profile is locked. It needs the operator's key"],
      ['http://radio.test/#key=sesame', 'rtl 80m, 3 point 7 megahertz, lower sideband'],
    ]) {
      const radio = await benchRadio({ address });
      expect([...radio.choose('Profiles', 'rtl 80m'), ...radio.wait(5000)]).toContain(expected);
      expect(radio.server.listeners[0].isStarted).toBe(true);
      expect(radio.phrases.join()).not.toContain('sesame');
    }
  });

  it('offers a new centre where the server allows one', async () => {
    const radio = await benchRadio({ address: 'http://radio.test/#key=sesame', server: { canRecentre: true } });
    expect(radio.type('9500 enter').at(-1)).toBe('9 point 5 megahertz. Move the receiver? Press tune for yes');
    radio.press('tune');
    radio.wait(2000);
    expect(radio.server.tuning.frequencyHz).toBe(9_500_000);
  });

  it('is announced when someone else does it, and the station comes back with its profile', async () => {
    const radio = await benchRadio();
    radio.type('7074 enter');
    radio.server.switchProfile('rtl|20m');
    expect(radio.wait(2000)).toEqual([
      'Someone else moved the receiver. rtl 20m, 14 point 2 megahertz, upper sideband',
    ]);
    radio.server.switchProfile('rtl|40m');
    expect(radio.wait(2000)).toEqual(['Someone else moved the receiver. rtl 40m, 7 point 0 7 4 megahertz, AM']);
    expect(radio.server.profileRequests).toEqual([]);
  });

  it('says how long a switch has to wait', async () => {
    const radio = await benchRadio();
    for (let switches = 0; switches < 4; switches++) {
      radio.press('band');
      radio.turn('tune', switches % 2 ? -1 : 1, 1);
      radio.press('tune');
    }
    expect(radio.phrases).toContainEqual(expect.stringMatching(/^Switching in \d+ seconds, as the server requires$/));
  });
});

describe('any sequence of gestures', () => {
  const control = fc.constantFrom(...KNOBS, ...BUTTONS);
  const gesture = fc.oneof(
    fc.tuple(fc.constantFrom('press', 'hold'), control),
    fc.tuple(fc.constant('turn'), fc.constantFrom(...KNOBS), fc.constantFrom(-40, -3, -1, 1, 2, 40), fc.constant(5)),
    fc.tuple(fc.constant('type'), fc.constantFrom('14200 enter', '7100 enter', '145.5 enter', '9', 'enter', 'delete')),
  );
  // Random fingers seldom finish a switch, so the sequences that do are dealt as single cards.
  const burst = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom('nextProfile', 'typeElsewhere') },
    { weight: 1, arbitrary: fc.constantFrom('leaveAndReturn', 'reset', 'stall') },
    { weight: 1, arbitrary: fc.constantFrom('seek', 'tour', 'scan') },
  );
  const withSignals = { server: { carrierOffsetsHz: [-50_000, 30_000, 110_000] }, settleMs: 12_000 };

  async function play(radio, move) {
    const { send, server } = radio;
    const tap = (name) => ['down', 'up'].map((type) => send({ type, control: name }));
    if (Array.isArray(move)) return radio[move[0]](...move.slice(1));
    if (radio.state.isLocked) radio.hold('volume');
    if (radio.state.pages.length > 0) tap('volume');
    if (move === 'seek') radio.press('seek');
    if (move === 'tour') radio.hold('seek') && radio.turn('tune', 2);
    if (move === 'scan' && !radio.state.isAsleep) {
      radio.hold('tune');
      radio.turn('tune', 8);
      radio.press('tune');
      radio.press('tune');
      radio.wait(6000);
    }
    if (move === 'reset') server.cut({ isReset: true });
    if (move === 'stall') server.stall(4000);
    if (move === 'nextProfile') {
      tap('band');
      send({ type: 'detent', control: 'tune', direction: radio.state.facts?.profileId === 'rtl|40m' ? 1 : -1 });
      tap('tune');
    }
    if (move === 'typeElsewhere') {
      radio.type(radio.state.tuning.frequencyHz < 10e6 ? '14200 enter' : '7100 enter');
      tap('tune');
    }
    if (move === 'leaveAndReturn') {
      for (const path of ['other', '']) {
        send({ type: 'address', text: `http://radio.test/${path}` });
        await radio.later(100);
      }
    }
    radio.wait(200);
  }

  it('earns no ban', async () => {
    let switches = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(fc.oneof(gesture, burst, burst), { minLength: 30, maxLength: 60 }), async (moves) => {
        const radio = await benchRadio(withSignals);
        for (const move of moves) await play(radio, move);
        await radio.later(30_000);
        switches += radio.server.profileRequests.length;
        expect(radio.server.highestScore).toBeLessThan(30);
        expect(radio.server.isBanned).toBe(false);
      }),
      { numRuns: 40 },
    );
    // Without this, a radio that never switched would pass.
    expect(switches).toBeGreaterThan(80);
  });

  it('that only seeks, tours and scans asks nothing of the server but tuning', async () => {
    const visitedHz = new Set();
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom('seek', 'tour', 'scan', 'stall'), { minLength: 10 }), async (moves) => {
        const server = { ...withSignals.server, canRecentre: true };
        const radio = await benchRadio({ ...withSignals, server, address: 'http://radio.test/#key=sesame' });
        const from = radio.server.received.length;
        for (const move of moves) await play(radio, move);
        const requests = radio.server.received.slice(from);
        expect(new Set(requests.map(({ type }) => type))).toEqual(new Set(['dspcontrol']));
        for (const { params } of requests) visitedHz.add(params?.offset_freq);
      }),
      { numRuns: 5 },
    );
    expect([...visitedHz]).toEqual(expect.arrayContaining(withSignals.server.carrierOffsetsHz));
  });

  it('is answered aloud gesture by gesture, leaves a way home, and stops clean', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(gesture, { minLength: 20, maxLength: 60 }), async (moves) => {
        const radio = await benchRadio(withSignals);
        for (const move of moves) {
          const { voiceDetail, saysFrequency } = radio.state.settings;
          const from = radio.phrases.length;
          await play(radio, move);
          // A memory is confirmed once it has been written.
          await settle();
          const phrases = radio.phrases.slice(from);
          if (voiceDetail === 'full' && saysFrequency) expect(phrases.at(-1)).toMatch(/\w/);
          expect(phrases.join()).not.toMatch(/undefined|NaN|null|\[object/);
        }
        for (let holds = 0; holds < 4 && radio.state.pages.length > 0; holds++) radio.hold('tune');
        expect(radio.state.pages).toEqual([]);
        await radio.stop();
        expect(radio.clock.pendingTimers).toBe(0);
      }),
      { numRuns: 40 },
    );
  });
});
