// Fits V8 to the work in hand. Its usual settings suit a web page: memory is cheap, and nothing runs for months.
import { setFlagsFromString } from 'node:v8';

declare global {
  interface ImportMeta {
    /** Given by launch.ts while the command has no cache of its own. */
    keepCompiled?(): void;
  }
}

/** Each flag, with the latest Node that is known to take it. V8 prints a complaint about one that it has dropped. */
const FLAGS = {
  listening: {
    // Keeps the young generation small.
    '--optimize-for-size': 26,
    // Each of the compiler's threads keeps as much memory as its largest job took.
    '--max-inlined-bytecode-size-cumulative=100': 26,
  },
  // Optimising the code around the kernels would cost more than it saves. Loops over samples still get there at once.
  batch: { '--interrupt-budget=1000000': 20 },
} as const;

/** For when a command is under way. No sooner, because V8 refuses code that was cached under other flags, Node's too. */
export function settleEngine(work: keyof typeof FLAGS): void {
  import.meta.keepCompiled?.();
  for (const [flag, latestNode] of Object.entries(FLAGS[work])) {
    if (Number.parseInt(process.versions.node, 10) <= latestNode) setFlagsFromString(flag);
  }
}
