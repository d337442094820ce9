// Installs whatever is missing, then bundles the product into dist/.
// Plain JavaScript, because it runs before any compiler is installed.
import { execSync } from 'node:child_process';
import { buildFrontPanel } from './build-front-panel.js';
import { buildKernels } from './build-kernels.js';
import { buildNotices } from './build-notices.js';

try {
  execSync('npm ls --no-global --include=dev', { stdio: 'ignore' });
} catch {
  execSync('npm ci --no-global --include=dev --include=optional --ignore-scripts', {
    stdio: ['ignore', process.stderr, 'inherit'],
  });
}
const { build } = await import('esbuild');
const { bundle, LIBRARY_ENTRIES } = await import('./bundle.js');
const { buildProgram } = await import('./build-program.js');

await buildKernels();
await buildFrontPanel();

const program = await buildProgram();
// What runs in a thread or a process of its own.
const helpers = await bundle({
  entryPoints: {
    'demo-band': 'sim/demo/worker.ts',
    'packaged-espeak-child': 'hal/speech/packaged-espeak-child.ts',
    'speaker-child': 'hal/audio/speaker-child.ts',
  },
});
const library = await bundle({ entryPoints: LIBRARY_ENTRIES });
buildNotices([program, helpers.metafile, library.metafile]);

await build({
  entryPoints: ['index.html', 'icon.svg', 'style.css', 'main.ts', 'worklet.ts'].map(
    (name) => `sim/browser/page/${name}`,
  ),
  outdir: 'dist/page',
  bundle: true,
  format: 'esm',
  target: 'es2022',
  loader: { '.html': 'copy', '.svg': 'copy' },
  logLevel: 'warning',
});
