import { sentences, type Text } from '../language/text.ts';
import { openNaming } from '../pages/naming.ts';
import { home, type Item, open, openList } from '../pages/page.ts';
import { type Action, confirm, type RadioState } from '../state.ts';
import { deleteMemory, editMemories, memoryText } from './actions.ts';
import { openMemoriesTo } from './lists.ts';
import { freeNumber, groupedBy, type Memory } from './memory.ts';

const PRESET_COUNT = 10;

/** Every change leads home, since the lists behind it hold the memory as it was. */
function change(state: RadioState, before: Memory, changes: Partial<Memory>, outcome?: Text): RadioState {
  const after = { ...before, ...changes };
  return confirm(editMemories(home(state), { before, after }), sentences(memoryText(state, after), outcome));
}

function openGroups(state: RadioState, memory: Memory): RadioState {
  const words = state.words.memories;
  const moveTo = (now: RadioState, group: string | undefined): RadioState =>
    change(now, memory, { group }, group ? words.inGroup(group) : words.noGroup);
  const names = [undefined, ...groupedBy(state.memories ?? [], ({ group }) => group || undefined).keys()];
  const items = names.map(
    (name): Item => ({
      label: name ?? words.noGroup,
      isCurrent: name === (memory.group || undefined),
      choose: (now) => moveTo(now, name),
    }),
  );
  const newGroup: Item = {
    label: words.newGroup,
    choose: (now) => openNaming(now, words.newGroup, '', (later, name) => moveTo(later, name || undefined)),
  };
  return openList(state, words.group, [...items, newGroup]);
}

/** The memory that had the number takes this one's, or a free one, so nothing is lost. */
function openPresets(state: RadioState, memory: Memory): RadioState {
  const { words, memories = [] } = state;
  const items = Array.from({ length: PRESET_COUNT }, (_, index): Item => {
    const number = index + 1;
    const holder = memories.find((other) => other.number === number);
    return {
      label: holder ? memoryText(state, holder) : words.memories.freePreset(number),
      isCurrent: holder === memory,
      choose(now): RadioState {
        const after = { ...memory, number };
        const displaced = holder && holder !== memory && { ...holder, number: memory.number ?? freeNumber(memories) };
        const edits = [{ before: memory, after }, ...(displaced ? [{ before: holder, after: displaced }] : [])];
        return confirm(editMemories(home(now), ...edits), memoryText(now, after));
      },
    };
  });
  return openList(state, words.memories.preset, items);
}

function openEditor(state: RadioState, memory: Memory): RadioState {
  const { on, off, memories: words } = state.words;
  const title = memoryText(state, memory);
  const items: readonly Item[] = [
    {
      label: words.rename,
      choose: (now) => openNaming(now, words.name, memory.name, (later, name) => change(later, memory, { name })),
    },
    { label: words.group, value: () => memory.group || words.noGroup, choose: (now) => openGroups(now, memory) },
    { label: words.preset, choose: (now) => openPresets(now, memory) },
    {
      label: words.skip,
      value: () => (memory.isSkipped ? on : off),
      choose: (now) =>
        change(now, memory, { isSkipped: !memory.isSkipped }, memory.isSkipped ? words.notSkipped : words.skipped),
    },
    {
      label: words.delete,
      choose: (now) =>
        open(home(now), {
          kind: 'question',
          text: words.deleteQuestion(title),
          yes: (later) => deleteMemory(later, memory),
        }),
    },
  ];
  return openList(state, title, items);
}

export const openMemoriesToEdit: Action = (state) => openMemoriesTo(state, state.words.memories.editTitle, openEditor);
