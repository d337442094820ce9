import { describe, expect, it } from 'vitest';
import { benchRadio, MemoryStorage } from '../support/bench-radio.ts';

describe('the link', () => {
  it('is confirmed at the start, with frequency and mode', async () => {
    expect((await benchRadio({ hasSound: true })).phrases).toEqual([
      'Detent',
      'Connected to Test receiver. 7 point 1 8 megahertz, AM, Test AM. Hold the tune knob for the menu',
    ]);
  });

  it('is reported lost once, and comes back on the station tuned meanwhile', async () => {
    const radio = await benchRadio();
    radio.press('mode');
    radio.server.downWith = 'refused';
    radio.server.drop();
    expect(radio.wait(120_000)).toEqual(['Test receiver: connection lost. Trying again']);
    expect(radio.turn('tune', 1)).toEqual(['7 point 1 8 5 megahertz']);
    expect(radio.press('say')[0]).toContain('connection refused');
    radio.server.downWith = undefined;
    expect(radio.wait(120_000)).toEqual(['Back on Test receiver. 7 point 1 8 5 megahertz, synchronous AM']);
    expect(radio.server.tuning).toMatchObject({ frequencyHz: 7_185_000, mod: 'sam' });
  });

  function breakOften(radio, times) {
    return Array.from({ length: times }, () => {
      radio.server.drop();
      return radio.wait(8000);
    });
  }

  it('says once that it keeps breaking, and again when it has held for half a minute', async () => {
    const radio = await benchRadio();
    const said = breakOften(radio, 20);
    expect(said.map((phrases) => phrases.length)).toEqual([2, 2, 2, 1, ...Array(16).fill(0)]);
    expect(said[3]).toEqual(['Test receiver: the connection keeps breaking. Trying again']);
    expect(radio.wait(120_000)).toEqual(['Back on Test receiver']);
  });

  it('says so when a link that kept breaking stays down, and when that is over', async () => {
    const radio = await benchRadio();
    breakOften(radio, 5);
    radio.server.downWith = 'refused';
    radio.server.drop();
    expect(radio.wait(300_000)).toEqual(['Test receiver: connection refused. It may be switched off. Trying again']);
    radio.server.downWith = undefined;
    expect(radio.wait(120_000)).toEqual(['Back on Test receiver. 7 point 1 8 megahertz, AM, Test AM']);
  });

  it('says once that the server is full, though other faults come between', async () => {
    const radio = await benchRadio({ server: { isFull: true } });
    for (const downWith of ['refused', undefined, 'noAnswer', undefined]) {
      radio.server.downWith = downWith;
      expect(radio.wait(90_000)).toEqual([]);
    }
  });

  it('says once that the sound is breaking up, when audio keeps coming slower than it plays', async () => {
    const radio = await benchRadio({ hasSound: true, server: { isSparse: true } });
    expect(radio.wait(40_000)).toEqual(['The sound is breaking up, because the network is too slow']);
  });

  async function backOnAnotherProfile(prepare = () => {}) {
    const radio = await benchRadio();
    prepare(radio);
    radio.server.drop();
    radio.server.switchProfile('rtl|20m');
    do radio.wait(500);
    while (radio.state.link.state !== 'playing');
    return radio;
  }

  it('never switches profile to get its station back, but offers to', async () => {
    const radio = await backOnAnotherProfile();
    expect(radio.phrases.at(-1)).toBe(
      'Back on Test receiver. 14 point 2 megahertz, upper sideband. 7 point 1 8 megahertz is out of reach. ' +
        'Switch to rtl 40m? Press tune for yes',
    );
    radio.wait(10_000);
    expect(radio.server.profileRequests).toEqual([]);
    radio.press('tune');
    radio.wait(20_000);
    expect(radio.server.tuning).toMatchObject({ frequencyHz: 7_180_000, mod: 'am' });
  });

  it('drops that offer at the first detent, which tunes', async () => {
    const radio = await backOnAnotherProfile();
    expect(radio.turn('tune', 1)).toEqual(['14 point 2 0 0 dot 1 megahertz']);
    radio.wait(60_000);
    expect(radio.server.profileRequests).toEqual([]);
  });

  it('makes no offer on a locked panel', async () => {
    const radio = await backOnAnotherProfile((radio) => radio.hold('volume'));
    expect(radio.phrases.at(-1)).toBe(
      'Back on Test receiver. 7 point 1 8 megahertz is out of reach. 14 point 2 megahertz, upper sideband',
    );
  });

  it.each([
    [{ isFull: true }, 'radio.test: the server is full. Trying again'],
    [{ isBanned: true }, 'radio.test: it has banned your address, usually for 12 hours. Choose a server from the menu'],
    [{ downWith: 'notAReceiver' }, expect.stringContaining('that is not a receiver')],
    [{ profiles: [] }, 'radio.test: its receiver is not working. Trying again'],
  ])('says what is wrong with %j', async (server, expected) => {
    expect((await benchRadio({ server, settleMs: 100_000 })).phrases.slice(2)).toEqual([expected]);
  });

  it('cuts short "Connecting" when that has failed', async () => {
    const radio = await benchRadio({ hasSound: true });
    radio.server.downWith = 'notAReceiver';
    radio.send({ type: 'address', text: 'http://a-host-with-a-long-name.test:8073/' });
    expect(await radio.later(500)).toEqual([expect.stringContaining('that is not a receiver')]);
  });

  it('says when the server changes to another device', async () => {
    const radio = await benchRadio();
    radio.server.failDevice('rtl');
    expect(radio.wait(9000)).toContain(
      'The server changed its receiver. spare 70cm, 433 point 5 5 megahertz, narrow FM',
    );
  });

  it('says when the server lacks the mode', async () => {
    const radio = await benchRadio({ wish: { frequencyHz: 7_100_000, mode: 'sam' }, server: { modes: ['am', 'usb'] } });
    expect(radio.phrases.at(-1)).toContain('This server has no synchronous AM. 7 point 1 megahertz, AM');
  });

  it("tells of the operator's time limit and honours it, until the listener chooses the server again", async () => {
    const radio = await benchRadio({ server: { timeLimitS: 600 } });
    expect(radio.phrases.at(-1)).toContain('Time limit 10 minutes');
    expect(radio.wait(700_000)).toEqual([
      '1 minute left on this server',
      "Test receiver: the operator's time limit is reached. Choose a server from the menu",
    ]);
    expect(radio.server.listeners).toHaveLength(0);
    radio.choose('Servers', 'Test receiver');
    await radio.later();
    expect(radio.state.link.state).toBe('playing');
  });
});

