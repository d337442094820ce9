// What every bundle for Node has in common.
import { build } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { lazyBuiltIns } from './lazy-built-ins.js';

/** What npm installs beside Detent: native code, and what is not ours to mix in. Any other package is bundled. */
export const EXTERNAL_PACKAGES = Object.keys({
  ...manifest.dependencies,
  ...manifest.optionalDependencies,
  ...manifest.peerDependencies,
});

/** The files behind `detent-radio/dsp` and the other exports. */
export const LIBRARY_ENTRIES = {
  dsp: 'dsp/index.ts',
  client: 'client/index.ts',
  hal: 'hal/index.ts',
  plugin: 'firmware/plugins/index.ts',
};

/**
 * @param {import('esbuild').BuildOptions} options
 * @returns {Promise<import('esbuild').BuildResult<{ metafile: true }>>}
 */
export function bundle(options) {
  return build({
    outdir: 'dist',
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    // The main file of jsonc-parser finds its parts at run time.
    mainFields: ['module', 'main'],
    external: [...EXTERNAL_PACKAGES, 'bufferutil', 'utf-8-validate'],
    plugins: [lazyBuiltIns],
    logLevel: 'warning',
    ...options,
    metafile: true,
  });
}
