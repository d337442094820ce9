import { crc32 } from 'node:zlib';
import { bytesPerSample, type SampleFormat } from '../../../dsp/samples/formats.ts';
import { HIGHEST_RATE_HZ, type IqStream, LOWEST_RATE_HZ } from '../../iq/tuning.ts';
import { viewOf } from '../../link/wire/bytes.ts';
import { DATA_BLOCKS, FRAME_SAMPLE_BYTES } from './layout.ts';

/** What block 0 says of its frame, as things stood when the frame began. */
export interface Metadata extends IqStream {
  readonly deviceSet: number;
  /** On the sender's clock. */
  readonly beganMs: number;
}

export const HIGHEST_CENTRE_HZ = 1e12;

const CHECKED_BYTES = 26;
/** By bytes and bits of one component. */
const FORMATS: Readonly<Record<string, SampleFormat>> = { '1/8': 'cs8', '2/16': 'cs16', '4/24': 'cs24in32' };

export const hasGoodChecksum = (payload: Uint8Array): boolean =>
  crc32(payload.subarray(0, CHECKED_BYTES)) === viewOf(payload).getUint32(CHECKED_BYTES, true);

export const isPlayableRate = (rateHz: number): boolean => rateHz >= LOWEST_RATE_HZ && rateHz <= HIGHEST_RATE_HZ;

/** Gives undefined for values that no radio has. */
export function readMetadata(payload: Uint8Array): Metadata | undefined {
  const view = viewOf(payload);
  const centreHz = Number(view.getBigUint64(0, true));
  const rateHz = view.getUint32(8, true);
  const format = FORMATS[`${view.getUint8(12)}/${view.getUint8(13)}`];
  const isSane = centreHz <= HIGHEST_CENTRE_HZ && isPlayableRate(rateHz) && view.getUint8(14) === DATA_BLOCKS;
  if (!format || !isSane) return undefined;
  const beganMs = 1000 * view.getUint32(18, true) + view.getUint32(22, true) / 1000;
  return { format, rateHz, centreHz, deviceSet: view.getUint8(16), beganMs };
}

export const isSameStream = (a: IqStream, b: IqStream): boolean =>
  a.centreHz === b.centreHz && a.rateHz === b.rateHz && a.format === b.format;

export const frameMsOf = ({ format, rateHz }: IqStream): number =>
  (1000 * FRAME_SAMPLE_BYTES) / bytesPerSample(format) / rateHz;
