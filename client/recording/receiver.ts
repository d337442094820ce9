import { fixedSource } from '../iq/fixed-source.ts';
import type { Clock } from '../link/timers.ts';
import type { Receivers } from '../receiver.ts';
import { parseAddress } from './address.ts';
import { Playback } from './playback.ts';

/** Recordings as sources. One that has gone or hangs is tried again like a server, since its disk may come back. */
export function recordings(clock: Clock, random: () => number): Receivers {
  const hung = new Set<string>();
  return {
    parse: parseAddress,
    open: fixedSource(clock, random, (address, listener) => new Playback(clock, address, hung, listener)),
  };
}
