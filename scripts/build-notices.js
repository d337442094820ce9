// Keeps the licence of every bundled package beside the bundles, as those licences ask.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

/**
 * @param {string} folder
 * @returns {string}
 */
function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
  return `==== ${name} ${version} ====\n\n${readFileSync(`${folder}/${file}`, 'utf8').trim()}\n`;
}

/**
 * @param {readonly import('esbuild').Metafile[]} bundles
 * @returns {void}
 */
export function buildNotices(bundles) {
  const paths = bundles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(paths.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  writeFileSync('dist/licences.txt', [...folders].sort().map(noticeOf).join('\n'));
}
