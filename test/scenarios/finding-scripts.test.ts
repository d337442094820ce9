// The built program on its demo band, judged by what it says alone.
import { writeFileSync } from 'node:fs';
import { describe, it } from 'vitest';
import { jsonLines, userOf } from '../support/detent.ts';

const STRONGEST = '7 point 2 1 megahertz, AM, Radio Detent';
/** The tour waits by itself for the spectrum, which on a busy machine comes late. */
const TOUR_TIME = 'wait 4s';
/** A memory is confirmed once it is on the disk. */
const DISK_TIME = 'wait 800ms';

function listenerOf(context) {
  const { detent, path } = userOf(context);
  return async (flags, ...steps) => {
    writeFileSync(path('script'), ['wait connected', ...steps, 'wait 400ms'].join('\n'));
    const { code, stdout } = await detent(`sim --script script --voice off --events -${flags}`);
    context.expect(code).toBe(0);
    const events = jsonLines(stdout);
    const ofType = (type) => events.filter((event) => event.type === type);
    return { said: ofType('say').map(({ text }) => text), inputs: ofType('input') };
  };
}

describe.concurrent("the demo band's strongest station", () => {
  it('is found, stored, and recalled after a restart, in five gestures', async (context) => {
    const { expect } = context;
    const listen = listenerOf(context);
    const first = await listen(' --freq 7100k', 'hold seek', TOUR_TIME, 'hold memory', DISK_TIME, 'turn tune -1');
    expect(first.said.slice(-3)).toEqual([
      expect.stringMatching(/signals\. Strongest: 7 point 2 1 megahertz, AM, S 9 plus 20, Radio Detent$/),
      'Memory stored: 1, Radio Detent, 7 point 2 1 megahertz',
      '7 point 2 0 5 megahertz',
    ]);
    const second = await listen('', 'press memory', 'press tune');
    expect(second.said.slice(-3)).toEqual([
      expect.stringMatching(/^Connected to Demo band\. 7 point 2 0 5 megahertz/),
      'Memories. 1, Radio Detent, 7 point 2 1 megahertz',
      STRONGEST,
    ]);
    expect(first.inputs.length + second.inputs.length).toBe(5);
  });

  it('is also found, stored and recalled with the tune knob alone', async (context) => {
    const { expect } = context;
    const listen = listenerOf(context);
    const [toFind, toMemories] = [7, 13].map((detents) => ['hold tune', `turn tune +${detents}`, 'press tune']);
    const first = await listen(
      ' --freq 7100k',
      ...[...toFind, 'press tune', TOUR_TIME, 'press tune'],
      ...[...toMemories, 'turn tune +1', 'press tune', DISK_TIME, 'turn tune -1'],
    );
    expect(first.said).toContainEqual(expect.stringMatching(/signals\. Strongest: 7 point 2 1 megahertz/));
    expect(first.said.slice(-2)).toEqual([
      'Memory stored: 1, Radio Detent, 7 point 2 1 megahertz',
      '7 point 2 0 5 megahertz',
    ]);
    const second = await listen('', ...toMemories, 'press tune', 'press tune');
    expect(second.said.at(-1)).toBe(STRONGEST);
    expect(new Set([...first.inputs, ...second.inputs].map(({ control }) => control))).toEqual(new Set(['tune']));
  });
});
