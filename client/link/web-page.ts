import type { IncomingMessage, RequestOptions } from 'node:http';
import { secureConnector } from './certificates.ts';

/** Where a web receiver's socket is, from its page. */
export const SOCKET_PATH = 'ws/';

const ANSWER_LIMIT_MS = 10_000;
export const LARGEST_TEXT_BYTES = 1 << 20;

/** What all the requests of one connection share. */
export interface Errand {
  readonly signal: AbortSignal;
  /** The fingerprint of a self-signed certificate that the user has accepted. */
  readonly certificate: string | undefined;
}

/** The folder of the receiver's page, given a link to that folder, to the page in it or to its socket. */
export function pageOf(link: URL): URL {
  const page = new URL(link);
  page.protocol = page.protocol.replace(/^ws/, 'http');
  page.pathname = page.pathname.replace(/\/(ws\/?|[^/]*\.(html?|php))$/i, '').replace(/(?<!\/)\/*$/, '/');
  page.search = '';
  page.hash = '';
  return page;
}

/** The page that a response sends us on to, if any. A login goes along only within the same origin. */
export function redirectedPage(asked: URL, { statusCode = 0, headers }: IncomingMessage): URL | undefined {
  if (statusCode < 300 || statusCode >= 400 || !headers.location) return undefined;
  if (!URL.canParse(headers.location, asked.href)) return undefined;
  const page = pageOf(new URL(headers.location, asked));
  if (!/^https?:$/.test(page.protocol)) return undefined;
  page.username = page.origin === asked.origin ? asked.username : '';
  page.password = page.origin === asked.origin ? asked.password : '';
  return page;
}

/** Moves a URL's login into a header, where each library would treat its escapes differently. */
export async function requestFor(
  url: URL,
  certificate: string | undefined,
): Promise<{ readonly href: string; readonly options: object }> {
  const login = `${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  const headers = { 'User-Agent': 'Detent', ...(login !== ':' && { Authorization: `Basic ${btoa(login)}` }) };
  const options: RequestOptions = /^(https|wss):$/.test(url.protocol)
    ? { headers, createConnection: await secureConnector(certificate), defaultPort: 443 }
    : { headers };
  return { href: `${url.protocol}//${url.host}${url.pathname}`, options };
}

/** Resolves at the response's headers. The caller reads the body or destroys it. */
export async function get(url: URL, { signal, certificate }: Errand): Promise<IncomingMessage> {
  const http = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
  const { href, options } = await requestFor(url, certificate);
  return new Promise((resolve, reject) => {
    // A connection of its own: an agent would keep it open, or pass over the check of the certificate.
    const agent = url.protocol === 'https:' ? undefined : false;
    const request = http.get(href, { ...options, agent, signal, timeout: ANSWER_LIMIT_MS }, resolve);
    request.on('error', reject).on('timeout', () => request.destroy());
  });
}

/** Gives undefined when the file cannot be had, for whatever reason. */
export async function getText(url: URL, errand: Errand): Promise<string | undefined> {
  try {
    const response = await get(url, errand);
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > LARGEST_TEXT_BYTES) return undefined;
    }
    return response.statusCode === 200 ? Buffer.concat(chunks).toString() : undefined;
  } catch {
    return undefined;
  }
}
