// Vitest's global set-up: puts the working tree into a git repository of its own, packs that, and fetches each Node.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bash, cached } from '../support/cache.ts';

/** The oldest that package.json allows, and the current LTS. */
const NODE_VERSIONS = { 'Node 20': '20.19.0', 'Node LTS': '26.15.1' };

const SNAPSHOT = `
  git init -q "$checkout"
  git ls-files -z --cached --others --exclude-standard | tar -c --null -T - --ignore-failed-read | tar -x -C "$checkout"
  cd "$checkout"
  git add .
  git -c user.name=test -c user.email=test@example.org commit -qm Snapshot`;

function fetchNode(version) {
  const name = `node-${process.platform}-${process.arch}@${version}`;
  const folder = cached('node', [name], (draft) => {
    bash(`npm pack --silent ${name} && tar -xf *.tgz package/bin/node && rm *.tgz`, draft);
  });
  return join(folder, 'package/bin/node');
}

export default function setUp({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'detent-package-'));
  const checkout = join(folder, 'checkout');
  bash(SNAPSHOT, '.', { checkout });
  const tarball = bash('npm pack --silent --prefer-offline --pack-destination ..', checkout).split('\n').at(-1);
  provide('origins', { tarball: join(folder, tarball), git: `git+file://${checkout}` });
  provide('checkout', checkout);
  provide('nodes', Object.fromEntries(Object.entries(NODE_VERSIONS).map(([name, at]) => [name, fetchNode(at)])));
  return () => rmSync(folder, { recursive: true });
}
