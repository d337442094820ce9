import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { plainText } from '../plain-text.ts';
import type { ParseResult, SampleHints } from '../receiver.ts';
import { checkRecording } from './files.ts';
import { isFileFault, RecordingProblem } from './problem.ts';
import { hasRecordingExtension } from './recording.ts';

const FILE_SCHEME = /^file:/i;

interface Place {
  readonly path: string;
  readonly hints: SampleHints;
}

function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Whether the text is a file's path, even a wrong one, rather than a host. */
export function namesRecording(text: string): boolean {
  if (FILE_SCHEME.test(text) || /^(\.{0,2}|~)\//.test(text) || isFile(text)) return true;
  // A scheme, a port or a login comes with a colon.
  return hasRecordingExtension(text) && !/^[^:]*:.*[/@]/s.test(text);
}

/** Takes a path or a stored address, such as `file:///home/pi/band.cu8?rate=2400000`. */
export function placeOf(text: string): Place {
  if (!FILE_SCHEME.test(text)) return { path: text, hints: {} };
  const url = new URL(text);
  const { format, rate, centre } = Object.fromEntries(url.searchParams);
  const hertz = (value: string | undefined): number | undefined => (value ? Number(value) : undefined);
  return { path: fileURLToPath(url), hints: { format, rateHz: hertz(rate), centreHz: hertz(centre) } };
}

function addressOf({ path, hints }: Place): string {
  const url = pathToFileURL(path);
  const { format, rateHz, centreHz } = hints;
  for (const [name, value] of Object.entries({ format, rate: rateHz, centre: centreHz })) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  return url.href;
}

function causeOf(error: unknown): string {
  if (error instanceof URIError) return 'a % in it begins no escape; write it as %25';
  if (!isFileFault(error)) throw error;
  const { code, message } = error;
  if (error instanceof RecordingProblem) return message;
  if (code === 'ENOENT' || code === 'ENOTDIR') return 'there is no such file; check the path';
  if (code === 'EACCES') return 'permission is denied; change its permissions';
  return `it cannot be read (${code}); check the path and the disk`;
}

/** The address is absolute and holds the hints, so it plays again from any folder. */
export function parseAddress(text: string, given: SampleHints = {}): ParseResult {
  try {
    const { path, hints: stored } = placeOf(text);
    const { format = stored.format, rateHz = stored.rateHz, centreHz = stored.centreHz } = given;
    const hints = { format, rateHz, centreHz };
    checkRecording(path, hints);
    return { source: { address: addressOf({ path, hints }), label: plainText(basename(path)), wish: {} } };
  } catch (error) {
    // A mistyped link can look like a path, and may hold a password or a key.
    const name = /:[^/:]*@|key=/.test(text) ? 'that file' : text;
    return { problem: `Cannot play ${name}: ${causeOf(error)}.` };
  }
}
