/** Runs tasks one at a time. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  /** Gives the way to ask for `task`. However often it is asked for while it waits, it runs once. */
  of<Result>(task: () => Promise<Result>): () => Promise<Result> {
    let waiting: Promise<Result> | undefined;
    return () => {
      if (waiting) return waiting;
      waiting = this.#last.then(() => {
        waiting = undefined;
        return task();
      });
      this.#last = waiting.catch(() => {});
      return waiting;
    };
  }
}
