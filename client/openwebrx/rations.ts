import type { Message } from '../link/link.ts';
import type { Rations } from '../link/rations.ts';
import type { Reading } from './reader.ts';

const CHANGES: readonly Reading['type'][] = [
  'config',
  'receiver_details',
  'features',
  'modes',
  'profiles',
  'bookmarks',
  'bands',
  'clients',
];

/** Asked before a message is parsed. */
export const admitsMessage = (rations: Rations, message: Message): boolean =>
  rations.spend('messages') && (typeof message !== 'string' || rations.spend('textBytes', message.length));

export function admitsReading(rations: Rations, reading: Reading): boolean {
  if (reading.type === 'audio') return rations.spend('soundMs', (1000 * reading.samples.length) / reading.rateHz);
  // One message may hold any number of rows.
  if ('levelsDb' in reading) return rations.spend('messages');
  return !CHANGES.includes(reading.type) || rations.spend('changes');
}
