import { readStations } from '../../cli/memories/readers/read.ts';
import { Player } from '../../client/iq/player.ts';
import { tuningIn } from '../../client/iq/tuning.ts';
import { Catalogue } from '../../client/openwebrx/catalogue.ts';
import { Reader } from '../../client/openwebrx/reader.ts';
import { spanAround } from '../../client/openwebrx/tuning.ts';
import { History } from '../../dsp/finder/history.ts';
import { searchSignals } from '../../dsp/finder/signals.ts';
import { Skyline } from '../../firmware/screen/skyline.ts';
import { randomFrom } from '../finder/random-band.ts';

/** Gives what the radio would keep. */
export type Work = () => unknown;

interface Load {
  readonly name: string;
  readonly usualSize: number;
  /** Makes the input, which is not measured. */
  workFor(size: number): Work;
}

const CENTRE_HZ = 7_100_000;
const SPAN = spanAround(CENTRE_HZ, 2_400_000);
const POSITION = { profileId: undefined, centreHz: CENTRE_HZ, span: SPAN, startHz: undefined, startMode: undefined };
const SPECTRUM_ROWS = 108;
const ROWS_A_SEARCH = 9;
const IQ_CHUNK_BYTES = 65_536;

const random = randomFrom(1);
const times = <Item>(length: number, make: (n: number) => Item): Item[] => Array.from({ length }, (_, n) => make(n));

const bookmarks = (count: number): object[] =>
  times(count, (n) => ({ name: `Station ${n}`, frequency: Math.round(SPAN.lowHz + 2e6 * random()), modulation: 'am' }));

/** From a server's message to the facts that the radio is told. */
function describing(message: object, status = ''): Work {
  const json = JSON.stringify(message);
  return () => {
    const catalogue = new Catalogue(
      (_, callback) => callback(status),
      () => {},
    );
    catalogue.fetchStatus();
    for (const reading of new Reader().read(json)) catalogue.take(reading);
    return [catalogue, catalogue.facts(POSITION, {})];
  };
}

/** The status page lists them the other way round, which is the worst for a search. */
function profiles(count: number): Work {
  const listed = times(count, (n) => ({ name: `${count - 1 - n}`, center_freq: CENTRE_HZ, sample_rate: 250_000 }));
  const value = times(count, (n) => ({ id: `sdr|${n}`, name: `SDR ${n}` }));
  return describing({ type: 'profiles', value }, JSON.stringify({ sdrs: [{ name: 'SDR', profiles: listed }] }));
}

/** Twelve seconds of rows, decoded, drawn and searched. One bin in 200 holds a carrier. */
function spectrum(bins: number): Work {
  const config = JSON.stringify({ type: 'config', value: { fft_size: bins, fft_compression: 'none' } });
  const rows = times(SPECTRUM_ROWS, () => {
    const levelsDb = Float32Array.from({ length: bins }, (_, bin) => (bin % 200 === 100 ? -50 : -100) + 3 * random());
    return Buffer.concat([Buffer.of(1), Buffer.from(levelsDb.buffer)]);
  });
  return () => {
    const [reader, skyline, history] = [new Reader(), new Skyline(), new History(SPAN.lowHz, SPAN.highHz, bins)];
    for (const [index, message] of [config, ...rows].entries()) {
      for (const reading of reader.read(message)) {
        if (reading.type !== 'spectrum') continue;
        skyline.add({ span: SPAN, levelsDb: reading.levelsDb });
        history.add(reading.levelsDb);
        if (index % ROWS_A_SEARCH === 0) Array.from(searchSignals(history));
      }
    }
    return [reader, history];
  };
}

/** Four seconds, to audio, meter and spectrum. */
function iq(rateHz: number): Work {
  const stream = { format: 'cu8', rateHz, centreHz: CENTRE_HZ } as const;
  const tuning = tuningIn(stream, { frequencyHz: CENTRE_HZ + 50_000, mode: 'nfm' });
  const chunk = Uint8Array.from({ length: IQ_CHUNK_BYTES }, () => 256 * random());
  return () => {
    const player = new Player(stream, tuning, { blanker: false, correctIq: false }, () => {});
    for (let bytes = 0; bytes < 4 * 2 * rateHz; bytes += chunk.length) player.play(chunk, false);
    return player;
  };
}

function importing(count: number): Work {
  const bytes = Buffer.from(JSON.stringify(bookmarks(count), undefined, 2));
  return () => readStations(bytes);
}

export const LOADS: readonly Load[] = [
  {
    name: "A server's bookmarks",
    usualSize: 500,
    workFor: (count) => describing({ type: 'bookmarks', value: bookmarks(count) }),
  },
  { name: "A server's profiles", usualSize: 200, workFor: profiles },
  { name: 'Imported bookmarks', usualSize: 1000, workFor: importing },
  { name: 'Bins of the spectrum', usualSize: 4096, workFor: spectrum },
  { name: 'IQ samples a second', usualSize: 2_400_000, workFor: iq },
];
