// The process under test: the radio as every command joins it, with a random hand for its panel. It obeys soak.ts.
import { once } from 'node:events';
import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { configurationFrom } from '../../cli/places.ts';
import { playRadio } from '../../cli/play-radio.ts';
import { pacedOutput } from '../../hal/audio/paced-output.ts';
import { systemClock } from '../../hal/system-clock.ts';
import { diceOf } from '../monkey/dice.ts';
import { Hand, inputsOf } from '../monkey/hand.ts';
import { readGauges } from './gauges.ts';

/** Only against hangs: a server's rules may hold a connection back for a while. */
const CONNECT_LIMIT_MS = 90_000;

const [stateDir, seed, server] = process.argv.slice(2);
const counts = { gestures: 0, phrases: 0 };
let send;
let starts = 0;

// The state folder is new, so the lists hold only the rig's own addresses. This keeps it so.
const { connect } = Socket.prototype;
Socket.prototype.connect = function (...values) {
  const [{ host }] = values.flat();
  if (host !== '127.0.0.1') throw new Error(`The radio tried to connect to ${host}.`);
  return connect.apply(this, values);
};

async function until(isSo, complaint) {
  for (const endMs = performance.now() + CONNECT_LIMIT_MS; !isSo(); await sleep(50)) {
    if (performance.now() > endMs) throw new Error(complaint());
  }
}

async function obey(currentState) {
  const moves = new Hand(diceOf(Number(seed)), currentState).moves();
  const orders = {
    async visit(address) {
      send({ type: 'address', text: address });
      const link = () => currentState().link;
      await until(
        () => link().state === 'playing',
        () => `${address} does not play: ${JSON.stringify(link())}`,
      );
    },
    async work(durationMs) {
      for (const endMs = performance.now() + durationMs; performance.now() < endMs; counts.gestures++) {
        for (const [input, afterMs] of inputsOf(moves.next().value)) {
          send(input);
          await sleep(afterMs);
        }
      }
    },
    measure: readGauges,
    stop() {},
  };
  for (let answer, order; order !== 'stop'; ) {
    process.send({ answer });
    const [{ name, value }] = await once(process, 'message');
    order = name;
    answer = await orders[name](value);
    // The program hides an exception from its listener by starting the radio afresh.
    if (starts > 1) throw new Error('The radio has met an exception, and restarted.');
  }
}

const atStart = await readGauges();
await playRadio({ stateDir, server }, configurationFrom(''), () => ({
  inputs: {
    listen(listener) {
      send = listener;
      starts++;
      return () => {};
    },
  },
  display: { show() {} },
  audio: pacedOutput(systemClock, () => {}),
  printsFaults: false,
  showSpoken: () => counts.phrases++,
  run: (currentState) =>
    obey(currentState).catch(({ message }) => new Promise(() => process.send({ failure: message }))),
  close() {},
}));
process.send({ answer: { atStart, atEnd: await readGauges(), counts } }, () => process.disconnect());
