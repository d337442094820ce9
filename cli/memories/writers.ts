import type { KnownMode } from '../../client/receiver.ts';
import type { Memory } from '../../firmware/memories/memory.ts';
import { withoutLogin } from '../servers/file.ts';
import type { ExportFormat } from './command.ts';
import { playableMode, usualMode } from './modes.ts';
import { cleanName, guardFormulas } from './names.ts';

/** As it may leave this computer. */
export const shareable = (memory: Memory): Memory => ({
  ...memory,
  server: memory.server && withoutLogin(memory.server),
});

const analogueMode = (memory: Memory): KnownMode =>
  playableMode(memory.mode, memory)?.mode ?? usualMode(memory.frequencyHz);
const cellOf = (name: string): string => guardFormulas(cleanName(name));
const asLines = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');
const asJson = (entries: readonly object[]): string =>
  `[\n${entries.map((entry) => `  ${JSON.stringify(entry)}`).join(',\n')}\n]\n`;

function openWebRx(memories: readonly Memory[]): string {
  return asJson(
    memories.map(({ name, frequencyHz, mode, isSkipped }) => ({
      name,
      frequency: frequencyHz,
      modulation: mode,
      scannable: isSkipped ? false : undefined,
    })),
  );
}

const GQRX_MODES: Record<KnownMode, string> = {
  am: 'AM',
  sam: 'AM-Sync',
  usb: 'USB',
  lsb: 'LSB',
  cw: 'CW-U',
  nfm: 'Narrow FM',
  wfm: 'WFM (stereo)',
};
/** gqrx has no quoting. The Greek question mark looks like a semicolon, and is one again once it is normalised. */
const SEMICOLON_TWIN = '\u037e';

function gqrx(memories: readonly Memory[]): string {
  const field = (text: string): string => cellOf(text).replaceAll(';', SEMICOLON_TWIN);
  // A comma would make two tags, and a # a comment of the line that declares it.
  const tagOf = ({ group = '' }: Memory): string => field(group.replace(/,|^[#\s]+/g, ' ')) || 'Untagged';
  return asLines([
    '# Tag name          ;  color',
    ...[...new Set(memories.map(tagOf))].map((tag) => `${tag.padEnd(20)}; #c0c0c0`),
    '',
    '# Frequency ; Name                     ; Modulation          ;  Bandwidth; Tags',
    ...memories.map((memory) =>
      [
        String(memory.frequencyHz).padStart(12),
        field(memory.name).padEnd(25),
        GQRX_MODES[analogueMode(memory)].padEnd(20),
        String(Math.round(memory.bandwidthHz ?? 0)).padStart(10),
        tagOf(memory),
      ].join('; '),
    ),
  ]);
}

const CHIRP_HEADER =
  'Location,Name,Frequency,Duplex,Offset,Tone,rToneFreq,cToneFreq,DtcsCode,DtcsPolarity,RxDtcsCode,CrossMode,Mode,TStep,Skip,Power,Comment,URCALL,RPT1CALL,RPT2CALL,DVCODE';
const CHIRP_MODES: Record<KnownMode, string> = {
  am: 'AM',
  sam: 'AM',
  usb: 'USB',
  lsb: 'LSB',
  cw: 'CW',
  nfm: 'FM',
  wfm: 'WFM',
};

/** With a byte-order mark, without which Excel misreads accents. */
function chirp(memories: readonly Memory[]): string {
  const field = (text: string): string => (/[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const rows = memories.map((memory, index) => {
    const megahertz = (memory.frequencyHz / 1e6).toFixed(6);
    // The comment of a memory with no name would come back as its name.
    const [name, comment] = [memory.name, (memory.name && memory.group) || ''].map((text) => field(cellOf(text)));
    const [mode, skip] = [CHIRP_MODES[analogueMode(memory)], memory.isSkipped ? 'S' : ''];
    // These are stations to listen to, so a transceiver's transmitter is switched off on them.
    return `${index + 1},${name},${megahertz},off,0.000000,,88.5,88.5,023,NN,023,Tone->Tone,${mode},5.00,${skip},50W,${comment},,,,`;
  });
  return `\ufeff${asLines([CHIRP_HEADER, ...rows])}`;
}

export const WRITERS: Record<ExportFormat, (memories: readonly Memory[]) => string> = {
  json: (memories) => asJson(memories.map(shareable)),
  openwebrx: openWebRx,
  gqrx,
  chirp,
};
