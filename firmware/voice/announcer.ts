import type { Clock } from '../../hal/board.ts';
import type { Text } from '../language/text.ts';
import type { Screen } from '../screen/screen.ts';
import type { Announcement } from './announcement.ts';
import type { Voice } from './voice.ts';

/** A disk that takes longer than this is worth a word meanwhile. */
const LONGEST_SILENCE_MS = 1000;
/** A tone replaces the one that sounds. Within this time the hold's is sounded again, so that it is not lost. */
const HOLD_TONE_MS = 100;

/** Gives each announcement to both the voice and the screen. */
export class Announcer {
  readonly #clock: Clock;
  readonly #voice: Voice;
  readonly #screen: Screen;
  #latestReply: Announcement | undefined;
  #isStopped = false;

  constructor(clock: Clock, voice: Voice, screen: Screen) {
    this.#clock = clock;
    this.#voice = voice;
    this.#screen = screen;
  }

  reply(announcement: Announcement, isHold: boolean): void {
    this.#latestReply = announcement;
    this.#voice.reply(announcement, isHold);
    this.#screen.overlay(announcement.isShown ? announcement : undefined);
  }

  /** A tone comes at once. The words come when `saving` has settled, and wait their turn if the hand has moved on. */
  async replyOnceSaved(saved: Announcement, isHold: boolean, saving: Promise<boolean>, unsaved: Text): Promise<void> {
    const startMs = this.#clock.nowMs();
    const tone = isHold ? undefined : 'tick';
    const meanwhile: Announcement = { kind: 'reply', text: unsaved, tone, restMs: LONGEST_SILENCE_MS };
    const failed: Announcement = { kind: 'reply', text: unsaved, tone: 'rejected', isShown: true };
    this.reply(meanwhile, isHold);
    const outcome = (await saving) ? saved : failed;
    const waitedMs = this.#clock.nowMs() - startMs;
    if (this.#isStopped) return;
    if (this.#latestReply !== meanwhile || waitedMs >= LONGEST_SILENCE_MS) this.tell({ ...outcome, kind: 'news' });
    else this.reply(outcome, isHold && waitedMs < HOLD_TONE_MS);
  }

  tell(notice: Announcement): void {
    this.#voice.tell(notice);
    if (notice.isShown || notice.kind !== 'aside') this.#screen.overlay(notice.isShown ? notice : undefined);
  }

  stop(): void {
    this.#isStopped = true;
    this.#voice.stop();
    this.#screen.stop();
  }
}
