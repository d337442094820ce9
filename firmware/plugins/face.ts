import type { Switch } from '../../hal/board.ts';
import { isPluginAction, usualBindings } from '../controls/bindings.ts';
import { sentences, type Text } from '../language/text.ts';
import { type Item, openList } from '../pages/page.ts';
import { type Action, notify, type RadioState, refuse, type TurnAction } from '../state.ts';
import type { Bindable } from './api.ts';

/** A plugin as the rest of the firmware sees it, in the state. */
export interface Face {
  readonly title: Text;
  readonly items: readonly Item[];
  readonly offers: readonly Offer[];
  readonly remark: () => Text | undefined;
}

/** Something of a plugin's that a control can be bound to. */
export interface Offer extends Bindable {
  readonly push: Action;
  readonly turn: TurnAction | undefined;
}

/** It stands in the menu of the clock, and not among the plugins. */
export const SLEEP_TIMER = 'sleep_timer';

/** A line of the top menu for each plugin. */
export function pluginItems({ plugins }: RadioState): readonly Item[] {
  return Object.entries(plugins)
    .filter(([name]) => name !== SLEEP_TIMER)
    .map(([name, { title }]) => ({ label: title, choose: (state) => openPlugin(state, name) }));
}

function openPlugin(state: RadioState, name: string): RadioState {
  const face = state.plugins[name];
  if (face?.items.length) return openList(state, face.title, face.items);
  return notify(state, { kind: 'reply', text: face?.remark() ?? state.words.plugins.noMenu, isShown: true });
}

export const pluginRemarks = ({ plugins }: RadioState): Text =>
  sentences(...Object.values(plugins).map(({ remark }) => remark()));

/** The offer that `PLUGIN.NAME` means. While there is none, a stand-in says so. */
export function offerNamed({ plugins, words }: RadioState, action: string): Offer {
  const [plugin = '', name] = action.split('.');
  const label = words.plugins.unavailable(action);
  const push: Action = (state) => refuse(state, label);
  const offer = plugins[plugin]?.offers.find((candidate) => candidate.name === name);
  return offer ?? { label, push, turn: push };
}

/** What a gesture does through a plugin: because the configuration says so, or leaves the gesture as it comes. */
export function boundOffer(state: RadioState, control: Switch, type: 'turn' | 'press' | 'hold'): Offer | undefined {
  const action = state.configuration.bindings[control][type];
  if (isPluginAction(action)) return offerNamed(state, action);
  if (action !== usualBindings[control][type]) return undefined;
  return Object.values(state.plugins)
    .flatMap(({ offers }) => offers)
    .find(({ gesture }) => gesture === `${type} ${control}`);
}
