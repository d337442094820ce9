import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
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
import { tell } from '../terminal.ts';
import { PluginFence } from './fence.ts';

/** Those that need no `module`. Each is loaded only when the configuration has its table. */
const BUILT_IN = new Map<string, () => Promise<unknown>>([]);

const directly = <Result>(code: () => Result): Result => code();

/** Every radio has it. It has no callbacks but the radio's, so it is spared the cost of a fence. */
export const SLEEP_TIMER_PLUGIN: InstalledPlugin = {
  name: SLEEP_TIMER,
  plugin: sleepTimer,
  configured: {},
  fence: { inside: directly, outside: directly, watch: () => () => {}, report: reportFault(SLEEP_TIMER) },
};

/** A module that waits for something as it loads must not keep the radio mute. */
const LOADING_LIMIT_MS = 10_000;

export interface LoadedPlugin extends InstalledPlugin {
  readonly fence: PluginFence;
}

export interface LoadedPlugins {
  readonly plugins: readonly LoadedPlugin[];
  readonly mistakes: readonly Text[];
}

/** Prints each mistake. One that cannot be loaded is left out. Modules are looked for from the configuration's folder. */
export async function loadPlugins(
  tables: Configuration['plugins'],
  configurationPath: string,
  load = importPlugin,
): Promise<LoadedPlugins> {
  const plugins: LoadedPlugin[] = [];
  const mistakes: Text[] = [];
  for (const [name, table] of Object.entries(tables)) {
    const section = new Section(table, `plugins.${name}.`, english.configuration);
    const specifier = section.value('module', v.string(), english.configuration.name);
    const fence = new PluginFence(reportFault(name));
    try {
      const plugin = Object(await inTime(fence.inside(() => load(name, specifier, configurationPath)))).default;
      checkPlugin(plugin);
      plugins.push({ name, plugin, fence, configured: readSettings(section, plugin.settings ?? {}, english) });
      for (const mistake of section.mistakes) tell(`${configurationPath}: ${shown(mistake)}.`);
      mistakes.push(...section.mistakes);
    } catch (error) {
      tell(`Cannot load the plugin ${name}: ${describe(error)}`);
      mistakes.push(english.plugins.unloadable(name));
    }
  }
  return { plugins, mistakes };
}

function reportFault(name: string): (error: unknown) => void {
  return (error) => tell(`The plugin ${name} has failed, and is switched off: ${describe(error)}`);
}

export async function importPlugin(
  name: string,
  specifier: string | undefined,
  configurationPath: string,
): Promise<unknown> {
  if (specifier !== undefined) return import(pathToFileURL(locate(specifier, resolve(configurationPath))).href);
  const builtIn = BUILT_IN.get(name);
  if (!builtIn) throw new Error(`it is not built in; add module = "./${name}.js" to its table`);
  return builtIn();
}

/** A file, or else a package that is installed beside the configuration. */
function locate(specifier: string, configurationPath: string): string {
  const file = resolve(dirname(configurationPath), specifier);
  try {
    return createRequire(configurationPath).resolve(existsSync(file) ? file : specifier);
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

/** One sentence, with the place in the plugin where that is known. */
function describe(error: unknown): string {
  const own = new URL('.', import.meta.url).href.replace(/chunks\/$/, '');
  const places = error instanceof Error ? (error.stack?.match(/file:\S+:\d+(?=:\d)/g) ?? []) : [];
  const place = places.find((candidate) => !candidate.startsWith(own));
  return `${causeOf(error).replace(/\.$/, '')}${place ? `, at ${place}` : ''}.`;
}
