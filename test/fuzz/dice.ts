import { createHash } from 'node:crypto';

/** Chance that follows from its name alone, so that any case can be run again by itself. */
export class Dice {
  #bytes;
  #at = Number.POSITIVE_INFINITY;

  constructor(name) {
    this.#bytes = name;
  }

  /** A whole number from 0 to before `count`. */
  below(count) {
    if (this.#at >= 64) [this.#bytes, this.#at] = [createHash('sha512').update(this.#bytes).digest(), 0];
    this.#at += 4;
    return this.#bytes.readUInt32LE(this.#at - 4) % Math.max(1, count);
  }

  oneIn = (count) => this.below(count) === 0;
  pick = (choices) => choices[this.below(choices.length)];
  /** From 1 to `most`, and mostly small. */
  size = (most) => Math.round(most ** (this.below(1001) / 1000));

  /** Applies one of the changes, and then perhaps more. */
  stack(value, changes) {
    const changed = this.pick(changes)(value, this);
    return this.oneIn(2) ? changed : this.stack(changed, changes);
  }
}
