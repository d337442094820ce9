import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { cannot, Failure } from './failure.ts';

export const LARGEST_TYPED_BYTES = 1_000_000;
const UTF8_SIGN = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const ANY_SIGN = new RegExp(`${UTF8_SIGN.source}|.`, 'g');

/** A run of bytes beyond ASCII, one character for each, and those of them that are not UTF-8. */
export interface Guess {
  readonly run: string;
  readonly strays: string;
  readonly offset: number;
}

export function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding);
  // As a stream, because Node 20 otherwise takes Windows-1252 for Latin-1, which lacks curly quotes and the euro.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Without a byte-order mark, UTF-16 shows in the zero half of its first character. */
export function utf16In([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : undefined;
}

/**
 * Text as editors really save it: UTF-8 or UTF-16, with or without a byte-order mark. Bytes that are not UTF-8 are taken
 * as Windows-1252, since a file that two editors have touched holds both. `onGuess` hears of each run that has such.
 */
export function decodeText(bytes: Uint8Array, onGuess?: (guess: Guess) => void): string {
  const encoding = utf16In(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  if (encoding) return decodeAs(encoding, bytes);
  const western = decodeAs(
    'windows-1252',
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
  );
  const decodeSign = (sign: string): string =>
    sign.length > 1 ? Buffer.from(sign, 'latin1').toString() : western.charAt(sign.charCodeAt(0));
  const text = Buffer.from(bytes)
    .toString('latin1')
    .replace(/[\x80-\xff]+/g, (run, offset: number) => {
      const strays = run.replace(UTF8_SIGN, '');
      if (strays !== '') onGuess?.({ run, strays, offset });
      return run.replace(ANY_SIGN, decodeSign);
    });
  return text.replace(/^\ufeff/, '');
}

/** A file that is too large is refused unread. A pipe has no size, and is read up to the limit. */
export async function readBytes(path: string, largestBytes: number): Promise<Buffer> {
  const { size } = await stat(path).catch(cannot(`read ${path}`));
  if (size <= largestBytes) {
    const bytes = await buffer(createReadStream(path, { end: largestBytes })).catch(cannot(`read ${path}`));
    if (bytes.length <= largestBytes) return bytes;
  }
  throw new Failure(`Cannot read ${path}: it is over ${largestBytes / 1e6} MB; check the path.`);
}

export const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** A small file that a person wrote. */
export async function readTextFile(path: string): Promise<string> {
  return withLineFeeds(decodeText(await readBytes(path, LARGEST_TYPED_BYTES)));
}
