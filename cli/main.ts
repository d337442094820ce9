#!/usr/bin/env node
import { CommanderError } from 'commander';
import { joinUnits } from './arguments.ts';
import { codeOf } from './failure.ts';
import { log } from './log/log.ts';
import { program } from './program.ts';
import { endCommand, stopRequest } from './stopping.ts';
import { meetStray, reportFailure } from './strays.ts';

/** They play until they are stopped. The others have work to finish or undo first, however long that takes. */
const PROMPT_COMMANDS = ['run', 'sim', 'listen', 'demo-server'];

// A reader that has had enough, such as `head`, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : 1));
}
process.on('uncaughtException', meetStray);
process.on('unhandledRejection', meetStray);

program.hook('preAction', (_, command) => {
  log.level = program.opts().logLevel ?? log.level;
  // Before the command's code is loaded, which takes a while on a Pi.
  if (PROMPT_COMMANDS.includes(command.name())) void stopRequest();
});

await program.parseAsync(joinUnits(process.argv.slice(2)), { from: 'user' }).catch((error: unknown) => {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = reportFailure(error);
});

endCommand();
