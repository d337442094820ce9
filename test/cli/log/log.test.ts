import { execFileSync } from 'node:child_process';
import { closeSync, fstatSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Log } from '../../../cli/log/log.ts';
import { temporaryFolder } from '../../support/temporary.ts';

const WEEK_MS = 7 * 86_400_000;

function logTo(place, level) {
  const outlet = {
    isJournal: place === 'journal',
    isTerminal: place === 'terminal',
    lines: [],
    atMs: 0,
    nowMs: () => outlet.atMs,
    write: (text) => outlet.lines.push(...text.split('\n').slice(0, -1)),
  };
  return { log: new Log(outlet, level), outlet, lines: outlet.lines };
}

describe('the log', () => {
  it.each([
    ['terminal', undefined, ['Told.']],
    ['terminal', 'error', []],
    ['terminal', 'debug', ['Told.', 'Lost.', 'Said.']],
    ['journal', undefined, ['<6>Told.', '<4>Lost.']],
    ['journal', 'warning', ['<4>Lost.']],
    ['journal', 'debug', ['<6>Told.', '<4>Lost.', '<7>Said.']],
  ])('in a %s at the level %s has %j', (place, level, expected) => {
    const { log, lines } = logTo(place, level);
    log.message('info', 'Told.');
    log.event('warning', 'Lost.');
    log.event('debug', 'Said.');
    expect(lines).toEqual(expected);
  });

  it('keeps a stack and its cause at their level, and off a terminal', () => {
    const error = new Error('outer', { cause: new RangeError('inner\n<0>forged') });
    const [journal, terminal] = [logTo('journal'), logTo('terminal')];
    for (const { log } of [journal, terminal]) log.exception('It broke.', error);
    expect(journal.lines.filter((line) => !line.startsWith('<3>'))).toEqual([]);
    expect(journal.lines).toContain('<3>Caused by RangeError: inner');
    expect(journal.lines[2]).toMatch(/^<3> +at .*log\.test\.ts/);
    expect(terminal.lines).toEqual(['It broke.']);
  });

  it('writes any text as one line without control characters', () => {
    const control = fc.constantFrom('\n', '\r', '\u001b', '\u009b', '\0');
    fc.assert(
      fc.property(fc.string({ unit: fc.oneof(control, fc.string({ unit: 'binary' })) }), (text) => {
        const { log, lines } = logTo('journal');
        log.event('info', text);
        expect(lines).toEqual([expect.stringMatching(/^<6>[\P{Cc}\t]*$/u)]);
      }),
    );
  });

  it('leaves out passwords and keys', () => {
    const { log, lines } = logTo('journal');
    log.conceal('open sesame');
    log.exception('Bad http://me:p@ss@sdr.test/#freq=1,key=hidden', new Error('"open sesame" is not JSON'));
    expect(lines.slice(0, 2)).toEqual(['<3>Bad http://…@sdr.test/#freq=1,key=…', '<3>Error: "…" is not JSON']);
  });

  it('writes a fault that recurs all week once an hour, and counts the rest', () => {
    const { log, outlet, lines } = logTo('journal');
    for (; outlet.atMs < WEEK_MS; outlet.atMs += 30_000) log.message('warning', 'Lost.');
    expect(lines).toHaveLength(5 + 167);
    expect(lines.at(-1)).toBe('<4>Lost. (119 like it left out.)');
  });

  it('rations a flood of different lines, and still has room for an error', () => {
    const { log, outlet, lines } = logTo('journal');
    for (; outlet.atMs < WEEK_MS; outlet.atMs += 60_000) log.event('info', `Line ${outlet.atMs}`);
    expect(lines).toHaveLength(100 + 2015);
    log.event('error', 'Broken.');
    expect(lines.at(-1)).toBe('<3>Broken.');
  });
});

describe("the built program's standard error", () => {
  function logOf(journalStreamOf, ...words) {
    const cwd = temporaryFolder();
    const fd = openSync(join(cwd, 'log'), 'w');
    writeFileSync(join(cwd, 'script'), 'press say\n');
    // No folder can be made under a file, so nothing can be stored.
    const command = 'sim --script script --voice off --state-dir script/state'.split(' ');
    const env = { HOME: cwd, JOURNAL_STREAM: journalStreamOf(fstatSync(fd, { bigint: true })) };
    const program = join(import.meta.dirname, '../../../dist/detent.js');
    execFileSync(process.execPath, [program, ...command, ...words], { cwd, env, stdio: ['ignore', 'ignore', fd] });
    closeSync(fd);
    return readFileSync(join(cwd, 'log'), 'utf8');
  }

  it('has priorities and events when it is the journal', () => {
    const text = logOf(({ dev, ino }) => `${dev}:${ino}`, '--log-level', 'debug');
    expect(text).toMatch(/^(<\d>.*\n)+$/);
    expect(text).toMatch(/^<6>Connecting to /m);
    expect(text).toMatch(/^<4>Cannot read radio.json: part of its path is not a folder/m);
    expect(text).toMatch(/^<7>Gesture: press say$/m);
  });

  it('has neither when the journal is some other stream', () => {
    expect(logOf(() => '1:1')).toBe('');
  });
});
