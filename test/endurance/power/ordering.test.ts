// A kill leaves the kernel's cache, and a power cut does not. So the power is cut on a model, after every system call.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { memoriesFormat, radioFormat, serversFormat } from '../../../firmware/storage/formats.ts';
import { StoredFile } from '../../../firmware/storage/stored-file.ts';
import { systemClock } from '../../../hal/system-clock.ts';
import { MemoryStorage } from '../../support/bench-radio.ts';
import { describeWithProgram } from '../../support/needs.ts';
import { callsIn, ModelDisk, straceTo } from './model-disk.ts';
import { confirmedIn, ownerOf, saidIn, storing } from './radio.ts';

async function traced({ start, path }, words) {
  const { code, stderr } = await start(words, { UV_USE_IO_URING: '0' }, straceTo(path('trace'))).ended;
  expect(code, stderr).toBe(0);
  return callsIn(readFileSync(path('trace'), 'utf8'));
}

/** Gives what a cut would have cost, at each moment at which it would have cost anything. */
async function lossesIn(calls, { path, state }) {
  const disk = new ModelDisk(path());
  const losses = [];
  let output = '';
  for (const call of calls) {
    disk.apply(call);
    if (call.name === 'output') output += call.strings[0];
    for (const keepsNames of [true, false]) {
      const storage = new MemoryStorage(disk.afterCut(state(), { keepsNames }));
      const formats = [memoriesFormat(systemClock), radioFormat, serversFormat];
      const readings = await Promise.all(formats.map((format) => new StoredFile(storage, format).read()));
      const isKept = ({ number }) => readings[0].content.rows.some((memory) => memory.number === number);
      if (readings.some(({ problem, flawCount }) => problem || flawCount)) losses.push('damage');
      if (!confirmedIn(output).every(isKept)) losses.push('memory');
    }
    if (call.name !== 'output' || !/"Saved \d/.test(call.strings[0])) continue;
    const [name] = readdirSync(state('recordings'));
    const isThere = disk.afterCut(state('recordings'), { keepsNames: false })[name];
    if (!isThere || !disk.isSafe(state('recordings'), name)) losses.push('recording');
  }
  return { losses: [...new Set(losses)].sort(), output };
}

describeWithProgram('strace', 'a power cut after any system call', () => {
  it('costs the radio nothing that it has confirmed, which it would with any kind of flush left out', async (context) => {
    const owner = ownerOf(context);
    const steps = ['wait 1s', ...storing(3), 'hold memory', 'wait 1s', 'hold memory', 'wait 5s'];
    const calls = await traced(owner, owner.playing(steps));
    const { losses, output } = await lossesIn(calls, owner);
    expect(losses).toEqual([]);
    expect(confirmedIn(output)).toHaveLength(3);
    expect(saidIn(output)).toContainEqual(expect.stringMatching(/^Saved \d/));
    console.log(`Cut after each of ${calls.length} system calls, in two ways: nothing lost.`);

    const without = async (isFlushOf) => {
      const fewer = calls.filter(({ name, file }) => !name.endsWith('sync') || !isFlushOf(file));
      return (await lossesIn(fewer, owner)).losses;
    };
    expect(await without((file) => file.endsWith('.draft'))).toEqual(['damage', 'memory']);
    expect(await without((file) => file === owner.state())).toEqual(['memory', 'recording']);
    expect(await without((file) => file === owner.path())).toEqual(['memory', 'recording']);
    expect(await without((file) => file === owner.state('recordings'))).toEqual(['recording']);
    expect(await without((file) => file.endsWith('.wav'))).toEqual(['recording']);
  });

  it.for([
    ['memories import list.csv', 'memories.jsonl'],
    ['servers add club.test', 'servers.json'],
    ['servers import list.json', 'public-sdrangel.jsonl'],
  ])('leaves "detent %s" undone or done, and done once it says so', async ([command, name], context) => {
    const owner = ownerOf(context);
    writeFileSync(owner.path('list.csv'), 'Name,Frequency (kHz),Mode\nOne,6000,AM\n');
    writeFileSync(owner.path('list.json'), '[{"address":"hill.test","port":1234,"protocol":"SDRangel"}]');
    const calls = await traced(owner, `${command} --state-dir ${owner.state()}`.split(' '));
    const text = readFileSync(owner.state(name), 'utf8');
    const disk = new ModelDisk(owner.path());
    const reportAt = calls.findIndex(({ strings }) => /^(Spreadsheet|Added|Kept)/.test(strings[0]));
    for (const call of calls.slice(0, Math.max(0, reportAt))) {
      disk.apply(call);
      expect([undefined, text]).toContain(disk.afterCut(owner.state(), { keepsNames: true })[name]);
    }
    expect(disk.afterCut(owner.state(), { keepsNames: false })).toMatchObject({
      [name]: text,
      [`${name}.backup`]: text,
    });
  });
});
