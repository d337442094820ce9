import { expect, test } from 'vitest';
import { program } from '../../cli/program.ts';

const withDescendants = (command) => [command, ...command.commands.flatMap(withDescendants)];
const lineage = (command) => (command ? [...lineage(command.parent), command] : []);
const nameOf = (command) =>
  lineage(command)
    .map((each) => each.name())
    .join(' ');
const commands = withDescendants(program);

function helpOf(command) {
  const usual = command.configureOutput();
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  command.configureOutput(usual);
  return help;
}

test.for(commands.map((command) => [nameOf(command), command]))(
  'the help of "%s" has examples, whose commands and options exist',
  ([name, command]) => {
    const examples = helpOf(command).split('\nExamples:\n')[1]?.trim().split(/\n\s*/) ?? [];
    expect(examples).not.toEqual([]);
    for (const example of examples) {
      expect(`${example} `.startsWith(`${name} `), example).toBe(true);
      const named = commands.findLast((each) => `${example} `.startsWith(`${nameOf(each)} `));
      expect(named.commands, example).toEqual([]);
      const flags = ['--help', ...lineage(named).flatMap(({ options }) => options.map(({ long }) => long))];
      expect(flags).toEqual(expect.arrayContaining(example.match(/--[a-z-]+/g) ?? []));
    }
  },
);
