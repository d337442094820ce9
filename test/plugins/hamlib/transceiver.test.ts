import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Link } from '../../../plugins/hamlib/transceiver/link.ts';
import { transceiverOver } from '../../../plugins/hamlib/transceiver/plugin.ts';
import { tcpTo } from '../../../plugins/hamlib/transceiver/tcp.ts';
import { words } from '../../../plugins/hamlib/words.ts';
import { benchRadio } from '../../support/bench-radio.ts';
import { largestStep, rms } from '../../support/signals.ts';
import { VirtualClock } from '../../support/virtual-clock.ts';
import { FakeRigctld } from './fake-rigctld.ts';

const { connected, lost, outOfReach, refused, unsure } = words.transceiver;

const withoutVoice = (options) => ({ ...options, isVoiceAudible: false });

async function shack(tuning, habits, options) {
  const rig = new FakeRigctld(habits);
  const plugin = transceiverOver(() => rig.connect);
  const start = (radio) => {
    rig.clock = radio.clock;
    return plugin.start(radio);
  };
  const toml = `[plugins.transceiver]\ntuning = "${tuning}"`;
  const bench = await benchRadio({ toml, plugins: { transceiver: { ...plugin, start } }, ...options });
  bench.wait(8000);
  return { bench, rig, dial: () => [bench.state.tuning.frequencyHz, bench.state.tuning.mode] };
}

