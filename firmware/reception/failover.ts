// When a server stays down, the radio goes once round the other saved ones, without a word about each. It stays on the
// first that plays the wished station, or else comes back and waits.

import { covers, type Facts, moveToReach, type Span } from '../../client/receiver.ts';
import { sentences } from '../language/text.ts';
import { home } from '../pages/page.ts';
import { DEMO_ADDRESS, notify, type RadioState, type Server, type Visit } from '../state.ts';
import { stationText } from '../tuning/station.ts';
import { linkText } from '../voice/answers.ts';
import { hasGivenUp, leaveServer } from './servers.ts';
import { alertOfLink, spellMs } from './trouble.ts';

/** Long enough for a server to restart. */
const DOWN_MS = 20_000;
/** For one server to play the station. A paced change of profile fits in it. */
const TRY_LIMIT_MS = 15_000;
const BETWEEN_ROUNDS_MS = 300_000;
const MOST_SPANS = 200;

/** A round that is under way. */
export interface Round {
  /** The visit that is down. */
  readonly down: Pick<Visit, 'server' | 'link' | 'trouble' | 'hasPlayed' | 'isUnattended'>;
  readonly untried: readonly Server[];
  /** Only the first round of an outage is announced. */
  readonly isFirst: boolean;
}

/** Neither the demo band nor a recording stands in for the air, nor the air for them. */
const isLive = ({ address }: Server): boolean => address !== DEMO_ADDRESS && !address.startsWith('file:');

/** Takes in facts, and remembers where this server can be heard. */
export function withFacts(before: RadioState, facts: Facts): RadioState {
  const state = { ...before, facts };
  const { server, savedServers, lastSpans } = state;
  const prepared = facts.profiles.flatMap((profile) => profile.span ?? []).slice(0, MOST_SPANS);
  const spans: readonly Span[] = [facts.reach ?? facts.span, ...prepared];
  if (!isLive(server) || JSON.stringify(spans) === JSON.stringify(lastSpans[server.address])) return state;
  const saved = Object.entries(lastSpans).filter(([address]) => savedServers.some((each) => each.address === address));
  return { ...state, lastSpans: { ...Object.fromEntries(saved), [server.address]: spans } };
}

/** A server that has sent us away, with a ban or its time limit, is called again only by the listener. */
export function noteWelcome(state: RadioState): RadioState {
  const others = state.unwelcomeAt.filter((address) => address !== state.server.address);
  return { ...state, unwelcomeAt: hasGivenUp(state) ? [...others, state.server.address] : others };
}

/** In the order of the list, from the present one on. Those that have never been heard come last. */
function candidates({ savedServers, server, wish, lastSpans, unwelcomeAt }: RadioState): readonly Server[] {
  const { frequencyHz } = wish;
  const place = savedServers.findIndex(({ address }) => address === server.address);
  const others = [...savedServers.slice(place + 1), ...savedServers.slice(0, Math.max(0, place))].filter(
    (other) => isLive(other) && !unwelcomeAt.includes(other.address),
  );
  if (frequencyHz === undefined) return others;
  return [
    ...others.filter(({ address }) => lastSpans[address]?.some((span) => covers(span, frequencyHz))),
    ...others.filter(({ address }) => !lastSpans[address]),
  ];
}

/** One look at the link, of which there is one every few seconds. */
export function watchFailover(state: RadioState): RadioState {
  const { round, settings, link, server, pages, time, nextRoundAtMs, words } = state;
  if (round && !settings.failsOver) return tryNext(state, { ...round, untried: [], isFirst: false });
  if (round) return spellMs(state) >= TRY_LIMIT_MS ? tryNext(state, round) : state;
  const isDown = link.state === 'lost' && !state.queue && spellMs(state) >= DOWN_MS && isLive(server);
  const isOffline = link.state === 'lost' && link.fault === 'unreachable' && state.networkAddress === undefined;
  // A yes is meant for the server that was asked about.
  const isAsking = pages.some(({ kind }) => kind === 'question');
  if (!settings.failsOver || !isDown || isOffline || isAsking || time.nowMs < (nextRoundAtMs ?? 0)) return state;
  const untried = candidates(state);
  const isFirst = nextRoundAtMs === undefined;
  if (untried.length === 0) return rest(state, isFirst);
  const down = { server, link, trouble: state.trouble, hasPlayed: state.hasPlayed, isUnattended: state.isUnattended };
  const trying = tryNext(state.scan ? home(state) : state, { down, untried, isFirst });
  return isFirst ? notify(trying, { kind: 'news', text: words.failover.looking, isShown: true }) : trying;
}

/** The server that is being tried has reported something. It has had its chance once it fails or cannot reach. */
export function judgeTry(state: RadioState, round: Round, hasFailed: boolean): RadioState {
  const { link, facts, wish, words, server } = state;
  if (hasFailed || link.state === 'lost') return tryNext(state, round);
  if (!facts) return state;
  if (wish.frequencyHz === undefined || covers(facts.span, wish.frequencyHz)) {
    if (link.state !== 'playing') return state;
    const isModeMissing = wish.mode !== undefined && wish.mode !== state.tuning.mode;
    if (isModeMissing) return tryNext(state, round);
    const text = words.failover.found(round.down.server.name, server.name);
    const settled = { ...state, round: undefined, hasPlayed: true };
    const limit = facts.timeLimitMs !== undefined && words.link.timeLimit(facts.timeLimitMs);
    return notify(settled, {
      kind: 'news',
      topic: 'link',
      text: sentences(text, limit),
      detail: stationText(state),
      tone: 'accepted',
      isShown: true,
    });
  }
  // A server with profiles counts its listeners, and has done so by the time it plays. No other can show that we are alone.
  if (state.move || (facts.profiles.length > 0 && link.state !== 'playing')) return state;
  const target = moveToReach(facts, wish.frequencyHz);
  const isHarmless = target && 'profileId' in target && facts.otherListeners === 0;
  return isHarmless ? { ...state, move: { target, wish } } : tryNext(state, round);
}

function tryNext(state: RadioState, round: Round): RadioState {
  const [next, ...untried] = round.untried;
  if (next) return goQuietly(state, next, { round: { ...round, untried }, isUnattended: true });
  return rest(goQuietly(state, round.down.server, round.down), round.isFirst);
}

/** Takes the wish along. */
function goQuietly(state: RadioState, server: Server, changes: Partial<Visit>): RadioState {
  return { ...leaveServer(state, server, state.wish), isWishOrdered: false, ...changes };
}

function rest(before: RadioState, isTold: boolean): RadioState {
  const state = { ...before, nextRoundAtMs: before.time.nowMs + BETWEEN_ROUNDS_MS };
  if (!isTold) return state;
  return alertOfLink(state, sentences(state.words.failover.none(state.wish.frequencyHz), linkText(state)));
}
