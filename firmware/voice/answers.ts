import { clauses, phrase, sentences, type Text } from '../language/text.ts';
import { focusOf, titleOf, topPage } from '../pages/page.ts';
import { faultsText } from '../parts.ts';
import { pluginRemarks } from '../plugins/face.ts';
import { type Action, notify, type RadioState, refuse } from '../state.ts';
import { placeText, takeText } from '../tape/state.ts';
import { timeText } from '../time/time.ts';
import { isSquelchOpen, strength } from '../tuning/meter.ts';
import { bandName, modeName, profileName, stationName } from '../tuning/station.ts';
import { stepHz } from '../tuning/steps.ts';

/** What the listener can ask for. None of it changes anything. */

const answer = (state: RadioState, text: Text): RadioState => notify(state, { kind: 'reply', text });

export function linkText({ words, link, queue, server }: RadioState): Text {
  if (queue) return clauses(server.name, words.link.queued(queue.position));
  if (link.state === 'connecting') return words.link.connectingTo(server.name);
  if (link.state !== 'lost') return words.link.connectedTo(server.name);
  return sentences(words.link.lost(server.name, link.fault), link.retrying ? words.link.retrying : words.link.givenUp);
}

/** The strength, or why nothing is heard. */
function signalText(state: RadioState): Text {
  const { words, link, meterDb, isMuted } = state;
  if (link.state !== 'playing') return linkText(state);
  const isSquelched = isSquelchOpen(state) === false;
  return clauses(
    meterDb !== undefined && strength(state, meterDb),
    isSquelched && words.dial.squelchClosed,
    isMuted && words.dial.muted,
  );
}

function whereText(state: RadioState): Text {
  const page = topPage(state);
  if (!page) return clauses(placeText(state), state.words.frequency(state.tuning.frequencyHz), signalText(state));
  if (page.kind === 'name') return clauses(page.title, state.words.spell(page.name, state.settings.spellsPhonetically));
  if (page.kind === 'entry') return clauses(state.words.pages.entryTitle, state.words.pages.typed(page.digits));
  return sentences(titleOf(page, state), focusOf(page, state));
}

export const hushOrSay: Action = (state) => notify(state, { kind: 'query', text: whereText(state) });

export const hushOrRepeat: Action = (state) => notify(state, { kind: 'repeat', text: state.words.dial.noNews });

export const sayFrequency: Action = (state) => answer(state, state.words.frequency(state.tuning.frequencyHz));

export const saySignal: Action = (state) => {
  const { words, meterDb } = state;
  const text = clauses(signalText(state), meterDb !== undefined && words.decibels(Math.round(meterDb)));
  return notify(state, { kind: 'reply', label: words.menu.signal, text, isShown: true });
};

export const sayFrames: Action = (state) => {
  const { words, frames } = state;
  if (!frames) return refuse(state, words.link.noFrames);
  return notify(state, { kind: 'reply', text: words.link.frames(frames), isShown: true });
};

export const sayEverything: Action = (state) => {
  const { words, tuning, link, facts, settings } = state;
  const { menu } = words;
  const isPlaying = link.state === 'playing';
  return answer(
    state,
    sentences(
      clauses(
        words.frequency(tuning.frequencyHz),
        modeName(state, tuning.mode),
        stationName(state),
        isPlaying && signalText(state),
      ),
      clauses(
        linkText(state),
        isPlaying && (bandName(state) ?? profileName(state)),
        isPlaying && facts && facts.otherListeners > 0 && words.link.others(facts.otherListeners),
      ),
      placeText(state),
      takeText(state),
      state.frames && words.link.frames(state.frames),
      clauses(
        phrase`${menu.step} ${words.width(stepHz(state))}`,
        phrase`${menu.filter} ${words.width(tuning.bandwidthHz)}`,
        tuning.squelchDb !== null && phrase`${menu.squelch} ${words.decibels(tuning.squelchDb)}`,
        phrase`${menu.volume} ${settings.volume}`,
      ),
      state.isLocked && words.lock.locked,
      faultsText(state),
      pluginRemarks(state),
      timeText(state),
    ),
  );
};

export const spellName: Action = (state) => {
  const name = stationName(state);
  if (name === undefined) return refuse(state, state.words.dial.noName);
  const text = { shown: name, spoken: state.words.spell(name, state.settings.spellsPhonetically) };
  return notify(state, { kind: 'reply', text, isShown: true });
};

export const sayLastNews: Action = (state) =>
  notify(state, { kind: 'reply', text: state.lastNews ?? state.words.dial.noNews, isShown: true });
