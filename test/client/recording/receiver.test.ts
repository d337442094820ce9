import { execFileSync } from 'node:child_process';
import { closeSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createReceivers } from '../../../client/receivers.ts';
import { joined, strongestToneHz } from '../../support/signals.ts';
import { temporaryFolder } from '../../support/temporary.ts';
import { VirtualClock } from '../../support/virtual-clock.ts';
import { EventLog } from '../listening.ts';
import { band, sdriq, sigmfMeta } from './writers.ts';

const CENTRE_HZ = 7_100_000;
const SECOND = band(48_000, 1, [-9000, 0.2], [5600, 0.2]);
const USB = { frequencyHz: CENTRE_HZ - 10_000, mode: 'usb' };

function saved(name, bytes) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, bytes);
  return path;
}

describe('an address', () => {
  const { parse } = createReceivers(new VirtualClock());

  it('is absolute and keeps the hints, whatever the name holds', () => {
    const path = saved('50% of #1?.bin', SECOND);
    const { source } = parse(relative('.', path), { format: 'cs16', rateHz: 48_000 });
    expect(source.address).toMatch(/^file:\/\/\/.*\/50%25%20of%20%231%3F\.bin\?format=cs16&rate=48000$/);
    expect(source.label).toBe('50% of #1?.bin');
    expect(parse(source.address).source).toEqual(source);
    expect(parse(source.address, { rateHz: 96_000 }).source.address).toMatch(/format=cs16&rate=96000$/);
  });

  it.each(['./a.wav', '/a', 'gone.cu8', 'in/gone.sigmf-meta', 'at 12:30.sdriq', 'file:///gone'])(
    'speaks of a file when %s is missing',
    (text) => expect(parse(text).problem).toBe(`Cannot play ${text}: there is no such file; check the path.`),
  );

  it('names the flag that is missing', () => {
    expect(parse(saved('a.cs16', SECOND)).problem).toMatch(/rate is not known; add --rate/);
  });

  it('names the samples that are missing', () => {
    const path = saved('a.sigmf-meta', '{"global": {"core:datatype": "cu8"}}');
    expect(parse(path).problem).toMatch(/put a\.sigmf-data beside it/);
  });

  it.each(['sdr.example:8073', 'test', 'me:secret@sdr.example/a.wav'])('leaves %s to the web', (text) => {
    expect(parse(text).source.address).toMatch(/^http:/);
  });
});

function playing(path, wish, hints) {
  const clock = new VirtualClock();
  const log = new EventLog(clock);
  const receivers = createReceivers(clock, { random: () => 0 });
  const receiver = receivers.open(receivers.parse(path, hints).source, wish, log.listener);
  onTestFinished(() => receiver.close());
  /** The disk takes no time: the clock stands while a read is under way. */
  async function until(isDone) {
    while (!isDone()) {
      clock.advance(1);
      do await setImmediate();
      while (process.getActiveResourcesInfo().some((name) => /^(FSReq|CloseReq|FileHandleClose)/.test(name)));
    }
  }
  const audio = (fromMs = 0) =>
    joined(log.of('audio').flatMap(({ t, block }) => (t >= fromMs ? block.channels.slice(0, 1) : [])));
  return { clock, log, receiver, until, audio, runTo: (ms) => until(() => clock.nowMs() >= ms) };
}

const recorded = (...more) => saved('band', sdriq(48_000, CENTRE_HZ, 16, Buffer.concat([SECOND, ...more])));

it('plays at the pace of the clock, and tunes inside its span', async () => {
  const { log, receiver, runTo, audio } = playing(recorded(), USB);
  await runTo(400);
  expect(log.links).toEqual(['connecting', 'playing']);
  expect(log.facts).toMatchObject({ span: { lowHz: 7_076_000, highHz: 7_124_000 }, canRecentre: false });
  expect(audio().length / 48).toBeCloseTo(400, -1);
  expect(strongestToneHz(audio(200), 48_000)).toBeCloseTo(1000, 0);
  receiver.tune({ ...USB, frequencyHz: CENTRE_HZ + 5000 });
  await runTo(800);
  expect(strongestToneHz(audio(600), 48_000)).toBeCloseTo(600, 0);
});

