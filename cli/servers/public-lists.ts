import * as v from 'valibot';
import { plainText } from '../../client/plain-text.ts';
import { createReceivers } from '../../client/receivers.ts';
import type { PublicList, PublicServer } from '../../firmware/directory/directory-file.ts';
import { type Position, positionSchema } from '../../firmware/directory/position.ts';
import { parseJson } from '../../firmware/storage/json-format.ts';
import { systemClock } from '../../hal/system-clock.ts';
import { withoutLogin } from './file.ts';

export interface ListReading {
  readonly list: PublicList;
  /** By name, each address once. */
  readonly servers: readonly PublicServer[];
  /** Of a kind that the radio cannot play, with no usable address, or listed twice. */
  readonly leftOutCount: number;
}

const receivers = createReceivers(systemClock);

// Operators fill these lists in by hand, so a wrong value costs that value only.
const text = v.fallback(v.pipe(v.string(), v.trim()), '');
const number = v.fallback(v.optional(v.union([v.number(), v.pipe(v.string(), v.decimal(), v.toNumber())])), undefined);

const sdrangelSchema = v.object({
  address: v.pipe(v.string(), v.trim(), v.regex(/^[^\s/?#@]+$/)),
  port: number,
  protocol: text,
  stationName: text,
  location: text,
  latitude: number,
  longitude: number,
  minFrequency: number,
  maxFrequency: number,
  remoteControl: number,
});
const SDRANGEL_SCHEMES = new Map(Object.entries({ '': 'sdra', sdrangel: 'sdra', 'sdrangel wss': 'sdra+wss' }));

const siteSchema = v.object({
  location: v.fallback(v.object({ coordinates: v.array(number) }), { coordinates: [] }),
  receivers: v.array(v.fallback(v.object({ label: text, url: text, type: text }), { label: '', url: '', type: '' })),
});

/** Zero and zero is what an operator who gave none has. */
function positionAt(latitudeDeg: number | undefined, longitudeDeg: number | undefined): Position | undefined {
  const { success, output } = v.safeParse(positionSchema, { latitudeDeg, longitudeDeg });
  return success && (latitudeDeg !== 0 || longitudeDeg !== 0) ? output : undefined;
}

function serverAt(link: string, name: string, facts: Omit<PublicServer, 'address' | 'name'>): PublicServer | undefined {
  const parsed = receivers.parse(link);
  if ('problem' in parsed) return undefined;
  return { address: withoutLogin(parsed.source.address), name: plainText(name) || parsed.source.label, ...facts };
}

function sdrangelServer(entry: unknown): PublicServer | undefined {
  const { success, output } = v.safeParse(sdrangelSchema, entry);
  if (!success) return undefined;
  const { address, port, protocol, minFrequency: lowHz = 0, maxFrequency: highHz = 0 } = output;
  const scheme = SDRANGEL_SCHEMES.get(protocol.toLowerCase());
  if (!scheme) return undefined;
  const host = /^[^[].*:.*:|^::/.test(address) ? `[${address}]` : address;
  const name = [output.stationName, output.location]
    .map((part) => plainText(part))
    .filter((part) => part !== '')
    .join(', ');
  return serverAt(`${scheme}://${host}${port === undefined ? '' : `:${port}`}`, name, {
    position: positionAt(output.latitude, output.longitude),
    range: lowHz >= 0 && highHz > lowHz && Number.isFinite(highHz) ? { lowHz, highHz } : undefined,
    isFixed: output.remoteControl === 0 || undefined,
  });
}

function receiverbookServers(entry: unknown): readonly (PublicServer | undefined)[] {
  const { success, output } = v.safeParse(siteSchema, entry);
  if (!success) return [undefined];
  const [longitudeDeg, latitudeDeg] = output.location.coordinates;
  const position = positionAt(latitudeDeg, longitudeDeg);
  return output.receivers.map(({ label, url, type }) =>
    /^openwebrx/i.test(type) && /^https?:\/\//i.test(url) ? serverAt(url, label, { position }) : undefined,
  );
}

/** SDRangel's JSON, Receiverbook's map page, or the JSON in that page. Undefined for anything else, or a part of one. */
export function readPublicList(content: string): ListReading | undefined {
  const inPage = /\bvar\s+receivers\s*=\s*(\[[^\r\n]*\])\s*;/.exec(content)?.[1];
  const entries = parseJson(content) ?? parseJson(inPage ?? '');
  if (!Array.isArray(entries)) return undefined;
  const list = entries.some((entry) => v.is(siteSchema, entry)) ? 'receiverbook' : 'sdrangel';
  const found = list === 'sdrangel' ? entries.map(sdrangelServer) : entries.flatMap(receiverbookServers);
  const byAddress = new Map(found.toReversed().flatMap((server) => (server ? [[server.address, server]] : [])));
  const servers = [...byAddress.values()].sort((a, b) => a.name.localeCompare(b.name, 'en'));
  return { list, servers, leftOutCount: found.length - servers.length };
}
