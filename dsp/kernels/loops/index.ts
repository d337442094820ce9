// The loops that run at the rate of audio, mostly with each sample waiting on the last. They are written once, in the
// part of TypeScript that AssemblyScript also compiles: as WebAssembly they need no warming up. Each only reads its
// first array, and none may be given one array twice.

export { depthsOf, envelopesOf, realPartsOf } from './detectors.ts';
export { biquad, movingAverage, slidingExtreme } from './filters.ts';
export { followLasting, followPeaks, meter, multiply, rectify, scale } from './levels.ts';
