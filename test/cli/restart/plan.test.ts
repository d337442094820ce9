import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FIRST_PLAN, planAfterFault } from '../../../cli/restart/plan.ts';

/** The plans after one fault upon another. `livedMs` is given the plan of the radio that meets it. */
function plans(count, livedMs, isByHand = false) {
  let plan = FIRST_PLAN;
  return Array.from({ length: count }, () => {
    plan = planAfterFault(plan, livedMs(plan), isByHand);
    return plan;
  });
}
const seconds = (list, key) => list.map((plan) => plan[key] / 1000);

describe('the plan after a fault', () => {
  it('keeps away from a station that provokes it for longer each time, and never stops the knobs', () => {
    const list = plans(9, ({ holdMs }) => holdMs + 200);
    expect(seconds(list, 'holdMs')).toEqual([0, 0, 15, 30, 60, 120, 240, 300, 300]);
    expect(list.filter((plan) => plan.pauseMs > 0 || plan.isOnDemoBand)).toEqual([]);
  });

  it('tries the demo band for a radio that cannot start, and then pauses', () => {
    const list = plans(9, () => 5);
    expect(list.map((plan) => Number(plan.isOnDemoBand))).toEqual([0, 0, 0, 1, 0, 1, 0, 1, 0]);
    expect(seconds(list, 'pauseMs')).toEqual([0, 0, 0, 0, 10, 0, 20, 0, 40]);
  });

  it('forgets faults after a minute of playing, and does not blame the station for a gesture', () => {
    expect(plans(5, () => 60_000).at(-1)).toEqual({ ...FIRST_PLAN, faultCount: 1 });
    expect(
      seconds(
        plans(5, () => 500, true),
        'holdMs',
      ),
    ).toEqual([0, 0, 0, 0, 0]);
  });

  it('never lets radios that nobody touches come and go quickly for long', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 0, max: 4000 }), { minLength: 12, maxLength: 12 }), (livesMs) => {
        const left = [...livesMs];
        const list = plans(12, () => left.shift());
        const totalMs = [...livesMs, ...list.map((plan) => plan.pauseMs)].reduce((sum, ms) => sum + ms);
        expect(totalMs).toBeGreaterThanOrEqual(9000);
      }),
    );
  });
});
