import { describe, expect, it } from 'vitest';
import { withCleanup } from '../../cli/cleanup.ts';
import { settle } from '../support/bench-radio.ts';

describe('closing what a command opened', () => {
  it('takes turns until it is hurried, and still reports a late failure', async () => {
    const closed = [];
    let hurry;
    let fail;
    const ending = withCleanup(
      async (closeLater) => {
        closeLater({ close: () => closed.push('terminal') });
        closeLater({ close: () => new Promise((_, reject) => (fail = reject)) });
      },
      new Promise((resolve) => (hurry = resolve)),
    );
    await settle();
    expect(closed).toEqual([]);
    hurry();
    await settle();
    expect(closed).toEqual(['terminal']);
    fail(new Error('late'));
    await expect(ending).rejects.toThrow('late');
  });
});
