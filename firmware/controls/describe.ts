import { sentences, type Text } from '../language/text.ts';
import { home, open, replaceTop } from '../pages/page.ts';
import { boundOffer } from '../plugins/face.ts';
import type { Action, RadioState } from '../state.ts';
import { isPluginAction } from './bindings.ts';
import type { Gesture } from './gestures.ts';

export const startDescribing: Action = (state) =>
  open(home(state), { kind: 'describe', text: state.words.describe.introduction });

export function describeGesture(state: RadioState, gesture: Gesture): RadioState {
  if (gesture.type === 'hold' && gesture.control === 'tune') return home(state);
  return replaceTop(state, { kind: 'describe', text: description(state, gesture) });
}

/** Any touch tells all that the control does, since nobody would guess to try a hold. */
function description(state: RadioState, gesture: Gesture): Text {
  const { words, configuration } = state;
  const { describe } = words;
  if (gesture.type === 'key') {
    const atDial = gesture.key === 'delete' && describe.press(describe.actions.replay);
    return sentences(describe.keypad(words.pages.key(gesture.key)), atDial);
  }
  const { control } = gesture;
  const jobs = (['turn', 'press', 'hold'] as const).map((type) => {
    const name = configuration.bindings[control][type];
    const job = boundOffer(state, control, type)?.label ?? (name && !isPluginAction(name) && describe.actions[name]);
    return job && describe[type](job);
  });
  return sentences(describe.controls[control], ...jobs, control === 'tune' && describe.finish);
}
