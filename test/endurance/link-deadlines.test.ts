// The promises about links, for the whole radio and each protocol, to the millisecond of a virtual clock.
import { describe, expect, it } from 'vitest';
import { createReceivers } from '../../client/receivers.ts';
import { benchRadio } from '../support/bench-radio.ts';
import { FakeOpenWebRx } from '../support/fake-openwebrx.ts';
import { FakeSdra } from '../support/fake-sdra.ts';

const QUIET = { stations: [], blockMs: 250, settings: { rateHz: 16_000 } };
const SOURCES = [
  { name: 'OpenWebRX', address: 'http://radio.test/', Fake: FakeOpenWebRx, frequencyHz: 7_130_000 },
  { name: 'SDRA with zlib', address: 'sdra://radio.test', options: QUIET },
  { name: 'bare SDRA', address: 'sdra://radio.test', options: { ...QUIET, packing: 'bare' } },
  { name: 'SDRA over a WebSocket', address: 'sdra+wss://radio.test:1234', options: QUIET },
  { name: 'rtl_tcp', address: 'rtltcp://radio.test', options: { ...QUIET, dialect: 'rtlTcp' } },
];

/** The radio, behind a network whose `connections` can be made deaf or be ended, and which may be `isRefusing`. */
async function radioOn({ address, Fake = FakeSdra, options, frequencyHz = 145_501_000 }, squelchDb = -60) {
  class Network {
    connections = [];
    isRefusing = false;

    constructor(clock) {
      this.fake = new Fake(clock, { isSparse: true, ...options });
      const connect = (to, listener) => {
        const line = { fromMs: clock.nowMs(), toMs: Infinity, isDeaf: false };
        this.connections.push(line);
        const ended = (...ending) => {
          line.toMs = clock.nowMs();
          listener.ended(...ending);
        };
        if (this.isRefusing) return { close: clock.after(1, () => ended('refused', false)) };
        const received = (message) => line.isDeaf || listener.received(message);
        const connection = this.fake.connect(to, { ...listener, received, ended });
        line.drop = () => connection.close();
        return connection;
      };
      // The longest waits that the jitter allows.
      this.receivers = () => createReceivers(clock, { connect, connectStream: connect, random: () => 1 });
    }
  }
  const wish = { frequencyHz, mode: 'usb', bandwidthHz: 2100, squelchDb };
  const radio = await benchRadio({ Server: Network, address, wish, settleMs: 5000 });
  expect(radio.state.tuning).toMatchObject(wish);
  const { connections } = radio.server;
  function msUntil(isDone) {
    const startMs = radio.clock.nowMs();
    while (!isDone() && radio.clock.nowMs() - startMs < 100_000) radio.wait(10);
    return radio.clock.nowMs() - startMs;
  }
  /** Checks that all is as it was, and that the loss and the return were each told once. */
  function expectRecovery(from) {
    expect(msUntil(() => radio.state.link.state === 'playing')).toBeLessThan(32_000);
    radio.wait(5000);
    expect(radio.state.tuning).toMatchObject(wish);
    expect(radio.phrases.slice(from)).toEqual([
      expect.stringMatching(/Trying again$/),
      expect.stringMatching(/^Back on/),
    ]);
    expect(connections.filter(({ toMs }, n) => connections[n + 1]?.fromMs < toMs)).toEqual([]);
  }
  return { radio, connections, msUntil, expectRecovery: expectRecovery.bind(null, radio.phrases.length) };
}

describe.for(SOURCES)('$name', (source) => {
  it('is retried within 2 s of a drop', async () => {
    const { connections, msUntil, expectRecovery } = await radioOn(source);
    connections[0].drop();
    const retryMs = msUntil(() => connections.length === 2);
    console.log(`${source.name}: retried after ${retryMs} ms`);
    expect(retryMs).toBeLessThanOrEqual(2000);
    expectRecovery();
  });

  it('is noticed within 7 s when it dies silently', async () => {
    const { radio, connections, msUntil, expectRecovery } = await radioOn(source);
    connections[0].isDeaf = true;
    const noticeMs = msUntil(() => radio.state.link.state === 'lost');
    console.log(`${source.name}: silence noticed after ${noticeMs} ms`);
    expect(noticeMs).toBeLessThanOrEqual(7000);
    expectRecovery();
  });

  it('is tried every 30 s through an outage of an hour', async () => {
    const { radio, connections, expectRecovery } = await radioOn(source);
    radio.server.isRefusing = true;
    connections[0].drop();
    radio.wait(3_600_000);
    const waitsS = connections.slice(1).map(({ fromMs }, n) => Math.round((fromMs - connections[n].toMs) / 1000));
    expect([...new Set(waitsS)]).toEqual([1, 2, 4, 8, 16, 30]);
    radio.server.isRefusing = false;
    expectRecovery();
  });

  it('stays connected through two minutes of closed squelch', async () => {
    const { radio, connections } = await radioOn(source, -5);
    expect(radio.wait(120_000)).toEqual([]);
    expect([radio.state.link.state, connections.length]).toEqual(['playing', 1]);
  });
});

it.for(SOURCES.slice(1))('$name waits ten minutes in a queue on one connection, and then plays', async (source) => {
  const { radio, connections } = await radioOn({ ...source, options: { ...source.options, maxClients: 1 } });
  const rival = radio.server.fake.addListener();
  connections[0].drop();
  expect(radio.wait(600_000).slice(1)).toEqual([expect.stringMatching(/queue|^Waiting for another/)]);
  rival.leave();
  radio.wait(3000);
  expect([radio.state.link.state, connections.length]).toEqual(['playing', 2]);
});

it('calls an SDRA server anew each minute while it sends a header and no samples, and says so once', async () => {
  const { radio, connections } = await radioOn(SOURCES[1]);
  radio.server.fake.isStreaming = false;
  expect(radio.wait(200_000).map((phrase) => phrase.replace(/.*: /, ''))).toEqual([
    'nothing arrives from it. Trying again',
    'its receiver is not working. Trying again',
  ]);
  expect(connections.length).toBeGreaterThanOrEqual(4);
});
