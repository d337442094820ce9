// The built program, through pipes and in a real terminal.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it, vi } from 'vitest';
import { userOf } from '../../support/detent.ts';
import { describeWithProgram } from '../../support/needs.ts';

const PROGRAM = fileURLToPath(new URL('../../../dist/detent.js', import.meta.url));
const PATIENCE = { timeout: 25_000, interval: 100 };

/** The sound card is one that no computer has, so the tests are silent. */
function quietUser(context) {
  const user = userOf(context);
  writeFileSync(user.path('quiet.toml'), '[sound]\ndriver = "alsa"\ndevice = "no-such-card"\n');
  return { ...user, words: ['sim', '--config', user.path('quiet.toml'), '--server', 'demo', '--voice', 'off'] };
}

describe('sim --tty, with no terminal', () => {
  it('prints what is spoken and nothing else, and plays on without a sound card', async (context) => {
    const { start, words } = quietUser(context);
    const run = start([...words, '--tty']);
    await vi.waitFor(() => expect(run.stdout).toContain('Connected to Demo band'), PATIENCE);
    run.child.stdin.write('7074\r');
    await vi.waitFor(() => expect(run.stdout).toContain('7 point 0 7 4 megahertz'), PATIENCE);
    run.child.stdin.write('q');
    const { code, stdout, stderr } = await run.ended;
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Detent\n[ -~\n]+$/);
    expect(stderr).toMatch(/^Press question mark for the keys, or q to switch off\.\n[^\n]+\.\n$/);
  });

  it.for(['--tty --script a.txt', '--plain --port 0', '--tty --events -'])('refuses %s', async (flags, context) => {
    const { code, stderr } = await userOf(context).detent(`sim ${flags}`);
    expect(code).toBe(2);
    expect(stderr).toMatch(/^The terminal [^\n]+\.\n$/);
  });
});

describeWithProgram('tmux', 'sim --tty, in a terminal of 80 by 24', () => {
  async function inTerminal(context, flags, environment = '') {
    const { path, words } = quietUser(context);
    const tmux = async (...command) =>
      (await promisify(execFile)('tmux', ['-u', '-f', '/dev/null', '-S', path('tmux'), ...command])).stdout;
    const radio = `${environment} '${process.execPath}' '${PROGRAM}' ${words.join(' ')} --state-dir . ${flags}`;
    const script = `echo before; was=$(stty -g); sh -c 'echo $$ >pid; exec env "$@"' sh ${radio}
      echo "exit $? $([ "$was" = "$(stty -g)" ] && echo restored)"; read line`;
    await tmux('new-session', '-d', '-x', '80', '-y', '24', '-c', path(), 'sh', '-c', script);
    context.onTestFinished(() => tmux('kill-server'));
    const screen = async () => (await tmux('capture-pane', '-p')).trimEnd();
    return {
      path,
      type: (...keys) => tmux('send-keys', ...keys),
      shows: (pattern) => vi.waitFor(async () => expect(await screen()).toMatch(pattern), PATIENCE),
      modes: () => tmux('display-message', '-p', 'spare #{alternate_on}, cursor #{cursor_flag}, wrap #{wrap_flag}'),
    };
  }

  it('shows the display above the speech, gives help, and leaves no trace', async (context) => {
    const { type, shows, modes } = await inTerminal(context, '--tty');
    await shows(/^┌─{64}┐\n(│[ ⠁-⣿]{64}│\n){16}└─{64}┘\n.*Connected to Demo band.*\n\? keys [^\n]+$/s);
    expect(await modes()).toBe('spare 1, cursor 0, wrap 0\n');
    await type('T');
    await shows(/[⠁-⣿].*\nMenu/s);
    await type('?');
    await shows(/^Left and Right/);
    await type('a', 'sdr');
    await shows(/^┌.*\nServer address \(Escape cancels\): sdr$/s);
    await type('C-c');
    await shows(/^before\nexit 0 restored$/);
    expect(await modes()).toBe('spare 0, cursor 1, wrap 1\n');
  });

  it('is restored before a failure is told', async (context) => {
    const { shows, modes } = await inTerminal(context, '--tty --events no/such/folder');
    await shows(/^before\nCannot .*\nexit 1 restored$/s);
    expect(await modes()).toBe('spare 0, cursor 1, wrap 1\n');
  });

  it('keeps its picture through a restart, and tells the fault once it is restored', async (context) => {
    const crash = "process.on('SIGUSR2',()=>{throw(Error('boom'))})";
    const { path, type, shows } = await inTerminal(
      context,
      '--tty',
      `"NODE_OPTIONS=--import=data:text/javascript,${crash}"`,
    );
    await shows(/Connected to Demo band/);
    process.kill(Number(readFileSync(path('pid'), 'utf8')), 'SIGUSR2');
    await shows(/^┌─{64}┐\n.*has restarted/s);
    await type('T');
    await shows(/[⠁-⣿].*\nMenu/s);
    await type('q');
    await shows(/^before\nDetent has met a fault of its own: boom.*\nexit 0 restored$/s);
  });

  it.for([
    ['--plain', ''],
    ['--tty', 'TERM=dumb'],
  ])('is plain with %s %s, and restored when it is told to terminate', async ([flags, environment], context) => {
    const { path, shows } = await inTerminal(context, flags, environment);
    await shows(/^before\nPress question mark.*\nDetent(\n|$)/s);
    process.kill(Number(readFileSync(path('pid'), 'utf8')), 'SIGTERM');
    await shows(/\nexit 0 restored$/);
  });
});
