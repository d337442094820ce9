// `npm run bench [-- SECTION...]` prints the table of docs/performance.md.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { kernels, scaling } from './demod/library.ts';
import { demod } from './demod/program.ts';
import { openwebrx, sdra, start } from './live/costs.ts';
import { delays } from './live/delays.ts';
import { pinToOneCore } from './measure.ts';
import { cellsOf, HEADINGS, type Section } from './section.ts';
import { printRow } from './table.ts';
import { unpacking } from './unpacking.ts';

const SECTIONS: ReadonlyMap<string, Section> = new Map(
  Object.entries({ demod, sdra, openwebrx, start, delays, kernels, scaling, unpacking }),
);

function sectionNamed(name: string): Section {
  const section = SECTIONS.get(name);
  if (section) return section;
  throw new Error(`There is no section "${name}"; choose from ${[...SECTIONS.keys()].join(', ')}.`);
}

async function printTable(names: readonly string[], folder: string): Promise<void> {
  const sections = names.length > 0 ? names.map(sectionNamed) : SECTIONS.values();
  pinToOneCore();
  console.log(`One core of ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}, Node ${process.version}.\n`);
  printRow(...HEADINGS);
  printRow(...HEADINGS.map(() => '---'));
  for (const section of sections) for await (const row of section(folder)) printRow(...cellsOf(row));
}

const folder = mkdtempSync(join(tmpdir(), 'detent-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
// Without a handler, Ctrl-C would leave the large input behind.
process.on('SIGINT', () => process.exit(130));
await printTable(process.argv.slice(2), folder).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
