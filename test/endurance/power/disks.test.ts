// Real file systems that are full, read-only or never answer.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { describeNeeding, describeWithProgram } from '../../support/needs.ts';
import { confirmedIn, hearing, ownerOf, saidIn, storing } from './radio.ts';

const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', '/tmp']).status === 0;
const TUNING_ON = Array(600).fill(['turn tune +1', 'wait 400ms', 'turn tune -1', 'wait 400ms']).flat();

/** Puts the state on a small tmpfs, which only a shell of its own has mounted. */
async function smallDisk({ path, state }, { onTestFinished }) {
  mkdirSync(path('mount'));
  const shell = spawn('unshare', ['-rm', 'sh'], { cwd: path() });
  onTestFinished(() => shell.stdin.end());
  const run = (command) => {
    shell.stdin.write(`until ${command}; do sleep 0.1; done; echo\n`);
    return once(shell.stdout, 'data');
  };
  await run('mount -t tmpfs -o size=256k none mount');
  symlinkSync(`/proc/${shell.pid}/root${path('mount')}`, path('disk'));
  mkdirSync(state());
  const filler = path('disk', 'filler');
  return {
    full: {
      spoil: () => expect(() => writeFileSync(filler, Buffer.alloc(1e6))).toThrow('ENOSPC'),
      cure: () => rmSync(filler),
    },
    'read-only': {
      spoil: () => run('mount -o remount,bind,ro mount'),
      cure: () => run('mount -o remount,bind,rw mount'),
    },
  };
}

describeNeeding('leave to mount a tmpfs under unshare', canMount, 'a real disk', () => {
  it.concurrent.for(['full', 'read-only'])(
    'that is %s is announced once, and caught up with',
    async (fault, context) => {
      const owner = ownerOf(context);
      const { detent, start, playing, state } = owner;
      const { spoil, cure } = (await smallDisk(owner, context))[fault];
      expect(confirmedIn((await detent(playing(['wait 1s', ...storing(1), 'wait 1s']))).stdout)).toHaveLength(1);
      const damage = Buffer.from([0xff, 0, 0x81, 10, 0xfe]);
      for (const name of ['memories.jsonl', 'radio.json']) writeFileSync(state(name), damage);
      await spoil();

      const refused = await detent(`servers add club.test --state-dir ${state()}`);
      expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining(`the disk is ${fault}`)]);
      const run = start(playing(['wait 1s', ...storing(2), ...TUNING_ON], 7_050_000));
      const timesSaid = (pattern) => saidIn(run.stdout).filter((phrase) => pattern.test(phrase)).length;
      // By then the settings have failed too, and the memories again.
      await vi.waitUntil(() => timesSaid(/^7 point/) > 14, { timeout: 120_000 });
      expect(timesSaid(/last good copy is in use/)).toBe(2);
      expect(timesSaid(/^Not saved yet/)).toBeGreaterThan(0);
      for (const name of ['memories.jsonl', 'radio.json']) expect(readFileSync(state(name))).toEqual(damage);
      expect(timesSaid(/stored/i)).toBe(0);

      await cure();
      await hearing(run, /^The disk works again/);
      run.child.kill('SIGKILL');
      await run.ended;
      expect(saidIn(run.stdout).filter((phrase) => phrase.startsWith('The disk'))).toEqual([
        expect.stringContaining(`is ${fault}`),
        'The disk works again',
      ]);
      expect(run.stdout).not.toContain('"link":"lost"');
      const { stdout, stderr } = await detent(`memories list --json --state-dir ${state()}`);
      expect([JSON.parse(stdout).map(({ frequencyHz }) => frequencyHz), stderr]).toEqual([
        [7_100_100, 7_050_100, 7_050_200],
        '',
      ]);
      expect(readFileSync(state('radio.json'), 'utf8')).toContain('"frequencyHz": 70');
      const aside = readdirSync(state()).filter((name) => name.includes('damaged'));
      expect(aside.map((name) => readFileSync(state(name)))).toEqual([damage, damage]);
    },
  );
});

describeWithProgram('mkfifo', 'a disk that never answers', () => {
  it('is announced, while the knobs answer and a stop ends the program', async (context) => {
    const { start, playing, state } = ownerOf(context);
    const run = start(playing(['wait 3s', ...storing(6), ...TUNING_ON]));
    await hearing(run, /^Connected/);
    // Opening a pipe that nobody writes to holds a thread in the kernel, as a dead card does.
    execFileSync('mkfifo', [state('memories.jsonl.backup')]);
    await hearing(run, /^The disk does not answer/);
    const saidCount = saidIn(run.stdout).length;
    await vi.waitUntil(() => /^7 point/.test(saidIn(run.stdout).slice(saidCount).join()), { timeout: 120_000 });
    const startMs = performance.now();
    run.child.kill('SIGTERM');
    await vi.waitUntil(() => run.child.exitCode !== null || run.child.signalCode, { timeout: 30_000, interval: 5 });
    console.log(`With a write hung, SIGTERM ended the program in ${Math.round(performance.now() - startMs)} ms.`);
    expect(confirmedIn(run.stdout)).toEqual([]);
  });
});
