import { parse, TomlError } from 'smol-toml';
import * as v from 'valibot';
import { BUTTONS, KNOBS } from '../hal/board.ts';
import { Section, type Table } from './configuration-section.ts';
import {
  ACTION_NAMES,
  type Bindings,
  isPluginAction,
  type PluginAction,
  TURN_ACTION_NAMES,
  usualBindings,
} from './controls/bindings.ts';
import { type Position, readPosition } from './directory/position.ts';
import type { Language } from './language/english.ts';
import type { Text } from './language/text.ts';

/** What the builder sets in a file. What the listener sets on the panel is in `settings.ts`. */
export interface Configuration {
  readonly holdMs: number;
  readonly voiceName: string | undefined;
  readonly s9LevelDb: number;
  readonly position: Position | undefined;
  readonly bindings: Bindings;
  /** Each plugin's table, which can be checked only once the plugin has been loaded. */
  readonly plugins: Readonly<Record<string, Table>>;
}

export interface ConfigurationReading {
  readonly configuration: Configuration;
  /** Each names its key. A mistake costs that key only, so that the radio can still speak up about it. */
  readonly mistakes: readonly Text[];
}

function readBindings(section: Section, plugins: Configuration['plugins']): Bindings {
  const namesPlugin = (name: unknown): name is PluginAction =>
    isPluginAction(name) && Object.hasOwn(plugins, name.split('.')[0] ?? '');
  const bindings = { ...usualBindings };
  for (const control of [...KNOBS, ...BUTTONS]) {
    const table = section.section(control);
    const read = <Name extends string>(
      key: string,
      names: readonly Name[],
      usual?: Name | PluginAction,
    ): Name | PluginAction | undefined => {
      const name =
        table.valueIf(key, namesPlugin) ?? table.choice<Name | 'nothing'>(key, [...names, 'nothing']) ?? usual;
      return name === 'nothing' ? undefined : name;
    };
    const { turn, press, hold } = usualBindings[control];
    bindings[control] = {
      turn: turn && read('turn', TURN_ACTION_NAMES, turn),
      press: read('press', ACTION_NAMES, press),
      hold: read('hold', ACTION_NAMES, hold),
    };
  }
  return bindings;
}

/** The whole file as a section. Bad syntax gives an empty one. */
export function parseConfiguration(toml: string, { configuration: words }: Language): Section {
  try {
    return new Section(parse(toml), '', words);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const file = new Section({}, '', words);
    file.complain(words.syntax(error.line));
    return file;
  }
}

/** Whoever has sections of their own in the file reads them first, or they count as unknown. */
export function readConfiguration(file: Section, { configuration: words, directory }: Language): ConfigurationReading {
  const voiceSchema = v.pipe(v.string(), v.regex(/^\w[\w+-]{0,39}$/));
  const plugins = file.section('plugins').tables();
  const bindings = readBindings(file.section('bindings'), plugins);
  const hasMenu = Object.values(bindings).some(({ press, hold }) => press === 'menu' || hold === 'menu');
  const configuration: Configuration = {
    holdMs: file.section('panel').number('hold_ms', 300, 2000) ?? 600,
    voiceName: file.section('voice').value('name', voiceSchema, words.voiceName),
    s9LevelDb: file.section('meter').number('s9_db', -120, 0) ?? -40,
    position: readPosition(file.section('position'), directory),
    plugins,
    bindings: hasMenu ? bindings : { ...bindings, tune: { ...bindings.tune, hold: 'menu' } },
  };
  return { configuration, mistakes: [...file.mistakes, ...(hasMenu ? [] : [words.noMenu])] };
}
