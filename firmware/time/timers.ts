import type { Language } from '../language/english.ts';
import { sentences } from '../language/text.ts';
import { type Adjustment, home } from '../pages/page.ts';
import { chooseServer, leaveServer } from '../reception/servers.ts';
import { type Action, notify, type RadioState, withSettings } from '../state.ts';
import { isSquelchOpen } from '../tuning/meter.ts';
import { localMinutes, type Time, timeText } from './time.ts';

const MINUTE_MS = 60_000;
const MINUTES_A_DAY = 1440;
/** The hour that summer time skips must not swallow the alarm; a clock that is set forward by more may. */
const LONGEST_LEAP_MINUTES = 61;
const RINGING_MS = 5 * MINUTE_MS;
const LEAST_ALARM_VOLUME = 30;
/** By then the network has had its chance. */
const UNSET_CLOCK_PATIENCE_MS = MINUTE_MS;

/** Standby leaves the server, whose places are few. */
export const fallAsleep: Action = (state) =>
  notify({ ...leaveServer(home(state)), isAsleep: true }, { kind: 'progress', text: state.words.time.standby });

export const wake: Action = (state) => chooseServer(state, state.server);

/** Turning the hour or the minutes also switches the alarm on, since nobody sets one for nothing. */
export function alarmTime(words: Language, unit: 'hour' | 'minutes'): Adjustment {
  return {
    title: words.time.alarmUnits[unit],
    value: ({ settings }) => words.time.onTheClock(settings.alarmMinute),
    fraction: ({ settings }) => settings.alarmMinute / MINUTES_A_DAY,
    turn(state, detents): RadioState {
      const minute = state.settings.alarmMinute + detents * (unit === 'hour' ? 60 : 5);
      return withSettings(state, { alarmMinute: (minute + MINUTES_A_DAY) % MINUTES_A_DAY, isAlarmOn: true });
    },
  };
}

function isAlarmDue({ settings, time: before }: RadioState, time: Time): boolean {
  const passedMinutes = localMinutes(time) - localMinutes(before);
  const sinceAlarmMinutes = (localMinutes(time) - settings.alarmMinute) % MINUTES_A_DAY;
  const isKept = settings.isAlarmOn && before.isSet && time.isSet && passedMinutes <= LONGEST_LEAP_MINUTES;
  return isKept && sinceAlarmMinutes < passedMinutes;
}

function ring(state: RadioState): RadioState {
  const text = sentences(state.words.time.alarm, timeText(state));
  return notify(state, { kind: 'news', topic: 'alarm', text, tone: 'start', isAlwaysSpoken: true, isShown: true });
}

function startAlarm(before: RadioState): RadioState {
  const awake = withSettings(before.isAsleep ? wake(before) : before, {
    volume: Math.max(before.settings.volume, LEAST_ALARM_VOLUME),
  });
  return ring({ ...awake, isMuted: false, ringsUntilMs: before.time.nowMs + RINGING_MS });
}

/** What the passing of time brings about. An alarm keeps ringing while there is no station to wake anyone. */
export function passTime(before: RadioState, time: Time): RadioState {
  const state = { ...before, time };
  if (isAlarmDue(before, time)) return startAlarm(state);
  const isSilent = state.link.state !== 'playing' || isSquelchOpen(state) === false;
  if (time.nowMs < (state.ringsUntilMs ?? -Infinity) && isSilent) return ring(state);
  if (time.isSet || time.nowMs < state.checksClockAtMs) return state;
  const isClockNeeded = state.settings.isAlarmOn || state.memories?.some(({ schedule }) => schedule);
  if (!isClockNeeded) return state;
  return notify({ ...state, checksClockAtMs: Infinity }, { kind: 'news', text: state.words.time.notSet });
}

export const firstClockCheckMs = ({ nowMs }: Time): number => nowMs + UNSET_CLOCK_PATIENCE_MS;
