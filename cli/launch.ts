#!/usr/bin/env node
// Runs the bundled program, whose entry is main.ts. Parsing it would be a fifth of the start-up, so V8's result is kept
// beside it, as Python keeps its bytecode. Node's own compile cache needs Node 22, and a home that the service lacks.
import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** Set by the build. V8 itself tells one program from another only by its length. */
declare const PROGRAM_HASH: string;

type Program = (importModule: (name: string) => Promise<unknown>, importMeta: ImportMeta) => Promise<void>;

const programPath = `${import.meta.dirname}/program.js`;
const cachePath = `${import.meta.dirname}/program-${PROGRAM_HASH}-${process.version}-${process.arch}.cache`;

/** The cache only saves time: a folder that is read-only or full must not stop the radio. */
function ifPossible<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** Whole or not at all, even if the power fails, because V8 trusts what it reads. */
function keepCache(script: Script): void {
  const draftPath = `${cachePath}.${process.pid}`;
  const draft = openSync(draftPath, 'w');
  try {
    writeFileSync(draft, script.createCachedData());
    fsyncSync(draft);
    renameSync(draftPath, cachePath);
  } finally {
    closeSync(draft);
    rmSync(draftPath, { force: true });
  }
}

function compile(): Program {
  const cachedData = ifPossible(() => readFileSync(cachePath));
  const script = new Script(readFileSync(programPath, 'latin1'), { filename: programPath, cachedData });
  if (!cachedData) ifPossible(() => keepCache(script));
  return script.runInThisContext();
}

await compile()((name) => import(name), import.meta);