describe('tuning with a transceiver', () => {
  it('follows it, says where it came to rest, and lets the listener look around', async () => {
    const { bench, rig, dial } = await shack('follow');
    expect(dial()).toEqual([7_100_000, 'lsb']);
    const from = bench.phrases.length;
    for (let step = 0; step < 100; step++) {
      rig.frequencyHz -= 260;
      bench.wait(30);
    }
    rig.mode = 'PKTUSB';
    bench.wait(5000);
    expect(bench.phrases.slice(from)).toEqual([expect.stringMatching(/^7 point 0 7 4 megahertz, /)]);
    bench.turn('tune', 3);
    bench.wait(5000);
    expect(dial()).toEqual([7_074_300, 'usb']);
    expect(rig.orders).toEqual([]);
    expect(bench.hold('say').at(-1)).toContain('Following the transceiver');
  });

  it('drives it, and leaves it the mode that its operator chose', async () => {
    const { bench, rig, dial } = await shack('drive');
    expect(rig.orders.splice(0)).toEqual(['F 7180000', 'M AM -1', 'F 7180000']);
    Object.assign(rig, { frequencyHz: 7_000_000, mode: 'CW' });
    bench.wait(5000);
    expect(dial()).toEqual([7_180_000, 'am']);
    bench.type('7200 enter');
    bench.wait(5000);
    expect(rig.orders).toEqual(['F 7200000']);
  });

  it('leaves both alone until the menu says otherwise', async () => {
    const { bench, rig, dial } = await shack('neither');
    bench.turn('tune', 1);
    expect([dial()[1], rig.orders]).toEqual(['am', []]);
    bench.choose('Transceiver', 'Tuning', 'Both ways');
    bench.wait(1000);
    expect(dial()).toEqual([7_100_000, 'lsb']);
  });

  it('never echoes, however coarse or slow the transceiver and however the knobs are spun', async () => {
    const { bench, rig, dial } = await shack('both');
    const habits = fc.record({
      stepHz: fc.constantFrom(1, 10, 20, 100),
      latencyMs: fc.constantFrom(1, 30, 200),
      lagMs: fc.constantFrom(0, 300, 1200),
    });
    const spin = fc.record({ detents: fc.integer({ min: -25, max: 25 }), intervalMs: fc.constantFrom(20, 100, 400) });
    fc.assert(
      fc.property(habits, spin, fc.integer({ min: 7090, max: 7110 }), (habit, { detents, intervalMs }, kHz) => {
        Object.assign(rig, habit, { frequencyHz: 1000 * kHz + 33, orders: [] });
        bench.wait(4000);
        expect([dial()[0], rig.orders]).toEqual([rig.frequencyHz, []]);
        bench.type(`${kHz + 20}.037 enter`);
        for (let n = 0; n < Math.abs(detents); n++) {
          bench.send({ type: 'detent', control: 'tune', direction: Math.sign(detents) });
          const [turnedToHz] = dial();
          bench.wait(intervalMs);
          expect(dial()[0]).toBe(turnedToHz);
        }
        const [restHz] = dial();
        bench.wait(8000);
        expect(dial()[0]).toBe(restHz);
        expect(Math.abs(rig.frequencyHz - restHz)).toBeLessThanOrEqual(rig.stepHz / 2);
        expect(rig.orders.length).toBeLessThanOrEqual(Math.abs(detents) + 1);
      }),
      { numRuns: 25 },
    );
  });

  it('brings a slow transceiver to the last of several modes', async () => {
    const { bench, rig, dial } = await shack('both', { lagMs: 1200 });
    bench.press('mode');
    bench.wait(300);
    while (dial()[1] !== 'lsb') bench.press('mode');
    bench.wait(8000);
    expect([dial()[1], rig.mode]).toEqual(['lsb', 'LSB']);
  });

  it('neither tunes nor follows it while it transmits', async () => {
    const { bench, rig, dial } = await shack('both');
    Object.assign(rig, { ptt: '1', frequencyHz: 7_105_000 });
    bench.wait(20_000);
    expect(dial()[0]).toBe(7_100_000);
    bench.type('7150 enter');
    bench.wait(5000);
    expect(rig.orders).toEqual([]);
    rig.ptt = '0';
    bench.wait(1000);
    expect(rig.orders).toEqual(['F 7150000']);
  });

  it('stops tuning it when it is keyed between two commands', async () => {
    const { bench, rig } = await shack('both');
    const answer = rig.answer.bind(rig);
    rig.answer = (line) => {
      if (line.startsWith('F')) rig.ptt = '1';
      return answer(line);
    };
    bench.press('mode');
    bench.wait(5000);
    expect(rig.orders).toEqual(['F 7100000']);
  });

  it('drives one that has no PTT, but not one that fails to tell', async () => {
    const { bench, rig } = await shack('drive', { ptt: 'RPRT -5' });
    expect([rig.orders, bench.phrases.filter((phrase) => phrase === unsure)]).toEqual([[], [unsure]]);
    rig.ptt = 'RPRT -11';
    bench.wait(1000);
    expect(rig.frequencyHz).toBe(7_180_000);
  });

  it('says once that it is out of reach, and catches up when it can', async () => {
    const { bench, rig, dial } = await shack('follow');
    Object.assign(rig, { frequencyHz: 14_074_000, mode: 'USB' });
    expect(bench.wait(5000)).toEqual([outOfReach]);
    rig.frequencyHz += 1000;
    expect(bench.wait(5000)).toEqual([]);
    expect(dial()).toEqual([7_100_000, 'lsb']);
    bench.choose('Profiles', 'rtl 20m');
    bench.wait(20_000);
    expect(dial()).toEqual([14_075_000, 'usb']);
  });

  it('says once that it refuses, and does not pull the radio back', async () => {
    const { bench, dial } = await shack('both', { highestHz: 7_100_000 });
    const from = bench.phrases.length;
    bench.turn('tune', 5, 400);
    bench.wait(10_000);
    expect(bench.phrases.slice(from).filter((phrase) => phrase === refused)).toHaveLength(1);
    expect(dial()[0]).toBe(7_100_500);
  });
});

