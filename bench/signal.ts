// The benchmark's input, and the check of its outputs. Written from the mathematics, so they share no code with dsp/.

export const RATE_HZ = 2_400_000;
export const AUDIO_RATE_HZ = 48_000;
const TONE_HZ = 1000;
const TURN = 2 * Math.PI;

/** How a tone at `angle` changes a carrier. */
interface Modulation {
  readonly name: string;
  readonly spacingHz: number;
  amplitude?(angle: number): number;
  phase?(angle: number, toneHz: number): number;
}

export type Mode = 'nfm' | 'am' | 'usb' | 'wfm';

export const MODES: Readonly<Record<Mode, Modulation>> = {
  nfm: { name: 'narrow FM', spacingHz: 12_500, phase: (angle, toneHz) => (2500 / toneHz) * Math.sin(angle) },
  am: { name: 'AM', spacingHz: 12_500, amplitude: (angle) => (1 + 0.8 * Math.sin(angle)) / 1.8 },
  usb: { name: 'SSB', spacingHz: 3000, phase: (angle) => angle },
  wfm: { name: 'mono broadcast FM', spacingHz: 300_000, phase: (angle, toneHz) => (75_000 / toneHz) * Math.sin(angle) },
};

export const offsetAt = (rateHz: number): number => Math.round(0.1291 * rateHz);

/**
 * One second of cu8, which can be repeated without a seam. It holds the station, and stronger ones that skimped filters
 * would let in: in the next channel, and where aliases come from.
 */
export function secondOfBand(mode: Mode, rateHz: number): Uint8Array {
  const { spacingHz, amplitude, phase } = MODES[mode];
  const stations = [
    { awayHz: 0, strength: 0.1, toneHz: TONE_HZ },
    { awayHz: spacingHz, strength: 0.25, toneHz: 700 },
    { awayHz: -rateHz / 5, strength: 0.25, toneHz: 1300 },
    { awayHz: 0.3 * rateHz, strength: 0.25, toneHz: 400 },
  ];
  const bytes = new Uint8Array(2 * rateHz);
  for (let n = 0; n < rateHz; n++) {
    let [i, q] = [0, 0];
    for (const { awayHz, strength, toneHz } of stations) {
      const toneAngle = (TURN * toneHz * n) / rateHz;
      const angle = (TURN * (offsetAt(rateHz) + awayHz) * n) / rateHz + (phase?.(toneAngle, toneHz) ?? 0);
      const size = strength * (amplitude?.(toneAngle) ?? 1);
      i += size * Math.cos(angle);
      q += size * Math.sin(angle);
    }
    bytes[2 * n] = Math.floor(128 + 128 * i);
    bytes[2 * n + 1] = Math.floor(128 + 128 * q);
  }
  return bytes;
}

/** Throws unless the audio is as long as its input, and ends in half a second of the station's tone. */
export function checkAudio(name: string, audio: Int16Array | Float32Array, seconds: number, leastSinadDb = 40): void {
  const heardSeconds = audio.length / AUDIO_RATE_HZ;
  if (Math.abs(heardSeconds - seconds) > 0.1) throw new Error(`${name} gave ${heardSeconds} s, not ${seconds}.`);
  const end = audio.subarray(-AUDIO_RATE_HZ / 2);
  let [cosine, sine, power] = [0, 0, 0];
  for (const [n, sample] of end.entries()) {
    cosine += sample * Math.cos((TURN * TONE_HZ * n) / AUDIO_RATE_HZ);
    sine += sample * Math.sin((TURN * TONE_HZ * n) / AUDIO_RATE_HZ);
    power += sample ** 2;
  }
  const tonePower = (2 * (cosine ** 2 + sine ** 2)) / end.length;
  const sinadDb = 10 * Math.log10(power / Math.abs(power - tonePower));
  if (sinadDb >= leastSinadDb) return;
  throw new Error(`The audio of ${name} is not a clean ${TONE_HZ} Hz tone: its SINAD is ${sinadDb.toFixed(1)} dB.`);
}
