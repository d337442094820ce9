// The loops that run at the rate of audio, mostly with each sample waiting on the last. They are written once, in the
// part of TypeScript that AssemblyScript also compiles: as WebAssembly they need no warming up. No array may be given
// twice in one call.

export { depthsOf, envelopesOf, realPartsOf } from './detectors.ts';
export { biquad, movingAverage, slidingExtreme } from './filters.ts';
export { followLasting, followPeaks, meter, multiply, rectify, scale } from './levels.ts';
