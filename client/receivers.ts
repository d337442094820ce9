import { type ConnectStream, connectStream as connectRealStream } from './link/stream-connection.ts';
import type { Clock } from './link/timers.ts';
import { type ConnectWeb, connectWeb } from './link/web-connection.ts';
import { openWebRx } from './openwebrx/receiver.ts';
import type { ParseResult, Receiver, ReceiverEvent, Receivers } from './receiver.ts';
import { namesRecording } from './recording/address.ts';
import { recordings } from './recording/receiver.ts';
import { sdra } from './sdra/receiver.ts';
import { sdrangelUdp } from './udp/receiver.ts';

/** As long as a file's path can be. */
export const LONGEST_SOURCE = 4096;
const TOO_LONG = { problem: `The address has over ${LONGEST_SOURCE} characters; check what was pasted.` };

/** What a test may replace. */
interface Surroundings {
  readonly connect?: ConnectWeb;
  readonly connectStream?: ConnectStream;
  readonly random?: () => number;
}

/** Make one for the whole program: it remembers recent connections, which servers hold against the next. */
export function createReceivers(
  clock: Clock,
  { connect = connectWeb, connectStream = connectRealStream, random = Math.random }: Surroundings = {},
): Receivers {
  const web = openWebRx(clock, connect, random);
  // One line for each kind of source. What none of them claims is tried as a web address.
  const kinds: readonly (readonly [Pick<RegExp, 'test'>, Receivers])[] = [
    [/^(http|ws)s?:/i, web],
    [/^(sdra|sdra\+wss|rtltcp):/i, sdra(clock, connectStream, random)],
    [/^sdrangel-udp:/i, sdrangelUdp(clock, random)],
    [{ test: namesRecording }, recordings(clock, random)],
  ];
  const kindOf = (address: string): Receivers | undefined => kinds.find(([pattern]) => pattern.test(address))?.[1];
  return {
    parse(text, hints): ParseResult {
      if (text.length > LONGEST_SOURCE) return TOO_LONG;
      const result = (kindOf(text.trim()) ?? web).parse(text.trim(), hints);
      // Escapes make the stored spelling longer.
      return 'source' in result && result.source.address.length > LONGEST_SOURCE ? TOO_LONG : result;
    },
    open: (source, wish, listener) =>
      kindOf(source.address)?.open(source, wish, listener) ?? unknownKind(clock, listener),
  };
}

/** For an address that was saved by a plugin that has gone, or by a newer version. */
function unknownKind(clock: Clock, listener: (event: ReceiverEvent) => void): Receiver {
  const link = { state: 'lost', fault: 'notAReceiver', retrying: false } as const;
  const cancel = clock.after(0, () => listener({ type: 'link', link }));
  return { tune: () => {}, move: () => {}, close: async () => cancel() };
}
