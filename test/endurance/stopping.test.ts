// Each state here would hold the program for ever, so ending at all proves the limit. The time taken is printed.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readWav } from '../support/detent.ts';
import { faultProxy } from '../support/fault-proxy.ts';
import { describeWithProgram } from '../support/needs.ts';
import { childrenOf, eventually, isAlive } from '../support/processes.ts';
import { proxiedServer, victimOf } from './sabotage.ts';

async function stop(run, { task }, signal = 'SIGTERM') {
  const children = childrenOf(run.child.pid);
  const startMs = performance.now();
  run.child.kill(signal);
  const { code } = await run.ended;
  console.info(`${signal} ${task.name}: ${Math.round(performance.now() - startMs)} ms`);
  expect(code ?? run.child.signalCode, run.stderr).toBe(0);
  await eventually(() => !children.some(isAlive));
}

async function namedServer({ onTestFinished }) {
  const proxy = await faultProxy(0);
  onTestFinished(() => proxy.close());
  proxy.answer('mute');
  return `http://localhost:${proxy.port}/`;
}

const hanging = (run) => run.until(() => run.stderr.includes('hanging'));

describe('a signal ends the program in good order', () => {
  it.for(['run', 'sim --port 0'])('%s, with a half-open link, and saves the station', async (command, context) => {
    const { proxy, address } = await proxiedServer(context);
    const victim = victimOf(context);
    const run = victim.start(`${command} --server ${address} --freq 7205k --events - --wav out.wav`);
    await run.playing();
    proxy.halfOpen();
    await stop(run, context);
    expect(readFileSync(victim.path('state', 'radio.json'), 'utf8')).toContain('7205000');
    expect(readWav(victim.path('out.wav')).isWhole).toBe(true);
  });

  it('listen, with a half-open link', async (context) => {
    const { proxy, address } = await proxiedServer(context);
    const victim = victimOf(context);
    const run = victim.start(`listen ${address} --wav out.wav`);
    await run.until(() => existsSync(victim.path('out.wav')));
    proxy.halfOpen();
    await stop(run, context, 'SIGINT');
    expect(readWav(victim.path('out.wav')).isWhole).toBe(true);
  });

  it('run, while the server does not answer', async (context) => {
    const { proxy, address } = await proxiedServer(context);
    proxy.answer('mute');
    const run = victimOf(context).start(`run --server ${address}`);
    await run.until(() => proxy.connections.length > 0);
    await stop(run, context, 'SIGINT');
  });

  it.for(['run --server', 'sim --port 0 --server', 'listen --wav out.wav'])(
    '%s, in a name look-up that hangs',
    async (command, context) => {
      const victim = victimOf(context);
      victim.plan('lookUp');
      const run = victim.start(`${command} ${await namedServer(context)}`);
      await hanging(run);
      await stop(run, context);
    },
  );

  it.for(['run', 'sim --port 0', 'listen demo --wav out.wav'])(
    '%s, starting on a hung disk',
    async (command, context) => {
      const victim = victimOf(context);
      victim.plan('reading');
      const run = victim.start(command);
      await hanging(run);
      await stop(run, context);
    },
  );

  it('by the signal itself, where a look-up hangs and koffi cannot be loaded', async (context) => {
    const victim = victimOf(context);
    victim.plan('lookUpWithoutKoffi');
    const run = victim.start(`listen ${await namedServer(context)} --wav out.wav`);
    await hanging(run);
    run.child.kill('SIGTERM');
    await run.ended;
    expect(run.child.signalCode).toBe('SIGTERM');
  });

  it('run, saving to a hung disk', async (context) => {
    const victim = victimOf(context);
    victim.plan('writing');
    const run = victim.start('run --voice off');
    await hanging(run);
    await stop(run, context);
  });

  it('demo-server, with a listener', async (context) => {
    const server = victimOf(context).start('demo-server --port 0');
    const [address] = await server.until(() => /http:\S+/.exec(server.stdout));
    const listener = victimOf(context).start(`listen ${address} --wav out.wav`);
    await listener.until(() => listener.stderr.includes('Playing'));
    await stop(server, context);
  });
});

describeWithProgram('espeak-ng', 'a speech process that has been stopped', () => {
  async function withStoppedSpeech(context, environment) {
    const victim = victimOf(context);
    const { address } = await proxiedServer(context);
    writeFileSync(victim.path('wait.txt'), 'wait 600s\n');
    const run = victim.start(`sim --script wait.txt --server ${address} --events -`, environment);
    // The second phrase begins when the first has been heard, so its process is past its own start.
    await run.until(() => run.events('say').length > 1);
    const name = environment ? 'node' : 'espeak-ng';
    const pid = await run.until(() => childrenOf(run.child.pid, name).find(stopProcess));
    return { run, pid };
  }

  function stopProcess(pid) {
    try {
      return process.kill(pid, 'SIGSTOP');
    } catch {
      return false;
    }
  }

  it('does not hold up the end', async (context) => {
    await stop((await withStoppedSpeech(context)).run, context);
  });

  it.for([
    ["the system's", undefined],
    ['the packaged one', { PATH: '' }],
  ])('does not outlive a radio that is killed: %s', async ([, environment], context) => {
    const { run, pid } = await withStoppedSpeech(context, environment);
    context.onTestFinished(() => isAlive(pid) && process.kill(pid, 'SIGKILL'));
    run.child.kill('SIGKILL');
    await expect.poll(() => isAlive(pid), { timeout: 30_000 }).toBe(false);
  });
});
