import type {
  ControlName,
  ControlValues,
  Facts,
  FrameCounts,
  Link,
  MoveTarget,
  Source,
  Span,
  Tuning,
  Wish,
} from '../client/receiver.ts';
import type { PartFault, PartName } from '../hal/board.ts';
import type { Configuration } from './configuration.ts';
import type { Directory } from './directory/directory-file.ts';
import type { Correction, Scan, Search } from './finding/search.ts';
import type { Language } from './language/english.ts';
import type { Text } from './language/text.ts';
import type { Edit, Memory } from './memories/memory.ts';
import type { Page } from './pages/page.ts';
import type { Face } from './plugins/face.ts';
import type { Round } from './reception/failover.ts';
import type { Trouble } from './reception/trouble.ts';
import type { Settings } from './settings.ts';
import type { TapeState } from './tape/state.ts';
import type { TextState } from './text/state.ts';
import type { Time } from './time/time.ts';
import type { Announcement } from './voice/announcement.ts';

export interface Server extends Source {
  readonly name: string;
  /** Set on one of the radio's own recordings, which is never saved as a server. */
  readonly returnsTo?: Server;
}

/** What a memory, a register or a bookmark holds. Without a filter, the listener's own for the mode is used. */
export interface Station {
  readonly frequencyHz: number;
  readonly mode: string;
  readonly bandwidthHz?: number;
}

/** Which of the two dials is in use, and where the other stands. */
export interface Vfo {
  readonly name: 'A' | 'B';
  readonly other?: Station;
}

/** The address by which the firmware asks for the demo band, wherever that is served. */
export const DEMO_ADDRESS = 'demo';

/**
 * All that the radio knows, except samples. It is never changed in place, so a part that is a new object has been asked
 * for anew: a new `visitId` connects, a new `wish` retunes, a new `move` moves and a new `notice` is announced.
 */
export interface RadioState extends Visit {
  readonly words: Language;
  readonly configuration: Configuration;
  readonly settings: Settings;
  readonly savedServers: readonly Server[];
  /** The public servers, once they have been read. */
  readonly directory?: Directory;
  /** How each server was left, by address. */
  readonly lastStations: Readonly<Record<string, Wish>>;
  readonly lastControls: Readonly<Record<string, ControlValues>>;
  /** Where each server could be heard when it was last visited. */
  readonly lastSpans: Readonly<Record<string, readonly Span[]>>;
  /** The addresses that have sent us away for good in this run. */
  readonly unwelcomeAt: readonly string[];
  readonly trustsNewCertificates: boolean;
  readonly isStandalone: boolean;
  readonly networkAddress: string | undefined;
  readonly partFaults: Readonly<Partial<Record<PartName, PartFault>>>;

  readonly lastDirection: 1 | -1;
  readonly isMuted: boolean;
  readonly isLocked: boolean;
  readonly isMeterAudible: boolean;
  /** The open pages, innermost last. None means home, at the dial. */
  readonly pages: readonly Page[];
  readonly notice: Announcement | undefined;
  readonly lastNews: Text | undefined;

  /** Undefined until they have been read, and for good if they cannot be. */
  readonly memories: readonly Memory[] | undefined;
  /** The latest changes made on the panel. */
  readonly memoryEdits: readonly Edit[];
  readonly deletedMemories: readonly Memory[];
  /** Each band's stacking registers, the one in use first. */
  readonly bandStacks: Readonly<Record<string, readonly Station[]>>;
  readonly vfo: Vfo;
  readonly tape: TapeState;
  readonly text: TextState;
  readonly plugins: Readonly<Record<string, Face>>;

  readonly time: Time;
  readonly isAsleep: boolean;
  readonly ringsUntilMs: number | undefined;
  /** From then on, a clock that is not set is worth one remark. */
  readonly checksClockAtMs: number;
}

/** The part of the state that starts afresh with each choice of a server. */
export interface Visit {
  readonly server: Server;
  readonly visitId: symbol;
  readonly wish: Wish;
  /** The user named the wish together with the server, which allows a move to reach it. */
  readonly isWishOrdered: boolean;
  readonly move: { readonly target: MoveTarget; readonly wish: Wish } | undefined;
  readonly adjustment: { readonly name: ControlName; readonly value: number } | undefined;

  /** What the dial shows. It differs from the wish while that is out of reach. */
  readonly tuning: Tuning;
  readonly link: Link;
  /** Set while others are served first. */
  readonly queue: { readonly position: number | undefined } | undefined;
  /** Undefined until this server has first been tuned. */
  readonly facts: Facts | undefined;
  readonly hasPlayed: boolean;
  readonly trouble: Trouble;
  /** Set while failover is only trying this server. */
  readonly round: Round | undefined;
  readonly nextRoundAtMs: number | undefined;
  /** Failover began this visit. */
  readonly isUnattended: boolean;
  readonly meterDb: number | undefined;
  /** Only of a source that counts them. */
  readonly frames: FrameCounts | undefined;
  /** The name that the station itself sends. */
  readonly sentName: string | undefined;

  readonly search: Search | undefined;
  readonly scan: Scan | undefined;
  readonly corrections: readonly Correction[];
}

export type Action = (state: RadioState) => RadioState;
export type TurnAction = (state: RadioState, detents: number) => RadioState;

export function withSettings(state: RadioState, changes: Partial<Settings>): RadioState {
  return { ...state, settings: { ...state.settings, ...changes } };
}

export function notify(state: RadioState, notice: Announcement): RadioState {
  const isNews = notice.kind === 'news' || notice.kind === 'aside';
  return { ...state, notice, lastNews: isNews ? notice.text : state.lastNews };
}

export function confirm(state: RadioState, text: Text): RadioState {
  return notify(state, { kind: 'reply', text, tone: 'accepted', isShown: true });
}

/** Says why a gesture did nothing. */
export function refuse(state: RadioState, reason: Text): RadioState {
  return notify(state, { kind: 'reply', text: reason, tone: 'rejected', isShown: true });
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
