// Every kind of source with no socket under it, and all that can befall them.
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createReceivers } from '../../client/receivers.ts';
import { sdrangelUdp } from '../../client/udp/receiver.ts';
import { DEMO_ADDRESS } from '../../firmware/state.ts';
import { band, sdriq } from '../client/recording/writers.ts';
import { frameOf, SAMPLE_BYTES, without } from '../client/udp/sender.ts';
import { FakeOpenWebRx } from '../support/fake-openwebrx.ts';
import { FakeSdra, STATIONS, textMessage } from '../support/fake-sdra.ts';

export const ADDRESSES = {
  web: 'http://radio.test/',
  publicWeb: 'http://public.test/',
  sdra: 'sdra://radio.test:1234',
  rtlTcp: 'rtltcp://radio.test:1235',
  udp: 'sdrangel-udp://0.0.0.0:9090?rest=sender.test:8091',
};

/** As low as sources go, since demodulating takes most of a walk's time. */
const IQ_RATE_HZ = 24_000;
const FRAME_MS = (1000 * SAMPLE_BYTES) / 4 / IQ_RATE_HZ;
const CARRIER = band(IQ_RATE_HZ, 2, [4000, 0.2]);
const TEXTS = ['CQ CQ de G4ABC k ', 'Back in 5 minutes', '<b>Größe</b> &amp; 日本 📻', '', ' ', 'long '.repeat(100)];
const FAULTS = ['refused', 'unknownHost', 'unreachable', 'noAnswer', 'notAReceiver', 'loginNeeded', 'selfSigned'];

export function saveRecording(folder) {
  const path = join(folder, 'band.sdriq');
  writeFileSync(path, sdriq(IQ_RATE_HZ, 7_100_000, 16, CARRIER));
  return path;
}

/** In the shape of a bench's server. */
export class World {
  #dice;
  #recordingPath;
  #isRecordingGone = false;
  #udp = { centreHz: 145_500_000, isSending: true, lossShare: 0, obeys: true };

  constructor(clock, { dice, radioClock, recordingPath, hasRealAudio }) {
    this.#dice = dice;
    this.#recordingPath = recordingPath;
    this.clock = clock;
    this.radioClock = radioClock;
    this.web = new FakeOpenWebRx(clock, {
      isSparse: !hasRealAudio,
      digimodes: ['bpsk63', 'rtty450'],
      carrierOffsetsHz: [-50_000, 20_000, 80_000],
      canRecentre: dice.chance(0.5),
      timeLimitS: dice.pick([0, 0, 0, 100]),
    });
    const stream = { stations: STATIONS.slice(0, 1), blockMs: 100, maxRateHz: 48_000 };
    this.sdra = new FakeSdra(clock, {
      ...stream,
      dialect: dice.pick(['sdra1', 'sdra1', 'sdra0']),
      allowsControl: dice.chance(0.8),
      maxClients: 2,
      settings: { rateHz: IQ_RATE_HZ },
    });
    this.rtlTcp = new FakeSdra(clock, { ...stream, dialect: 'rtlTcp', stations: [] });
  }

