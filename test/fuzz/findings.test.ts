// Inputs that once hung, threw or lost something.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ConfigTxt } from '../../cli/install/config-txt.ts';
import { WRITERS } from '../../cli/memories/writers.ts';
import { Modes, offerOf } from '../../client/openwebrx/modes.ts';
import { parseMessage } from '../../client/openwebrx/wire/messages.ts';
import { createReceivers } from '../../client/receivers.ts';
import { parseJson } from '../../client/recording/formats/json.ts';
import { benchRadio, MemoryStorage } from '../support/bench-radio.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

const { parse } = createReceivers(new VirtualClock());

it('keeps a memory that was stored at 0 Hz', async () => {
  const server = { profiles: [{ id: 'file|base', centreHz: 0, rateHz: 48_000, startHz: 0, mode: 'am' }] };
  const bench = await benchRadio({ server });
  bench.hold('memory');
  await bench.later();
  await bench.stop();
  const { memories } = (await benchRadio({ server, storage: bench.storage })).state;
  expect(memories).toHaveLength(1);
  expect(memories[0].frequencyHz).toBe(0);
  expect(WRITERS.chirp(memories)).toContain(',0.000000,off');
});

it('takes a menu time-out of a nanosecond for none', async () => {
  const file = { version: 1, settings: { menuTimeOutSeconds: 1e-9 }, lastStations: {} };
  const bench = await benchRadio({ storage: new MemoryStorage({ 'radio.json': JSON.stringify(file) }) });
  expect(bench.state.settings.menuTimeOutSeconds).toBe(0);
});

it('stops while it reads a long list, and leaves the list as it was', async () => {
  const list = `{"version":1}\n${'damaged\n'.repeat(100_000)}`;
  const bench = await benchRadio({ storage: new MemoryStorage({ 'public-sdrangel.jsonl': list }) });
  await bench.stop();
  expect(bench.storage.files['public-sdrangel.jsonl']).toBe(list);
});

it.for([
  ['slashes without end', `http://sdr.test${'/'.repeat(100_000)}`, /over 4096 characters/],
  ['spaces that grow when they are escaped', `http://sdr.test/${' '.repeat(2000)}x`, /over 4096 characters/],
  ['a bad escape', 'file:///band%ff.cu8', /write it as %25/],
  ['a login, which is not repeated', '//ann:secret@sdr.test/', /^Cannot play that file: /],
])('refuses an address with %s', ([, address, problem]) => {
  expect(parse(address).problem).toMatch(problem);
});

it('refuses SigMF metadata that is no plain file', () => {
  const path = join(temporaryFolder(), 'band.sigmf-');
  mkdirSync(`${path}meta`);
  writeFileSync(`${path}data`, 'samples');
  expect(parse(`${path}data`).problem).toMatch(/not a file of at most 50 MB/);
});

it('reads long runs of one sign in linear time', () => {
  expect(parseJson('\\"'.repeat(1e6)).flaw).toMatch(/not valid JSON/);
  expect(new ConfigTxt(Buffer.from(`${'\r'.repeat(2e5)}a=1`), '').otherLines).toEqual(['a=1']);
});

it("passes over a mode's filter that no receiver has", () => {
  const value = [1e308, 1e-9].map((edge) => ({
    modulation: 'am',
    type: 'analog',
    bandpass: { low_cut: -edge, high_cut: edge },
  }));
  const { offered } = new Modes(parseMessage(JSON.stringify({ type: 'modes', value })).value, {});
  expect(offered.map(offerOf).map(({ usualBandwidthHz }) => usualBandwidthHz)).toEqual([8000, 8000]);
});
