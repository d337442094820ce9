/** One that is never closed matches too, or the search would start again at each quote inside it. */
const STRING = /("[^"\\]*(?:\\.[^"\\]*)*"?)/.source;

/** Replaces a pattern wherever it is outside a string. */
const outsideStrings = (text: string, pattern: RegExp, replacement: string): string =>
  text.replace(new RegExp(`${STRING}|${pattern.source}`, 'g'), (_, string?: string) => string ?? replacement);

/** Mends what Python, old code pages and people leave in JSON. Lines keep their numbers. */
function mended(text: string): string {
  // In Japanese and Chinese code pages, the second byte of a character may be a backslash.
  const decoded = text.replace(/(\P{ASCII})\\/gu, '$1');
  const withoutComments = outsideStrings(decoded, /(?:\/\/|```).*/, '');
  return outsideStrings(outsideStrings(withoutComments, /,(?=\s*[\]}])/, ''), /NaN|-?Infinity/, 'null');
}

/** Gives the value, or what is wrong, in words that go on from "it". */
export function parseJson(text: string): { readonly value: unknown } | { readonly flaw: string } {
  if (text.trim() === '') return { flaw: 'is empty' };
  try {
    return { value: JSON.parse(text) };
  } catch {
    return parseStrictly(mended(text));
  }
}

function parseStrictly(text: string): ReturnType<typeof parseJson> {
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = text.slice(0, Number(position)).split(/\r\n?|\n/).length;
    return { flaw: `is not valid JSON${position ? ` at line ${line}` : ''}` };
  }
}
