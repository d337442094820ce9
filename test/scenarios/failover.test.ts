import { describe, expect, it } from 'vitest';
import { createReceivers } from '../../client/receivers.ts';
import { benchRadio, MemoryStorage, settle } from '../support/bench-radio.ts';
import { FakeOpenWebRx } from '../support/fake-openwebrx.ts';
import { FakeSdra } from '../support/fake-sdra.ts';

const ON_20M = { id: 'rtl|20m', centreHz: 14_150_000, rateHz: 250_000, startHz: 14_200_000, mode: 'usb' };
const ON_40M = { id: 'rtl|40m', centreHz: 7_100_000, rateHz: 250_000, startHz: 7_180_000, mode: 'am' };
const STATION = { frequencyHz: 7_130_000, mode: 'lsb', bandwidthHz: 2100, squelchDb: -60 };
const LOST = 'Home: connection lost. Trying again';
const LOOKING = 'Trying the other saved servers';
const found = (name) => `Home is down, so now on ${name}. 7 point 1 3 megahertz, lower sideband, squelch on`;
const NONE =
  'No other server can play 7 point 1 3 megahertz. Home: connection refused. It may be switched off. Trying again';

/** A radio that plays Home, with `others` saved after it: the options of each fake server, by name. */
async function radioAmong(others, { isOn = true, lastSpans, home = {} } = {}) {
  const options = Object.entries({ Home: home, ...others });
  const addressOf = ([name, { dialect, query = '' }]) =>
    dialect ? `sdra://${name.toLowerCase()}:1234${query}` : `http://${name.toLowerCase()}/`;
  const servers = {};
  class Network {
    constructor(clock) {
      for (const [name, own] of options) {
        servers[name.toLowerCase()] = own.dialect
          ? new FakeSdra(clock, { stations: [], blockMs: 500, ...own })
          : new FakeOpenWebRx(clock, { isSparse: true, ...own });
      }
      const connect = (address, listener) => servers[new URL(address).hostname].connect(address, listener);
      this.receivers = () => createReceivers(clock, { connect, connectStream: connect, random: () => 0.5 });
    }
  }
  const lastStations = { 'http://home/': STATION };
  const storage = new MemoryStorage({
    'servers.json': JSON.stringify({
      version: 1,
      servers: options.map((entry) => ({ address: addressOf(entry), name: entry[0] })),
    }),
    'radio.json': JSON.stringify({ version: 1, settings: isOn ? { failsOver: true } : {}, lastStations, lastSpans }),
  });
  const radio = await benchRadio({ Server: Network, storage, address: null });
  return Object.assign(radio, servers, {
    switchOff() {
      servers.home.downWith = 'refused';
      servers.home.drop();
    },
    /** Gives what is said in that time, in which servers can be changed. */
    async live(seconds) {
      const from = radio.phrases.length;
      for (let n = 0; n < 2 * seconds; n++) await settle().then(() => radio.wait(500));
      return radio.phrases.slice(from);
    },
  });
}

