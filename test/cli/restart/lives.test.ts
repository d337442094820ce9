import { expect, it, vi } from 'vitest';
import { Lives } from '../../../cli/restart/lives.ts';
import { benchRadio } from '../../support/bench-radio.ts';

it('is not over until its note is gone, or the next start would tell of a fault', async () => {
  const options = {};
  const bench = await benchRadio({ alter: (given) => Object.assign(options, given) });
  await bench.stop();
  let finishDiscarding;
  const notebook = {
    isInMemory: true,
    take: async () => undefined,
    leave: async () => true,
    discard: () => new Promise((resolve) => (finishDiscarding = resolve)),
  };
  const lives = new Lives({ ...options, notebook, newReceivers: () => options.receivers });
  await bench.later();
  const closed = vi.fn();
  void lives.close().then(closed);
  await bench.later();
  expect(closed).not.toHaveBeenCalled();
  finishDiscarding();
  await bench.later();
  expect(closed).toHaveBeenCalled();
});
