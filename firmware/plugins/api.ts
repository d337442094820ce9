import type { IqSamples, Span } from '../../client/receiver.ts';
import type { Cancel, Clock, Switch } from '../../hal/board.ts';
import type { Text } from '../language/text.ts';

export type { Cancel, Clock, IqSamples, Span, Text };

/**
 * The default export of a module that the configuration names. Whatever it shows is also spoken, and whatever it binds
 * is also in the menu. If any of its code throws, it is switched off and the radio says so.
 */
export interface Plugin<Declared extends Settings = Settings> {
  /** The name of its menu, and what the radio calls it. */
  readonly title: Text;
  readonly settings?: Declared;
  /** Kinds of source by the scheme of their addresses: `noise` plays `noise://anything`. */
  readonly sources?: Readonly<Record<string, IqSource>>;
  /** Called once the radio has greeted. */
  start?(radio: Radio<Declared>): Features | undefined | Promise<Features | undefined>;
}

/** Gives the plugin back. It lets an editor work out the types of the settings. */
export const definePlugin = <const Declared extends Settings>(plugin: Plugin<Declared>): Plugin<Declared> => plugin;

/** What a running plugin adds to the radio. */
export interface Features {
  /** Its menu, to which its settings are added. */
  readonly menu?: readonly MenuItem[];
  /** Called after every change of `Radio.state` or `Radio.settings`, whoever made it. */
  observe?(state: Status, before: Status): void;
  /** Something that the listener should know just now. The radio adds it when it says everything. */
  remark?(): Text | undefined;
  /** Changes the station's sound in place, at 48 kHz, before the volume and the voice. It must be quick. */
  audio?(left: Float32Array, right: Float32Array): void;
  /** Called when the radio stops, or the plugin is switched off. */
  stop?(): unknown;
}

/** The radio, as one plugin sees it. */
export interface Radio<Declared extends Settings = Settings> extends Kit {
  readonly state: Status;
  readonly settings: Values<Declared>;
  /** The path of a folder for the plugin's own files, among the radio's. An installed radio can write nowhere else. */
  readonly folder: string;
  /** Its timers end with the plugin. */
  readonly clock: Clock;
  /**
   * Makes all of the changes, or gives false and makes none: for a mode that the source lacks, or a frequency that
   * could only be reached by moving other listeners. The screen follows at once, and the voice when they come to rest.
   */
  set(changes: Changes): boolean;
}

/** The radio's own ways of talking to the listener. One that comes unasked waits until the knob is free. */
export interface Kit {
  notice(text: Text): void;
  /** A press is yes, and anything else is no. */
  ask(question: Text): Promise<boolean>;
  /** Gives the index of the choice, or undefined if the listener left the list. */
  choose(title: Text, choices: readonly Text[]): Promise<number | undefined>;
  /** Gives the number that the listener pressed on, or undefined if they left the page. */
  number(title: Text, scale: Scale, start: number): Promise<number | undefined>;
  /** Says `text`, and shows it until the work is done. The listener can leave the page; the work goes on. */
  busy<Result>(text: Text, work: Promise<Result>): Promise<Result>;
}

/** What a plugin can change. */
export interface Changes {
  /** Done first. Each VFO keeps its own frequency, mode and filter. */
  readonly vfo?: 'A' | 'B';
  /** The carrier, real or suppressed. */
  readonly frequencyHz?: number;
  /** One of `Status.modes`. A new mode brings the listener's own filter, unless `bandwidthHz` is given. */
  readonly mode?: string;
  /** Held to what the mode allows. */
  readonly bandwidthHz?: number;
  /** Relative to S9, like `Status.signalDb`. Null is always open. */
  readonly squelchDb?: number | null;
  /** From 0 to 100. */
  readonly volume?: number;
  readonly isMuted?: boolean;
  /** Standby, in which the radio leaves its server. */
  readonly isAsleep?: boolean;
}

/** How the radio stands. */
export interface Status extends Required<Changes> {
  readonly link: 'connecting' | 'playing' | 'lost';
  readonly serverName: string;
  /** From a memory, a bookmark or the station itself. */
  readonly stationName: string | undefined;
  /** Relative to S9, and not calibrated. */
  readonly signalDb: number | undefined;
  /** Where the other VFO stands, once it has been used. */
  readonly otherVfo: { readonly frequencyHz: number; readonly mode: string; readonly bandwidthHz?: number } | undefined;
  /** What can be tuned without moving other listeners. Undefined until the source has answered. */
  readonly reach: Span | undefined;
  readonly modes: readonly string[];
  readonly isAlarmRinging: boolean;
}

/** Numbers in even steps. */
export interface Scale {
  readonly least: number;
  readonly most: number;
  readonly step: number;
  /** Puts a value in words, with its unit. */
  say?(value: number): Text;
}

/** A line of a plugin's menu. */
export type MenuItem = Command | Dial | Submenu;

/** A line that a control can be bound to. */
export interface Bindable {
  readonly label: Text;
  /** By which the configuration binds it: `PLUGIN.NAME`. */
  readonly name?: string;
  /** Where it is bound, unless the configuration has changed what that gesture does. */
  readonly gesture?: Exclude<`${'press' | 'hold'} ${Switch}`, 'hold tune'> | 'turn volume';
}

/** A line that does something. The radio confirms it, if it says nothing itself. */
export interface Command extends Bindable {
  /** Said after the label. */
  value?(): Text;
  run(): unknown;
}

/** A number that takes effect as the knob turns. Only a dial can be bound to a turn. */
export interface Dial extends Bindable, Scale {
  get(): number;
  set(value: number): void;
}

/** A page of further lines. */
export interface Submenu {
  readonly label: Text;
  readonly items: readonly MenuItem[];
}

/**
 * Settings by their keys. The plugin's table in the configuration may give each a value in place of `usual`. What the
 * listener then sets in the menu is stored, and holds until the configuration gives another value.
 */
export type Settings = Readonly<Record<string, Setting>>;

/** A switch, a number, a choice or a line of text. The menu says a text, and only the configuration can change it. */
export type Setting = { readonly label: Text } & (
  | { readonly usual: boolean }
  | ({ readonly usual: number } & Scale)
  | { readonly usual: string; readonly choices: Readonly<Record<string, Text>> }
  | { readonly usual: string }
);

/** The values of declared settings. */
export type Values<Declared extends Settings> = {
  readonly [Key in keyof Declared]: Declared[Key] extends { readonly choices: infer Choices }
    ? keyof Choices & string
    : Declared[Key]['usual'] extends infer Usual
      ? Usual extends boolean
        ? boolean
        : Usual extends number
          ? number
          : string
      : never;
};

/**
 * Connects to a source of IQ, and gives the function that leaves it. The radio does the rest: it demodulates, notices
 * silence, announces faults and connects again.
 */
export type IqSource = (address: URL, feed: Feed) => Cancel;

/** Where a source puts what it receives. */
export interface Feed {
  /** In real time, and cut anywhere. The bytes may be reused after the call. */
  push(samples: IqSamples): void;
  /** The connection has ended, or could not be made. */
  lost(): void;
}
