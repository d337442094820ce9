import type { Bookmark } from '../../client/receiver.ts';
import { type Text, unshown } from '../language/text.ts';
import { bookmarkItem } from '../pages/lists.ts';
import { type Item, openList } from '../pages/page.ts';
import { joined, mapped } from '../sequence.ts';
import { type Action, type RadioState, refuse } from '../state.ts';
import { canReach } from '../tuning/moves.ts';
import { memoryText, recall } from './actions.ts';
import { alphabetical, byInitial, byNextLetter, type Shelf } from './alphabet.ts';
import { groupedBy, type Memory, ownMemories } from './memory.ts';
import { onAirAt } from './schedule.ts';

/** What choosing a memory does: recall it, or edit it. */
export type Choose = (state: RadioState, memory: Memory) => RadioState;

/** Up to this many imported stations are listed one by one, beside the listener's own. */
const MOST_UNFILED = 30;
/** A longer list is divided by letter. */
const LONGEST_LIST = 100;

const isTuned = ({ tuning }: RadioState, { frequencyHz }: Memory | Bookmark): boolean =>
  frequencyHz === tuning.frequencyHz;

function memoryItem(state: RadioState, memory: Memory, choose: Choose): Item {
  const { schedule } = memory;
  return {
    label: memoryText(state, memory),
    value: schedule && (() => unshown(state.words.memories.hours(schedule.startMinute, schedule.endMinute))),
    isCurrent: isTuned(state, memory),
    choose: (now) => choose(now, memory),
  };
}

function folderItem({ words }: RadioState, label: Text, count: number, choose: Action): Item {
  return { label, value: () => words.memories.count(count), choose };
}

function openStations(state: RadioState, title: Text, memories: readonly Memory[], choose: Choose): RadioState {
  const items = mapped(memories, (memory) => memoryItem(state, memory, choose));
  const index = memories.findIndex((memory) => isTuned(state, memory));
  return openList(state, title, items, index);
}

function openShelves(state: RadioState, title: Text, shelves: readonly Shelf[], choose: Choose): RadioState {
  const items = shelves.map(({ prefix, memories }) => {
    const label = state.words.memories.beginning(prefix);
    return folderItem(state, label, memories.length, (now) => {
      const next = memories.length > LONGEST_LIST ? byNextLetter(memories) : [];
      return next.length > 0
        ? openShelves(now, label, next, choose)
        : openStations(now, label, alphabetical(memories), choose);
    });
  });
  return openList(state, title, items);
}

/** A short group keeps the order of the file that it came from, which for channels is the right one. */
function openGroup(state: RadioState, name: string, memories: readonly Memory[], choose: Choose): RadioState {
  return memories.length > LONGEST_LIST
    ? openShelves(state, name, byInitial(memories), choose)
    : openStations(state, name, memories, choose);
}

/** The listener's own memories by number, then what was imported, then the server's bookmarks. */
export function openMemoriesTo(
  state: RadioState,
  ownTitle: Text,
  choose: Choose,
  bookmarks: readonly Bookmark[] = [],
): RadioState {
  const { words, memories = [] } = state;
  const own = ownMemories(memories);
  const isFiled = memories.length - own.length > MOST_UNFILED;
  const listed = isFiled ? own : [...own, ...memories.filter(({ number }) => number === undefined)];
  const groups = isFiled ? groupedBy(memories, ({ group }) => group || undefined) : [];
  const items = joined(
    mapped(listed, (memory) => memoryItem(state, memory, choose)),
    mapped([...groups], ([name, members]) =>
      folderItem(state, name, members.length, (now) => openGroup(now, name, members, choose)),
    ),
    mapped(isFiled ? [words.memories.byLetter] : [], (label) =>
      folderItem(state, label, memories.length, (now) => openShelves(now, label, byInitial(memories), choose)),
    ),
    mapped(bookmarks, (bookmark, index) => {
      const mark = memories.length > 0 ? words.memories.bookmark : String(index + 1);
      return bookmarkItem(state, bookmark, mark);
    }),
  );
  if (items.length === 0) return refuse(state, state.memories ? words.memories.none : words.memories.unavailable);
  const [title, tunable] = memories.length > 0 ? [ownTitle, listed] : [words.menu.bookmarks, bookmarks];
  return openList(
    state,
    title,
    items,
    tunable.findIndex((station) => isTuned(state, station)),
  );
}

export const openMemories: Action = (state) =>
  openMemoriesTo(state, state.words.memories.title, recall, state.facts?.bookmarks);

/** Scheduled stations that are on the air and within this server's reach, in order of frequency. */
export const openOnNow: Action = (state) => {
  const { words, memories = [], facts, time, tuning } = state;
  if (!memories.some(({ schedule }) => schedule)) return refuse(state, words.memories.noSchedule);
  if (!time.isSet) return refuse(state, words.time.notSet);
  if (!facts) return refuse(state, words.link.notConnected);
  const isOnAir = onAirAt(time.utcMs);
  const stations = memories
    .filter(({ schedule, frequencyHz }) => schedule && isOnAir(schedule) && canReach(facts, frequencyHz))
    .sort((a, b) => a.frequencyHz - b.frequencyHz);
  if (stations.length === 0) return refuse(state, words.memories.nothingOn);
  const items = mapped(stations, (memory) => memoryItem(state, memory, recall));
  const index = stations.findIndex(({ frequencyHz }) => frequencyHz >= tuning.frequencyHz);
  return openList(state, words.memories.onNow, items, index);
};
