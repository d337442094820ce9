import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LONGEST_LINE } from '../../../plugins/hamlib/lines.ts';
import { COMMANDS } from '../../../plugins/hamlib/rigctl/commands.ts';
import { cut } from '../../support/signals.ts';
import { servedRadio } from './shack.ts';

describe('a rigctld client', () => {
  it('tunes the radio, and reads what the knob has done', async () => {
    const { bench, ask } = await servedRadio();
    expect(ask('F 7074000.000000\nM USB 2400\n')).toBe('RPRT 0\nRPRT 0\n');
    expect(bench.state.tuning).toMatchObject({ frequencyHz: 7_074_000, mode: 'usb', bandwidthHz: 2400 });
    expect(bench.wait(8000).at(-1)).toMatch(/^7 point 0 7 4 megahertz, /);
    bench.turn('tune', 1);
    expect(ask('f\r\n')).toBe(`${bench.state.tuning.frequencyHz}\n`);
    expect(bench.state.tuning.frequencyHz).toBeGreaterThan(7_074_000);
  });

  it('is not heard while it polls, or tries the resolution as WSJT-X does', async () => {
    const { bench, ask } = await servedRadio();
    expect(ask('F 7180055\nf\nF 7180000\nS 0 VFOA\nT 0\nV VFOA\n')).toBe(`RPRT 0\n7180055\n${'RPRT 0\n'.repeat(4)}`);
    expect(ask('v\nf\nm\ns\nt\n')).toBe('VFOA\n7180000\nAM\n8000\n0\nVFOA\n0\n');
    expect(bench.wait(10_000)).toEqual([]);
  });

  it('reads a data mode back, also on another connection, until the listener changes the mode', async () => {
    const { bench, ask, client } = await servedRadio();
    ask('M PKTUSB -1\n');
    expect([bench.state.tuning.mode, client()('m\n')]).toEqual(['usb', 'PKTUSB\n2600\n']);
    do bench.press('mode');
    while (bench.state.tuning.mode !== 'usb');
    expect(ask('m\n')).toBe('USB\n2600\n');
    expect(ask('\\set_lock_mode 1\nM LSB 0\nm\n')).toBe('RPRT 0\nRPRT 0\nUSB\n2600\n');
  });

  it('works both VFOs, and in VFO mode reads the other without going there', async () => {
    const { bench, ask } = await servedRadio();
    ask('V VFOB\nF 7030000\nM CW 0\nV VFOA\n\\set_vfo_opt 1\n');
    expect(ask('f VFOB\nf currVFO\nm VFOB\n\\chk_vfo\n')).toBe('7030000\n7180000\nCW\n200\n1\n');
    expect(ask('F VFOB 7040000\nM VFOB AM 0\nF VFOC 7040000\n')).toBe('RPRT -12\nRPRT -12\nRPRT -1\n');
    expect([bench.state.vfo.name, bench.state.tuning.frequencyHz]).toEqual(['A', 7_180_000]);
  });

  it('works the volume, squelch, mute and standby, and reads the meter', async () => {
    const { bench, ask } = await servedRadio();
    expect(ask('l STRENGTH\nl SQL\n\\get_dcd\n')).toBe('20\n0.000000\n1\n');
    ask('L AF 0.25\nL SQL 0,9\nU MUTE 1\n');
    expect(bench.state).toMatchObject({ settings: { volume: 25 }, tuning: { squelchDb: -12 }, isMuted: true });
    expect(ask('l AF\nl SQL\nu MUTE\n\x8b\n')).toBe('0.250000\n0.900000\n1\n0\n');
    ask('L SQL 0\n\\set_powerstat 0\n');
    expect(bench.state).toMatchObject({ tuning: { squelchDb: null }, isAsleep: true });
    expect(ask('\\get_powerstat\n\\set_powerstat 1\n\\get_powerstat\n')).toBe('0\nRPRT 0\n1\n');
  });

  it('is refused with the right code, and nothing changes', async () => {
    const { bench, ask } = await servedRadio({ server: { modes: ['am', 'usb'] } });
    const { tuning, settings } = bench.state;
    const refusals = [
      [-1, 'F', 'F abc', 'F -5', 'F 0x6c0000', 'F 1e99', 'M USB', 'M FOO 0', 'M USB x', 'V VFOC', 'L AF 2', 'l RF'],
      [-9, 'T 1', 'T 2', 'T 3', '\\set_ptt 1', 'M WFM 0'],
      [-11, 'S 1 VFOB', 'I 7100000', 'X USB 0', 'G TUNE', 'U TUNER 1', 'L RFPOWER 1', 'L STRENGTH 1', 'J 100'],
      [-11, 'b F 7100000', '\\send_morse F 7100000', '\\send_voice_mem 1', '\\send_dtmf 1', 'w TX;', '+\\stream_caps'],
    ];
    for (const [code, ...lines] of refusals) {
      for (const line of lines) expect(ask(`${line}\n`), line).toBe(`RPRT ${code}\n`);
    }
    expect(bench.state.tuning).toEqual(tuning);
    expect(bench.state.settings).toEqual(settings);
  });

  it('cannot move other listeners, and the radio says so once', async () => {
    const { bench, ask } = await servedRadio();
    const from = bench.phrases.length;
    for (let second = 0; second < 10; second++) {
      expect(ask(`F ${14_074_000 + second}\n`)).toBe('RPRT -9\n');
      bench.wait(1000);
    }
    expect(bench.phrases.slice(from)).toEqual(['A program asks for a frequency that is out of reach']);
  });

  it.each([
    ['a request from a web page', 'POST / HTTP/1.1\r\nHost: localhost\r\n\r\n'],
    ['one with commands in its path', 'GET /F7100000 HTTP/1.1\r\n'],
    ['one whose first line is long', `POST /${'a'.repeat(LONGEST_LINE)}`],
    ['a TLS greeting', '\x16\x03\x01'],
    ['a goodbye', 'q\n'],
  ])('is left after %s', async (_, opening) => {
    const { bench, ask } = await servedRadio();
    ask(opening);
    expect(ask.session.isOver).toBe(true);
    expect(ask('\nF 7100000\n')).toBe('');
    expect(bench.state.tuning.frequencyHz).toBe(7_180_000);
  });

  it('gets the same whole lines however its bytes are cut, and cannot break the radio', async () => {
    const [whole, pieces] = [await servedRadio(), await servedRadio()];
    const word = fc.oneof(
      fc.constantFrom(...COMMANDS.flatMap(({ name, letter = '' }) => [`\\${name} `, `${letter} `])),
      fc.constantFrom(...'\n \r\n + ; ? # \\ VFOB USB AF SQL MUTE constructor'.split(' ').map((text) => `${text} `)),
      fc.constantFrom('0 ', '1 ', '-1 ', '0.5 ', '7100000 ', '1e400 ', `${'9'.repeat(30)} `, '\n'),
      fc.string({ unit: fc.integer({ min: 8, max: 255 }).map((code) => String.fromCharCode(code)), maxLength: 2 }),
    );
    const lengths = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
    fc.assert(
      fc.property(fc.array(word, { maxLength: 40, size: 'max' }), lengths, (words, cuts) => {
        const text = `${words.join('')}\n`;
        const reply = whole.client()(text);
        const chunks = cut(Buffer.from(text, 'latin1'), cuts).map((bytes) => bytes.toString('latin1'));
        expect(chunks.map(pieces.client()).join('')).toBe(reply);
        expect(reply).toMatch(/^$|\n$/);
        expect(reply).not.toMatch(/undefined|NaN|Infinity/);
        expect(Number.isSafeInteger(whole.bench.state.tuning.bandwidthHz)).toBe(true);
      }),
      { numRuns: 300 },
    );
  });
});
