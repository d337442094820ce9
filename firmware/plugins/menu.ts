import { clauses, type Text } from '../language/text.ts';
import { type Adjustment, adjust, type Item, submenu, topPage } from '../pages/page.ts';
import { notify, type RadioState, refuse } from '../state.ts';
import type { Command, Dial, MenuItem } from './api.ts';
import { checkNumber, checkText } from './declaration.ts';
import { acknowledge } from './dialogs.ts';
import type { Offer } from './face.ts';
import type { Guest } from './guest.ts';
import { fractionOf, turned, valueText } from './scale.ts';

/** Makes a plugin's menu into the firmware's own items. */

export function itemOf(item: MenuItem, guest: Guest): Item {
  if ('items' in item)
    return submenu(
      checkText(item.label),
      item.items.map((inner) => itemOf(inner, guest)),
    );
  return 'run' in item ? commandItem(item, guest) : adjust(adjustmentOf(item, guest));
}

/** The lines that controls can be bound to. */
export function offersOf(items: readonly MenuItem[], guest: Guest): readonly Offer[] {
  return items.flatMap((item) => {
    if ('items' in item) return offersOf(item.items, guest);
    const { label, choose } = itemOf(item, guest);
    const turn = 'run' in item ? undefined : adjustmentOf(item, guest).turn;
    return { name: item.name, gesture: item.gesture, label, push: choose, turn };
  });
}

/** Hands a gesture to the plugin, and answers for it if it does not. */
function step(
  before: RadioState,
  guest: Guest,
  code: () => unknown,
  answer: (state: RadioState) => RadioState,
): RadioState {
  if (!guest.isRunning) return refuse(before, before.words.plugins.off);
  const after = guest.stage.during(before, guest.name, () => guest.call(code));
  return after.notice === before.notice && after.pages === before.pages ? answer(after) : after;
}

function commandItem(command: Command, guest: Guest): Item {
  const label = checkText(command.label);
  const value = command.value && ((): Text => guest.words(() => checkText(command.value?.() ?? '')));
  return {
    label,
    value,
    choose: (before) =>
      step(
        before,
        guest,
        () => command.run(),
        (state) => acknowledge(state, clauses(label, value?.())),
      ),
  };
}

function adjustmentOf(dial: Dial, guest: Guest): Adjustment {
  const title = checkText(dial.label);
  const get = (): number => guest.call(() => checkNumber(dial.get())) ?? dial.least;
  const value = (): Text => guest.words(() => valueText(dial, get()));
  const fraction = (): number => fractionOf(dial, get());

  // The number lives in the plugin, where no comparison of states can see it change, so the turn announces itself.
  function turn(before: RadioState, detents: number): RadioState {
    const from = get();
    const page = topPage(before);
    const hasPage = page?.kind === 'value' && page.turn === turn;
    return step(
      before,
      guest,
      () => dial.set(turned(dial, from, detents)),
      (state) => {
        const said = { text: value(), tone: get() === from ? 'limit' : undefined } as const;
        return notify(
          state,
          hasPage
            ? { ...said, kind: 'focus' }
            : { ...said, kind: 'value', label: title, fraction: fraction(), isShown: true },
        );
      },
    );
  }
  return { title, value, fraction, turn };
}
