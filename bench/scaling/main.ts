// `npm run bench:scaling` prints how time and memory grow when each input is ten times as large.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { inTurns, workCpuMs } from '../measure.ts';
import { printRow } from '../table.ts';
import { LOADS, type Work } from './loads.ts';

const FACTOR = 10;
/** Memory is measured over so many results at once, since one of the usual size is lost in the noise. */
const COPIES = 5;

setFlagsFromString('--expose-gc');
const collect: () => void = runInNewContext('gc');

function heldBytes(): number {
  // The second frees the buffers that the first has found.
  collect();
  collect();
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

async function keptKilobytes(work: Work): Promise<number> {
  const results = [await work()];
  const before = heldBytes();
  while (results.length <= COPIES) results.push(await work());
  return (heldBytes() - before) / (results.length - 1) / 1000;
}

const grown = (usual: number, large: number, unit: string): string =>
  `${(large / usual).toFixed(1)} times (${usual.toFixed(1)} to ${large.toFixed(1)} ${unit})`;

printRow('Input', 'Usual size', `Time at ${FACTOR} times that`, 'Memory kept');
printRow('---', '---', '---', '---');
for (const { name, usualSize, workFor } of LOADS) {
  const [usual, large] = [workFor(usualSize), workFor(FACTOR * usualSize)];
  // First, so that the code is compiled by the time that it is timed.
  const kilobytes = [await keptKilobytes(usual), await keptKilobytes(large)] as const;
  const timesMs = await inTurns([() => workCpuMs(usual), () => workCpuMs(large)]);
  printRow(name, usualSize.toLocaleString('en'), grown(...timesMs, 'ms'), grown(...kilobytes, 'kB'));
}
