// Compiles the SIMD kernels into a module of bytes, so that dsp/ needs no file access to load them.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

const SOURCES = 'dsp/kernels/assembly';
const LOOPS = 'dsp/kernels/loops';
const TARGET = 'dsp/kernels/binary.js';
// Warning 112 is about passing vectors to JavaScript, but is also given for exports between the source files.
const OPTIONS = '--outFile binary.wasm --enable simd --runtime stub -O3 --noAssert --disableWarning 112';

/**
 * The loops are ordinary TypeScript but for their arrays. AssemblyScript also wants no extension after a file's name, and
 * no `!` after an index.
 * @param {string} path
 * @returns {string | null}
 */
function sourceAt(path) {
  if (!existsSync(path)) return null;
  return readFileSync(path, 'utf8')
    .replace(
      /^import .* from '\.\/values\.ts';/m,
      "import { Doubles, Floats, larger, Whole } from '../assembly/values';",
    )
    .replaceAll(".ts';", "';")
    .replaceAll(']!', ']');
}

/** @returns {Promise<void>} */
export async function buildKernels() {
  const inputs = [SOURCES, LOOPS].flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
  inputs.push('scripts/build-kernels.js', 'node_modules/assemblyscript/package.json');
  const hash = inputs.reduce((sum, path) => sum.update(readFileSync(path)), createHash('sha256')).digest('hex');
  const heading = `// Generated from assembly/ and loops/, with the hash ${hash}.\n`;
  if (existsSync(TARGET) && readFileSync(TARGET, 'utf8').startsWith(heading)) return;

  const { default: compiler } = await import('assemblyscript/asc');
  let bytes = '';
  const { error } = await compiler.main([`${SOURCES}/index.ts`, ...OPTIONS.split(' ')], {
    stderr: process.stderr,
    readFile: sourceAt,
    writeFile: (_name, contents) => {
      bytes = contents.toString();
    },
  });
  if (error) throw error;
  // Renamed into place, so that a build running beside this one never reads half of it.
  writeFileSync(`${TARGET}.${process.pid}`, `${heading}export const binary = new Uint8Array([${bytes}]);\n`);
  renameSync(`${TARGET}.${process.pid}`, TARGET);
}
