import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { LARGEST_TYPED_BYTES } from '../../cli/text-file.ts';
import { HIGHEST_RATE_HZ, LOWEST_RATE_HZ } from '../../client/iq/tuning.ts';
import { RATIONS } from '../../client/link/rations.ts';
import { LARGEST_TEXT_BYTES } from '../../client/link/web-page.ts';
import { LARGEST_MESSAGE_BYTES } from '../../client/link/web-socket.ts';
import { LONGEST_LIST, LONGEST_SENTENCE } from '../../client/openwebrx/wire/messages.ts';
import { MOST_BINS } from '../../client/openwebrx/wire/spectrum.ts';
import { LONGEST_SOURCE } from '../../client/receivers.ts';
import { LARGEST_METADATA_BYTES } from '../../client/recording/files.ts';
import { LONGEST_TEXT } from '../../client/sdra/news.ts';
import { LARGEST_BACKLOG_BYTES } from '../../client/sdra/unpacker.ts';
import { LARGEST_PAYLOAD_BYTES } from '../../client/sdra/wire/messages.ts';
import { LARGEST_ANSWER_BYTES } from '../../client/udp/rest.ts';
import { SCREEN_SHARE } from '../../firmware/screen/screen.ts';
import { VOICE_SHARES } from '../../firmware/voice/airtime.ts';
import { LONGEST_ASIDE_MS } from '../../firmware/voice/voice.ts';

const UNITS = { MiB: 2 ** 20, MB: 1e6, 'MS/s': 1e6, 'kS/s': 1e3, times: 1000, s: 1000, '%': 0.01 };

it('has the limits that docs/limits.md states', () => {
  const [tables] = readFileSync(new URL('../../docs/limits.md', import.meta.url), 'utf8').split('## Text');
  const stated = [...tables.matchAll(/^\| ([^|]+) \| ([\d,]+) (\S+)/gm)].map(([, name, number, unit]) => [
    name,
    Number(number.replaceAll(',', '')) * (UNITS[unit] ?? 1),
  ]);
  expect(Object.fromEntries(stated)).toEqual({
    'WebSocket message': LARGEST_MESSAGE_BYTES,
    'SDRA message': LARGEST_PAYLOAD_BYTES,
    'Unpacked zlib block': LARGEST_PAYLOAD_BYTES,
    'Blocks waiting to be unpacked': LARGEST_BACKLOG_BYTES,
    'Messages and spectrum rows': RATIONS.messages,
    'JSON text': RATIONS.textBytes,
    'Changes of settings, lists or stream, and damaged blocks': RATIONS.changes,
    'Audio or IQ, once unpacked': RATIONS.soundMs,
    'Highest IQ rate': HIGHEST_RATE_HZ,
    'Lowest IQ rate': LOWEST_RATE_HZ,
    Spectrum: MOST_BINS,
    'List of bookmarks, profiles, bands or modes': LONGEST_LIST,
    'OpenWebRX notice or chat': LONGEST_SENTENCE,
    'SDRA text': LONGEST_TEXT,
    'OpenWebRX status page': LARGEST_TEXT_BYTES,
    "SDRangel's REST answer": LARGEST_ANSWER_BYTES,
    'Address of a source': LONGEST_SOURCE,
    'SigMF metadata': LARGEST_METADATA_BYTES,
    'Configuration or script': LARGEST_TYPED_BYTES,
    'Chat, notices and RDS': VOICE_SHARES.asides,
    'The link and the queue': VOICE_SHARES.link,
    'Moves by others and all other news': VOICE_SHARES.otherNews,
    'Messages over the screen': SCREEN_SHARE,
    'One chat message or notice': LONGEST_ASIDE_MS,
  });
});
