import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, inject, test } from 'vitest';
import lock from '../../package-lock.json' with { type: 'json' };

const packages = Object.entries(lock.packages)
  .filter(([path]) => path !== '')
  .map(([path, entry]) => ({ ...entry, name: path.split('node_modules/').at(-1) }));

const row = ({ name, license }) => `${name.replace(/^(@koromix\/koffi-).*/, '$1*')} ${license}`;

function tableUnder(heading) {
  const section = readFileSync('docs/licences.md', 'utf8').split(`## ${heading}\n`)[1].split('\n## ')[0];
  return new Set(
    [...section.matchAll(/^\| `(\S+)` \| (\S+) \| \w/gm)].map(([, name, license]) => row({ name, license })),
  );
}

test('the page lists what npm installs beside Detent', () => {
  expect(tableUnder('Installed beside it')).toEqual(new Set(packages.filter(({ dev }) => !dev).map(row)));
});

test('the page lists what is bundled, whose licences allow that and whose notices are in the package', () => {
  const notices = String(execFileSync('tar', ['-xOf', inject('origins').tarball, 'package/dist/licences.txt']));
  const bundled = packages.filter(({ name, version }) => notices.includes(`==== ${name} ${version} ====`));
  expect(tableUnder('Bundled')).toEqual(new Set(bundled.map(row)));
  for (const { license } of bundled) expect(license).toMatch(/^(MIT|ISC|BSD-[23]-Clause)$/);
  expect(notices.split(/^==== .* ====$/m).filter((notice) => /copyright/i.test(notice))).toHaveLength(bundled.length);
});

test('the lock file names no registry, so that it works with any', () => {
  expect(packages.filter(({ resolved }) => resolved)).toEqual([]);
});
