// The SIMD kernels, in AssemblyScript. ../kernels.ts says what each does; ../simd.ts lays out their memory.
// Addresses and sizes are in bytes. A kernel may read and write up to 64 bytes past the end of an array.

export * from '../loops/index';
export { filterBytes, flipSigns } from './bytes';
export { discriminate, moments, shift, straighten } from './complex';
export { decode } from './decode';
export { clip, encode } from './encode';
export { transform, untangle } from './fft';
export { decodeAndFilter, filterOneRow, filterTwoRows } from './filter';
export { resample, resampleWhole } from './resample';
export { spectrum } from './spectrum';

/** Below this address lie the kernels' own tables. */
export const firstFree: u32 = <u32>__heap_base;