  /** They open nothing but this world. The demo band and the radio's own IQ recordings are played by stand-ins. */
  receivers() {
    const { random } = this.#dice;
    const recording = pathToFileURL(this.#recordingPath).href;
    const connectStream = (address, listener) =>
      (/1235/.test(JSON.stringify(address)) ? this.rtlTcp : this.sdra).connect(address, listener);
    const others = createReceivers(this.radioClock, { connect: this.#connectWeb, connectStream, random });
    const udp = sdrangelUdp(this.radioClock, random, { openPort: this.#openPort, findSink: this.#findSink });
    const own = [...Object.values(ADDRESSES), recording];
    return {
      ...others,
      parse: (text, hints) => others.parse(text.startsWith('/shelf/') ? recording : text, hints),
      open(source, wish, listener) {
        const address = source.address === DEMO_ADDRESS ? ADDRESSES.web : source.address;
        if (!own.includes(address)) throw new Error(`The radio tried to open ${address}.`);
        return (address === ADDRESSES.udp ? udp : others).open({ ...source, address }, wish, listener);
      },
    };
  }

  /** What may happen to the source at this address, by name. */
  eventsAt(address) {
    if (address === ADDRESSES.udp) return this.#udpEvents();
    if (address === ADDRESSES.sdra) return this.#streamEvents(this.sdra);
    if (address === ADDRESSES.rtlTcp) return this.#streamEvents(this.rtlTcp);
    return address.startsWith('file:') ? { 'the file goes or comes': () => this.#moveRecording() } : this.#webEvents();
  }

  heal() {
    Object.assign(this.web, { downWith: undefined, isFull: false, isBanned: false });
    for (const server of [this.sdra, this.rtlTcp]) {
      Object.assign(server, { isDown: false, isStreaming: true, linkShare: 1 });
      server.other?.leave();
    }
    Object.assign(this.#udp, { isSending: true, lossShare: 0, obeys: true });
    if (this.#isRecordingGone) this.#moveRecording();
  }

  #connectWeb = (address, listener) => {
    const ended = (fault, mayLinger) => listener.ended(fault, mayLinger, fault === 'selfSigned' ? 'AB:CD' : undefined);
    return this.web.connect(address, { ...listener, ended });
  };

  #webEvents() {
    const { web } = this;
    const { pick, below } = this.#dice;
    const say = (type, value) => web.broadcast({ type, value });
    const dropWith = (changes) => Object.assign(web, changes).drop();
    return {
      'the server drops the link': () => web.drop(),
      'the link dies': () => web.cut({ isReset: pick([true, false]) }),
      'the link stalls': () => web.stall(below(6000)),
      'the server goes down': () => dropWith({ downWith: pick(FAULTS) }),
      'the server is full': () => dropWith({ isFull: true }),
      'the server bans the radio': () => dropWith({ isBanned: true }),
      'listeners come or go': () => web.setOtherListeners(below(3)),
      'someone switches the profile': () => web.switchProfile(pick(web.profiles).id),
      'someone moves the centre': () => web.recentre(pick([100_000, 7_150_000, 145_600_000])),
      'the spare device fails': () => web.failDevice('spare'),
      'the level changes': () => Object.assign(web, { levelDb: -below(130) }),
      'a notice comes': () => say('log_message', pick(TEXTS)),
      'decoded text comes': () => say('secondary_demod', pick(TEXTS)),
      'RDS comes': () => say('metadata', { mode: 'WFM', ps: pick(TEXTS), radiotext: pick(TEXTS) }),
      'the bookmarks change': () => say('bookmarks', web.bookmarks.slice(below(3))),
      'the bands change': () => say('bands', [{ name: '40m', low_bound: 7e6, high_bound: 7.2e6 }].slice(below(2))),
    };
  }

  #streamEvents(server) {
    const { pick } = this.#dice;
    const hasText = server.dialect === 'sdra1';
    return {
      'the server drops the link': () => server.dropAll(),
      'the server goes down': () => Object.assign(server, { isDown: true }).dropAll(),
      'the samples stop': () => Object.assign(server, { isStreaming: false }),
      'the link slows': () => Object.assign(server, { linkShare: 0.5 }),
      'someone else connects': () => {
        server.other?.leave();
        server.other = server.addListener();
      },
      'someone moves the centre': () => server.change('deviceCentreHz', pick([7_100_000, 145_500_000, 145_520_000])),
      'someone changes the gain': () => server.change('gain0', pick([0, 123, 496])),
      ...(hasText && { 'a notice comes': () => server.sendToAll(textMessage(pick(TEXTS))) }),
    };
  }

  #udpEvents() {
    const set = (changes) => () => Object.assign(this.#udp, changes);
    return {
      'the samples stop': set({ isSending: false }),
      'datagrams get lost': set({ lossShare: 0.5 }),
      'the sender stops obeying': set({ obeys: false }),
      'someone moves the centre': set({ centreHz: this.#dice.pick([7_100_000, 145_500_000]) }),
    };
  }

  #moveRecording() {
    const paths = [this.#recordingPath, `${this.#recordingPath}.gone`];
    renameSync(...(this.#isRecordingGone ? paths.toReversed() : paths));
    this.#isRecordingGone = !this.#isRecordingGone;
  }

  #openPort = (_, listener) => {
    const { chance, below } = this.#dice;
    const send = (number) => {
      cancel = this.clock.after(FRAME_MS, () => send(number + 1));
      const { centreHz, isSending, lossShare } = this.#udp;
      if (!isSending) return;
      const frame = frameOf(number, { centreHz, rateHz: IQ_RATE_HZ, samples: CARRIER });
      for (const datagram of chance(lossShare) ? without(frame, below(128)) : frame) listener.received(datagram);
    };
    let cancel = this.clock.after(0, () => {
      listener.opened();
      send(0);
    });
    const close = () => {
      cancel();
      queueMicrotask(() => listener.ended('dropped', false));
    };
    return { sender: '192.0.2.1', close };
  };

  #findSink = async () => ({
    stages: 0,
    halves: 0,
    change: async ({ deviceCenterFrequency = this.#udp.centreHz }) => {
      if (!this.#udp.obeys) throw new Error('The answer has the status 500.');
      this.#udp.centreHz = deviceCenterFrequency;
    },
  });
}
