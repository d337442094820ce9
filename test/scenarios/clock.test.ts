import { describe, expect, it } from 'vitest';
import { benchRadio } from '../support/bench-radio.ts';

const MINUTE_MS = 60_000;
// The bench's clock starts at 14:05 UTC.
const calendarAt = (offsetMinutes) => ({ isSet: () => true, localOffsetMinutes: () => offsetMinutes });

function setAlarm(radio, hours, minutes) {
  radio.choose('Clock', 'Alarm hour');
  radio.turn('tune', hours - 7);
  radio.press('volume');
  radio.choose('Clock', 'Alarm minutes');
  const said = radio.turn('tune', minutes / 5);
  radio.press('volume');
  return said;
}

it('says the time, local first where that differs', async () => {
  expect((await benchRadio()).choose('Clock', 'Time')).toEqual(['14 05 UTC']);
  expect((await benchRadio({ calendar: calendarAt(600) })).choose('Clock', 'Time')).toEqual(['0 05 local, 14 05 UTC']);
});

it('falls asleep on time, leaves the server, and wakes on its station at a touch', async () => {
  const radio = await benchRadio();
  radio.turn('tune', 1);
  radio.choose('Clock', 'Sleep timer');
  expect(radio.turn('tune', 1)).toEqual(['15 minutes']);
  radio.press('volume');
  expect(radio.wait(14.8 * MINUTE_MS)).toEqual([]);
  expect(await radio.later(MINUTE_MS)).toEqual(['Standby']);
  expect(radio.server.listeners).toEqual([]);
  expect(radio.press('say')).toEqual([`14 ${new Date(radio.clock.utcMs()).getUTCMinutes()} UTC`]);
  expect(radio.turn('volume', 1)).toEqual(['Connecting to Test receiver']);
  expect(await radio.later(5000)).toEqual(['Connected to Test receiver. 7 point 1 8 5 megahertz, AM']);
});

describe('the alarm', () => {
  it('wakes the radio at the local time, loud enough, and once', async () => {
    const radio = await benchRadio({ calendar: calendarAt(60) });
    expect(setAlarm(radio, 15, 10)).toEqual(['15 10']);
    radio.turn('volume', -10);
    radio.press('volume');
    radio.choose('Clock', 'Standby');
    expect(await radio.later(4 * MINUTE_MS)).toEqual(['Alarm saved']);
    const phrases = [];
    for (let steps = 0; steps < 12; steps++) phrases.push(...(await radio.later(10_000)));
    expect(phrases).toEqual(['Alarm. 15 10 local, 14 10 UTC', expect.stringMatching(/^Connected/)]);
    expect(radio.state).toMatchObject({ isMuted: false, settings: { volume: 30 }, link: { state: 'playing' } });
  });

  it('keeps ringing while there is no station, until a touch', async () => {
    const radio = await benchRadio({ server: { downWith: 'refused' } });
    setAlarm(radio, 14, 10);
    expect(radio.wait(6 * MINUTE_MS).filter((text) => text.startsWith('Alarm')).length).toBeGreaterThan(10);
    radio.press('say');
    expect(radio.wait(MINUTE_MS)).toEqual([]);
  });

  it('rings when summer time skips its hour', async () => {
    let offsetMinutes = 0;
    const radio = await benchRadio({ calendar: { isSet: () => true, localOffsetMinutes: () => offsetMinutes } });
    setAlarm(radio, 14, 30);
    offsetMinutes = 60;
    expect(radio.wait(MINUTE_MS)).toEqual(['Alarm. 15 05 local, 14 05 UTC']);
  });
});
