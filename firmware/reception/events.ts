import { covers, type Link, moveToReach, type ReceiverEvent } from '../../client/receiver.ts';
import { clauses, sentences, type Text } from '../language/text.ts';
import { focusOf, topPage } from '../pages/page.ts';
import { DEMO_ADDRESS, notify, type RadioState } from '../state.ts';
import { takeName, takeRadioText } from '../text/rds.ts';
import { addCharacters } from '../text/state.ts';
import { askOrMove, offerMove } from '../tuning/moves.ts';
import { modeName, profileName, stationText } from '../tuning/station.ts';
import { offerCertificate } from './certificates.ts';
import { judgeTry, noteWelcome, withFacts } from './failover.ts';
import { isUnsteady, noteLoss, notePlaying, noteTooSlow } from './trouble.ts';

/** Everything that a receiver reports, except samples. */
export type FactEvent = Exclude<ReceiverEvent, { type: 'audio' | 'spectrum' | 'iq' }>;

export function receive(state: RadioState, event: FactEvent): RadioState {
  const { round, notice, lastNews } = state;
  const after = takeIn(state, event);
  if (!round) return after;
  // A server that failover is only trying has nothing to tell.
  return judgeTry({ ...after, notice, lastNews }, round, event.type === 'moveRefused' || event.type === 'queued');
}

function takeIn(state: RadioState, event: FactEvent): RadioState {
  const { words } = state;
  switch (event.type) {
    case 'link':
      return changeLink(state, event.link);
    case 'tuned':
      return changeTuning(state, event);
    case 'facts':
      return withFacts(state, event.facts);
    case 'meter':
      return { ...state, meterDb: event.levelDb };
    case 'frames':
      return { ...state, frames: { recovered: event.recovered, lost: event.lost } };
    case 'moveDelayed':
      return news(state, 'tuned', words.move.delayed(event.delayMs));
    case 'moveRefused':
      return notify(state, { ...NEWS, topic: 'tuned', text: words.move.refused[event.reason], tone: 'rejected' });
    case 'timeRunningOut':
      return news(state, 'time', words.link.timeLeft(event.remainingMs));
    case 'queued':
      return news({ ...state, queue: { position: event.position } }, 'link', words.link.queued(event.position));
    case 'tooSlow':
      return news(noteTooSlow(state), 'speed', words.link.tooSlow);
    case 'leftOut':
      return news(state, event.excess, words.link.leftOut[event.excess]);
    case 'wrapped':
      return state;
    case 'notice':
      return notify(state, { kind: 'aside', text: words.link.notice(event.text, event.from), isShown: true });
    case 'stationName':
      return takeName(state, event.name);
    case 'stationText':
      return takeRadioText(state, event.text);
    case 'decoded':
      return addCharacters(state, event.text);
  }
}

const NEWS = { kind: 'news', isShown: true } as const;

const news = (state: RadioState, topic: string, text: Text, detail?: Text): RadioState =>
  notify(state, { ...NEWS, topic, text, detail });

function changeLink(before: RadioState, link: Link): RadioState {
  const state = noteWelcome({ ...before, link, queue: undefined });
  if (link.state === 'playing') return startPlaying(notePlaying({ ...state, nextRoundAtMs: undefined }));
  const silent = { ...state, meterDb: undefined };
  if (link.state !== 'lost' || state.round) return silent;
  if (link.fault === 'selfSigned' && link.certificate) return offerCertificate(silent, link.certificate);
  return noteLoss(silent, link, before.link.state === 'playing');
}

function startPlaying(before: RadioState): RadioState {
  if (before.round) return before;
  const state = { ...withOperatorsName(before), hasPlayed: true, isWishOrdered: false };
  const { words, server, facts } = state;
  const connected = before.hasPlayed ? words.link.reconnectedTo(server.name) : words.link.connectedTo(server.name);

  const limit = !before.hasPlayed && facts?.timeLimitMs !== undefined && words.link.timeLimit(facts.timeLimitMs);
  const pursuit = pursueWish(state, before.isWishOrdered);
  if (pursuit) {
    const question = pursuit.pages !== state.pages && topPage(pursuit);
    const next = question ? focusOf(question, pursuit) : words.move.switching;
    const text = sentences(connected, limit, !before.isWishOrdered && stationText(state), next);
    return notify(pursuit, { kind: 'news', topic: 'link', text });
  }

  const shortfall = shortfallOf(state);
  if (isUnsteady(state) && !shortfall) return state;
  const isFirstEver = !before.hasPlayed && Object.keys(state.lastStations).length === 0;
  return notify(state, {
    kind: before.hasPlayed || limit || shortfall ? 'news' : 'progress',
    topic: 'link',
    text: sentences(connected, limit, shortfall),
    detail: sentences(stationText(state), isFirstEver && words.firstHint),
    tone: 'accepted',
  });
}

/** A station out of reach that was ordered with the server is gone after; one left from last time is only offered. */
function pursueWish(state: RadioState, isOrdered: boolean): RadioState | undefined {
  const { words, facts, wish, pages, isLocked } = state;
  const { frequencyHz } = wish;
  if (!facts || frequencyHz === undefined || !isDisplaced(state)) return undefined;
  if (isOrdered) {
    const target = moveToReach(facts, frequencyHz);
    return target && askOrMove(state, target, wish);
  }
  const isKnobFree = pages.length === 0 && !isLocked;
  return isKnobFree
    ? offerMove(state, { ...wish, frequencyHz }, words.move.outOfReach(frequencyHz), { direction: 0 })
    : undefined;
}

/** A server that the user has not named takes the name that its operator gave it. */
function withOperatorsName(state: RadioState): RadioState {
  const { server, savedServers, facts } = state;
  const isNamed = server.address === DEMO_ADDRESS || savedServers.some(({ address }) => address === server.address);
  return isNamed || !facts?.name ? state : { ...state, server: { ...server, name: facts.name } };
}

const isDisplaced = ({ wish, facts }: RadioState): boolean =>
  wish.frequencyHz !== undefined && !covers(facts?.span, wish.frequencyHz);

/** Why what plays is not what was wished for. */
function shortfallOf(state: RadioState): Text | undefined {
  const { words, wish, tuning } = state;
  if (wish.frequencyHz !== undefined && isDisplaced(state)) return words.move.outOfReach(wish.frequencyHz);
  const isModeMissing = wish.mode !== undefined && wish.mode !== tuning.mode;
  return isModeMissing ? words.move.modeMissing(modeName(state, wish.mode)) : undefined;
}

function changeTuning(before: RadioState, { cause, tuning, facts }: FactEvent & { type: 'tuned' }): RadioState {
  // A station that the source chose becomes the wish, so that the radio comes back to it. One out of reach stays wished for.
  const isSourcesChoice = cause === 'moved' || before.wish.frequencyHz === undefined;
  const wish = isSourcesChoice ? tuning : before.wish;
  const state = { ...withFacts(before, facts), tuning, wish, sentName: undefined };
  const { move } = state.words;
  const station = clauses(profileName(state), stationText(state));
  if (state.link.state !== 'playing') return state;
  switch (cause) {
    case 'connected':
      return state;
    case 'moved':
      return notify(state, { kind: 'progress', topic: 'tuned', text: station, tone: 'accepted' });
    case 'outOfReach':
      return news(state, 'tuned', shortfallOf(state) ?? '', stationText(state));
    case 'movedByOther':
    case 'deviceChanged': {
      const text = cause === 'movedByOther' ? move.byOther : move.deviceChanged;
      return notify(state, { ...NEWS, topic: 'tuned', text, detail: station, tone: 'alert' });
    }
  }
}
