// The menu as the radio offers it, found by trying each item on a copy of the state. Nothing here lists it.
import { spoken } from '../../firmware/language/text.ts';
import { openMenu } from '../../firmware/pages/menu.ts';
import { home } from '../../firmware/pages/page.ts';
import { chatter } from './chatter.ts';

/** Memories, recordings and servers come and go, and differ in their numbers. */
const nameOf = ({ label }) => spoken(label).replace(/\d+( point( \d)+)?/g, '#');

/** Such as `Memories > Edit > Rename`: the first two items on the way, and the last. Every memory has the same ones. */
const keyOf = (items) => [...items.slice(0, 2), ...items.slice(2).slice(-1)].map(nameOf).join(' > ');

/** Maps the key of each item to the indices that lead to it from the main menu. */
export function mapMenu(state) {
  const ways = new Map();
  const explore = (at, way, above) => {
    const { items } = at.pages.at(-1);
    for (let index = 0; index < items.length; index++) {
      const item = items.at(index);
      const key = keyOf([...above, item]);
      if (ways.has(key)) continue;
      ways.set(key, [...way, index]);
      // Unlike the radio's own items, a plugin's act for real when they are tried.
      if (above.at(-1)?.label === chatter.title) continue;
      const next = item.choose(at);
      const opensList = next.pages.length > at.pages.length && next.pages.at(-1).kind === 'list';
      if (opensList) explore(next, [...way, index], [...above, item]);
    }
  };
  explore(openMenu(home(state)), [], []);
  return ways;
}

export const isInMenu = ({ pages, words }) => pages[0]?.title === words.menu.title;

/** The key of the item that a press of the tune knob would choose, if that is one of the menu. */
export function keyInFocus(state) {
  const { pages } = state;
  if (!isInMenu(state) || pages.at(-1).kind !== 'list') return undefined;
  return keyOf(pages.map(({ items, index }) => items.at(index)));
}
