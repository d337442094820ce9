import { describe, expect, it } from 'vitest';
import { benchRadio } from '../support/bench-radio.ts';
import { FakeSdra, textMessage } from '../support/fake-sdra.ts';
import { strongestToneHz } from '../support/signals.ts';

const iqRadio = (options = {}) =>
  benchRadio({ Server: FakeSdra, address: 'sdra://radio.test:1234', settleMs: 2000, ...options });
const empty = (more) => ({ server: { stations: [], ...more } });

describe('on a source of IQ', () => {
  it('the knobs tune inside the span without a word to the server, and move it only at the edge', async () => {
    const radio = await iqRadio({ hasSound: true, wish: { frequencyHz: 145_510_000, mode: 'am' } });
    const heardHz = () => radio.press('say') && radio.wait(6000) && strongestToneHz(radio.record(300), 48_000);
    expect(heardHz()).toBeCloseTo(1000, -1);
    expect(radio.server.commands).toEqual([]);
    expect(radio.type('146005 enter').at(-1)).toBe('146 point 0 0 5 megahertz, AM');
    expect(heardHz()).toBeCloseTo(400, -1);
    expect(radio.server.commands).toHaveLength(1);
  });

  it('a move is asked about once somebody else has been noticed', async () => {
    const radio = await iqRadio(empty());
    radio.server.change('offsetHz', 100_000);
    expect(radio.wait(2000)).toEqual([expect.stringMatching(/^Someone else moved the receiver/)]);
    expect(radio.type('146005 enter').at(-1)).toContain('This may move 1 other listener. Move the receiver?');
    expect(radio.server.commands).toEqual([]);
  });

  it("the receiver's controls speak their values, and the bias tee needs a yes", async () => {
    const radio = await iqRadio(empty());
    expect(radio.choose('Receiver controls', 'Gain')).toEqual(['Gain. 29.7 decibels']);
    expect(radio.turn('tune', 1)).toEqual(['32.8 decibels']);
    radio.press('volume');
    expect(radio.choose('Receiver controls', 'Bias tee')).toEqual([
      'This puts power on the antenna cable. Switch it on? Press tune for yes',
    ]);
    expect(radio.server.settings).toMatchObject({ gain0: 328, biasTee: 0 });
    expect(radio.press('tune')).toEqual(['Bias tee. on']);
    expect(radio.server.settings.biasTee).toBe(1);
  });

  it('a new sample rate keeps the station, and raises no alarm', async () => {
    const radio = await iqRadio({ ...empty(), wish: { frequencyHz: 145_510_000 } });
    radio.choose('Receiver controls', 'Sample rate', '96');
    expect((await radio.later(5000)).join()).not.toMatch(/lost|Someone/);
    expect(radio.server.settings.rateHz).toBe(96_000);
    expect(radio.state).toMatchObject({ link: { state: 'playing' }, tuning: { frequencyHz: 145_510_000 } });
  });

  it('the gain set on rtl_tcp is set again after a restart', async () => {
    const options = { ...empty({ dialect: 'rtlTcp' }), address: 'rtltcp://radio.test:1234' };
    const before = await iqRadio(options);
    before.choose('Receiver controls', 'Gain');
    before.turn('tune', 2);
    const { gain0 } = before.server.settings;
    await before.stop();
    const after = await iqRadio({ ...options, storage: before.storage });
    expect(gain0).not.toBe(297);
    expect(after.server.settings.gain0).toBe(gain0);
  });

  it('the queue, a text and the time limit are spoken', async () => {
    const radio = await iqRadio({ ...empty({ maxClients: 1 }), address: null });
    const other = radio.server.addListener();
    radio.server.timeLimitMs = 20_000;
    radio.wait(500);
    radio.send({ type: 'address', text: 'sdra://radio.test:1234' });
    expect((await radio.later(3000)).at(-1)).toBe('Number 1 in the queue');
    other.leave();
    expect(radio.wait(2000)).toEqual([expect.stringMatching(/^Connected to radio.test/)]);
    radio.server.sendToAll(textMessage('Good evening'));
    expect(radio.wait(3000)).toEqual(['TEST1 says: Good evening']);
    expect(radio.wait(15_000).join()).toContain("the operator's time limit is reached");
  });

  it('the antenna is described', async () => {
    const radio = await iqRadio(empty({ direction: [45, 10] }));
    expect(radio.choose('Information', 'Antenna')).toEqual([
      '51.5 north, 0.13 west, 20 metres up. Bearing 45 degrees, elevation 10',
    ]);
  });

  it('a link that cannot carry the stream is named', async () => {
    const radio = await iqRadio(empty({ linkShare: 0.6 }));
    expect(radio.wait(15_000)).toContain('The network is too slow for this stream. A lower sample rate would help');
  });
});

describe('a self-signed certificate', () => {
  /** Shows `server.certificate`, and lets in only a client that has pinned it. */
  class SelfSigned extends FakeSdra {
    certificate = 'AA:11';

    constructor(clock, options) {
      super(clock, options);
      const { connect } = this;
      this.connect = (address, listener, pinned) => {
        if (pinned === this.certificate) return connect(address, listener);
        clock.after(1, () => listener.ended(pinned ? 'certificateChanged' : 'selfSigned', false, this.certificate));
        return { send() {}, close() {} };
      };
    }
  }
  const options = { ...empty(), Server: SelfSigned, address: 'sdra+wss://radio.test:1234' };

  it('is pinned only after a yes, and a changed one is refused aloud', async () => {
    const radio = await iqRadio(options);
    expect(radio.phrases.at(-1)).toMatch(/has a self-signed certificate. Trust it from now on\? Press tune for yes$/);
    radio.press('tune');
    expect((await radio.later(3000)).slice(-2)).toEqual([expect.stringMatching(/^Connected to/), 'Certificate saved']);

    const again = await iqRadio({ ...options, storage: radio.storage });
    expect(again.state.link.state).toBe('playing');
    again.server.certificate = 'BB:22';
    again.server.dropAll();
    expect((await again.later(5000)).at(-1)).toContain('its certificate has changed, so it may be an impostor');
    expect(again.state.pages).toEqual([]);
    again.send({ type: 'address', text: `${options.address}?rate=96000` });
    expect((await again.later(5000)).at(-1)).toContain('its certificate has changed');
  });

  it('is not pinned after a no', async () => {
    const radio = await iqRadio(options);
    radio.hold('tune');
    await radio.later(60_000);
    expect([radio.server.connections, radio.storage.files['servers.json']]).toEqual([0, undefined]);
  });
});
