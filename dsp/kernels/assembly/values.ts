// ../loops/values.ts for WebAssembly. An array is the address of its first value, and ../workspace.ts puts its length
// just before that. Values are read as doubles, as in JavaScript, so both builds of a loop give the same bits.

export type Whole = i32;

@unmanaged
class Values<Value> {
  get length(): i32 {
    return load<i32>(changetype<u32>(this) - 4);
  }

  @operator('[]')
  read(index: i32): f64 {
    return <f64>load<Value>(changetype<u32>(this) + index * sizeof<Value>());
  }

  @operator('[]=')
  write(index: i32, value: f64): void {
    store<Value>(changetype<u32>(this) + index * sizeof<Value>(), <Value>value);
  }
}

export type Floats = Values<f32>;
export type Doubles = Values<f64>;

/** `Math.max` branches on x86, and audio makes the branch a guess. */
export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}
