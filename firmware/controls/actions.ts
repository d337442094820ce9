import { openBands } from '../bands/registers.ts';
import { scanSpan } from '../finding/scan.ts';
import { seek } from '../finding/seek.ts';
import { sweep, toggleAudibleMeter } from '../finding/sweep.ts';
import { tour } from '../finding/tour.ts';
import type { Language } from '../language/english.ts';
import { storeStation } from '../memories/actions.ts';
import { openMemories, openOnNow } from '../memories/lists.ts';
import { filter, onKnob, squelch, volume } from '../pages/adjustments.ts';
import { openBookmarks, openProfiles, openServers } from '../pages/lists.ts';
import { openMenu, toggleLock, toggleMute } from '../pages/menu.ts';
import { type Adjustment, open } from '../pages/page.ts';
import { offerNamed, SLEEP_TIMER } from '../plugins/face.ts';
import { autoSquelch } from '../sound/auto-squelch.ts';
import { centre } from '../sound/centre.ts';
import { switchTool } from '../sound/menu.ts';
import type { Action, TurnAction } from '../state.ts';
import { recordHeld, toggleIqRecording, toggleRecording } from '../tape/recording/menu.ts';
import { goLive, replay, startWinding, togglePause } from '../tape/rewind.ts';
import { openDecoders } from '../text/menu.ts';
import { sayRds } from '../text/rds.ts';
import { openReview } from '../text/review.ts';
import { sayTime } from '../time/time.ts';
import { fallAsleep } from '../time/timers.ts';
import { nextBookmark, nextMode, tuneBy } from '../tuning/dial.ts';
import { nextStep } from '../tuning/steps.ts';
import { copyVfo, swapVfo } from '../tuning/vfo.ts';
import { hushOrRepeat, hushOrSay, sayEverything, sayFrequency, saySignal } from '../voice/answers.ts';
import type { ActionName, TurnActionName } from './bindings.ts';
import { startDescribing } from './describe.ts';

const onTuneKnob =
  (adjustmentIn: (words: Language) => Adjustment): Action =>
  (state) =>
    open(state, { kind: 'value', ...adjustmentIn(state.words) });

export const turnActions: Record<TurnActionName, TurnAction> = {
  tune: tuneBy,
  volume: onKnob(volume),
  filter: onKnob(filter),
  squelch: onKnob(squelch),
};

/** These only speak, so they work on a locked panel and leave a page open. */
export const queries = {
  say: hushOrSay,
  repeat: hushOrRepeat,
  say_frequency: sayFrequency,
  say_signal: saySignal,
  say_time: sayTime,
  say_everything: sayEverything,
  say_station_text: sayRds,
} satisfies Partial<Record<ActionName, Action>>;

export const actions: Record<ActionName, Action> = {
  ...queries,
  next_step: nextStep,
  next_mode: nextMode,
  next_bookmark: nextBookmark,
  filter: onTuneKnob(filter),
  squelch: onTuneKnob(squelch),
  mute: toggleMute,
  lock: toggleLock,
  menu: openMenu,
  bands: (state) => ((state.facts?.profiles.length ?? 0) > 1 ? openProfiles(state) : openBands(state)),
  bookmarks: openBookmarks,
  servers: openServers,
  describe: startDescribing,
  seek,
  tour,
  scan: scanSpan,
  sweep,
  audible_meter: toggleAudibleMeter,
  notch: switchTool('hasNotch'),
  denoise: switchTool('reducesNoise'),
  cw_peak: switchTool('hasCwPeak'),
  centre,
  auto_squelch: autoSquelch,
  memories: openMemories,
  store: storeStation,
  on_now: openOnNow,
  decoder: openDecoders,
  review_text: openReview,
  swap_vfo: swapVfo,
  copy_vfo: copyVfo,
  sleep_timer: (state) => offerNamed(state, `${SLEEP_TIMER}.minutes`).push(state),
  standby: fallAsleep,
  replay,
  rewind: startWinding,
  pause: togglePause,
  live: goLive,
  record: toggleRecording,
  record_held: recordHeld,
  record_iq: toggleIqRecording,
};
