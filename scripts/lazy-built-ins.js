// Importing one of Node's modules loads it at once, and reads every export, which loads more: `node:http` pulls in the
// whole of `fetch`, and `node:fs` the streams. This gives the bundle the module itself instead, and no sooner than needed.
import { isBuiltin } from 'node:module';

/** Dear to load, and unused in many runs of the code that imports them. Each must be a plain object, not a class. */
const LOADED_ON_FIRST_USE = 'child_process crypto dgram https readline stream/consumers tls v8 zlib'.split(' ');

/** @type {(name: string) => string} */
const atOnce = (name) => `module.exports = process.getBuiltinModule('${name}');`;

// The proxy is the prototype, because esbuild keeps that and would copy own properties.
/** @type {(name: string) => string} */
const onFirstUse = (name) => `let loaded;
const get = (_, key) => (loaded ??= process.getBuiltinModule('${name}'))[key];
module.exports = Object.create(new Proxy({}, { get }));`;

/** @type {import('esbuild').Plugin} */
export const lazyBuiltIns = {
  name: 'lazy-built-ins',
  setup(build) {
    build.onResolve({ filter: /^[a-z]/ }, ({ path }) =>
      isBuiltin(path) ? { namespace: 'built-in', path: path.replace('node:', ''), sideEffects: false } : undefined,
    );
    build.onLoad({ namespace: 'built-in', filter: /./ }, ({ path }) => ({
      contents: LOADED_ON_FIRST_USE.includes(path) ? onFirstUse(path) : atOnce(path),
    }));
  },
};
