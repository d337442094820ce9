// Makes the `detent` command: the whole program as one script, and the launcher that runs it (cli/launch.ts).
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { bundle } from './bundle.js';

/**
 * A script has neither `import()` nor `import.meta`, so the launcher hands it both. As pure ASCII it takes one byte a
 * character in memory.
 * @param {string} module
 * @returns {string}
 */
function asScript(module) {
  const body = module
    .replace(/^#!.*/, '')
    .replace(/(?<![\w$.#])import\(/g, 'importModule(')
    .replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `(async function (importModule, importMeta) { 'use strict';\n${body}})\n`;
}

/** @returns {Promise<import('esbuild').Metafile>} */
export async function buildProgram() {
  const { outputFiles = [], metafile } = await bundle({
    entryPoints: ['cli/main.ts'],
    define: { 'import.meta': 'importMeta' },
    // Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 160,
    write: false,
  });
  const script = asScript(outputFiles.map(({ text }) => text).join(''));
  const hash = createHash('sha256').update(script).digest('hex').slice(0, 12);
  for (const name of readdirSync('dist')) if (name.includes('.cache') && !name.includes(hash)) rmSync(`dist/${name}`);
  writeFileSync('dist/program.js', script);
  await bundle({ entryPoints: { detent: 'cli/launch.ts' }, define: { PROGRAM_HASH: JSON.stringify(hash) } });
  // Makes the cache. It fails at a static import of an external package, which must be loaded with `import()`.
  execFileSync(process.execPath, ['dist/detent.js', '--version']);
  return metafile;
}
