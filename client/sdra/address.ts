import { HIGHEST_RATE_HZ, LOWEST_RATE_HZ } from '../iq/tuning.ts';
import type { ParseResult, SampleHints } from '../receiver.ts';

const USUAL_PORT = 1234;
export const HIGHEST_CENTRE_HZ = 2 ** 32 - 1;
const BITS_BY_FORMAT = new Map(Object.entries({ cu8: 8, cs16: 16, cs24: 24, cs32: 32 }));

/** What an address says. */
export interface Endpoint {
  /** For `connectStream`. */
  readonly streamAddress: string;
  /** Whether it names rtl_tcp, which greets nobody while it has a client. */
  readonly mayKeepWaiting: boolean;
  /** The rate to ask for. */
  readonly rateHz: number | undefined;
  /** These two are for a server that does not state them. */
  readonly centreHz: number | undefined;
  readonly bits: number;
}

const numberIn = (query: URLSearchParams, name: string): number | undefined =>
  query.has(name) ? Math.round(Number(query.get(name))) : undefined;

const isOutside = (value: number | undefined, lowest: number, highest: number): boolean =>
  value !== undefined && !(value >= lowest && value <= highest);

/** Takes an address that `parseAddress` gave. */
export function endpointOf(address: string): Endpoint {
  const { protocol, host, pathname, searchParams } = new URL(address);
  return {
    streamAddress: protocol === 'sdra+wss:' ? `wss://${host}${pathname}` : `tcp://${host}`,
    mayKeepWaiting: protocol === 'rtltcp:',
    rateHz: numberIn(searchParams, 'rate'),
    centreHz: numberIn(searchParams, 'centre'),
    bits: BITS_BY_FORMAT.get(searchParams.get('format') ?? '') ?? 8,
  };
}

export function parseAddress(text: string, hints: SampleHints = {}): ParseResult {
  const scheme = text.slice(0, text.indexOf(':')).toLowerCase();
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const path = url?.pathname.replace(/(?<!\/)\/+$/, '');
  // The rules for a web host also spell it one way: lower case, punycode, dotted numbers.
  const web = url?.hostname && URL.canParse(`http://${url.hostname}`) && new URL(`http://${url.hostname}`);
  if (!url || !web || url.port === '0' || url.username || url.password || (path && scheme !== 'sdra+wss')) {
    return { problem: `That address is not a host and a port; write it as ${scheme}://sdr.example.org:${USUAL_PORT}` };
  }

  const rateHz = hints.rateHz ?? numberIn(url.searchParams, 'rate');
  const centreHz = hints.centreHz ?? numberIn(url.searchParams, 'centre');
  const format = (hints.format ?? url.searchParams.get('format'))?.toLowerCase();
  if (isOutside(rateHz, LOWEST_RATE_HZ, HIGHEST_RATE_HZ)) {
    return { problem: `That sample rate cannot be played; give one from ${LOWEST_RATE_HZ} to ${HIGHEST_RATE_HZ}.` };
  }
  if (isOutside(centreHz, 0, HIGHEST_CENTRE_HZ)) {
    return { problem: `That centre cannot be asked for; give one from 0 to ${HIGHEST_CENTRE_HZ} Hz.` };
  }
  if (format !== undefined && !BITS_BY_FORMAT.has(format)) {
    return {
      problem: `Such a server does not send that format; give one of ${[...BITS_BY_FORMAT.keys()].join(', ')}.`,
    };
  }

  const label = `${web.hostname}:${url.port || USUAL_PORT}${path}`;
  const query = Object.entries({ rate: rateHz, centre: centreHz, format })
    .filter(([, value]) => value !== undefined)
    .map(([name, value], index) => `${index === 0 ? '?' : '&'}${name}=${value}`);
  return { source: { address: `${scheme}://${label}${query.join('')}`, label, wish: {} } };
}
