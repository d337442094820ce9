/** How one number, an I or a Q, lies in bytes. */
export interface Layout {
  readonly kind: 'unsigned' | 'signed' | 'float';
  readonly bytes: number;
  /** An integer uses this many of its lowest bits. */
  readonly bits: number;
  readonly bigEndian: boolean;
}

const LAYOUTS = {
  cu8: { kind: 'unsigned', bytes: 1, bits: 8 },
  cs8: { kind: 'signed', bytes: 1, bits: 8 },
  cu16: { kind: 'unsigned', bytes: 2, bits: 16 },
  cs16: { kind: 'signed', bytes: 2, bits: 16 },
  cs24: { kind: 'signed', bytes: 3, bits: 24 },
  cs24in32: { kind: 'signed', bytes: 4, bits: 24 },
  cu32: { kind: 'unsigned', bytes: 4, bits: 32 },
  cs32: { kind: 'signed', bytes: 4, bits: 32 },
  cf32: { kind: 'float', bytes: 4, bits: 32 },
  cf64: { kind: 'float', bytes: 8, bits: 64 },
} as const;

type LittleEndian = keyof typeof LAYOUTS;

/**
 * Complex samples, I first; little-endian unless the name ends in `be`. Unsigned zero lies between two codes.
 * @useDeclaredType
 */
export type SampleFormat = LittleEndian | `${Exclude<LittleEndian, 'cu8' | 'cs8'>}be`;

export const SAMPLE_FORMATS: readonly SampleFormat[] = (Object.keys(LAYOUTS) as LittleEndian[]).flatMap((name) =>
  name === 'cu8' || name === 'cs8' ? [name] : [name, `${name}be` as const],
);

/** What must be known to make sense of raw bytes. */
export interface IqInput {
  readonly inputRateHz: number;
  readonly format: SampleFormat;
}

/** Floats larger than this, and those that are no number, are damage. They are read as 0, or they would stay in filters. */
export const LARGEST_FLOAT = 2 ** 32;

export function layoutOf(format: SampleFormat): Layout {
  if (!SAMPLE_FORMATS.includes(format)) {
    throw new RangeError(`The sample format must be one of ${SAMPLE_FORMATS.join(', ')}, not ${format}.`);
  }
  return { ...LAYOUTS[format.replace(/be$/, '') as LittleEndian], bigEndian: format.endsWith('be') };
}

/** For I and Q together. */
export function bytesPerSample(format: SampleFormat): number {
  return 2 * layoutOf(format).bytes;
}

/** The memory of `samples`, which is in the format `cf32`. */
export function bytesOf(samples: Float32Array): Uint8Array {
  return new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
}
