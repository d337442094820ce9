import * as v from 'valibot';
import type { Section } from '../configuration-section.ts';
import type { Language } from '../language/english.ts';
import type { Text } from '../language/text.ts';
import { adjust, back, type Item, openList } from '../pages/page.ts';
import { notify, type RadioState, withSettings } from '../state.ts';
import type { Setting, Settings } from './api.ts';
import { checkText, type InstalledPlugin, type SettingValue } from './declaration.ts';
import type { Guest } from './guest.ts';
import { fractionOf, turned, valueText } from './scale.ts';

/** What a value of the setting must be, and that in words. */
function demandOf(
  setting: Setting,
  { configuration: words }: Language,
): readonly [v.GenericSchema<unknown, SettingValue>, Text] {
  if ('choices' in setting)
    return [v.picklist(Object.keys(setting.choices)), words.oneOf(Object.keys(setting.choices))];
  if (!('step' in setting))
    return typeof setting.usual === 'boolean' ? [v.boolean(), words.flag] : [v.string(), words.name];
  const { least, most, step } = setting;
  const inRange = v.pipe(v.number(), v.minValue(least), v.maxValue(most));
  return [least, step].every(Number.isInteger)
    ? [v.pipe(inRange, v.integer()), words.integerBetween(least, most)]
    : [inRange, words.numberBetween(least, most)];
}

/** Reads a plugin's table in the configuration. A mistake costs its own key only. */
export function readSettings(table: Section, settings: Settings, words: Language): InstalledPlugin['configured'] {
  return Object.fromEntries(
    Object.entries(settings).map(([key, setting]) => [
      key,
      table.value(key, ...demandOf(setting, words)) ?? setting.usual,
    ]),
  );
}

/** What the listener set holds while it is valid, and the configuration says what it said then. */
export function valuesOf(
  { name, plugin, configured }: InstalledPlugin,
  { settings, words }: RadioState,
): InstalledPlugin['configured'] {
  const entries = Object.entries(plugin.settings ?? {}).map(([key, setting]) => {
    const stored = settings.plugins[name]?.[key];
    const holds = stored && stored.replaces === configured[key] && v.is(demandOf(setting, words)[0], stored.value);
    return [key, holds ? stored.value : configured[key]];
  });
  return Object.fromEntries(entries);
}

export function settingItems(installed: InstalledPlugin, guest: Guest): readonly Item[] {
  const { name, plugin, configured } = installed;
  return Object.entries(plugin.settings ?? {}).map(([key, setting]) =>
    settingItem(
      setting,
      guest,
      (state) => valuesOf(installed, state)[key] ?? setting.usual,
      (state, value) => {
        const { plugins } = state.settings;
        const stored = { value, replaces: configured[key] ?? setting.usual };
        return withSettings(state, { plugins: { ...plugins, [name]: { ...plugins[name], [key]: stored } } });
      },
    ),
  );
}

function settingItem(
  setting: Setting,
  guest: Guest,
  get: (state: RadioState) => SettingValue,
  set: (state: RadioState, value: SettingValue) => RadioState,
): Item {
  const label = checkText(setting.label);
  if ('step' in setting) {
    return adjust({
      title: label,
      // A setting may be what makes the plugin fail, so it can be read and changed while the plugin is off.
      value: (state) => guest.call(() => valueText(setting, Number(get(state)))) ?? String(get(state)),
      fraction: (state) => fractionOf(setting, Number(get(state))),
      turn: (state, detents) => set(state, turned(setting, Number(get(state)), detents)),
    });
  }
  if ('choices' in setting) {
    const textOf = (key: SettingValue): Text => checkText(setting.choices[String(key)] ?? '');
    const choicesIn = (state: RadioState): readonly Item[] =>
      Object.keys(setting.choices).map((key) => ({
        label: textOf(key),
        isCurrent: key === get(state),
        choose: (now) => set(back(now), key),
      }));
    return { label, value: (state) => textOf(get(state)), choose: (state) => openList(state, label, choicesIn(state)) };
  }
  if (typeof setting.usual === 'boolean') {
    return {
      label,
      value: (state) => (get(state) ? state.words.on : state.words.off),
      choose: (state) => set(state, !get(state)),
    };
  }
  return {
    label,
    value: (state) => checkText(String(get(state)).trim() || state.words.plugins.empty),
    choose: (state) => notify(state, { kind: 'reply', text: state.words.plugins.setInConfiguration, isShown: true }),
  };
}