describe('the link to a transceiver', () => {
  it('fades the station while it transmits, and never leaves it silent when the link goes', async () => {
    const { bench, rig } = await shack('neither', {}, { hasSound: true, alter: withoutVoice, settleMs: 500 });
    const playing = bench.record(100);
    const level = (afterMs) => {
      bench.wait(afterMs);
      return rms(bench.record(100)) / rms(playing);
    };
    rig.ptt = '1';
    expect(largestStep(bench.record(70))).toBeLessThan(1.1 * largestStep(playing));
    expect(level(0)).toBe(0);
    rig.ptt = 'RPRT -5';
    expect(level(200)).toBe(0);
    rig.ptt = '0';
    expect(level(130)).toBeCloseTo(1, 1);
    rig.ptt = '1';
    expect(level(100)).toBe(0);
    rig.hangUp();
    expect(level(80)).toBeCloseTo(1, 1);
    expect(level(2000)).toBe(0);
    rig.isHung = true;
    expect(level(5100)).toBeCloseTo(1, 1);
    rig.isHung = false;
    expect(level(2100)).toBe(0);
    bench.choose('Transceiver', 'Mute on transmit');
    expect(level(100)).toBeCloseTo(1, 1);
  });

  it.each([
    ['rigctld ends', { isUp: false }],
    ['rigctld hangs', { isHung: true }],
    ['the transceiver is off', { frequencyHz: 'RPRT -5' }],
  ])('is announced once when %s, and once when it is back', async (_, fault) => {
    const { bench, rig } = await shack('follow');
    Object.assign(rig, fault);
    expect(bench.wait(60_000)).toEqual([lost]);
    expect(bench.hold('say').at(-1)).toContain(lost);
    Object.assign(rig, { isUp: true, isHung: false, frequencyHz: 7_100_000 });
    expect(bench.wait(20_000)).toEqual([connected]);
    rig.hangUp();
    expect(bench.wait(20_000)).toEqual([]);
  });

  it('takes only a host and a port for an address', async () => {
    const isTaken = (address) => tcpTo(address) !== undefined;
    expect(['shack.local', '127.0.0.1:4532', '[::1]:4534'].filter(isTaken)).toHaveLength(3);
    expect(['', ':4532', 'host:0', 'host:65536', '/dev/ttyUSB0', 'http://host/'].filter(isTaken)).toEqual([]);
    const bench = await benchRadio({ toml: '[plugins.transceiver]\naddress = "/dev/ttyUSB0"' });
    expect(bench.phrases).toContain(words.transceiver.badAddress);
  });

  it('believes only frequencies, and never keys, whatever comes back', () => {
    const line = fc.oneof(
      { weight: 8, arbitrary: fc.constantFrom('0\n', '0\n', '7074000\n', 'USB\n2400\n', 'RPRT 0\n') },
      { weight: 2, arbitrary: fc.constantFrom('1\n', 'RPRT -5\n', '1e99\n', '-7\n', 'RPRT', '\n', 'x'.repeat(300)) },
      { weight: 1, arbitrary: fc.string({ unit: 'binary-ascii' }) },
    );
    // Nonsense begins at any point of a sound talk.
    const sound = ['0\n', '7074000\n', 'USB\n2400\n', '0\n', '0\n', 'RPRT 0\n', '0\n', 'RPRT 0\n', '0\n'];
    const sent = new Set();
    fc.assert(
      fc.property(fc.nat(sound.length), fc.array(line, { maxLength: 40, size: 'max' }), (count, replies) => {
        const clock = new VirtualClock();
        let listener;
        const connect = (next) => {
          listener = next;
          return { send: (text) => sent.add(text.trim().replace(' currVFO', '')), close: () => (listener = undefined) };
        };
        function* read({ frequencyHz }, remote) {
          expect(Number.isSafeInteger(frequencyHz) && frequencyHz > 0).toBe(true);
          yield* remote.tune(7_000_000, 'CW');
        }
        const link = new Link(clock, connect, { changed() {}, read });
        for (const reply of [...sound.slice(0, count), ...replies]) {
          listener.received(reply);
          clock.advance(listener ? 50 : 2000);
          if (!listener) clock.advance(2000);
        }
        clock.advance(15_000);
        expect([link.state, link.isTransmitting]).toEqual(['lost', false]);
        link.close();
        expect(clock.pendingTimers).toBe(0);
      }),
      { numRuns: 300 },
    );
    expect([...sent].sort()).toEqual(['F 7000000', 'M CW -1', '\\chk_vfo', 'f', 'm', 't']);
  });
});