it('wraps without losing time, even where the last sample is cut off', async () => {
  const { log, runTo, audio } = playing(recorded(Buffer.of(1)), USB);
  await runTo(2500);
  expect(log.of('wrapped').map(({ t }) => Math.round(t / 100))).toEqual([10, 20]);
  expect([log.causes, log.gaps]).toEqual([['connected'], 3]);
  expect(audio().length / 48).toBeCloseTo(2500, -1);
  expect(strongestToneHz(audio(2200), 48_000)).toBeCloseTo(1000, 0);
});

it('counts from the lower edge when the centre is not known', async () => {
  const { log, until } = playing(saved('a.cs16', SECOND), {}, { rateHz: 48_000 });
  await until(() => log.facts);
  expect(log.facts.span).toEqual({ lowHz: 0, highHz: 48_000 });
});

it('follows the captures of a SigMF recording, and blames no other listener', async () => {
  const path = saved('a.sigmf-data', SECOND);
  const captures = [0, 1].map((n) => ({ 'core:sample_start': 4800 * n, 'core:frequency': CENTRE_HZ + 1000 * n }));
  const global = { 'core:datatype': 'ci16_le', 'core:sample_rate': 48_000 };
  writeFileSync(path.replace(/data$/, 'meta'), sigmfMeta(global, captures));
  const { log, runTo } = playing(path, USB);
  await runTo(150);
  expect([log.causes, log.facts.span.lowHz]).toEqual([['connected', 'moved'], 7_077_000]);
});

it('reports a file that has gone, and plays again when it is back', async () => {
  const path = recorded();
  const { log, until, runTo } = playing(path, USB);
  await runTo(100);
  renameSync(path, `${path}.away`);
  await runTo(2000);
  expect(log.last('link').link).toEqual({ state: 'lost', fault: 'unreadable', retrying: true });
  renameSync(`${path}.away`, path);
  await until(() => log.links.length === 4);
  expect([log.links.at(-1), log.causes]).toEqual(['playing', ['connected', 'connected']]);
});

it('gives up within 7 s on a disk that never answers, holds one thread for it, and can be left', async () => {
  const path = saved('a.cs16', SECOND);
  const { clock, log, receiver, runTo } = playing(path, {}, { rateHz: 48_000 });
  await runTo(500);
  // Opening a pipe that has no writer hangs in the kernel, as a dead network disk does.
  execFileSync('mkfifo', [`${path}.pipe`]);
  renameSync(`${path}.pipe`, path);
  const waits = () => process.getActiveResourcesInfo().filter((name) => name.startsWith('FSReq')).length;
  onTestFinished(() => closeSync(openSync(path, 'r+')));
  while (log.of('wrapped').length === 0) await setImmediate(clock.advance(1));
  for (let n = 0; n < 600; n++) await setImmediate(clock.advance(100));
  expect(log.links).toEqual(['connecting', 'playing', 'silent', 'unreadable']);
  expect(log.of('link')[2].t - log.last('audio').t).toBeLessThan(7000);
  await vi.waitUntil(() => waits() <= 1, { timeout: 20_000 });
  const closed = receiver.close();
  clock.advance(1000);
  await closed;
});

it('does not catch up after a stall, and says so once when stalls go on', async () => {
  const { clock, log, runTo, audio } = playing(recorded(), USB);
  const counts = [];
  for (let stall = 0; stall < 3; stall++) {
    await runTo(clock.nowMs() + 100);
    clock.advance(5000);
    await runTo(clock.nowMs() + 100);
    counts.push(log.of('tooSlow').length);
  }
  expect(counts).toEqual([0, 1, 1]);
  expect(audio().length / 48).toBeLessThan(800);
});

it.each([0, 100])('leaves no event or timer behind when closed after %i ms', async (ms) => {
  const { clock, log, receiver, runTo } = playing(recorded(), USB);
  clock.advance(0);
  await runTo(ms);
  const count = log.events.length;
  await receiver.close();
  expect([log.events.length, clock.pendingTimers]).toEqual([count, 0]);
});
