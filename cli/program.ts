import { Command, Option } from 'commander';
import { MODES } from '../client/receiver.ts';
import manifest from '../package.json' with { type: 'json' };
import { parseFixedPort, parseFrequency, parseMode, parsePort, parseSeconds, parseSwitch } from './arguments.ts';
import { decodeOption } from './decoding.ts';
import { declareDemod } from './demod/command.ts';
import { LEVELS, log } from './log/log.ts';
import { declareMemories } from './memories/command.ts';

const examples = (...lines: readonly string[]): string =>
  `\nExamples:\n${lines.map((line) => `  detent ${line}`).join('\n')}`;

/** The commands and their help. Each loads its code only when it runs. */
export const program = new Command('detent')
  .description('A talking knob-and-button radio that plays remote SDR servers.')
  .version(manifest.version)
  .option('--state-dir <folder>', 'where the radio stores everything (default: ~/.local/state/detent)')
  .option('--config <file>', 'the configuration (default: ~/.config/detent/config.toml)')
  .option('--trust-certificate', "accept a server's self-signed certificate on first sight, and pin it")
  .addOption(new Option('--log-level <level>', 'log events too, down to this level').choices(LEVELS))
  .addHelpText('after', examples('sim', 'listen demo', 'servers add http://sdr.example.org:8073/', 'sim --help'))
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (message) => log.message('error', asSentence(message)) })
  .exitOverride();

function asSentence(message: string): string {
  const [problem = '', suggestion] = message
    .replace(/^error: /, '')
    .trim()
    .split('\n');
  const cure = suggestion ? suggestion.replace(/^\(D(.*)\)$/, 'd$1') : 'add --help to see what is expected.';
  return `${problem.charAt(0).toUpperCase()}${problem.slice(1).replace(/\.$/, '').replace('. E', '; e')}; ${cure}`;
}

function withSampleHints(command: Command): Command {
  return command
    .option('--format <format>', 'for a source that does not say: cu8, cs8, cs16, cf32 and so on')
    .option('--rate <rate>', "samples a second, such as 2.4M: a recording's, or to ask a server for", parseFrequency)
    .option('--centre <frequency>', 'for a source that does not say: its centre frequency', parseFrequency);
}

function withStation(command: Command): Command {
  return withSampleHints(command)
    .option('--freq <frequency>', 'such as 7074k or 7.074M; a bare number is Hz', parseFrequency)
    .option('--mode <mode>', MODES.join(', '), parseMode);
}

function withCleaning(command: Command): Command {
  return command.option('--notch', 'remove steady whistles').option('--denoise', 'lower the noise under speech');
}

function withWholeRadio(command: Command): Command {
  command.option('--server <source>', 'an address, the name of a saved server, or "demo" (default: the last one used)');
  return withStation(command)
    .option('--wav <file>', 'write what the loudspeaker gets, speech included')
    .option('--events <file>', 'write inputs, states and spoken phrases as JSON Lines')
    .option('--voice <on|off>', 'off silences speech and beeps for this run', parseSwitch)
    .option('--rigctl <port>', 'let Hamlib programs follow and tune the radio; 4532 is usual', parseFixedPort);
}

withWholeRadio(program.command('run'))
  .description('Run the radio on its own knobs, display and loudspeaker.')
  .addHelpText('after', examples('run', 'run --config /boot/firmware/detent.toml'))
  .action(async (_, command: Command) => (await import('./run.ts')).run(command.optsWithGlobals()));

withWholeRadio(program.command('sim'))
  .description('Run the radio in a browser, in the terminal, or from a script.')
  .option('--port <number>', 'the port of the page (default: 7373 if it is free)', parsePort)
  .option('--tty', 'use the terminal instead of a browser; press ? there for the keys')
  .option('--plain', 'the same, but print only the spoken lines: for screen readers and SSH')
  .option('--script <file>', 'work the controls from a file, with no browser and no sound card')
  .addHelpText(
    'after',
    examples(
      'sim',
      'sim --server http://sdr.example.org:8073/ --freq 7074k --mode usb',
      'sim --plain',
      'sim --script tour.txt --events -',
    ),
  )
  .action(async (_, command: Command) => (await import('./sim.ts')).sim(command.optsWithGlobals()));

withCleaning(withStation(program.command('listen')))
  .description("Play one station's audio, with no speech.")
  .argument('<source>', 'an address, the name of a saved server, or "demo"')
  .option('--seconds <number>', 'stop this long after the audio begins', parseSeconds)
  .option('--wav <file>', 'write to a file instead of the sound card; - is standard output')
  .addOption(decodeOption())
  .option('--move-others', 'switch profile to reach the frequency even when others are listening')
  .addHelpText('after', examples('listen demo', 'listen sdr.example.org:8073 --freq 7.2M --seconds 10 --wav out.wav'))
  .action(async (source: string, _, command: Command) =>
    (await import('./listen.ts')).listen(source, command.optsWithGlobals()),
  );

