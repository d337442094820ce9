import { type Connection, type ConnectionListener, LinkKeeper } from '../link/link.ts';
import { type Clock, StoppableClock } from '../link/timers.ts';
import type { ReceiverEvent, Receivers } from '../receiver.ts';
import { type IqBlock, IqReceiver } from './receiver.ts';

const SILENCE_LIMIT_MS = 6000;

export interface SampleListener extends ConnectionListener {
  play(block: IqBlock): void;
  notice(type: 'wrapped' | 'tooSlow'): void;
}

/** Opens sources that only deliver samples: there is no protocol to speak, no hardware to set and nobody to share with. */
export function fixedSource(
  clock: Clock,
  random: () => number,
  connect: (address: string, listener: SampleListener) => Connection,
): Receivers['open'] {
  return ({ address, controls }, wish, emit) => {
    const visit = new StoppableClock(clock);
    const tell = (event: ReceiverEvent): void => {
      // The span moves with the samples, and no other listener is to blame.
      const hasMoved = event.type === 'tuned' && event.cause === 'movedByOther';
      if (!visit.stopped) emit(hasMoved ? { ...event, cause: 'moved' } : event);
    };
    const iq = new IqReceiver(visit, wish, { emit: tell, playing: () => link.playing() }, controls);
    const link: LinkKeeper<Connection> = new LinkKeeper(
      clock,
      random,
      {
        mayConnect: () => true,
        connect: (listener) =>
          connect(address, { ...listener, play: (block) => iq.push(block), notice: (type) => tell({ type }) }),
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
  };
}
