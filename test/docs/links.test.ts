import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const proseOf = (page) => readFileSync(inProject(page), 'utf8').replace(/^ *```.*?^ *```/gms, '');

const docs = readdirSync(inProject('docs'))
  .filter((name) => /\.(md|toml)$/.test(name))
  .map((name) => join('docs', name));
const pages = ['README.md', ...docs.filter((path) => path.endsWith('.md'))];

const links = pages.flatMap((page) =>
  [...proseOf(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  })),
);

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

it('links only to files that a fresh checkout has', () => {
  const isGenerated = (target) => /^(docs\/reference|dist)\b/.test(target);
  expect(links.filter(({ target }) => isGenerated(target) || !existsSync(inProject(target)))).toEqual([]);
});

it('links only to headings that exist', () => {
  expect(links.filter(({ target, anchor }) => anchor !== undefined && !anchorsOf(target).includes(anchor))).toEqual([]);
});

it('has every page in the README', () => {
  const listed = links.filter(({ page }) => page === 'README.md').map(({ target }) => target);
  expect(docs.filter((path) => !listed.includes(path))).toEqual([]);
});
