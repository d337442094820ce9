interface Ration {
  readonly burst: number;
  readonly everyMs: number;
}

const OF_ONE_TEXT: Ration = { burst: 5, everyMs: 3_600_000 };
/** For a flood in which no two lines are the same. */
const OF_ONE_LEVEL: Ration = { burst: 100, everyMs: 300_000 };
const MOST_TEXTS = 200;

/** A token bucket, kept as the moment at which it will be full again. */
class Allowance {
  leftOut = 0;
  readonly #ration: Ration;
  #fullAtMs = Number.NEGATIVE_INFINITY;

  constructor(ration: Ration) {
    this.#ration = ration;
  }

  take(nowMs: number): boolean {
    const { burst, everyMs } = this.#ration;
    const owedMs = Math.max(0, this.#fullAtMs - nowMs) + everyMs;
    if (owedMs > burst * everyMs) this.leftOut++;
    else this.#fullAtMs = nowMs + owedMs;
    return owedMs <= burst * everyMs;
  }
}

/** Rations the lines of a log, so that a fault which lasts for a week does not wear the card. */
export class Repeats {
  readonly #texts = new Map<string, Allowance>();
  readonly #levels = new Map<string, Allowance>();

  /** Gives undefined for a line to leave out; else how many like it have been since the last. */
  admit(level: string, text: string, nowMs: number): number | undefined {
    const allowances = [renewed(this.#texts, text, OF_ONE_TEXT), renewed(this.#levels, level, OF_ONE_LEVEL)];
    if (!allowances.every((allowance) => allowance.take(nowMs))) return undefined;
    const leftOut = allowances.reduce((sum, allowance) => sum + allowance.leftOut, 0);
    for (const allowance of allowances) allowance.leftOut = 0;
    return leftOut;
  }
}

/** The one that has gone longest without use makes room. */
function renewed(allowances: Map<string, Allowance>, key: string, ration: Ration): Allowance {
  const allowance = allowances.get(key) ?? new Allowance(ration);
  allowances.delete(key);
  const [oldest] = allowances.keys();
  if (oldest !== undefined && allowances.size >= MOST_TEXTS) allowances.delete(oldest);
  allowances.set(key, allowance);
  return allowance;
}
