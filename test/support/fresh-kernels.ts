// Tests that are started without `npm test` must not meet the WebAssembly of older sources.
export { buildKernels as setup } from '../../scripts/build-kernels.js';
