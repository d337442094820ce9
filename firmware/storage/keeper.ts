import type { Board } from '../../hal/board.ts';
import { followDirectory } from '../directory/follow.ts';
import type { Position } from '../directory/position.ts';
import { edited, type Memory } from '../memories/memory.ts';
import { adoptServers } from '../reception/servers.ts';
import { DEMO_ADDRESS, notify, type RadioState } from '../state.ts';
import type { Disk } from './disk.ts';
import { memoriesFormat, type RadioFile, radioFormat, type ServersFile, serversFormat, withServer } from './formats.ts';
import type { Lines } from './lines-format.ts';
import { within } from './patience.ts';
import { RadioKeeper } from './radio-keeper.ts';
import { SharedFile } from './shared-file.ts';
import { type FileFormat, type FileProblem, type FileReading, isDamage, StoredFile } from './stored-file.ts';

/** After this the radio starts without its files, so that it can say what is wrong. */
const LONGEST_LOADING_MS = 5000;

export interface Stored extends RadioFile, ServersFile {
  /** With the file of settings. The other files are watched, and tell of their own. */
  readonly problem: FileProblem | undefined;
}

/** What the radio needs before it can start. */
export async function loadStored({ storage, clock }: Pick<Board, 'storage' | 'clock'>): Promise<Stored> {
  const read = async <Content>(format: FileFormat<Content>): Promise<Omit<FileReading<Content>, 'flawCount'>> =>
    (await within(clock, LONGEST_LOADING_MS, new StoredFile(storage, format).read())) ?? {
      content: format.empty,
      problem: 'unreadable',
    };
  const [radio, servers] = await Promise.all([read(radioFormat), read(serversFormat)]);
  return { ...radio.content, ...servers.content, problem: radio.problem };
}

/** Keeps the stored files and the state in step, whether the panel changes them or another program does. */
export class Keeper {
  readonly #disk: Disk;
  readonly #radio: RadioKeeper | undefined;
  readonly #servers: SharedFile<ServersFile>;
  readonly #memories: SharedFile<Lines<Memory>>;
  readonly #publicLists: readonly { close(): Promise<unknown> }[];
  #memoriesSaved = Promise.resolve(true);

  constructor(disk: Disk, unwatched: Board['storage'], { problem }: Stored, home: Position | undefined) {
    const storage = disk.watching(unwatched);
    this.#disk = disk;
    // Settings that could not be read must not be replaced by the defaults that stand in for them.
    if (!problem || isDamage(problem)) {
      this.#radio = new RadioKeeper(new StoredFile(storage, radioFormat), disk, isDamage(problem));
    }
    this.#servers = new SharedFile(new StoredFile(storage, serversFormat), disk, (state, { content }) =>
      adoptServers(state, content.servers),
    );
    this.#memories = new SharedFile(new StoredFile(storage, memoriesFormat(disk.clock)), disk, adoptMemories);
    this.#publicLists = followDirectory(storage, disk, home);
  }

  /** Settles when the memories, as they are now, are on the disk or have failed to get there. */
  get memoriesSaved(): Promise<boolean> {
    return this.#memoriesSaved;
  }

  follow(before: RadioState, after: RadioState): void {
    const { memoryEdits } = after;
    if (memoryEdits !== before.memoryEdits) {
      this.#memoriesSaved = this.#memories.edit((lines) => ({ ...lines, rows: edited(lines.rows, memoryEdits) }));
    }
    this.#followServer(before, after);
    this.#radio?.follow(before, after);
  }

  /** Resolves when all is on the disk, or has failed to get there. */
  close(): Promise<unknown> {
    return Promise.all([this.#memories, this.#servers, this.#radio, ...this.#publicLists].map((file) => file?.close()));
  }

  #followServer(before: RadioState, { server, savedServers, hasPlayed }: RadioState): void {
    const isFirstPlay = hasPlayed && !before.hasPlayed;
    if ((!isFirstPlay && server === before.server) || server.address === DEMO_ADDRESS || server.returnsTo) return;
    const saved = savedServers.find(({ address }) => address === server.address);
    const isNewPin = server.certificate !== undefined && server.certificate !== saved?.certificate;
    // Only a server that has played is added, and only a key that has, so that mistyped ones are not kept.
    const playing = hasPlayed && (!saved || saved.key !== server.key) ? server : undefined;
    const kept = playing ?? (saved && isNewPin ? { ...saved, certificate: server.certificate } : undefined);
    if (!kept) return;
    const saving = this.#servers.edit(({ servers }) => ({ servers: withServer(servers, kept) }));
    void this.#servers.refresh();
    void saving.then((isSaved) => {
      if (!isSaved || !isNewPin) return;
      this.#disk.dispatch((state) => notify(state, { kind: 'news', text: state.words.files.certificateSaved }));
    });
  }
}

function adoptMemories(state: RadioState, { content, problem, flawCount }: FileReading<Lines<Memory>>): RadioState {
  if (problem === 'newer' || (problem === 'unreadable' && flawCount === Infinity)) return state;
  const loaded = { ...state, memories: content.rows };
  const addedCount = content.rows.length - (state.memories ?? content.rows).length;
  if (addedCount <= 0) return loaded;
  return notify(loaded, { kind: 'aside', topic: 'memories', text: state.words.memories.added(addedCount) });
}
