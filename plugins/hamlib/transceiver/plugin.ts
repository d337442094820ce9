import type { Features, Plugin, Radio } from '../../../firmware/plugins/api.ts';
import { USUAL_PORT } from '../protocol.ts';
import { words as allWords } from '../words.ts';
import { Coupling } from './coupling.ts';
import { fader } from './fader.ts';
import { type Connect, Link } from './link.ts';
import { tcpTo } from './tcp.ts';

const words = allWords.transceiver;

const settings = {
  tuning: { label: words.tuning, usual: 'follow', choices: words.ways },
  mute: { label: words.mute, usual: true },
  address: { label: allWords.address, usual: `127.0.0.1:${USUAL_PORT}` },
};

function start(radio: Radio<typeof settings>, connect: Connect | undefined): Features {
  if (!connect) {
    radio.notice(words.badAddress);
    return { remark: () => words.badAddress };
  }
  const coupling = new Coupling(radio);
  const link = new Link(radio.clock, connect, {
    changed(state): void {
      coupling.reset();
      // Switching the shack off for the night is no news to a radio in standby.
      if (!radio.state.isAsleep) radio.notice(words[state]);
    },
    read: (dial, remote) => coupling.step(radio.settings.tuning, dial, remote),
  });
  return {
    audio: fader(() => link.isTransmitting && radio.settings.mute),
    remark(): string {
      if (link.state !== 'connected') return words[link.state];
      return link.isTransmitting ? words.transmitting : (coupling.trouble ?? words.standing[radio.settings.tuning]);
    },
    stop: () => link.close(),
  };
}

/** Follows or drives a transceiver through its rigctld, and silences the station while that transmits. */
export const transceiverOver = (wayTo: (address: string) => Connect | undefined): Plugin<typeof settings> => ({
  title: words.title,
  settings,
  start: (radio) => start(radio, wayTo(radio.settings.address)),
});

export default transceiverOver(tcpTo);