describe('failover', () => {
  it('is off until it is switched on at the end of the settings', async () => {
    const radio = await radioAmong({ Club: {} }, { isOn: false });
    radio.switchOff();
    expect(await radio.live(120)).toEqual([LOST]);
    expect(radio.club.connectTimesMs).toEqual([]);
    expect(radio.choose('Settings', 'Change server when one is down').at(-1)).toMatch(/on$/);
    expect(await radio.live(10)).toEqual([LOOKING, found('Club')]);
  });

  it('keeps frequency, mode, filter and squelch, and stays when the first server is back', async () => {
    const radio = await radioAmong({ Club: {} });
    const { tuning } = radio.home;
    radio.switchOff();
    expect(await radio.live(19)).toEqual([LOST]);
    expect(await radio.live(8)).toEqual([LOOKING, found('Club')]);
    expect(radio.club.tuning).toEqual(tuning);
    radio.home.downWith = undefined;
    expect(await radio.live(400)).toEqual([]);
    expect([radio.home.listeners.length, radio.club.listeners.length]).toEqual([0, 1]);
  });

  it('passes over servers that are known not to cover it, and tries unknown ones last', async () => {
    const lastSpans = { 'http://high/': [{ lowHz: 14e6, highHz: 15e6 }], 'http://low/': [{ lowHz: 7e6, highHz: 8e6 }] };
    const radio = await radioAmong({ Unknown: {}, High: {}, Low: { isFull: true } }, { lastSpans });
    radio.switchOff();
    expect(await radio.live(40)).toEqual([LOST, LOOKING, found('Unknown')]);
    expect(radio.high.connectTimesMs).toEqual([]);
    expect(radio.low.connectTimesMs[0]).toBeLessThan(radio.unknown.connectTimesMs[0]);
  });

  it('remembers what a server covers from one run to the next', async () => {
    const radio = await radioAmong({}, { home: { profiles: [ON_40M, ON_20M] } });
    await radio.stop();
    expect(JSON.parse(radio.storage.files['radio.json']).lastSpans['http://home/']).toContainEqual({
      lowHz: 14_025_000,
      highHz: 14_275_000,
    });
  });

  it('changes a profile only where nobody else listens', async () => {
    const profiles = [ON_20M, ON_40M];
    const radio = await radioAmong({ Busy: { profiles, otherListeners: 1 }, Idle: { profiles } });
    radio.switchOff();
    expect(await radio.live(40)).toEqual([LOST, LOOKING, found('Idle')]);
    expect([radio.busy.profileRequests, radio.idle.profileRequests]).toEqual([[], ['rtl|40m']]);
    expect(radio.idle.tuning).toMatchObject({ frequencyHz: 7_130_000, mod: 'lsb', squelch_level: -60 });
  });

  it('sets nothing on SDRangel, which may have listeners that it does not tell of, but uses a free rtl_tcp', async () => {
    const radio = await radioAmong({
      Angel: { dialect: 'sdra1', query: '?rate=96000' },
      Mute: { dialect: 'rtl0' },
      Dongle: { dialect: 'rtlTcp' },
    });
    radio.switchOff();
    expect(await radio.live(32)).toEqual([LOST, LOOKING, found('Dongle')]);
    expect([radio.angel, radio.mute].map(({ connections, commands }) => [connections, commands])).toEqual([
      [1, []],
      [1, []],
    ]);
  });

  it('says once that all are down, tries them every five minutes, and tells of the first that is back', async () => {
    const radio = await radioAmong({ Club: { downWith: 'refused' }, Far: { downWith: 'noAnswer' } });
    radio.switchOff();
    const said = await radio.live(1000);
    expect(said).toEqual([LOST, LOOKING, NONE]);
    expect([radio.club.connectTimesMs.length, radio.far.connectTimesMs.length]).toEqual([4, 4]);
    expect(JSON.parse(radio.storage.files['radio.json']).lastServer).toBe('http://home/');
    radio.home.downWith = undefined;
    expect(await radio.live(60)).toEqual(['Back on Home. 7 point 1 3 megahertz, lower sideband, squelch on']);
  });

  it('does not go back by itself to a server whose time limit has run out', async () => {
    const radio = await radioAmong({ Club: { timeLimitS: 100 } }, { home: { timeLimitS: 100 } });
    const said = await radio.live(700);
    expect(said.filter((phrase) => phrase.includes('is down'))).toHaveLength(1);
    expect(said.at(-1)).toMatch(/^No other server can play .* Choose a server from the menu$/);
    expect([radio.home.connectTimesMs.length, radio.club.connectTimesMs.length]).toEqual([1, 1]);
  });

  it('does not call a server that has banned us when it comes back from a round', async () => {
    const radio = await radioAmong({ Club: { downWith: 'refused' } }, { home: { isBanned: true } });
    await radio.live(400);
    expect([radio.home.connectTimesMs.length, radio.club.connectTimesMs.length]).toEqual([1, 2]);
  });

  it('does not blame the server when the radio has no network', async () => {
    const radio = await radioAmong({ Club: {} }, { home: { downWith: 'unreachable' } });
    expect(await radio.live(100)).toEqual([]);
  });

  it('takes along a station that is tuned during the round', async () => {
    const radio = await radioAmong({ Far: { downWith: 'noAnswer' }, Club: {} });
    radio.switchOff();
    await radio.live(28);
    expect(radio.state.server.name).toBe('Far');
    radio.turn('tune', 1);
    await radio.live(15);
    expect(radio.club.tuning.frequencyHz).toBe(7_130_100);
  });
});
