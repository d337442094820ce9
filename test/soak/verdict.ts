// Judges a soak's readings, each of which is `{ minute, after, gauges }`.

/** The rewind buffer has filled by then. */
const WARM_UP_MINUTES = 5.5;
/**
 * What a gauge may gain between the first and the last third of the time after the warm-up. The counts leave room for
 * what the hand may have left running: a recording, a decoder, a scan and the spare speech process.
 */
const ALLOWED = {
  heapMb: 1.5,
  externalMb: 1.5,
  residentMb: 20,
  descriptors: 4,
  sockets: 2,
  timers: 5,
  children: 1,
  threads: 0,
};
/** A run that ends before it has warmed up still compiles code and fills buffers, and shows only gross leaks. */
const ALLOWED_COLD = { ...ALLOWED, heapMb: 8, externalMb: 12, residentMb: 80 };
/** Node keeps for good what it opens on first use: a spare descriptor, one to watch files, and its pool of threads. */
const KEPT_BY_NODE = { descriptors: 2, sockets: 0, timers: 0, children: 0, threads: 4 };

const least = (readings) =>
  Object.fromEntries(
    Object.keys(ALLOWED).map((name) => [name, Math.min(...readings.map(({ gauges }) => gauges[name]))]),
  );

function gains(before, after, allowed, when) {
  return Object.entries(allowed)
    .filter(([name, most]) => after[name] - before[name] > most)
    .map(([name]) => `${name} rose from ${figure(before[name])} to ${figure(after[name])} ${when}`);
}

const figure = (value) => (Number.isInteger(value) ? String(value) : value.toFixed(1));

/** Gives a sentence for each leak, and whether the run was long enough to show small ones. */
export function judge({ rounds, stays, atStart, atEnd }) {
  const warm = rounds.filter(({ minute }) => minute >= WARM_UP_MINUTES);
  const isWarm = warm.length >= 6;
  const [judged, allowed] = isWarm ? [warm, ALLOWED] : [rounds, ALLOWED_COLD];
  const third = Math.ceil(judged.length / 3);
  const leaks = [
    ...gains(least(judged.slice(0, third)), least(judged.slice(-third)), allowed, 'over the rounds'),
    ...stays.flatMap(([first, last]) => gains(first.gauges, last.gauges, allowed, `over ${last.after}`)),
    ...gains(atStart, atEnd, KEPT_BY_NODE, 'between the start and the stop'),
  ];
  return { leaks, isWarm };
}

const WIDTH = 12;
const line = (minute, after, cells) =>
  minute.padStart(6) + `  ${after}`.padEnd(24) + cells.map((cell) => cell.padStart(WIDTH)).join('');

export const HEADING = line('minute', 'after', Object.keys(ALLOWED));

export const rowOf = ({ minute, after, gauges }) =>
  line(
    minute.toFixed(1),
    after,
    Object.keys(ALLOWED).map((name) => gauges[name].toFixed(name.endsWith('Mb') ? 1 : 0)),
  );
