import type { ParsedSource, Wish } from '../client/receiver.ts';
import type { Board } from '../hal/board.ts';
import type { ConfigurationReading } from './configuration.ts';
import type { Language } from './language/english.ts';
import { askForServer, awaitsServer } from './reception/network.ts';
import { announceConnecting, demoServer, serverAt, visit } from './reception/servers.ts';
import { type Action, DEMO_ADDRESS, notify, type RadioState, type Server } from './state.ts';
import { radioFormat } from './storage/formats.ts';
import type { Stored } from './storage/keeper.ts';
import { blankTape } from './tape/state.ts';
import { NO_TEXT } from './text/state.ts';
import { timeOn } from './time/time.ts';
import { firstClockCheckMs } from './time/timers.ts';
import type { Announcement } from './voice/announcement.ts';

export interface StartOptions extends ConfigurationReading {
  readonly words: Language;
  /** Instead of the server last used. */
  readonly source?: ParsedSource;
  /** Instead of the station last heard there. */
  readonly wish?: Wish;
  /** Accepts a self-signed certificate on first sight, without asking. */
  readonly trustsNewCertificates?: boolean;
  /** It has no keyboard or screen beside it, so it says how to reach it while it has no server. */
  readonly isStandalone?: boolean;
  /** It takes over from a radio that met a fault, and says so. */
  readonly isRestart?: boolean;
  /** Instead of `source` and `wish`, and of what is stored. */
  readonly resumption?: Resumption;
}

/** What outlives a fault. Pages, searches and the like do not, since the fault may lie in them. */
const RESUMED_PARTS = [
  'settings',
  'lastStations',
  'lastControls',
  'bandStacks',
  'vfo',
  'isMuted',
  'isLocked',
  'isAsleep',
] as const;

export type Resumption = Pick<RadioState, 'server' | 'wish'> &
  Partial<Pick<RadioState, (typeof RESUMED_PARTS)[number]>>;

export function resumptionOf(state: RadioState): Resumption {
  const { server, wish } = state;
  return { ...Object.fromEntries(RESUMED_PARTS.map((part) => [part, state[part]])), server, wish };
}

/** More would hold up the radio for long. They come to light as the first are mended. */
const MOST_MISTAKES_SPOKEN = 3;

function firstServer({ source, words }: StartOptions, { servers, lastServer }: Stored): Server {
  if (source) return serverAt(servers, source);
  if (lastServer === DEMO_ADDRESS) return demoServer(words);
  return servers.find(({ address }) => address === lastServer) ?? servers[0] ?? demoServer(words);
}

export function firstState(options: StartOptions, stored: Stored, board: Board): RadioState {
  const { resumption } = options;
  const fresh = freshState(options, stored, board);
  if (!resumption) return fresh;
  const state = { ...fresh, ...resumption };
  // Nobody has asked for the station just now, so other listeners are not moved to reach it.
  return { ...state, ...visit(state, state.server, state.wish), isWishOrdered: false };
}

function freshState(options: StartOptions, stored: Stored, board: Board): RadioState {
  const time = timeOn(board);
  return {
    words: options.words,
    configuration: options.configuration,
    settings: stored.settings,
    savedServers: stored.servers,
    lastStations: stored.lastStations,
    lastControls: stored.lastControls,
    lastSpans: stored.lastSpans,
    unwelcomeAt: [],
    trustsNewCertificates: options.trustsNewCertificates ?? false,
    isStandalone: options.isStandalone ?? false,
    networkAddress: board.network.address(),
    partFaults: {},
    ...visit(stored, firstServer(options, stored), { ...options.source?.wish, ...options.wish }),
    lastDirection: 1,
    isMuted: false,
    isLocked: false,
    isMeterAudible: false,
    pages: [],
    notice: undefined,
    lastNews: undefined,
    memories: undefined,
    memoryEdits: [],
    deletedMemories: [],
    bandStacks: stored.bandStacks,
    vfo: stored.vfo,
    tape: blankTape,
    text: NO_TEXT,
    plugins: {},
    time,
    isAsleep: false,
    ringsUntilMs: undefined,
    checksClockAtMs: firstClockCheckMs(time),
  };
}

/** The greeting, whatever is wrong with the files, and where the radio is connecting. */
export function greetings({ words, mistakes, isRestart }: StartOptions, stored: Stored): readonly Action[] {
  const troubles = [
    ...mistakes.slice(0, isRestart ? 0 : MOST_MISTAKES_SPOKEN),
    ...(stored.problem ? [words.files[stored.problem](radioFormat.name)] : []),
  ];
  const announcements: readonly Announcement[] = [
    isRestart
      ? { kind: 'news', text: words.restart.done, tone: 'alert', isShown: true }
      : { kind: 'progress', text: words.greeting, tone: 'start' },
    ...troubles.map((text) => ({ kind: 'news', text, tone: 'alert', isShown: true }) as const),
  ];
  return [
    ...announcements.map((announcement) => (state: RadioState) => notify(state, announcement)),
    (state) => (awaitsServer(state) ? askForServer(state) : state),
    announceConnecting,
  ];
}
