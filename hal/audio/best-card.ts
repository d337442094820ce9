import type { AudioOutput, Cancel, Clock } from '../board.ts';
import type { Closable } from '../parts/part.ts';

const LOOK_MS = 2000;

/**
 * Plays on the card that `choose` names, and moves when it names another. Without this, a USB loudspeaker that was out
 * for a moment would lose the sound for good to a socket with nothing in it.
 */
export async function openBestCard(
  choose: () => Promise<string | undefined>,
  open: (device: string | undefined) => Promise<AudioOutput & Closable>,
  clock: Clock,
): Promise<AudioOutput & Closable> {
  let device = await choose();
  let card = await open(device);
  if (device === undefined) return card;
  let playing: { readonly sound: Parameters<AudioOutput['play']>; stop: Cancel } | undefined;
  let looking: Promise<void> | undefined;
  let isOpen = true;

  async function look(): Promise<void> {
    const best = await choose();
    // A card that has just come may not be ours to open yet. The old one plays on until it is.
    const next = best === undefined || best === device ? undefined : await open(best).catch(() => undefined);
    if (next) {
      const closing = card.close();
      [device, card] = [best, next];
      if (playing) playing.stop = next.play(...playing.sound);
      await closing;
    }
    if (isOpen) cancelLook = lookLater();
  }

  function lookLater(): Cancel {
    return clock.after(LOOK_MS, () => {
      looking = look();
    });
  }

  let cancelLook = lookLater();
  return {
    play(...sound): Cancel {
      const mine = { sound, stop: card.play(...sound) };
      playing = mine;
      return () => {
        mine.stop();
        if (playing === mine) playing = undefined;
      };
    },
    async close(): Promise<void> {
      isOpen = false;
      playing?.stop();
      playing = undefined;
      cancelLook();
      await looking;
      await card.close();
    },
  };
}
