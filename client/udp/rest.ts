import type { IncomingMessage } from 'node:http';
import * as v from 'valibot';
import type { Endpoint } from './address.ts';

const ANSWER_LIMIT_MS = 2000;
export const LARGEST_ANSWER_BYTES = 1 << 20;
const MOST_CHANNELS = 255;
const MOST_STAGES = 6;

const upTo = (most: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(most));

const DeviceSet = v.object({
  channels: v.pipe(v.array(v.object({ id: v.string(), index: upTo(MOST_CHANNELS) })), v.maxLength(MOST_CHANNELS)),
});
const ChannelSettings = v.object({
  RemoteSinkSettings: v.object({
    dataPort: v.number(),
    log2Decim: upTo(MOST_STAGES),
    filterChainHash: upTo(3 ** MOST_STAGES),
  }),
});

/** A Remote Sink on the server, as it was set when it was found. */
export interface Sink {
  /** How many times it halves the device's rate. */
  readonly stages: number;
  /** Which half each stage keeps, as digits in base 3, the first stage highest: 0 lower, 1 middle, 2 upper. */
  readonly halves: number;
  change(settings: { deviceCenterFrequency: number } | { filterChainHash: number }): Promise<void>;
}

/** Rejects when there is none, as `change` does when the server does not agree. */
export type FindSink = (deviceSet: number) => Promise<Sink>;

/**
 * Finds the sink that sends to `dataPort`, or else the only one, since a router may have changed the port. The channel
 * index in the stream is no help: it is missing from a new sink, and stale once an earlier channel is removed.
 */
export async function findSink(api: Endpoint, dataPort: number, deviceSet: number): Promise<Sink> {
  const root = `/sdrangel/deviceset/${deviceSet}`;
  const { channels } = v.parse(DeviceSet, await call(api, root));
  const sinks = channels.filter(({ id }) => id === 'RemoteSink');
  for (const { index } of sinks) {
    const path = `${root}/channel/${index}/settings`;
    const found = v.parse(ChannelSettings, await call(api, path)).RemoteSinkSettings;
    if (found.dataPort !== dataPort && sinks.length > 1) continue;
    return {
      stages: found.log2Decim,
      halves: found.filterChainHash,
      async change(settings): Promise<void> {
        await call(api, path, { channelType: 'RemoteSink', direction: 0, RemoteSinkSettings: settings });
      },
    };
  }
  throw new Error(`No Remote Sink sends to port ${dataPort}.`);
}

/** A GET, or with a body a PATCH. */
async function call(api: Endpoint, path: string, body?: object): Promise<unknown> {
  // Not fetch, which takes long enough to load to interrupt the sound.
  const { request } = await import('node:http');
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const options = { ...api, path, method: body ? 'PATCH' : 'GET', headers: { 'Content-Type': 'application/json' } };
    request({ ...options, agent: false, signal: AbortSignal.timeout(ANSWER_LIMIT_MS) }, resolve)
      .on('error', reject)
      .end(body && JSON.stringify(body));
  });
  let text = '';
  for await (const chunk of response.setEncoding('utf8')) {
    text += chunk;
    if (text.length > LARGEST_ANSWER_BYTES) throw new Error('The answer is too long.');
  }
  const { statusCode = 0 } = response;
  if (statusCode >= 300) throw new Error(`The answer has the status ${statusCode}.`);
  return JSON.parse(text);
}
