import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { usualBindings } from '../../../../firmware/controls/bindings.ts';
import { english } from '../../../../firmware/language/english.ts';

const page = readFileSync(new URL('../../../../sim/browser/page/index.html', import.meta.url), 'utf8').toLowerCase();

it.each(Object.entries(usualBindings))("the page's table of keys says what %s does", (control, { press, hold }) => {
  const [, row] = page.match(new RegExp(`<th scope="row">${control}\\b(.*?)</tr>`, 's'));
  const [, pressed, held] = row.match(/<td>.*<\/td>/g);
  expect(pressed).toContain(english.describe.actions[press]);
  expect(held).toContain(english.describe.actions[hold]);
});
