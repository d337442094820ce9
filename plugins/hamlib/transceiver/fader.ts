const SAMPLES_PER_MS = 48;
/** As quick as can be without a click. */
const FALL_STEP = 1 / (5 * SAMPLES_PER_MS);
const RISE_STEP = 1 / (50 * SAMPLES_PER_MS);

/** An audio stage that fades out while `isSilent` holds, and back in. */
export function fader(isSilent: () => boolean): (left: Float32Array, right: Float32Array) => void {
  let gain = 1;
  return (left, right) => {
    const step = isSilent() ? -FALL_STEP : RISE_STEP;
    if (step > 0 && gain === 1) return;
    for (let n = 0; n < left.length; n++) {
      gain = Math.max(0, Math.min(1, gain + step));
      left[n] = gain * (left[n] ?? 0);
      right[n] = gain * (right[n] ?? 0);
    }
  };
}
