// The built program, with faults put into it from outside.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { WebSocket } from 'ws';
import { userOf } from '../support/detent.ts';
import { faultProxy } from '../support/fault-proxy.ts';
import { eventually } from '../support/processes.ts';

const SABOTEUR = new URL('saboteur.mjs', import.meta.url);
const NO_PARTS = '[controls]\ndriver = "none"\n[display]\ndriver = "none"\n';

export function victimOf(context) {
  const user = userOf(context);
  writeFileSync(user.path('bare.toml'), NO_PARTS);
  execFileSync('mkfifo', [user.path('pipe')]);
  const plan = (fault) => writeFileSync(user.path('sabotage'), fault);

  function start(line, environment = {}) {
    const run = user.start([...line.split(' '), '--state-dir', 'state', '--config', 'bare.toml'], {
      NODE_OPTIONS: `--import ${SABOTEUR}`,
      SABOTAGE: user.path('sabotage'),
      BLOCKED_PIPE: user.path('pipe'),
      ...environment,
    });
    const events = (type) =>
      run.stdout
        .split('\n')
        .slice(0, -1)
        .filter((text) => text.startsWith('{'))
        .map((text) => JSON.parse(text))
        .filter((event) => event.type === type);
    /** Fails, rather than waits for ever, if the program ends. */
    const until = (find) =>
      eventually(() => {
        const found = find();
        if (!found && run.child.stdout.closed) throw new Error(`It has ended: ${run.stderr}`);
        return found;
      });
    return Object.assign(run, {
      events,
      until,
      state: () => events('state').at(-1),
      playing: () => until(() => run.state()?.link === 'playing'),
      saidCount: (words) => events('say').filter(({ text }) => words.test(text)).length,
      commit(fault) {
        plan(fault);
        run.child.kill('SIGUSR2');
      },
      /** The knobs of the simulator's page. */
      async panel() {
        const [origin] = await until(() => /^http:\/\/[\d.:]+/m.exec(run.stdout));
        const socket = new WebSocket(`${origin.replace('http', 'ws')}/board`, { origin });
        context.onTestFinished(() => socket.terminate());
        await once(socket, 'open');
        const send = (input) => socket.send(JSON.stringify(input));
        return {
          send,
          turn: (control) => send({ type: 'detent', control, direction: 1 }),
          press: (control) => ['down', 'up'].map((type) => send({ type, control })),
        };
      },
    });
  }
  return { ...user, plan, start };
}

/** A demo server in a process of its own, behind a proxy that counts its connections. */
export async function proxiedServer(context) {
  const server = userOf(context).start(['demo-server', '--port', '0']);
  const [, port] = await eventually(() => /http:\/\/127\.0\.0\.1:(\d+)/.exec(server.stdout));
  const proxy = await faultProxy(Number(port));
  context.onTestFinished(() => proxy.close());
  return { proxy, address: `http://127.0.0.1:${proxy.port}/` };
}
