import { toggleLock } from '../pages/menu.ts';
import { typeInName } from '../pages/naming.ts';
import { holdInPage, pressInPage, turnInPage } from '../pages/navigation.ts';
import { home, open, type Page, topPage } from '../pages/page.ts';
import { boundOffer } from '../plugins/face.ts';
import { hasSpeech } from '../settings.ts';
import { notify, type RadioState, refuse, withSettings } from '../state.ts';
import { respondOnTape } from '../tape/rewind.ts';
import { sayTime } from '../time/time.ts';
import { wake } from '../time/timers.ts';
import { typeKey } from '../tuning/entry.ts';
import { actions, queries, turnActions } from './actions.ts';
import { type ActionName, isPluginAction } from './bindings.ts';
import { describeGesture } from './describe.ts';
import type { Gesture } from './gestures.ts';

/** In a longer list a spin goes faster. */
const LONGEST_EXACT_LIST = 50;

/** The state that a gesture leads to, or undefined for one that means nothing and should not even interrupt. */
export function respond(state: RadioState, gesture: Gesture): RadioState | undefined {
  if (gesture.type === 'longHold') return restoreSpeech(state);
  if (state.isAsleep) return gesture.control === 'say' ? sayTime(state) : wake(state);
  const page = topPage(state);
  if (page?.kind === 'describe') return describeGesture(state, gesture);
  const inPage = respondOnTape(state, gesture) ?? (page && navigate(state, page, gesture));
  if (inPage) return inPage;

  const offer = gesture.type === 'key' ? undefined : boundOffer(state, gesture.control, gesture.type);
  const name = offer ? undefined : boundAction(state, gesture);
  if (name && name in queries) return actions[name](state);
  if (state.isLocked && name !== 'lock') return respondLocked(state, gesture);
  if (gesture.type === 'key' && gesture.key === 'delete' && !page) return actions.replay(state);
  if (gesture.type === 'key') return typeKey(state, gesture.key);
  if (gesture.type === 'turn') return offer?.turn?.(state, gesture.direction) ?? turn(state, gesture);
  if (offer) return offer.push(home(state));
  return name ? actions[name](home(state)) : refuse(state, state.words.describe.unassigned);
}

/** In a page the tune knob navigates and the volume knob's press leads home, whatever else they are bound to. */
function navigate(state: RadioState, page: Page, gesture: Gesture): RadioState | undefined {
  if (gesture.control === 'volume' && gesture.type === 'press') return home(state);
  if (gesture.type === 'key' && page.kind === 'name') return typeInName(state, page, gesture.key);
  if (gesture.control !== 'tune') return undefined;
  if (gesture.type === 'turn') {
    const isLong = page.kind === 'list' && page.items.length > LONGEST_EXACT_LIST && state.settings.accelerates;
    return turnInPage(state, page, gesture.direction * (isLong ? gesture.boost : 1));
  }
  return gesture.type === 'press' ? pressInPage(state, page) : holdInPage(state, page);
}

function boundAction({ configuration }: RadioState, gesture: Gesture): ActionName | undefined {
  const isSwitch = gesture.type === 'press' || gesture.type === 'hold';
  const name = isSwitch ? configuration.bindings[gesture.control][gesture.type] : undefined;
  return isPluginAction(name) ? undefined : name;
}

function turn(state: RadioState, { control, direction, boost }: Gesture & { type: 'turn' }): RadioState {
  const name = state.configuration.bindings[control].turn;
  if (!name || isPluginAction(name)) return refuse(state, state.words.describe.unassigned);
  return turnActions[name](state, name === 'tune' && state.settings.accelerates ? direction * boost : direction);
}

/** Either knob unlocks, whatever it is bound to, so a one-knob radio is never stuck. The question keeps that deliberate. */
function respondLocked(state: RadioState, gesture: Gesture): RadioState {
  const { lock } = state.words;
  const isKnobHeld = gesture.type === 'hold' && (gesture.control === 'tune' || gesture.control === 'volume');
  if (!isKnobHeld) return refuse(state, lock.locked);
  return open(home(state), { kind: 'question', text: lock.question, yes: toggleLock });
}

function restoreSpeech(state: RadioState): RadioState | undefined {
  const { voiceDetail, usesMorse } = state.settings;
  if (hasSpeech(voiceDetail) && !usesMorse) return undefined;
  const speaking = withSettings(home(state), {
    voiceDetail: hasSpeech(voiceDetail) ? voiceDetail : 'full',
    usesMorse: false,
  });
  return notify(speaking, { kind: 'reply', text: state.words.menu.speechOn, isShown: true });
}
