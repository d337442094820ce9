// SDRangel writes a few messages into streams that should hold nothing but samples. Their first five bytes also occur
// as samples, at 32 bits about once a minute, so a stray is believed only when its payload makes sense too.

import { viewOf } from '../../link/wire/bytes.ts';
import { CODES, THREE_NUMBERS_BYTES } from './messages.ts';
import { COMMAND_BYTES } from './settings.ts';

const TEXT = /^\P{Cc}*\0\P{Cc}{4,}\0$/u;
/** Samples that are read as a float mostly give one that is tiny or huge. */
const LEAST_NUMBER = 1e-3;

const THREE_ZEROS = new Uint8Array(3);

const isWithin = (value: number, most: number): boolean =>
  value === 0 || (Math.abs(value) >= LEAST_NUMBER && Math.abs(value) <= most);

function makesSense(code: number, payload: Uint8Array): boolean {
  const view = viewOf(payload);
  if (code === CODES.text) {
    const text = new TextDecoder().decode(payload.subarray(1));
    return TEXT.test(text) && !text.includes('\ufffd') && view.getUint8(0) <= 1;
  }
  if (code === CODES.position) return [90, 360, 100_000].every((most, n) => isWithin(view.getFloat32(4 * n), most));
  if (code !== CODES.direction) return true;
  const anglesDeg = [view.getFloat32(4), view.getFloat32(8)];
  return view.getUint32(0) <= 1 && anglesDeg.every((angleDeg) => Number.isNaN(angleDeg) || isWithin(angleDeg, 720));
}

/** The place of the first whole sample at which a stray may begin, or else the end of the last whole sample. */
export function findSuspect(bytes: Uint8Array, from: number, sampleBytes: number): number {
  // A stray's length begins with three zeros. Most streams have none, which the system's own search finds far sooner.
  const zerosAt = Buffer.prototype.indexOf.call(bytes, THREE_ZEROS, from + 1);
  const clearBytes = Math.max(0, (zerosAt < 0 ? bytes.length - THREE_ZEROS.length : zerosAt - 1) - from);
  let at = from + clearBytes - (clearBytes % sampleBytes);
  for (; at + sampleBytes <= bytes.length; at += sampleBytes) {
    if (bytes[at + 1] !== 0 || bytes[at + 2] || bytes[at + 3]) continue;
    const code = bytes[at];
    if (code === CODES.text || code === CODES.blacklisted || code === CODES.position || code === CODES.direction) break;
  }
  return at;
}

/**
 * The length of the stray that `bytes` begin with, or 0 if they are samples. A length beyond their own means that it
 * takes so many to tell.
 */
export function strayLength(bytes: Uint8Array, isBeforeSamples: boolean): number {
  if (bytes.length < COMMAND_BYTES) return COMMAND_BYTES;
  const view = viewOf(bytes);
  const code = view.getUint8(0);
  const payloadBytes = view.getUint32(1);
  const isPossible =
    code === CODES.text
      ? payloadBytes <= 0xff
      : code === CODES.blacklisted
        ? payloadBytes === 0 && isBeforeSamples
        : payloadBytes === THREE_NUMBERS_BYTES;
  if (!isPossible) return 0;
  const length = COMMAND_BYTES + payloadBytes;
  return bytes.length < length || makesSense(code, bytes.subarray(COMMAND_BYTES, length)) ? length : 0;
}
