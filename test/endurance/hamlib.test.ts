// The built program between Hamlib's own client and server, in real time.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { words } from '../../plugins/hamlib/words.ts';
import { dial, eventually, exchange, freePort, rigctl, rigctld } from '../plugins/hamlib/shack.ts';
import { jsonLines, readWav, userOf } from '../support/detent.ts';
import { describeWithProgram } from '../support/needs.ts';

const SAMPLES_PER_MS = 48;

/** Plays the demo band until the test stops it. */
async function play(context, toml, flags) {
  const { path, start } = userOf(context);
  writeFileSync(path('config.toml'), toml);
  writeFileSync(path('script.txt'), 'wait 600s\n');
  const run = start(`sim --config config.toml --script script.txt --events - --wav out.wav ${flags}`.split(' '));
  const events = (type) => jsonLines(run.stdout.replace(/[^\n]*$/, '')).filter((event) => event.type === type);
  const radio = {
    said: () => events('say').map(({ text }) => text),
    reaches: (state) => eventually(() => expect(events('state').at(-1)).toMatchObject(state)),
    says: (text) => eventually(() => expect(radio.said()).toContainEqual(expect.stringContaining(text))),
    /** Whether the last 100 ms that the loudspeaker got were silence. */
    isSilent: () =>
      readFileSync(path('out.wav'))
        .subarray(-400 * SAMPLES_PER_MS)
        .every((byte) => byte === 0),
    async stop() {
      run.child.kill('SIGTERM');
      expect(await run.ended).toMatchObject({ code: 0, stderr: '' });
      expect(readWav(path('out.wav')).isWhole).toBe(true);
    },
  };
  await radio.reaches({ link: 'playing' });
  return radio;
}

describeWithProgram('rigctld', 'the built radio and Hamlib', () => {
  it('is worked by rigctl through --rigctl, and says only the result', async (context) => {
    const port = await freePort();
    const radio = await play(context, '', `--rigctl ${port}`);
    await rigctl(port, 'F 7060000 F 7070000 F 7074000 M PKTUSB 3000');
    await radio.reaches({ frequencyHz: 7_074_000, mode: 'usb', bandwidthHz: 3000 });
    await radio.says('7 point 0 7 4 megahertz');
    expect(radio.said().join()).not.toMatch(/7 point 0 [67] megahertz/);
    expect(await rigctl(port, 'f t s')).toEqual(['7074000', '0', '0', 'VFOA']);
    expect((await rigctl(port, 'T 1')).join()).toContain('Command rejected by the rig');
    await rigctl(port, 'V VFOB F 7030000 V VFOA');
    expect(await rigctl(port, 'v f V VFOB f')).toEqual(['VFOA', '7074000', '7030000']);
    console.log(radio.said().join('\n'));
    await radio.stop();
  });

  it('serves on beside a client that floods it and never reads, and stops all the same', async (context) => {
    const port = await freePort();
    const radio = await play(context, `[plugins.rigctl]\nport = ${port}`, '--freq 7100k');
    const flood = (await dial(port)).pause();
    context.onTestFinished(() => flood.destroy());
    // Each of these bytes asks for the whole `dump_state`: 200 MB in all, were it not held back.
    flood.write(`${`${'\x8f'.repeat(250)}\n`.repeat(4000)}F 7050000\n`, 'latin1');
    const replies = await exchange(port, 'f\n'.repeat(20_000));
    expect(replies).toBe('7100000\n'.repeat(20_000));
    await radio.stop();
  });

  it.for([[[]], [['--vfo']]])('follows and drives rigctld %j, and outlives it', async ([options], context) => {
    const [ours, theirs] = [await freePort(), await freePort()];
    const vfo = options.length > 0 ? ' currVFO' : '';
    // A busy rigctld 4.5 drops some of the connections that follow close on another, so each is made until it is answered.
    const rig = (letter, value = '') =>
      eventually(async () => {
        const reply = await exchange(theirs, `${letter}${vfo} ${value}\nq\n`);
        expect(reply).toMatch(value === '' ? /^(?!RPRT)\w/ : /^RPRT 0\n/);
        return reply;
      });
    const server = await rigctld(context, theirs, ...options);
    const toml = `[plugins.transceiver]\naddress = "127.0.0.1:${theirs}"\ntuning = "both"`;
    const radio = await play(context, toml, `--rigctl ${ours} --voice off`);
    await radio.says(words.transceiver.outOfReach);
    await rig('F', 7_050_000);
    await rig('M', 'CW 0');
    await radio.reaches({ frequencyHz: 7_050_000, mode: 'cw' });
    await rigctl(ours, 'F 7120000 M LSB 0');
    await eventually(async () => expect((await rig('f')) + (await rig('m'))).toMatch(/^7120000\n.*\nLSB\n/));

    await eventually(() => expect(radio.isSilent()).toBe(false));
    await rig('T', 1);
    await eventually(() => expect(radio.isSilent()).toBe(true));
    await rigctl(ours, 'F 7130000');
    await radio.says('7 point 1 3 megahertz');
    expect(await rig('f')).toMatch(/^7120000\n/);
    expect(radio.isSilent()).toBe(true);
    await rig('T', 0);
    await eventually(async () => expect(await rig('f')).toMatch(/^7130000\n/));
    await eventually(() => expect(radio.isSilent()).toBe(false));

    await rig('T', 1);
    await eventually(() => expect(radio.isSilent()).toBe(true));
    server.kill('SIGKILL');
    await once(server, 'exit');
    await radio.says(words.transceiver.lost);
    expect(radio.isSilent()).toBe(false);
    await rigctld(context, theirs, ...options);
    const { connected, lost } = words.transceiver;
    const news = () => radio.said().filter((text) => text === connected || text === lost);
    await eventually(() => expect(news()).toEqual([connected, lost, connected]));
    console.log(radio.said().join('\n'));
    await radio.stop();
  });
});
