// The built program on a short recording, which costs less to start than the demo band.
import { writeFileSync } from 'node:fs';
import { vi } from 'vitest';
import { userOf } from '../../support/detent.ts';

const CENTRE_HZ = 7_100_000;
const SOURCE = 'band_7.1M_250k.cu8';

/** A user whose memory button stores with a press and records with a hold. The state is in `disk/state`. */
export function ownerOf(context) {
  const user = userOf(context);
  writeFileSync(user.path(SOURCE), Buffer.alloc(500_000, 127));
  writeFileSync(user.path('config.toml'), '[bindings.memory]\npress = "store"\nhold = "record"');
  return {
    ...user,
    state: (...names) => user.path('disk', 'state', ...names),
    /** The words that make the radio follow `steps`. */
    playing(steps, frequencyHz = CENTRE_HZ) {
      writeFileSync(user.path('script'), ['wait connected', ...steps].join('\n'));
      const places = `--state-dir ${user.path('disk', 'state')} --config config.toml --server ${SOURCE}`;
      return `sim --script script --voice off --events - ${places} --mode usb --freq ${frequencyHz}`.split(' ');
    },
  };
}

export const storing = (count) => Array(count).fill(['turn tune +1 in 10ms', 'press memory']).flat();

/** A line that a kill cut short is left out. */
const eventsIn = (output) => output.split('\n').slice(0, -1).map(JSON.parse);

export const saidIn = (output) => eventsIn(output).flatMap(({ type, text }) => (type === 'say' ? text : []));

/** The memory that a phrase confirms, if it does. */
export function confirmedBy(phrase) {
  if (!phrase.includes('stored')) return undefined;
  const [, number, whole, decimals = ''] = /stored: (\d+), (\d+)(?: point (.+))? megahertz/.exec(phrase);
  return { number: Number(number), frequencyHz: Math.round(1e6 * Number(`${whole}.${decimals.replace(/\D/g, '')}`)) };
}

export const confirmedIn = (output) => saidIn(output).flatMap((phrase) => confirmedBy(phrase) ?? []);

/** Resolves when a running radio has said it. */
export const hearing = (run, pattern) =>
  vi.waitUntil(() => saidIn(run.stdout).some((phrase) => pattern.test(phrase)), { timeout: 120_000 });
