import { existsSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readWav } from '../support/detent.ts';
import { rms } from '../support/signals.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { proxiedServer, victimOf } from './sabotage.ts';

const RESTARTED = /met a fault and has restarted/;
const stationOf = ({ t, ...state }) => state;

/** Commits a fault, and waits until it has been announced. */
async function restart(run, fault, provoke = () => {}) {
  const count = run.saidCount(RESTARTED);
  run.commit(fault);
  await run.until(() => run.saidCount(RESTARTED) > count || provoke());
}

describe.concurrent('an unexpected exception', () => {
  it.for(['timer', 'gesture', 'render', 'receiver'])(
    'in a %s is announced and logged, and the station and the page go on',
    async (fault, context) => {
      const { proxy, address } = await proxiedServer(context);
      const victim = victimOf(context);
      const run = victim.start(`sim --port 0 --server ${address} --freq 7200k --mode am --events - --wav out.wav`);
      const panel = await run.panel();
      await run.playing();
      panel.turn('tune');
      panel.turn('volume');
      panel.press('mode');
      await run.until(() => run.state().mode !== 'am');
      const usualWidthHz = run.state().bandwidthHz;
      panel.send({ type: 'down', control: 'mode' });
      await run.until(() => run.events('input').at(-1).gesture === 'hold');
      panel.send({ type: 'up', control: 'mode' });
      panel.turn('tune');
      await run.until(() => run.state().bandwidthHz !== usualWidthHz);
      const before = run.state();
      expect(before.frequencyHz).not.toBe(7_200_000);

      await restart(
        run,
        fault,
        () => void (fault === 'gesture' && run.stderr.includes('sabotage') === false && panel.press('say')),
      );
      await run.playing();
      expect(stationOf(run.state())).toEqual(stationOf(before));
      expect(run.stderr).toMatch(/a fault of its own: sabotage.*\nTypeError: sabotage\n +at /);
      expect(proxy.visits).toHaveLength(2);
      expect(proxy.mostOpen).toBe(1);

      panel.turn('tune');
      await run.until(() => run.state().frequencyHz > before.frequencyHz && run.saidCount(/megahertz/) > 0);
      const turnedMs = run.state().t;
      await run.until(() => run.events('say').at(-1).t > turnedMs);
      // On a busy machine the first sound may come well after the phrase's event.
      const sound = () => readWav(victim.path('out.wav')).channels[0];
      const { length } = sound();
      await run.until(() => rms(sound().subarray(length + 12_000)) > 0.001);
      run.child.kill('SIGTERM');
      expect((await run.ended).code).toBe(0);
    },
  );

  it.for(['worker', 'rejection'])('of the kind "%s" restarts `run` on the demo band', async (fault, context) => {
    const run = victimOf(context).start('run --freq 7200k --mode lsb --events - --voice off');
    await run.playing();
    const before = run.state();
    await restart(run, fault);
    await run.playing();
    expect(stationOf(run.state())).toEqual(stationOf(before));
    expect(run.stderr).toMatch(/TypeError: sabotage\n +at /);
  });

  it('that the station provokes makes the radio keep away from it, with the knobs working', async (context) => {
    const { proxy, address } = await proxiedServer(context);
    const victim = victimOf(context);
    victim.plan('station');
    const run = victim.start(`sim --port 0 --server ${address} --events - --voice off`);
    const panel = await run.panel();
    await run.until(() => run.saidCount(/keeps meeting a fault there/) > 0);
    expect(proxy.visits).toHaveLength(3);
    expect(proxy.mostOpen).toBe(1);
    panel.turn('volume');
    await run.until(() => run.state().volume > 50);
    panel.send({ type: 'address', text: address.replace('http', 'sdra') });
    await run.until(() => proxy.visits.length > 3);
  });

  it('that recurs under systemd ends the process, and the next one says so on the same station', async (context) => {
    const victim = victimOf(context);
    const underSystemd = { NOTIFY_SOCKET: victim.path('notify') };
    const first = victim.start('run --freq 7200k --mode lsb --events - --voice off', underSystemd);
    await first.playing();
    await restart(first, 'timer');
    await restart(first, 'timer');
    first.commit('timer');
    expect((await first.ended).code).toBe(1);

    rmSync(victim.path('sabotage'));
    const second = victim.start('run --freq 7100k --mode am --events - --voice off', underSystemd);
    await second.until(() => second.saidCount(RESTARTED) === 1);
    expect(existsSync(victim.path('state', 'restart.json'))).toBe(false);
    await second.playing();
    expect(second.state()).toMatchObject({ frequencyHz: 7_200_000, mode: 'lsb' });
  });

  it('is also what the service makes of an end without warning, but not of a clean one', async (context) => {
    const victim = victimOf(context);
    // In memory, as systemd's is: a stop does not wait for a busy disk.
    const runtime = temporaryFolder(context.onTestFinished, '/dev/shm');
    const service = { NOTIFY_SOCKET: victim.path('notify'), RUNTIME_DIRECTORY: runtime };
    const start = (station) => victim.start(`run ${station} --events - --voice off`, service);
    const note = `${runtime}/restart.json`;
    const noted = (faultCount) =>
      context.expect
        .poll(() => JSON.parse(readFileSync(note, 'utf8')).faultCount, { timeout: 120_000 })
        .toBe(faultCount);
    for (const faultCount of [1, 2, 3]) {
      const run = start(faultCount === 1 ? '--freq 7200k' : '--freq 7100k');
      await noted(faultCount);
      run.child.kill('SIGKILL');
      await run.ended;
    }
    const held = start('--freq 7100k');
    await held.until(() => held.saidCount(/keeps meeting a fault there/) > 0);
    expect(held.saidCount(RESTARTED)).toBe(1);
    expect(held.state().frequencyHz).toBe(7_200_000);
    held.child.kill('SIGTERM');
    await held.ended;
    expect(existsSync(note)).toBe(false);
  });

  it('at every start is still spoken of by `run`, and ends `sim` with one sentence', async (context) => {
    const victim = victimOf(context);
    victim.plan('start');
    const sim = await victim.start('sim --port 0').ended;
    expect(sim).toMatchObject({ code: 1, stderr: 'Detent has met a fault of its own: sabotage; please report it.\n' });

    const run = victim.start('run --events -');
    await run.until(() => run.saidCount(/cannot start. It tries again in 10 seconds/) === 1);
    expect(run.stderr.match(/a fault of its own/g)).toHaveLength(5);
    run.child.kill('SIGTERM');
    expect((await run.ended).code).toBe(0);
    expect(run.events('state').map(({ link }) => link)).not.toContain('playing');
  });
});
