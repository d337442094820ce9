import * as v from 'valibot';
import { stopSearch } from '../finding/search.ts';
import { home } from '../pages/page.ts';
import { clamp, type RadioState, withSettings } from '../state.ts';
import { fallAsleep, wake } from '../time/timers.ts';
import { bandwidthChoicesHz, isInReach, modeChoices, retune, setMode } from '../tuning/dial.ts';
import { stationName, stationOf } from '../tuning/station.ts';
import type { Changes, Status } from './api.ts';

/** A plugin sees this narrow view, so that the state behind it stays free to change. */

// biome-ignore format: one list
const SEEN_PARTS = [
  'tuning', 'settings', 'vfo', 'isMuted', 'isAsleep', 'link', 'server', 'facts', 'meterDb', 'sentName', 'ringsUntilMs',
] as const;

export const looksSame = (a: RadioState, b: RadioState): boolean => SEEN_PARTS.every((part) => a[part] === b[part]);

export function statusOf(state: RadioState): Status {
  const { tuning, meterDb, facts, configuration } = state;
  return {
    vfo: state.vfo.name,
    frequencyHz: tuning.frequencyHz,
    mode: tuning.mode,
    bandwidthHz: tuning.bandwidthHz,
    squelchDb: tuning.squelchDb === null ? null : tuning.squelchDb - configuration.s9LevelDb,
    volume: state.settings.volume,
    isMuted: state.isMuted,
    isAsleep: state.isAsleep,
    link: state.link.state,
    serverName: state.server.name,
    signalDb: meterDb === undefined ? undefined : meterDb - configuration.s9LevelDb,
    otherVfo: state.vfo.other,
    reach: facts?.reach ?? facts?.span,
    isAlarmRinging: state.time.nowMs < (state.ringsUntilMs ?? -Infinity),
    // Worked out only when asked for, since a status is made for every reading of the meter.
    get stationName(): string | undefined {
      return stationName(state);
    },
    get modes(): readonly string[] {
      return modeChoices(state);
    },
  };
}

const finite = v.pipe(v.number(), v.finite());
const whole = v.pipe(finite, v.transform(Math.round));
const changesSchema = v.partial(
  v.strictObject({
    vfo: v.picklist(['A', 'B']),
    frequencyHz: whole,
    mode: v.string(),
    bandwidthHz: whole,
    squelchDb: v.nullable(whole),
    volume: v.pipe(whole, v.minValue(0), v.maxValue(100)),
    isMuted: v.boolean(),
    isAsleep: v.boolean(),
  }),
);

/** Undefined when any of them cannot be made. */
export function withChanges(before: RadioState, unchecked: Changes): RadioState | undefined {
  const { success, output: changes } = v.safeParse(changesSchema, unchecked);
  const tuned = success && withStation(before, changes);
  if (!tuned) return undefined;
  const { volume = before.settings.volume, isMuted = before.isMuted, isAsleep = before.isAsleep } = changes;
  const state = { ...(volume === before.settings.volume ? tuned : withSettings(tuned, { volume })), isMuted };
  if (isAsleep === before.isAsleep) return state;
  return isAsleep ? fallAsleep(state) : wake(state);
}

function withStation(before: RadioState, changes: Changes): RadioState | undefined {
  const { vfo = before.vfo.name, squelchDb } = changes;
  const isSwapped = vfo !== before.vfo.name;
  const base = (isSwapped && before.vfo.other) || before.tuning;
  const { frequencyHz = base.frequencyHz, mode = base.mode } = changes;
  if (frequencyHz !== before.tuning.frequencyHz && !isInReach(before, frequencyHz)) return undefined;
  if (mode !== before.tuning.mode && !modeChoices(before).includes(mode)) return undefined;

  // Someone else's hand on the dial ends a search or a scan, like the listener's own.
  const inMode = setMode(stopSearch(before.scan ? home(before) : before), mode);
  const widthsHz = bandwidthChoicesHz(inMode);
  const wantedHz =
    changes.bandwidthHz ?? (mode === base.mode ? base.bandwidthHz : undefined) ?? inMode.tuning.bandwidthHz;
  const after = retune(inMode, {
    frequencyHz,
    bandwidthHz: clamp(wantedHz, Math.min(...widthsHz), Math.max(...widthsHz)),
    ...(squelchDb !== undefined && {
      squelchDb: squelchDb === null ? null : Math.min(0, squelchDb + before.configuration.s9LevelDb),
    }),
  });
  if (isSwapped) return { ...after, vfo: { name: vfo, other: stationOf(before.tuning) } };
  return JSON.stringify(after.tuning) === JSON.stringify(before.tuning) ? before : after;
}
