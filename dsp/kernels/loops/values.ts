// What the loops may use beside numbers and `Math`. The WebAssembly build puts ../assembly/values.ts in its place.

export type Floats = Float32Array;
export type Doubles = Float64Array;
/** An index or a count. A variable that starts as a literal without a point is one too, so divide no two of them. */
export type Whole = number;

export const larger: (a: number, b: number) => number = Math.max;
