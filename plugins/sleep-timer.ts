import { definePlugin, type Text } from '../firmware/plugins/api.ts';

const MINUTE_MS = 60_000;

const inWords = (minutes: number): string => `${minutes} ${minutes === 1 ? 'minute' : 'minutes'}`;
const say = (minutes: number): Text => (minutes === 0 ? 'off' : { shown: `${minutes} min`, spoken: inWords(minutes) });

/** Puts the radio in standby after a while. */
export default definePlugin({
  title: 'Sleep timer',
  start(radio) {
    let timer: { readonly endsAtMs: number; readonly cancel: () => void } | undefined;
    const minutesLeft = (): number => (timer ? Math.ceil((timer.endsAtMs - radio.clock.nowMs()) / MINUTE_MS) : 0);

    function set(minutes: number): void {
      timer?.cancel();
      timer = undefined;
      if (minutes === 0) return;
      const delayMs = minutes * MINUTE_MS;
      timer = {
        endsAtMs: radio.clock.nowMs() + delayMs,
        cancel: radio.clock.after(delayMs, () => radio.set({ isAsleep: true })),
      };
    }

    return {
      menu: [{ name: 'minutes', label: 'Sleep timer', least: 0, most: 180, step: 15, say, get: minutesLeft, set }],
      observe(state, before): void {
        if (state.isAsleep || (state.isAlarmRinging && !before.isAlarmRinging)) set(0);
      },
      remark: () => timer && `Standby in ${inWords(minutesLeft())}`,
    };
  },
});
