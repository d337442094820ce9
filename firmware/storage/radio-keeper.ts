import type { Cancel } from '../../hal/board.ts';
import { chosenServer, lastStations } from '../reception/servers.ts';
import { DEMO_ADDRESS, notify, type RadioState } from '../state.ts';
import type { Disk } from './disk.ts';
import type { RadioFile } from './formats.ts';
import { Saver } from './saver.ts';
import type { StoredFile } from './stored-file.ts';

const REST_BEFORE_SAVING_MS = 2000;
/** A knob that never rests is saved this often. */
const LONGEST_UNSAVED_MS = 30_000;
/** These two spare the SD card. */
const MOST_SAVES_A_MINUTE = 3;
const COPY_EVERY_MS = 300_000;
const SAVED_PARTS = ['settings', 'tuning', 'lastControls', 'lastSpans', 'bandStacks', 'vfo'] as const;

/** Writes down how the radio is set, as seldom as will do. */
export class RadioKeeper {
  readonly #file: StoredFile<RadioFile>;
  readonly #disk: Disk;
  readonly #saver: Saver;
  #state: RadioState | undefined;
  #isDamaged: boolean;
  #unsavedSinceMs: number | undefined;
  #savedJson = '';
  #copiedJson = '';
  #saveTimesMs: readonly number[] = [];
  #copyDueAtMs = -Infinity;
  #isAlarmUnsaved = false;
  #cancelSave: Cancel | undefined;
  #cancelAlarmSave: Cancel | undefined;

  constructor(file: StoredFile<RadioFile>, disk: Disk, isDamaged: boolean) {
    this.#file = file;
    this.#disk = disk;
    this.#isDamaged = isDamaged;
    this.#saver = new Saver(disk, () => this.#write());
  }

  follow(before: RadioState, after: RadioState): void {
    if (this.#isDamaged) {
      this.#isDamaged = false;
      this.#state = after;
      void this.#saver.save();
    }
    if (SAVED_PARTS.some((part) => after[part] !== before[part])) {
      const nowMs = this.#disk.clock.nowMs();
      this.#state = after;
      this.#unsavedSinceMs ??= nowMs;
      this.#saveAt(Math.min(nowMs + REST_BEFORE_SAVING_MS, this.#unsavedSinceMs + LONGEST_UNSAVED_MS));
    }
    this.#followAlarm(before, after);
  }

  close(): Promise<unknown> {
    this.#cancelSave?.();
    this.#cancelAlarmSave?.();
    this.#copyDueAtMs = -Infinity;
    return this.#saver.close().finally(() => this.#cancelSave?.());
  }

  /** Someone will rely on it, so it does not wait its turn: only for the knob to rest, or its page to be left. */
  #followAlarm({ settings: was, pages }: RadioState, after: RadioState): void {
    const isTurned = after.settings.alarmMinute !== was.alarmMinute;
    const isLeft = this.#cancelAlarmSave !== undefined && after.pages.length !== pages.length;
    if (!isTurned && !isLeft && after.settings.isAlarmOn === was.isAlarmOn) return;
    this.#isAlarmUnsaved = true;
    this.#cancelAlarmSave?.();
    this.#cancelAlarmSave = this.#disk.clock.after(isTurned ? REST_BEFORE_SAVING_MS : 0, () => {
      this.#cancelAlarmSave = undefined;
      this.#copyDueAtMs = -Infinity;
      void this.#saver.save();
    });
  }

  #saveAt(wantedMs: number): void {
    const { clock } = this.#disk;
    const allowedAtMs = (this.#saveTimesMs.at(-MOST_SAVES_A_MINUTE) ?? -Infinity) + 60_000;
    this.#cancelSave?.();
    this.#cancelSave = clock.after(Math.max(wantedMs, allowedAtMs) - clock.nowMs(), () => {
      this.#unsavedSinceMs = undefined;
      // After a failure the saver sets the pace.
      if (!this.#saver.isFailing) void this.#saver.save();
    });
  }

  async #write(): Promise<void> {
    const state = this.#state;
    if (!state) return;
    const nowMs = this.#disk.clock.nowMs();
    const content = contentOf(state);
    const json = JSON.stringify(content);
    const isCopied = json !== this.#copiedJson && nowMs >= this.#copyDueAtMs;
    if (json !== this.#savedJson || isCopied) {
      this.#saveTimesMs = [...this.#saveTimesMs.slice(-MOST_SAVES_A_MINUTE), nowMs];
      if (isCopied) this.#copyDueAtMs = nowMs + COPY_EVERY_MS;
      this.#savedJson = '';
      await this.#file.write(content, { isCopied });
      this.#savedJson = json;
      if (isCopied) this.#copiedJson = json;
    }
    if (this.#unsavedSinceMs === undefined && json !== this.#copiedJson) this.#saveAt(this.#copyDueAtMs);
    this.#confirmAlarm(state);
  }

  #confirmAlarm({ settings: saved }: RadioState): void {
    const { alarmMinute, isAlarmOn } = this.#state?.settings ?? saved;
    const isSettled = !this.#cancelAlarmSave && alarmMinute === saved.alarmMinute && isAlarmOn === saved.isAlarmOn;
    if (!this.#isAlarmUnsaved || !isSettled) return;
    this.#isAlarmUnsaved = false;
    this.#disk.dispatch((state) =>
      notify(state, { kind: 'news', topic: 'alarm saved', text: state.words.files.alarmSaved(isAlarmOn) }),
    );
  }
}

function contentOf(state: RadioState): RadioFile {
  const { address } = state.server.returnsTo ?? chosenServer(state);
  // The demo band was not a choice while there was nothing else, so it does not outrank a server added later.
  const isChoice = address !== DEMO_ADDRESS || state.savedServers.length > 0;
  return {
    settings: state.settings,
    lastServer: isChoice ? address : undefined,
    lastStations: lastStations(state),
    lastControls: state.lastControls,
    lastSpans: state.lastSpans,
    bandStacks: state.bandStacks,
    vfo: state.vfo,
  };
}
