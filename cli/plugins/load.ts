import { existsSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as v from 'valibot';
import type { Configuration } from '../../firmware/configuration.ts';
import { Section } from '../../firmware/configuration-section.ts';
import { english } from '../../firmware/language/english.ts';
import { shown, type Text } from '../../firmware/language/text.ts';
import { checkPlugin, type InstalledPlugin } from '../../firmware/plugins/declaration.ts';
import { SLEEP_TIMER } from '../../firmware/plugins/face.ts';
import { readSettings } from '../../firmware/plugins/settings.ts';
import { systemClock } from '../../hal/system-clock.ts';
import sleepTimer from '../../plugins/sleep-timer.ts';
import { causeOf } from '../failure.ts';
import { configurationPath, type Places, stateFolder } from '../places.ts';
import { tell } from '../terminal.ts';
import { PluginFence } from './fence.ts';

/** Those that need no `module`. Each is loaded only when the configuration has its table. */
const BUILT_IN = new Map<string, () => Promise<unknown>>([
  ['rigctl', () => import('../../plugins/hamlib/rigctl/plugin.ts')],
  ['transceiver', () => import('../../plugins/hamlib/transceiver/plugin.ts')],
]);

/** A module that waits for something as it loads must not keep the radio mute. */
const LOADING_LIMIT_MS = 10_000;

export interface LoadedPlugin extends InstalledPlugin {
  readonly fence: PluginFence;
}

export interface LoadedPlugins {
  readonly plugins: readonly LoadedPlugin[];
  readonly mistakes: readonly Text[];
}

/** Prints each mistake. One that cannot be loaded is left out. */
export async function loadPlugins(
  tables: Configuration['plugins'],
  places: Places,
  load = importPlugin,
): Promise<LoadedPlugins> {
  const path = resolve(configurationPath(places));
  const plugins: LoadedPlugin[] = [];
  const mistakes: Text[] = [];
  for (const [name, table] of Object.entries(tables)) {
    const section = new Section(table, `plugins.${name}.`, english.configuration);
    const specifier = section.value('module', v.string(), english.configuration.name);
    const fence = new PluginFence(reportFault(name, specifier));
    try {
      if (!/^[\w-]+$/.test(name) || name === SLEEP_TIMER)
        throw new Error('give it another name, of letters and digits');
      const plugin = Object(await inTime(fence.inside(() => load(name, specifier, path)))).default;
      checkPlugin(plugin);
      const configured = readSettings(section, plugin.settings ?? {}, english);
      plugins.push({ name, plugin, fence, configured, folder: () => folderOf(name, places) });
      for (const mistake of section.mistakes) tell(`${path}: ${shown(mistake)}.`);
      mistakes.push(...section.mistakes);
    } catch (error) {
      tell(`Cannot load the plugin ${name}: ${describe(error, specifier)}.`);
      mistakes.push(english.plugins.unloadable(name));
    }
  }
  return { plugins, mistakes };
}

/** Every radio has it. It has no callbacks but the radio's, so it is spared the cost of a fence. */
export function sleepTimerPlugin(places: Places): InstalledPlugin {
  const directly = <Result>(code: () => Result): Result => code();
  return {
    name: SLEEP_TIMER,
    plugin: sleepTimer,
    configured: {},
    fence: { inside: directly, outside: directly, watch: () => () => {}, report: reportFault(SLEEP_TIMER) },
    folder: () => folderOf(SLEEP_TIMER, places),
  };
}

function folderOf(name: string, places: Places): string {
  const folder = resolve(stateFolder(places), 'plugins', name);
  mkdirSync(folder, { recursive: true });
  return folder;
}

function reportFault(name: string, specifier?: string): (error: unknown) => void {
  return (error) => tell(`The plugin ${name} has failed, and is switched off: ${describe(error, specifier)}.`);
}

export async function importPlugin(
  name: string,
  specifier: string | undefined,
  configuration: string,
): Promise<unknown> {
  if (specifier !== undefined) return import(pathToFileURL(locate(specifier, configuration)).href);
  const builtIn = BUILT_IN.get(name);
  if (!builtIn) throw new Error(`it is not built in; add module = "./${name}.js" to its table`);
  return builtIn();
}

/** A file, or else a package that is installed beside the configuration. */
function locate(specifier: string, configuration: string): string {
  const file = resolve(dirname(configuration), specifier);
  try {
    return createRequire(configuration).resolve(existsSync(file) ? file : specifier);
  } catch {
    throw new Error(`there is no ${file}, and no package of that name; check the path`);
  }
}

function inTime<Result>(loading: Promise<Result>): Promise<Result> {
  return new Promise((done, fail) => {
    const cancel = systemClock.after(LOADING_LIMIT_MS, () => fail(new Error('it takes too long to load')));
    loading.then(done, fail).finally(cancel);
  });
}

/** The cause, with the line of the module where that is known. */
function describe(error: unknown, specifier: string | undefined): string {
  const file = basename(specifier ?? '');
  const frames = error instanceof Error && file ? error.stack : undefined;
  const line = Number.parseInt(frames?.split(`/${file}:`)[1] ?? '', 10);
  return `${causeOf(error).replace(/\.$/, '')}${line ? `, at line ${line} of ${file}` : ''}`;
}
