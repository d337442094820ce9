import { IqReceiver } from '../iq/receiver.ts';
import { LinkKeeper } from '../link/link.ts';
import { type Clock, StoppableClock } from '../link/timers.ts';
import type { Receiver, Receivers } from '../receiver.ts';
import { parseAddress } from './address.ts';
import { Playback } from './playback.ts';

/** A disk that takes longer to answer is given up and tried again. */
const SILENCE_LIMIT_MS = 6000;

/** Recordings as sources. One that has gone is tried again like a server, since its disk may be plugged back in. */
export function recordings(clock: Clock, random: () => number): Receivers {
  const hung = new Set<string>();
  return {
    parse: parseAddress,
    open({ address, controls }, wish, emit): Receiver {
      const visit = new StoppableClock(clock);
      const tell: typeof emit = (event) => {
        // The span of a recording moves with its captures, and no other listener is to blame.
        const hasMoved = event.type === 'tuned' && event.cause === 'movedByOther';
        if (!visit.stopped) emit(hasMoved ? { ...event, cause: 'moved' } : event);
      };
      const iq = new IqReceiver(visit, wish, { emit: tell, playing: () => link.playing() }, controls);
      const link: LinkKeeper<Playback> = new LinkKeeper(
        clock,
        random,
        {
          mayConnect: () => true,
          connect: (listener) =>
            new Playback(clock, address, hung, {
              ...listener,
              play: (block) => iq.push(block),
              notice: (type) => tell({ type }),
            }),
          converse: () => ({ silenceLimitMs: SILENCE_LIMIT_MS, receive: () => {} }),
        },
        (state) => {
          if (state.state === 'lost') iq.restart();
          tell({ type: 'link', link: state });
        },
      );
      return {
        tune: (newWish) => iq.tune(newWish),
        move: (target, newWish) => iq.move(target, newWish),
        adjust: (name, value) => iq.adjust(name, value),
        close(): Promise<void> {
          visit.stop();
          return link.close();
        },
      };
    },
  };
}
