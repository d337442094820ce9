import { frequency } from './english-numbers.ts';
import { both, phrase, type Text } from './text.ts';

export const trouble = {
  unsteady: (server: string): Text => both(`Link unsteady: ${server}`, `${server}: the connection keeps breaking`),
  breakingUp: both('Network too slow', 'The sound is breaking up, because the network is too slow'),
};

export const failover = {
  title: both('Failover', 'Change server when one is down'),
  looking: 'Trying the other saved servers',
  found: (down: string, server: string): Text => `${down} is down, so now on ${server}`,
  none: (frequencyHz: number | undefined): Text =>
    frequencyHz === undefined ? 'No other server answers' : phrase`No other server can play ${frequency(frequencyHz)}`,
};
