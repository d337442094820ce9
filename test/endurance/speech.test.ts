// Real speech processes, killed, stopped and broken. The clock is virtual, so a busy machine is never taken for a hang.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { openSpeech, PATIENCE_MS } from '../../hal/speech/espeak.ts';
import { describeWithProgram, findProgram } from '../support/needs.ts';
import { childrenOf, eventually, isAlive } from '../support/processes.ts';
import { joined, rms } from '../support/signals.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

const ESPEAK = findProgram('espeak-ng');
const SHORT = 'upper sideband';
/** Far more than a pipe holds, so the process is still at work when its first samples arrive. */
const LONG = 'seven point zero seven four megahertz, '.repeat(30);

let speech;
afterEach(async () => {
  speech.close();
  vi.unstubAllEnvs();
  await eventually(() => childrenOf(process.pid).length === 0);
});

function open() {
  const clock = new VirtualClock();
  const lines = [];
  speech = openSpeech((line) => lines.push(line), clock);
  function say(text, { onFirst, ...manner } = {}) {
    const pieces = [];
    let result;
    speech.synthesise(
      { text, voice: 'en', wordsPerMinute: 175, ...manner },
      {
        samples: (samples) => pieces.push(samples) === 1 && onFirst?.(),
        end(spoken) {
          result = { spoken, samples: joined(pieces) };
        },
      },
    );
    return eventually(() => {
      // Time for the next process to be started ahead.
      clock.advance(result ? 20 : 0);
      return result;
    });
  }
  return { clock, lines, say };
}

const onlyChild = (name) =>
  eventually(() => childrenOf(process.pid, name).length === 1 && childrenOf(process.pid, name)[0]);
const isSame = (a, b) => Buffer.from(a.buffer).equals(Buffer.from(b.buffer));

/** Puts a script in the place of espeak-ng, and gives a way to count its starts. */
function replaceEspeak() {
  const folder = temporaryFolder();
  const starts = join(folder, 'starts');
  writeFileSync(starts, '');
  vi.stubEnv('PATH', folder);
  return {
    write(script) {
      writeFileSync(join(folder, 'espeak-ng'), `#!/bin/sh\necho "$*" >> ${starts}\n${script}\n`);
      chmodSync(join(folder, 'espeak-ng'), 0o755);
    },
    starts: () => readFileSync(starts, 'utf8').split('\n').slice(0, -1),
  };
}

function isReplaced(name, prepare) {
  it.each(['SIGKILL', 'SIGSTOP'])('says the next phrase after %s while it waits', async (signal) => {
    prepare();
    const { clock, say } = open();
    await say(SHORT);
    const pid = await onlyChild(name);
    process.kill(pid, signal);
    const saying = say(SHORT);
    if (signal === 'SIGSTOP') clock.advance(PATIENCE_MS);
    const { spoken, samples } = await saying;
    expect(spoken).toBe(true);
    expect(rms(samples)).toBeGreaterThan(0.03);
    await eventually(() => !isAlive(pid));
  });

  it.each(['SIGKILL', 'SIGSTOP'])('finishes a phrase after %s in the middle of it', async (signal) => {
    prepare();
    const { clock, lines, say } = open();
    const whole = await say(LONG);
    const pid = await onlyChild(name);
    lines.length = 0;
    const saying = say(LONG, { onFirst: () => process.kill(pid, signal) });
    if (signal === 'SIGSTOP') {
      await eventually(() => readFileSync(`/proc/${pid}/stat`, 'latin1').includes(') T '));
      await eventually(() => lines.length > 0 || clock.advance(PATIENCE_MS / 3));
    }
    const { spoken, samples } = await saying;
    expect(spoken).toBe(true);
    if (name === 'espeak-ng') expect(isSame(samples, whole.samples)).toBe(true);
    else expect(samples.length / whole.samples.length).toBeCloseTo(1, 2);
    expect(lines).toEqual([
      expect.stringMatching(signal === 'SIGSTOP' ? /hung/ : /SIGKILL/),
      expect.stringMatching(/is back/),
    ]);
  });
}

describe('the packaged eSpeak NG', () => {
  isReplaced(undefined, () => vi.stubEnv('PATH', ''));

  it('is started ever more seldom while it dies at every start, and speaks again once mended', async () => {
    vi.stubEnv('PATH', '');
    vi.stubEnv('NODE_OPTIONS', '--require=./no-such-module');
    const { clock, lines, say } = open();
    for (let second = 0; second < 200; second += 5) {
      expect((await say(SHORT)).spoken).toBe(false);
      clock.advance(5000);
    }
    // Twice at once, then after 5, 10, 20, 40, 60 and 60 s.
    expect(lines.filter((line) => line.includes('packaged'))).toHaveLength(8);
    vi.stubEnv('NODE_OPTIONS', '');
    clock.advance(60_000);
    expect((await say(SHORT)).spoken).toBe(true);
  });
});

describeWithProgram('espeak-ng', "the system's eSpeak NG", () => {
  isReplaced('espeak-ng', () => {});

  it('hands over to the packaged one while it dies at every start, and takes over again', async () => {
    const fake = replaceEspeak();
    fake.write('kill -KILL $$');
    const { clock, say } = open();
    for (let count = 0; count < 5; count++) expect((await say(SHORT)).spoken).toBe(true);
    expect(fake.starts()).toHaveLength(2);
    const standIn = await onlyChild();
    fake.write(`exec ${ESPEAK} "$@"`);
    clock.advance(5000);
    expect((await say(SHORT)).spoken).toBe(true);
    await eventually(() => !isAlive(standIn));
  });

  it('hands over while it hangs at every start', async () => {
    const fake = replaceEspeak();
    fake.write('kill -STOP $$');
    const { clock, lines, say } = open();
    const saying = say(SHORT);
    await eventually(() => lines.length === 2 || clock.advance(250));
    expect(clock.nowMs()).toBeLessThanOrEqual(6000);
    expect((await saying).spoken).toBe(true);
  });

  it('keeps its waiting process for the radio while the demo band speaks', async () => {
    const { say } = open();
    await say(SHORT);
    const spare = await onlyChild('espeak-ng');
    await say(SHORT, { voice: 'en-us', isUnhurried: true });
    expect(childrenOf(process.pid)).toEqual([spare]);
  });

  it('does not start a process for a missing voice before every phrase', async () => {
    const fake = replaceEspeak();
    fake.write(`exec ${ESPEAK} "$@"`);
    const { say } = open();
    for (let count = 0; count < 3; count++) expect((await say(SHORT, { voice: 'nonsense' })).spoken).toBe(true);
    expect(fake.starts().filter((words) => words.includes('nonsense'))).toHaveLength(1);
  });
});
