import { clockTime } from './english-numbers.ts';
import { phrase, type Text } from './text.ts';

export const time = {
  title: 'Clock',
  time: 'Time',
  notSet: 'The clock is not set',
  onTheClock: clockTime,
  ofDay: (localMinutes: number, utcMinutes: number): Text =>
    localMinutes === utcMinutes
      ? phrase`${clockTime(utcMinutes)} UTC`
      : phrase`${clockTime(localMinutes)} local, ${clockTime(utcMinutes)} UTC`,
  standby: 'Standby',
  wakeHint: 'Touch any control',
  alarm: 'Alarm',
  alarmUnits: { hour: 'Alarm hour', minutes: 'Alarm minutes' },
};
