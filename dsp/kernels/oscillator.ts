// An oscillator is five doubles: a phasor, the step by which it turns, and how many steps it has taken since.
// It is never renormalised: its length drifts by about one part in 10^16 a sample.

export function newOscillator(radiansPerSample: number): Float64Array {
  return Float64Array.of(1, 0, Math.cos(radiansPerSample), Math.sin(radiansPerSample), 0);
}

/** Turns the phasor by the steps that it has taken. */
export function catchUp(oscillator: Float64Array): void {
  const [cosine = 1, sine = 0, stepCosine = 1, stepSine = 0, steps = 0] = oscillator;
  if (steps === 0) return;
  const angle = Math.atan2(sine, cosine) + steps * Math.atan2(stepSine, stepCosine);
  oscillator.set([Math.cos(angle), Math.sin(angle), stepCosine, stepSine, 0]);
}

/** The phase runs on unbroken. */
export function setStep(oscillator: Float64Array, radiansPerSample: number): void {
  catchUp(oscillator);
  oscillator.set([Math.cos(radiansPerSample), Math.sin(radiansPerSample)], 2);
}
