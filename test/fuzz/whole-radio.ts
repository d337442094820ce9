// Plays what a server says through the real receiver into the whole radio, while a hand works the panel.
import assert from 'node:assert/strict';
import { createReceivers } from '../../client/receivers.ts';
import { withoutSockets } from '../client/udp/listening.ts';
import { benchRadio, settle } from '../support/bench-radio.ts';
import { checkEvent, checkValues } from './oracle.ts';

/** Says whatever a test gives it, on the newest connection of any kind, and heeds nothing. */
export class Mouthpiece {
  events = [];
  connectionCount = 0;
  #clock;
  #status;
  #udp;
  #listener;

  constructor(clock, { status }) {
    this.#clock = clock;
    this.#status = status;
    this.#udp = withoutSockets(clock);
  }

  say(message) {
    if (this.#listener) this.#listener.received(message);
    else if (Array.isArray(message)) this.#udp.send(message);
  }

  receivers() {
    const others = createReceivers(this.#clock, {
      connect: this.#connect,
      connectStream: this.#connect,
      random: () => 0,
    });
    return {
      parse: others.parse,
      open: (source, wish, listener) =>
        (source.address.includes('udp:') ? this.#udp.receivers : others).open(source, wish, (event) => {
          checkEvent(event);
          this.events.push(event.type);
          listener(event);
        }),
    };
  }

  #connect = (_, listener) => {
    this.#listener = listener;
    this.connectionCount++;
    this.#clock.after(0, listener.opened);
    return {
      // JSON has no other way to write a number that is not finite.
      send: (command) => typeof command === 'string' && assert.doesNotMatch(command, /":null/),
      whenRead: (callback) => this.#clock.after(1, callback),
      fetch: (_name, callback) => this.#clock.after(1, () => callback(this.#status)),
      close: () =>
        this.#clock.after(0, () => {
          this.#listener = undefined;
          listener.ended('dropped', false);
        }),
    };
  };
}

export const radioOn = (address, { status, ...options } = {}) =>
  benchRadio({ Server: Mouthpiece, server: { status }, address, settleMs: 5, ...options });

const CONTROLS = ['tune', 'say', 'mode', 'band', 'memory', 'seek'];

export function workPanel(bench, dice) {
  const control = dice.pick(CONTROLS);
  const face = dice.below(4);
  if (face === 0) bench.turn('tune', dice.pick([-3, -1, 1, 2]), 10);
  else if (face === 1) bench.hold(control);
  else bench.press(control);
}

/** Stops the radio. Whatever it has taken in, it must have said no nonsense, and must be able to read its own files. */
export async function checkRadio(bench, input) {
  await bench.stop();
  const given = String(input);
  for (const [word] of bench.phrases.join(' ').matchAll(/NaN|Infinity|undefined|\[object|\de\+\d/g)) {
    assert.ok(given.includes(word), `It said: ${bench.phrases.find((phrase) => phrase.includes(word))}`);
  }
  const again = await radioOn('http://radio.test/', { storage: bench.storage });
  await again.stop();
  return again.phrases;
}

/** Gives true if the radio played. */
export async function playThrough(address, messages, dice, options) {
  const hasSound = dice.oneIn(4);
  const bench = await radioOn(address, { hasSound, ...options });
  for (const message of messages) {
    const step = () => {
      bench.server.say(message);
      bench.wait(20);
      if (dice.oneIn(messages.length >> 2)) workPanel(bench, dice);
    };
    checkValues(bench.record(step));
    await settle();
  }
  for (let gesture = 0; gesture < 3; gesture++) workPanel(bench, dice);
  assert.doesNotMatch(
    (
      await checkRadio(
        bench,
        messages.filter((message) => typeof message === 'string'),
      )
    ).join(),
    /damaged/,
  );
  return bench.server.events.includes('audio') || undefined;
}
