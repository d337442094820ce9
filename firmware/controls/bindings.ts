import type { Switch } from '../../hal/board.ts';

/** The names by which the configuration binds actions to controls. */

export const TURN_ACTION_NAMES = ['tune', 'volume', 'filter', 'squelch'] as const;
// biome-ignore format: grouped by subject
export const ACTION_NAMES = [
  'next_step', 'next_mode', 'next_bookmark', 'filter', 'squelch', 'mute', 'lock',
  'menu', 'bands', 'bookmarks', 'servers', 'describe',
  'seek', 'tour', 'scan', 'sweep', 'audible_meter',
  'notch', 'denoise', 'cw_peak', 'centre', 'auto_squelch',
  'memories', 'store', 'on_now', 'swap_vfo', 'copy_vfo', 'sleep_timer', 'standby',
  'decoder', 'review_text', 'say_station_text',
  'replay', 'rewind', 'pause', 'live', 'record', 'record_held', 'record_iq',
  'say', 'repeat', 'say_frequency', 'say_signal', 'say_time', 'say_everything',
] as const;

export type TurnActionName = (typeof TURN_ACTION_NAMES)[number];
export type ActionName = (typeof ACTION_NAMES)[number];

/** A plugin's name, and that of a line in its menu. */
export type PluginAction = `${string}.${string}`;

export const isPluginAction = (name: unknown): name is PluginAction => typeof name === 'string' && name.includes('.');

export interface Binding {
  readonly turn?: TurnActionName | PluginAction;
  readonly press?: ActionName | PluginAction;
  readonly hold?: ActionName | PluginAction;
}

export type Bindings = Readonly<Record<Switch, Binding>>;

export const usualBindings: Bindings = {
  tune: { turn: 'tune', press: 'next_step', hold: 'menu' },
  volume: { turn: 'volume', press: 'mute', hold: 'lock' },
  say: { press: 'say', hold: 'say_everything' },
  mode: { press: 'next_mode', hold: 'filter' },
  band: { press: 'bands', hold: 'servers' },
  memory: { press: 'memories', hold: 'store' },
  seek: { press: 'seek', hold: 'tour' },
};
