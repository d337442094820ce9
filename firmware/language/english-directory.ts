import { count } from './english-numbers.ts';
import { both, phrase, shown, spoken, type Text } from './text.ts';

export const directory = {
  byDistance: both('Public, nearest', 'Public servers, nearest first'),
  byFrequency: both('Public, this frequency', 'Public servers for this frequency'),
  nearest: 'Nearest',
  covering: (frequency: Text): Text => phrase`Covering ${frequency}`,
  noneCovers: (frequency: Text): Text =>
    both(`None for ${shown(frequency)}`, `No public server is known to cover ${spoken(frequency)}`),
  rangeUnknown: 'Range not published',
  count: (servers: number): Text => both(String(servers), count(servers, 'server')),
  distance: (distanceKm: number): Text =>
    both(`${Math.round(distanceKm)} km`, count(Math.round(distanceKm), 'kilometre')),
  fixed: 'cannot be moved',
  reading: 'The public lists are still being read',
  none: 'No public list has been imported. The command is: detent servers import receiverbook',
  noPosition: 'Your position is not known. Put your locator in the configuration, under position',
  locator: 'a Maidenhead locator, such as JO62qm',
  halfPosition: 'In the configuration, position needs both latitude and longitude',
};
