import * as v from 'valibot';
import { fixedSource, type SampleListener } from '../../client/iq/fixed-source.ts';
import { HIGHEST_RATE_HZ, LOWEST_RATE_HZ } from '../../client/iq/tuning.ts';
import type { Connection } from '../../client/link/link.ts';
import type { Clock } from '../../client/link/timers.ts';
import { plainText } from '../../client/plain-text.ts';
import type { Fault, IqSamples, ParseResult, Receiver, Receivers } from '../../client/receiver.ts';
import { SAMPLE_FORMATS } from '../../dsp/samples/formats.ts';
import type { IqSource } from '../../firmware/plugins/api.ts';
import { systemClock } from '../../hal/system-clock.ts';
import { loadConfiguration, type Places } from '../places.ts';
import type { PluginFence } from './fence.ts';
import { type LoadedPlugin, loadPlugins } from './load.ts';

const samplesSchema = v.object({
  format: v.picklist(SAMPLE_FORMATS),
  rateHz: v.pipe(v.number(), v.minValue(LOWEST_RATE_HZ), v.maxValue(HIGHEST_RATE_HZ)),
  centreHz: v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
  bytes: v.instance(Uint8Array),
  gapBefore: v.optional(v.boolean(), false),
});

interface Kind {
  readonly source: IqSource;
  readonly fence: PluginFence;
}

/** Adds the plugins' kinds of source. They get the same link, with its retries and announcements, as any server. */
export function withPluginSources(receivers: Receivers, plugins: readonly LoadedPlugin[], clock: Clock): Receivers {
  const kinds = new Map<string, Kind>(
    plugins.flatMap(({ plugin, fence }) =>
      Object.entries(plugin.sources ?? {}).map(([scheme, source]) => [`${scheme}:`, { source, fence }] as const),
    ),
  );
  const kindOf = (text: string): Kind | undefined =>
    URL.canParse(text) ? kinds.get(new URL(text).protocol) : undefined;
  return {
    parse(text, hints): ParseResult {
      if (!kindOf(text)) return receivers.parse(text, hints);
      const { href, protocol, host, pathname } = new URL(text);
      return { source: { address: href, label: plainText(`${protocol.slice(0, -1)} ${host}${pathname}`), wish: {} } };
    },
    open(source, wish, emit): Receiver {
      const kind = kindOf(source.address);
      if (!kind) return receivers.open(source, wish, emit);
      const open = fixedSource(clock, Math.random, (address, listener) =>
        connect(kind, new URL(address), clock, listener),
      );
      return open(source, wish, emit);
    },
  };
}

/** For the commands without a panel, which load the plugins only for an address that nothing else understands. */
export async function receiversFor(address: string, receivers: Receivers, places: Places): Promise<Receivers> {
  if ('source' in receivers.parse(address) || !URL.canParse(address)) return receivers;
  const { configuration } = await loadConfiguration(places);
  return withPluginSources(receivers, (await loadPlugins(configuration.plugins, places)).plugins, systemClock);
}

function connect({ source, fence }: Kind, address: URL, clock: Clock, listener: SampleListener): Connection {
  let leave: (() => void) | undefined;
  let isOver = false;

  function attempt(code: () => void): void {
    try {
      fence.inside(code);
    } catch (error) {
      fence.blame(error);
    }
  }

  function end(fault: Fault): void {
    if (isOver) return;
    isOver = true;
    clock.after(0, () => {
      attempt(() => leave?.());
      listener.ended(fault, false);
    });
  }

  function push(unchecked: IqSamples): void {
    if (fence.hasFailed) end('noDevice');
    if (isOver) return;
    const samples = v.parse(samplesSchema, unchecked);
    listener.received(samples.bytes);
    listener.play(samples);
  }

  clock.after(0, () => {
    if (!isOver && !fence.hasFailed) {
      listener.opened();
      attempt(() => {
        leave = source(address, {
          push: (samples) => fence.outside(() => push(samples)),
          lost: () => fence.outside(() => end('dropped')),
        });
      });
    }
    if (fence.hasFailed) end('noDevice');
  });
  return { close: () => end('dropped') };
}
