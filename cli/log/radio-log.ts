import { shown } from '../../firmware/language/text.ts';
import type { RadioObserver } from '../../firmware/radio.ts';
import type { RadioState, Server } from '../../firmware/state.ts';
import { explain } from '../faults.ts';
import { log } from './log.ts';

/** Logs what the radio does. With `printsFaults`, a lost link is a message for the user too. */
export function radioLog(printsFaults: boolean): Required<RadioObserver> {
  let last: RadioState | undefined;
  return {
    gesture: ({ type, control }) => log.event('debug', `Gesture: ${type} ${control}`),
    phrase: (text) => log.event('debug', `Says: ${text}`),
    state(state): void {
      if (state.server !== last?.server) concealSecretsOf(state.server);
      if (state.link !== last?.link) logLink(state, last, printsFaults);
      if (state.notice !== last?.notice) logNews(state);
      last = state;
    },
  };
}

export function concealSecretsOf({ address, key }: Pick<Server, 'address' | 'key'>): void {
  log.conceal(key);
  if (URL.canParse(address)) log.conceal(new URL(address).password);
}

function logLink({ link, server, visitId }: RadioState, last: RadioState | undefined, printsFaults: boolean): void {
  if (link.state === 'lost') {
    log[printsFaults ? 'message' : 'event']('warning', `Cannot play ${server.name}: ${explain(link.fault)}.`);
  } else if (link.state !== last?.link.state || visitId !== last.visitId) {
    log.event('info', `${link.state === 'playing' ? 'Playing' : 'Connecting to'} ${server.name}.`);
  }
}

/** The faults of storage are among the news. Those of links and parts have been logged in words that give the cure. */
function logNews({ notice, partFaults }: RadioState): void {
  if (notice?.kind !== 'news' || notice.topic === 'link') return;
  if (Object.entries(partFaults).some(([part, fault]) => fault && part === notice.topic)) return;
  log.event(notice.tone === 'alert' ? 'warning' : 'info', shown(notice.text).replace(/(?<![.?!])$/, '.'));
}
