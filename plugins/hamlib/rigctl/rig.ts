import type { Changes, Radio, Status } from '../../../firmware/plugins/api.ts';
import { modeNamed, nameOfMode, RESULT } from '../protocol.ts';
import { words } from '../words.ts';

export type Vfo = Status['vfo'];

/** A VFO in Hamlib's terms. */
export interface Dial {
  readonly frequencyHz: number;
  readonly modeName: string;
  readonly passbandHz: number;
}

/** The radio as all of its clients share it. Whatever changes it gives a result code. */
export class Rig {
  /** While this is set, programs cannot change the mode. */
  isModeLocked = false;
  readonly #radio: Radio;
  /** A program that has set PKTUSB must read that back, or it will set it for ever. */
  #modeName: string | undefined;
  #isOutOfReach = false;

  constructor(radio: Radio) {
    this.#radio = radio;
  }

  get state(): Status {
    return this.#radio.state;
  }

  /** To be called when the radio has changed. */
  observe(): void {
    if (this.#modeName && modeNamed(this.#modeName) !== this.state.mode) this.#modeName = undefined;
  }

  dial(vfo: Vfo): Dial {
    const { state } = this;
    const { frequencyHz, mode, bandwidthHz = 0 } = vfo === state.vfo ? state : (state.otherVfo ?? state);
    const modeName = (mode === state.mode ? this.#modeName : undefined) ?? nameOfMode(mode) ?? 'None';
    return { frequencyHz, modeName, passbandHz: Math.round(bandwidthHz) };
  }

  set(changes: Changes): number {
    return this.#radio.set(changes) ? RESULT.done : RESULT.rejected;
  }

  tune(vfo: Vfo, frequencyHz: number): number {
    if (vfo !== this.state.vfo) return RESULT.notTargetable;
    const result = this.set({ frequencyHz });
    const isOutOfReach = result !== RESULT.done && this.state.link === 'playing';
    // Once only, since a program that tracks a satellite asks every second.
    if (isOutOfReach && !this.#isOutOfReach) this.#radio.notice(words.rigctl.outOfReach);
    this.#isOutOfReach = isOutOfReach;
    return result;
  }

  /** A passband of 0 or less leaves the filter to the listener. */
  setMode(vfo: Vfo, { name, mode }: { name: string; mode: string }, passbandHz: number): number {
    if (vfo !== this.state.vfo) return RESULT.notTargetable;
    if (this.isModeLocked) return RESULT.done;
    const result = this.set(passbandHz > 0 ? { mode, bandwidthHz: passbandHz } : { mode });
    if (result === RESULT.done) this.#modeName = name;
    return result;
  }
}
