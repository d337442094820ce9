#!/usr/bin/env node
// Runs the bundled program, whose entry is main.ts. Compiling it would be a third of the start-up, so V8's result is kept
// beside it, as Python keeps its bytecode. Node's own compile cache needs Node 22, and a home that the service lacks.
import { closeSync, fsyncSync, openSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { HURRIED_COMMANDS } from './hurried-commands.ts';

/** Set by the build. V8 itself tells one program from another only by its length. */
declare const PROGRAM_HASH: string;

type Program = (importModule: (name: string) => Promise<unknown>, importMeta: ImportMeta) => Promise<void>;

const programPath = `${import.meta.dirname}/program.js`;
const edition = `program-${PROGRAM_HASH}-${process.version}-${process.arch}`;
const command = process.argv.find((word) => HURRIED_COMMANDS.includes(word));
/** systemd names one for the service, to which the program's folder is read-only. */
const commandFolder = process.env.DETENT_CACHE_DIR ?? import.meta.dirname;

/** The cache only saves time: a folder that is read-only or full must not stop the radio. */
function ifPossible<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** Whole or not at all, even if the power fails, because V8 trusts what it reads. */
function keepCache(script: Script, path: string): void {
  const draftPath = `${path}.${process.pid}`;
  const draft = openSync(draftPath, 'w');
  try {
    writeFileSync(draft, script.createCachedData());
    fsyncSync(draft);
    renameSync(draftPath, path);
  } finally {
    closeSync(draft);
    rmSync(draftPath, { force: true });
  }
}

function removeOutdated(): void {
  for (const name of readdirSync(commandFolder)) {
    const isOutdated = /^program-.*\.cache/.test(name) && !name.includes(PROGRAM_HASH);
    if (isOutdated) rmSync(`${commandFolder}/${name}`);
  }
}

function compile(): Program {
  const commandPath = `${commandFolder}/${edition}-${command}.cache`;
  const generalPath = `${import.meta.dirname}/${edition}.cache`;
  const commandCache = command && ifPossible(() => readFileSync(commandPath));
  const cachedData = commandCache || ifPossible(() => readFileSync(generalPath));
  const script = new Script(readFileSync(programPath, 'latin1'), { filename: programPath, cachedData });
  if (!cachedData) ifPossible(() => keepCache(script, generalPath));
  if (command && (!commandCache || script.cachedDataRejected)) {
    import.meta.keepCompiled = (): void => {
      ifPossible(() => keepCache(script, commandPath));
      ifPossible(removeOutdated);
    };
  }
  return script.runInThisContext();
}

await compile()((name) => import(name), import.meta);