withSampleHints(withCleaning(declareDemod(program.command('demod')))).addHelpText(
  'after',
  examples(
    'demod band.sdriq --plot',
    'demod band.sdriq --freq 7074k --mode usb --wav out.wav',
    'demod band.sdriq --freq 7040k --mode cw --decode cw',
    'demod band.cu8 --rate 2.4M --mode nfm --offset -250k --wav a.wav --offset 300k --wav b.wav',
  ),
);

program
  .command('demo-server')
  .description('Serve the demo band on this computer.')
  .option('--port <number>', 'the port for OpenWebRX; SDRA is on the next', parsePort, 8073)
  .addHelpText('after', examples('demo-server', 'demo-server --port 9000'))
  .action(async (_, command: Command) => (await import('./demo-server.ts')).demoServer(command.optsWithGlobals()));

program
  .command('message')
  .description("Send a text to an SDRangel server's operator and its other listeners.")
  .argument('<source>', 'an address, or the name of a saved server')
  .argument('<text...>', 'the message')
  .requiredOption('--from <name>', 'your call sign or name')
  .addHelpText('after', examples('message sdra://sdr.example.org:1234 --from N0CALL May I move to 2 metres?'))
  .action(async (source: string, words: string[], _, command: Command) =>
    (await import('./message.ts')).message(source, words.join(' '), command.optsWithGlobals()),
  );

program
  .command('install')
  .description('Make this Raspberry Pi a radio that starts when it is plugged in.')
  .option('--dac <kind>', 'max98357a, pcm5102a, or none for USB or the jack (default: as last time, else max98357a)')
  .option('--dry-run', 'say what would be done, and change nothing')
  .option('--undo', 'take it all out again, keeping servers, stations and settings')
  .option('--root <folder>', 'install into a system mounted there, not into this one')
  .addHelpText('after', examples('install --dry-run', 'install --dac pcm5102a', 'install --undo'))
  .action(async (_, command: Command) => (await import('./install/install.ts')).install(command.optsWithGlobals()));

program
  .command('doctor')
  .description('Check each part of the radio, and give the cure for each fault in print and aloud.')
  .option('--interactive', 'also have each control turned and pressed, and work out its settings')
  .option('--server <source>', 'the server to check (default: the one that the radio would play)')
  .option('--voice <on|off>', 'off only prints, for those who have a screen reader', parseSwitch)
  .option('--service', 'pause the installed radio and check as its user; the installed command adds this itself')
  .addHelpText('after', examples('doctor', 'doctor --interactive', 'doctor --voice off'))
  .action(async (_, command: Command) => (await import('./doctor/doctor.ts')).doctor(command.optsWithGlobals()));

declareMemories(program.command('memories'), examples);

const servers = program
  .command('servers')
  .description("Keep the radio's list of servers.")
  .addHelpText('after', examples('servers add http://sdr.example.org:8073/', 'servers list'));

withSampleHints(servers.command('add'))
  .description('Add a server, or change its name or key.')
  .argument('<address>', 'as pasted from a browser')
  .argument('[name]', 'the same as --name')
  .option('--name <name>', 'what the radio calls it')
  .option('--key <key>', "the operator's key, for OpenWebRX+")
  .addHelpText('after', examples('servers add http://sdr.example.org:8073/ --name "Club receiver"'))
  .action(async (address: string, name: string | undefined, _, command: Command) =>
    (await import('./servers/saved.ts')).addServer(address, { name, ...command.optsWithGlobals() }),
  );

servers
  .command('list')
  .description('List the saved servers.')
  .option('--json', 'as a JSON array')
  .option('--public', 'the imported public servers instead, nearest first')
  .addHelpText('after', examples('servers list', 'servers list --public --json'))
  .action(async (_, command: Command) =>
    command.opts().public
      ? (await import('./servers/public.ts')).listPublicServers(command.optsWithGlobals())
      : (await import('./servers/saved.ts')).listServers(command.optsWithGlobals()),
  );

servers
  .command('import')
  .description("Keep a copy of SDRangel's or Receiverbook's list of public servers, to browse on the radio.")
  .argument('<source>', 'a file or a web address; "sdrangel" or "receiverbook" fetches that list from its own site')
  .addHelpText('after', examples('servers import receiverbook', 'servers import websdrs.json'))
  .action(async (source: string, _, command: Command) =>
    (await import('./servers/public.ts')).importServers(source, command.optsWithGlobals()),
  );

servers
  .command('remove')
  .description('Remove a server.')
  .argument('<server>', 'its name, address or number in the list')
  .addHelpText('after', examples('servers remove "Club receiver"', 'servers remove 2'))
  .action(async (which: string, _, command: Command) =>
    (await import('./servers/saved.ts')).removeServer(which, command.optsWithGlobals()),
  );
