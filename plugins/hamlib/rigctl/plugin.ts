import { isIP } from 'node:net';
import { definePlugin, type Features, type Radio } from '../../../firmware/plugins/api.ts';
import { USUAL_PORT } from '../protocol.ts';
import { words } from '../words.ts';
import { Rig } from './rig.ts';
import { serve } from './server.ts';

const RETRY_MS = 5000;
/** The ports that the knob passes on its way are left alone. */
const PORT_REST_MS = 1000;

const settings = {
  port: { label: words.rigctl.port, usual: USUAL_PORT, least: 1, most: 65_535, step: 1 },
  address: { label: words.address, usual: '127.0.0.1' },
};

function start(radio: Radio<typeof settings>): Features {
  const rig = new Rig(radio);
  let { port } = radio.settings;
  let fault: string | undefined;
  /** Closes the server, or ends the wait for the next one. */
  let cancel = (): void => {};

  function tell(next: string | undefined): void {
    if (next !== fault) radio.notice(next ?? words.rigctl.ready(port));
    fault = next;
  }

  function listenAfter(delayMs: number): void {
    cancel();
    cancel = radio.clock.after(delayMs, listen);
  }

  function listen(): void {
    const address = radio.settings.address === 'localhost' ? settings.address.usual : radio.settings.address;
    // Node would take an empty address for all of them.
    if (isIP(address) === 0) {
      tell(words.rigctl.badAddress);
      return;
    }
    cancel = serve(rig, address, port, {
      listening: () => tell(undefined),
      failed(code) {
        tell(words.rigctl.cannotListen(code, port));
        listenAfter(RETRY_MS);
      },
    });
  }

  listen();
  return {
    observe(): void {
      rig.observe();
      if (radio.settings.port === port) return;
      port = radio.settings.port;
      listenAfter(PORT_REST_MS);
    },
    remark: () => fault,
    stop: () => cancel(),
  };
}

/** Lets other programs follow and tune the radio, as if it stood behind Hamlib's rigctld. */
export default definePlugin({ title: words.rigctl.title, settings, start });