describe('servers', () => {
  it('are entered as pasted links, are saved once they play, and each keeps its station', async () => {
    const radio = await benchRadio();
    radio.turn('tune', 1);
    radio.server.name = 'Second';
    radio.send({ type: 'address', text: 'https://second.test/sdr#freq=7050000,mod=usb' });
    expect((await radio.later()).at(-1)).toBe('Connected to Second. 7 point 0 5 megahertz, upper sideband, Test USB');
    expect(JSON.parse(radio.storage.files['servers.json']).servers).toEqual([
      { address: 'http://radio.test/', name: 'Test receiver' },
      { address: 'https://second.test/sdr/', name: 'Second' },
    ]);
    radio.choose('Servers', 'Test receiver');
    expect((await radio.later()).at(-1)).toBe('Connected to Test receiver. 7 point 1 8 5 megahertz, AM');
    expect(radio.server.listeners).toHaveLength(1);
  });

  it('are not saved when they never play, and a bad address changes nothing', async () => {
    const radio = await benchRadio({ server: { downWith: 'refused' } });
    radio.send({ type: 'address', text: 'ftp://files.test' });
    expect(radio.phrases.at(-1)).toMatch(/^That kind of address is not supported/);
    await radio.later(5000);
    expect(radio.state.server.address).toBe('http://radio.test/');
    expect(radio.storage.files['servers.json']).toBeUndefined();
  });

  it('appear in the list when the command line adds them to a running radio', async () => {
    const storage = new MemoryStorage();
    const radio = await benchRadio({ storage });
    const { servers } = JSON.parse(storage.files['servers.json']);
    const added = { address: 'http://club.test/', name: 'Club' };
    await storage.write('servers.json', JSON.stringify({ version: 1, servers: [...servers, added] }));
    await radio.later();
    radio.hold('band');
    expect(radio.turn('tune', 2)).toEqual(['Club', 'Demo band']);
  });
});
