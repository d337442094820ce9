import type { Radio } from '../../../firmware/plugins/api.ts';
import { nameOfMode } from '../protocol.ts';
import { words } from '../words.ts';
import type { Talk } from './dialogue.ts';
import type { Dial, Remote } from './remote.ts';

export type Way = keyof typeof words.transceiver.ways;

/** For so long after it was tuned, a transceiver may still report where it was, or a place on its way. */
const SETTLING_MS = 1500;
/** A transceiver that ends up nearer than this to what it was sent has only rounded it. */
const ROUNDING_HZ = 100;

/** Few transceivers have synchronous AM, and either kind hears the other. */
const plain = (mode: string | undefined): string | undefined => (mode === 'sam' ? 'am' : mode);
const isSame = (one: Dial, other: Dial | undefined): boolean =>
  one.frequencyHz === other?.frequencyHz && plain(one.mode) === plain(other.mode);

/**
 * Keeps the radio and a transceiver together. Each is compared with its own past, never with the other: only a move is
 * passed on, and a move that was passed on is not passed back. So the two can differ, but they cannot chase each other.
 */
export class Coupling {
  readonly #radio: Radio;
  #way: Way | undefined;
  /** Where each stood when it was last dealt with. Undefined counts as a move. */
  #radioWas: Dial | undefined;
  #rigWas: Dial | undefined;
  /** What the transceiver was sent, until it is seen there. */
  #sent: (Dial & { readonly atMs: number }) | undefined;
  #trouble: string | undefined;

  constructor(radio: Radio) {
    this.#radio = radio;
  }

  /** Why the two are apart. */
  get trouble(): string | undefined {
    return this.#trouble;
  }

  /** Makes the next step bring the two together, as at the start. */
  reset(): void {
    this.#way = undefined;
  }

  /** Passes on a move, if there was one. `rig` is a fresh reading of the transceiver. */
  *step(way: Way, rig: Dial, remote: Remote): Talk<void> {
    const { link, isAsleep } = this.#radio.state;
    if (link !== 'playing' || isAsleep) return;
    if (way !== this.#way) this.#begin(way);
    const drives = way === 'drive' || way === 'both';
    if (drives && !isSame(this.#dial(), this.#radioWas)) yield* this.#drive(rig, remote);
    else if (way === 'follow' || way === 'both') this.#follow(rig);
  }

  #begin(way: Way): void {
    if (this.#way !== undefined) this.#trouble = undefined;
    this.#way = way;
    this.#radioWas = way === 'drive' ? undefined : this.#dial();
    this.#rigWas = undefined;
    this.#sent = undefined;
  }

  *#drive(rig: Dial, remote: Remote): Talk<void> {
    const dial = this.#dial();
    const mode = plain(dial.mode);
    // While it settles, the mode that it reports may be one that it is about to leave.
    const hasMode = mode === plain(rig.mode) && mode === plain((this.#sent ?? rig).mode);
    // An operator who has put the transceiver into another mode keeps that while only the frequency moves.
    const keepsMode = mode === plain(this.#radioWas?.mode) && this.#trouble === undefined;
    const modeName = mode === undefined || hasMode || keepsMode ? undefined : nameOfMode(mode);
    const result = yield* remote.tune(dial.frequencyHz, modeName);
    this.#sent = { ...dial, atMs: this.#radio.clock.nowMs() };
    this.#rigWas ??= rig;
    if (result === 'transmitting') return;
    if (result !== 'unsure') this.#radioWas = dial;
    this.#tell(result === 'done' ? undefined : words.transceiver[result]);
  }

  #follow(rig: Dial): void {
    const sent = this.#sent;
    if (sent && this.#radio.clock.nowMs() < sent.atMs + SETTLING_MS) return;
    if (sent && Math.abs(rig.frequencyHz - sent.frequencyHz) < ROUNDING_HZ) {
      const isModeOurs = plain(rig.mode) === plain(sent.mode);
      this.#rigWas = { frequencyHz: rig.frequencyHz, mode: isModeOurs ? rig.mode : this.#rigWas?.mode };
      this.#sent = undefined;
    }
    const was = this.#rigWas;
    if (isSame(rig, was)) return;
    this.#sent = undefined;
    const { state } = this.#radio;
    const isNewMode = rig.mode !== was?.mode && plain(rig.mode) !== plain(state.mode);
    const mode = isNewMode ? state.modes.find((offered) => offered === rig.mode) : undefined;
    const isInReach = this.#radio.set({ frequencyHz: rig.frequencyHz, ...(mode && { mode }) });
    // Out of reach it stays a move, so that the radio catches up when it has another band or server.
    this.#rigWas = isInReach ? rig : undefined;
    this.#radioWas = this.#dial();
    this.#tell(isInReach ? undefined : words.transceiver.outOfReach);
  }

  #dial(): Dial {
    const { frequencyHz, mode } = this.#radio.state;
    return { frequencyHz, mode };
  }

  #tell(trouble: string | undefined): void {
    if (trouble && trouble !== this.#trouble) this.#radio.notice(trouble);
    this.#trouble = trouble;
  }
}
