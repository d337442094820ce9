/** Weaves equally long channels into `output`: left and right, or I and Q. The same channel twice makes mono stereo. */
export function interleave(channels: readonly Float32Array[], output: Float32Array): Float32Array {
  const count = channels.length;
  for (let first = 0; first < count; first++) {
    const channel = channels[first]!;
    for (let n = 0, place = first; n < channel.length; n++, place += count) output[place] = channel[n]!;
  }
  return output;
}

/** Fills each of `channels` with its share of `input`. */
export function deinterleave(input: Float32Array, channels: readonly Float32Array[]): void {
  const count = channels.length;
  for (let first = 0; first < count; first++) {
    const channel = channels[first]!;
    for (let n = 0, place = first; n < channel.length; n++, place += count) channel[n] = input[place]!;
  }
}
