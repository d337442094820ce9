import type { ParsedSource, Wish } from '../../client/receiver.ts';
import type { Language } from '../language/english.ts';
import { DEMO_ADDRESS, notify, type RadioState, type Server, type Visit } from '../state.ts';
import { assumedTuning } from '../tuning/dial.ts';
import { linkText } from '../voice/answers.ts';
import { awaitsServer } from './network.ts';
import { NO_TROUBLE } from './trouble.ts';

/** Older ones are forgotten, so that the stored file stays small. */
const MOST_LAST_STATIONS = 100;

export const demoServer = (words: Language): Server => ({ address: DEMO_ADDRESS, name: words.link.demoName });

/** The saved servers, the one in use if it is not saved yet, and the demo band. */
export function serverChoices({ savedServers, server, words }: RadioState): readonly Server[] {
  const isListed = server.address === DEMO_ADDRESS || savedServers.some(({ address }) => address === server.address);
  return [...savedServers, ...(isListed ? [] : [server]), demoServer(words)];
}

const placeOf = (address: string): string => address.replace(/\?.*/, '');

/** The server at an address that the user gave, with its saved name, key and certificate if it has them. */
export function serverAt(savedServers: readonly Server[], { address, label, key }: ParsedSource): Server {
  const saved = savedServers.find((server) => server.address === address);
  // A pin belongs to the server, whatever options its address is given this time.
  const certificate = savedServers.find(
    (server) => server.certificate && placeOf(server.address) === placeOf(address),
  )?.certificate;
  return { address, name: label, ...saved, ...(certificate && { certificate }), ...(key !== undefined && { key }) };
}

/** Where each server was left, the one in use included. */
export function lastStations({
  lastStations: earlier,
  server,
  tuning,
  facts,
  round,
}: RadioState): RadioState['lastStations'] {
  if (!facts || round) return earlier;
  const { cwPitchHz: _, ...station } = tuning;
  const others = Object.entries(earlier).filter(([address]) => address !== server.address);
  return Object.fromEntries([...others, [server.address, station]].slice(-MOST_LAST_STATIONS));
}

/** The start of a visit. `ordered` is a station that the user named with the server. */
export function visit(
  { settings, lastStations: stations }: Pick<RadioState, 'settings' | 'lastStations'>,
  server: Server,
  ordered: Wish,
): Visit {
  const last = stations[server.address];
  const isWishOrdered = ordered.frequencyHz !== undefined;
  // A mode alone changes the last station; a frequency replaces it.
  const kept = isWishOrdered ? {} : ordered.mode === undefined ? last : { frequencyHz: last?.frequencyHz };
  const wish = { ...kept, ...ordered, cwPitchHz: settings.cwPitchHz };
  return {
    server,
    visitId: Symbol(),
    wish,
    isWishOrdered,
    move: undefined,
    adjustment: undefined,
    queue: undefined,
    frames: undefined,
    tuning: assumedTuning(wish, settings.cwPitchHz),
    link: { state: 'connecting' },
    facts: undefined,
    hasPlayed: false,
    trouble: NO_TROUBLE,
    round: undefined,
    nextRoundAtMs: undefined,
    isUnattended: false,
    meterDb: undefined,
    sentName: undefined,
    search: undefined,
    scan: undefined,
    corrections: [],
  };
}

/** The server that the listener is on, not one that failover is only trying. */
export const chosenServer = ({ round, server }: RadioState): Server => round?.down.server ?? server;

/** Ends the visit, and prepares the next: to the same server, unless another is given. */
export function leaveServer(before: RadioState, server = chosenServer(before), ordered: Wish = {}): RadioState {
  const left = { ...before, lastStations: lastStations(before) };
  return { ...left, ...visit(left, server, ordered) };
}

export function chooseServer(state: RadioState, server: Server, ordered: Wish = {}): RadioState {
  return announceConnecting(leaveServer({ ...state, isAsleep: false }, server, ordered));
}

/** While the link is still being retried, choosing its server again would only get round the back-off. */
export const hasGivenUp = ({ link }: RadioState): boolean => link.state === 'lost' && !link.retrying;

export function announceConnecting(state: RadioState): RadioState {
  return notify(state, { kind: 'progress', topic: 'link', text: linkText(state) });
}

/** Takes in the stored list. A server added from outside is announced, or played if the radio was waiting for one. */
export function adoptServers(before: RadioState, savedServers: readonly Server[]): RadioState {
  const state = { ...before, savedServers };
  const known = serverChoices(before);
  const added = savedServers.find(({ address }) => !known.some((server) => server.address === address));
  if (!added) return state;
  if (awaitsServer(before)) return chooseServer(state, added);
  return notify(state, { kind: 'aside', topic: 'servers', text: state.words.network.serverAdded(added.name) });
}
