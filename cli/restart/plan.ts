/** A radio that has played this long has got over its faults. */
const CALM_MS = 60_000;
/** One that ends sooner has not had the time to say what is wrong. */
const SHORTEST_USEFUL_LIFE_MS = 3000;
/** From this many faults in a row, starting again is not enough. */
const MANY_FAULTS = 3;
/** Longer than OpenWebRX+ holds one connection against the next, which new receivers know nothing of. */
export const FIRST_HOLD_MS = 15_000;
const FIRST_PAUSE_MS = 10_000;
const LONGEST_WAIT_MS = 300_000;

/** How the next radio is to start. */
export interface Plan {
  /** In a row. */
  readonly faultCount: number;
  /** Radios in a row that failed at once, with no server to blame. */
  readonly falseStarts: number;
  /** How long it keeps away from its server, with the knobs working. */
  readonly holdMs: number;
  /** How long there is no radio at all. */
  readonly pauseMs: number;
  /** The station itself may be what it cannot start on. */
  readonly isOnDemoBand: boolean;
  /** A new process may cure what a new radio has not. */
  readonly wantsNewProcess: boolean;
}

export const FIRST_PLAN: Plan = {
  faultCount: 0,
  falseStarts: 0,
  holdMs: 0,
  pauseMs: 0,
  isOnDemoBand: false,
  wantsNewProcess: false,
};

const doubled = (firstMs: number, times: number): number => Math.min(LONGEST_WAIT_MS, firstMs * 2 ** times);

/** `isByHand` is for a fault that followed a gesture: the hand paces those, and the station is not to blame. */
export function planAfterFault(last: Plan, livedMs: number, isByHand: boolean): Plan {
  const faultCount = livedMs - last.holdMs >= CALM_MS ? 1 : last.faultCount + 1;
  const isFalseStart =
    !isByHand &&
    livedMs < SHORTEST_USEFUL_LIFE_MS &&
    faultCount > MANY_FAULTS &&
    (last.holdMs > 0 || last.isOnDemoBand);
  const falseStarts = isFalseStart ? last.falseStarts + 1 : 0;
  const isOnDemoBand = falseStarts % 2 === 1;
  const isStationSuspect = faultCount >= MANY_FAULTS && !isByHand && livedMs >= last.holdMs && !isOnDemoBand;
  return {
    faultCount,
    falseStarts,
    holdMs: isStationSuspect ? doubled(FIRST_HOLD_MS, faultCount - MANY_FAULTS) : 0,
    pauseMs: isFalseStart && !isOnDemoBand ? doubled(FIRST_PAUSE_MS, falseStarts / 2 - 1) : 0,
    isOnDemoBand,
    wantsNewProcess: faultCount % MANY_FAULTS === 0 && !isFalseStart,
  };
}
