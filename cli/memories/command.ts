import type { Command } from 'commander';
import { UsageFailure } from '../failure.ts';

const EXPORT_FORMATS = ['json', 'openwebrx', 'gqrx', 'chirp'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

function oneOf<Choice extends string>(choices: readonly Choice[]): (text: string) => Choice {
  return (text) => {
    const choice = choices.find((name) => name.toLowerCase() === text.trim().toLowerCase());
    if (choice) return choice;
    throw new UsageFailure(`"${text}" is not a choice here; use one of ${choices.join(', ')}.`);
  };
}

function parseEncoding(text: string): string {
  try {
    return new TextDecoder(text).encoding;
  } catch {
    throw new UsageFailure(`"${text}" is not an encoding; give one such as windows-1250, windows-1251 or shift_jis.`);
  }
}

export function declareMemories(memories: Command, examples: (...lines: readonly string[]) => string): void {
  memories
    .description("Import, list, export and remove the radio's stations.")
    .addHelpText('after', examples('memories import bookmarks.csv', 'memories list'));

  memories
    .command('import')
    .description('Add the stations in a file from Detent, OpenWebRX, gqrx, SDR++, SDR#, CHIRP, EiBi or a spreadsheet.')
    .argument('<file>', 'its format is told from its content')
    .option('--group <name>', "put them all in this group (default: the file's own groups, else its name)")
    .option('--replace', 'also remove what was imported into those groups before and is not in this file')
    .option('--restore', "for Detent's own JSON: make its numbered memories your own again")
    .option(
      '--unit <unit>',
      'for a spreadsheet that does not say: Hz, kHz, MHz or GHz',
      oneOf(['Hz', 'kHz', 'MHz', 'GHz']),
    )
    .option('--decimal <mark>', 'for a spreadsheet that leaves it open: point or comma', oneOf(['point', 'comma']))
    .option(
      '--encoding <name>',
      'for a file in a code page other than Windows-1252, such as windows-1250',
      parseEncoding,
    )
    .option('--all-skipped', 'name every line that is skipped, not only the first few')
    .option('--dry-run', 'say what would be done, and change nothing')
    .addHelpText(
      'after',
      examples(
        'memories import bookmarks.csv',
        'memories import sked-b26.csv --replace',
        'memories import mine.csv --unit kHz',
      ),
    )
    .action(async (file: string, _, command: Command) =>
      (await import('./import.ts')).importMemories(file, command.optsWithGlobals()),
    );

  memories
    .command('list')
    .description('List the memories: name, frequency, mode and group.')
    .option('--group <name>', 'only this group')
    .option('--groups', 'only the groups, and how many each holds')
    .option('--json', 'as a JSON array')
    .addHelpText('after', examples('memories list --groups', 'memories list --group Marine'))
    .action(async (_, command: Command) => (await import('./list.ts')).listMemories(command.optsWithGlobals()));

  memories
    .command('export')
    .description('Write the memories for a backup, or for another program.')
    .argument('[file]', '- is standard output', '-')
    .option('--format <format>', `${EXPORT_FORMATS.join(', ')} (default: json)`, oneOf(EXPORT_FORMATS))
    .option('--group <name>', 'only this group')
    .option('--overwrite', 'replace the file if it exists')
    .addHelpText(
      'after',
      examples('memories export backup.json', 'memories export marine.csv --format chirp --group Marine'),
    )
    .action(async (file: string, _, command: Command) =>
      (await import('./export.ts')).exportMemories(file, command.optsWithGlobals()),
    );

  memories
    .command('remove')
    .description('Remove imported memories by name, by group, or all of them.')
    .argument('[name]', 'the same as --name')
    .option('--name <name>', 'those with this whole name')
    .option('--group <name>', 'those in this group')
    .option('--all', 'every one')
    .option('--own', 'also those that you stored on the radio')
    .option('--yes', 'needed to remove more than one')
    .addHelpText('after', examples('memories remove "VHF Guard"', 'memories remove --group Marine --yes'))
    .action(async (name: string | undefined, _, command: Command) =>
      (await import('./remove.ts')).removeMemories({ name, ...command.optsWithGlobals() }),
    );
}
