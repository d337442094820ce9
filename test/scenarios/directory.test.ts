import { expect, it } from 'vitest';
import { publicFile, readDirectory } from '../../firmware/directory/directory-file.ts';
import { benchRadio, MemoryStorage, settle } from '../support/bench-radio.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

const NEAREST = ['Servers', 'Public servers, nearest'];
const COVERING = ['Servers', 'Public servers for this'];
const toml = 'position = { latitude = 50, longitude = 10 }';

/** A degree of latitude is 111 km. */
const server = (name, northDeg, more) => ({
  name,
  address: `http://radio.test/${name}/`,
  position: { latitudeDeg: 50 + northDeg, longitudeDeg: 10 },
  ...more,
});
const shortWave = { range: { lowHz: 100_000, highHz: 30_000_000 } };
const vhf = { range: { lowHz: 144_000_000, highHz: 146_000_000 }, isFixed: true };
const LISTS = {
  sdrangel: [server('Far', 9, shortWave), server('Hill', 1, vhf), server('Lake', 3, shortWave)],
  receiverbook: [server('Anywhere', 0, { position: undefined }), server('Mill', 2)],
};

const writePublicList = (storage, list, rows) =>
  publicFile(storage, { after: (_, go) => go() }, list).change(() => ({ rows, damagedLines: [] }));

async function radioWith(lists, options) {
  const storage = new MemoryStorage();
  for (const [list, servers] of Object.entries(lists)) await writePublicList(storage, list, servers);
  return benchRadio({ storage, toml, ...options });
}

it('lists the servers of both lists by distance', async () => {
  const radio = await radioWith(LISTS);
  expect([...radio.choose(...NEAREST), ...[1, 2, 3, 4].flatMap(() => radio.turn('tune', 1))]).toEqual([
    'Nearest. Hill, 111 kilometres, 144 megahertz to 146 megahertz, cannot be moved',
    'Mill, 222 kilometres',
    'Lake, 334 kilometres, 100 kilohertz to 30 megahertz',
    'Far, 1001 kilometres, 100 kilohertz to 30 megahertz',
    'Anywhere',
  ]);
});

it('lists those that cover the frequency, and apart from them those that do not say', async () => {
  const radio = await radioWith(LISTS);
  expect([...radio.choose(...COVERING), ...[1, 2].flatMap(() => radio.turn('tune', 1))]).toEqual([
    'Covering 7 point 1 8 megahertz. Lake, 334 kilometres, 100 kilohertz to 30 megahertz',
    'Far, 1001 kilometres, 100 kilohertz to 30 megahertz',
    'Range not published, 2 servers',
  ]);
  expect(radio.press('tune')).toEqual(['Range not published. Mill, 222 kilometres']);
});

it.each([
  ['Lake', { frequencyHz: 7_074_000, mode: 'sam' }],
  ['Mill', { frequencyHz: 7_074_000, mode: 'sam' }],
  ['Hill', { frequencyHz: 7_180_000, mode: 'am' }],
])('goes to %s, on the tuned station unless that is known to be out of range', async (name, tuning) => {
  const radio = await radioWith(LISTS);
  radio.type('7074 enter');
  radio.press('mode');
  radio.choose(...NEAREST, name);
  await radio.later(20_000);
  expect(radio.state).toMatchObject({
    server: { address: `http://radio.test/${name}/` },
    link: { state: 'playing' },
    tuning,
  });
});

it('only offers to move a server whose range is not known', async () => {
  const radio = await radioWith(LISTS, {
    address: 'http://radio.test/#freq=14230000',
    server: { downWith: 'refused' },
  });
  radio.choose(...NEAREST, 'Mill');
  radio.server.downWith = undefined;
  expect((await radio.later(20_000)).at(-1)).toMatch(/14 point 2 3 megahertz is out of reach. Switch to rtl 20m\?/);
  expect(radio.server.profileRequests).toEqual([]);
});

it.each([
  [{}, toml, NEAREST, 'No public list has been imported. The command is: detent servers import receiverbook'],
  [LISTS, '', NEAREST, 'Your position is not known. Put your locator in the configuration, under position'],
  [LISTS, '', COVERING, 'Covering 7 point 1 8 megahertz. Far, 100 kilohertz to 30 megahertz'],
  [{ sdrangel: [LISTS.sdrangel[1]] }, toml, COVERING, 'No public server is known to cover 7 point 1 8 megahertz'],
  [
    { receiverbook: LISTS.receiverbook },
    toml,
    COVERING,
    'No public server is known to cover 7 point 1 8 megahertz. Range not published, 2 servers',
  ],
])('says what is missing, case %#', async (lists, toml, path, phrase) => {
  expect((await radioWith(lists, { toml })).choose(...path)).toEqual([phrase]);
});

it('sees a list that is imported while it plays, and names one that it cannot read', async () => {
  const radio = await benchRadio({ toml, storage: new MemoryStorage({ 'public-sdrangel.jsonl': '{"version":2}\n' }) });
  expect(radio.choose(...NEAREST)[0]).toContain('public-sdrangel.jsonl is from a newer version');
  await writePublicList(radio.storage, 'receiverbook', LISTS.receiverbook);
  await radio.later();
  expect(radio.press('tune')).toEqual(['Nearest. Mill, 222 kilometres']);
});

it('reads a long list in slices, and loses only the line that is damaged', async () => {
  const [storage, clock] = [new MemoryStorage(), new VirtualClock()];
  const servers = Array.from({ length: 2000 }, (_, n) => server(`S${n}`, -n / 100));
  await writePublicList(storage, 'receiverbook', servers);
  storage.files['public-receiverbook.jsonl'] += '{"address":';
  let directory;
  readDirectory(storage, clock, servers.at(-1).position).then((result) => {
    directory = result;
  });
  let turns = 0;
  for (; !directory; turns++) await settle().then(() => clock.advance(1));
  expect(turns).toBeGreaterThanOrEqual(20);
  expect(directory.servers).toMatchObject(servers.toReversed());
});

it('keeps a server that a command adds just as the radio saves its own', async () => {
  const storage = new MemoryStorage();
  const { update } = storage;
  const added = { address: 'http://club.test/', name: 'Club' };
  storage.update = (name, change) => {
    if (name === 'servers.json') storage.files[name] = JSON.stringify({ version: 1, servers: [added] });
    return update(name, change);
  };
  await (await benchRadio({ storage })).stop();
  expect(JSON.parse(storage.files['servers.json']).servers).toMatchObject([added, { address: 'http://radio.test/' }]);
});
