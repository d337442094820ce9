import { pageOf } from '../link/web-page.ts';
import type { ParseResult, Wish } from '../receiver.ts';
import { OPEN_SQUELCH_DB } from './wire/commands.ts';

const EXAMPLE = 'http://sdr.example.org:8073/';
const LONGEST_KEY = 100;

// No problem quotes the text, which may hold a password.
const problem = (cause: string): ParseResult => ({
  problem: `${cause}; give the link to the receiver's web page, such as ${EXAMPLE}`,
});

/** Takes a link as pasted from a browser. As there, a bare host means http on port 80. */
export function parseAddress(text: string): ParseResult {
  if (text === '') return problem('The address is empty');
  const hasScheme = /^[a-z][a-z\d+.-]*:\/\//i.test(text);
  if (hasScheme && !/^(http|ws)s?:/i.test(text)) return problem('That kind of address is not supported');
  const link = hasScheme ? text : `http://${text}`;
  if (/^[^/]*\/\/[^/?#\\]*[/?#\\].*@/s.test(link.replace(/[#,&]key=.*/s, ''))) {
    return { problem: 'The login in that address is unclear; write any / ? or # in it as %2F, %3F or %23.' };
  }
  // A URL parser would find a host in a file's path, a frequency or a mistyped scheme.
  const isNoHost = /^([./\\~]|[\d.,]+\s*[kmg]?(hz)?$|(http|ws)s?:?\/)/i.test(text) && !/^(\d+\.){3}\d+$/.test(text);
  if ((!hasScheme && isNoHost) || !URL.canParse(link)) return problem('That is not a web address');

  const url = new URL(link);
  const settings = new URLSearchParams(url.hash.slice(1).replaceAll(',', '&').replaceAll('+', '%2B'));
  const key = settings.get('key');
  if (key && key.length > LONGEST_KEY) return problem('The key in that address is too long');
  const page = pageOf(url);
  const label = page.host + page.pathname.slice(0, -1);
  return { source: { address: page.href, label, wish: wishOf(settings), ...(key && { key }) } };
}

/** A setting that makes no sense is left out, as the server's own page leaves it. */
function wishOf(settings: URLSearchParams): Wish {
  const frequencyHz = Math.round(Number(settings.get('freq')));
  const mode = settings.get('mod')?.toLowerCase() ?? '';
  const squelchDb = Number.parseFloat(settings.get('sql') ?? '');
  return {
    ...(Number.isSafeInteger(frequencyHz) && frequencyHz > 0 && { frequencyHz }),
    ...(/^[a-z\d-]{1,20}$/.test(mode) && { mode }),
    ...(squelchDb <= 0 && { squelchDb: squelchDb > OPEN_SQUELCH_DB ? squelchDb : null }),
  };
}
