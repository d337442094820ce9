import { describe, expect, it } from 'vitest';
import { MOST_CLIENTS } from '../../../plugins/hamlib/rigctl/server.ts';
import { words } from '../../../plugins/hamlib/words.ts';
import { benchRadio } from '../../support/bench-radio.ts';
import { describeWithProgram } from '../../support/needs.ts';
import { dial, eventually, exchange, freePort, rigctl, rigctld, takenPort } from './shack.ts';

async function radioOn({ onTestFinished }, port, more = '') {
  const bench = await benchRadio({ toml: `[plugins.rigctl]\nport = ${port}\n${more}` });
  onTestFinished(() => bench.stop());
  return bench;
}

describe('the rigctl port', () => {
  it('is announced once when it is taken, and opened when it is free', async (context) => {
    const { port, release } = await takenPort();
    const bench = await radioOn(context, port);
    await bench.later(60_000);
    const fault = `Remote control cannot use port ${port}: another program has it. Choose another port`;
    expect(bench.phrases.filter((phrase) => phrase.startsWith('Remote'))).toEqual([fault]);
    expect(bench.state.link.state).toBe('playing');
    expect(bench.hold('say').at(-1)).toContain(fault);
    await release();
    expect(await bench.later(30_000)).toEqual([`Remote control is ready on port ${port}`]);
    expect(await exchange(port, 'f\n')).toBe('7180000\n');
  });

  it('is not opened to the whole network by an empty address', async (context) => {
    const bench = await radioOn(context, await freePort(), 'address = ""');
    await bench.later(10_000);
    expect(bench.phrases.join()).toContain('Remote control needs an IP address of this radio');
  });

  it('takes only so many clients, and hangs up on them when the radio stops', async (context) => {
    const port = await freePort();
    const bench = await radioOn(context, port);
    const clients = [];
    while (clients.length < MOST_CLIENTS) clients.push((await dial(port)).resume());
    expect(await exchange(port, 'f\n')).toBe('');
    clients.pop().resetAndDestroy();
    await eventually(async () => expect(await exchange(port, 'f\n')).toBe('7180000\n'));
    await bench.stop();
    await eventually(() => expect(clients.filter((client) => !client.destroyed)).toHaveLength(0));
  });

  it('is not taken for a transceiver by the radio itself', async (context) => {
    const port = await freePort();
    const bench = await radioOn(context, port, `[plugins.transceiver]\naddress = "127.0.0.1:${port}"`);
    const { connected, lost } = words.transceiver;
    const news = () => bench.phrases.filter((phrase) => phrase === connected || phrase === lost);
    // The clock moves only when the server has been heard from, so that no answer is lost for being late.
    while (news().length === 0) {
      await exchange(port, 'f\n'.repeat(10));
      bench.wait(500);
    }
    expect(news()).toEqual([lost]);
  });

  it('moves when the menu says so', async (context) => {
    const port = await freePort();
    const bench = await radioOn(context, port - 1, 'address = "localhost"');
    bench.choose('Remote control', 'Port');
    bench.turn('tune', 1);
    bench.wait(1000);
    expect(await exchange(port, 'f\n')).toBe('7180000\n');
  });

  it('does not obey a request from a web page', async (context) => {
    const port = await freePort();
    await radioOn(context, port);
    await expect(fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body: '\nF 7100000\n' })).rejects.toThrow();
    expect(await exchange(port, 'f\n')).toBe('7180000\n');
  });
});

describeWithProgram('rigctld', 'beside Hamlib', () => {
  it('answers byte for byte as rigctld does', async (context) => {
    const [ours, theirs] = [await freePort(), await freePort()];
    await Promise.all([radioOn(context, ours), rigctld(context, theirs)]);
    const commands = [
      ...['V VFOA', 'F 7074000', 'f', '\\set_freq 7.1e6', '\\get_freq', 'F abc', 'M USB 2400', 'm', 'M USB x', 'v'],
      ...['V foo', 'T 0', 't', 'T x', 'S 0 VFOA', 's', 'J 0', 'j', 'Z 0', 'z', 'U MUTE 1', 'u MUTE', 'u FOO'],
      ...['L AF 0.5', 'l AF', 'L SQL 0.25', 'l SQL', 'L AF x', 'l FOO', 'L FOO 1', 'L STRENGTH 1', '\\get_powerstat'],
      ...['\\get_vfo_info VFOA', '\\set_lock_mode 0', 'f m', 'fm', 'F 7100000 f', 'f\r', 'M PKTUSB 2400', 'm'],
    ];
    const lines = ['', '+', ';', '|', ','].flatMap((mark) => commands.map((command) => mark + command));
    const script = `${[...lines, '# nothing', '', '\\get_lock_mode', '+\\get_lock_mode', '\\chk_vfo', 'q'].join('\n')}\n`;
    // The dummy calls its VFO A "Main". And 4.5 forgets the separator after two values, which later versions do not.
    const expected = (await exchange(theirs, script))
      .replaceAll('Main', 'VFOA')
      .replace(/([;|,])(1|Power Status: 1)\n/g, '$1$2$1');
    expect(expected.split('\n').length).toBeGreaterThan(lines.length);
    expect(await exchange(ours, script)).toBe(expected);
  });

  it('is opened, tuned and read by rigctl', async (context) => {
    const port = await freePort();
    const bench = await radioOn(context, port);
    expect(await rigctl(port, 'f m v')).toEqual(['7180000', 'AM', '8000', 'VFOA']);
    expect(bench.wait(10_000)).toEqual([]);
    expect(await rigctl(port, 'F 7074000 M PKTUSB 3000 L AF 0.3 U MUTE 1 l STRENGTH')).toEqual(['20']);
    expect(bench.state).toMatchObject({
      tuning: { frequencyHz: 7_074_000, mode: 'usb', bandwidthHz: 3000 },
      settings: { volume: 30 },
      isMuted: true,
    });
  });
});
