import type { Cancel, Storage } from '../../hal/board.ts';

export interface Parsed<Content> {
  /** As much as makes sense. */
  readonly content: Content;
  /** How many parts make no sense. Infinite when it is not such a file at all. */
  readonly flawCount: number;
}

export interface FileFormat<Content> {
  readonly name: string;
  readonly version: number;
  readonly empty: Content;
  /** The version that a text claims to be. */
  versionIn(text: string): number | undefined;
  parse(text: string): Promise<Parsed<Content>>;
  print(content: Content): Promise<string>;
}

export type FileProblem =
  /** It is damaged or missing, and the content is that of its last good copy. */
  | 'recovered'
  /** It has no good copy either. The content is what could be made out. */
  | 'damaged'
  | 'newer'
  /** The system will not give it. The content is that of its copy, if there is one. */
  | 'unreadable';

export interface FileReading<Content> extends Parsed<Content> {
  readonly problem?: FileProblem;
  /** Whether `mend` has anything to do. */
  readonly needsMending?: boolean;
}

export const isDamage = (problem: FileProblem | undefined): boolean => problem === 'recovered' || problem === 'damaged';

/** Such a file is never written to, and neither is its copy. */
export class NewerFileError extends Error {}

/** A file and its copy, as they were found. */
interface Found<Content> {
  readonly reading: FileReading<Content>;
  readonly text: string | undefined;
  readonly copy: string | undefined;
}

/**
 * A file with a format version, and beside it the last good copy. Reading changes nothing, so it works on any disk.
 * Writing sets aside what it cannot understand, and fails if it cannot.
 */
export class StoredFile<Content> {
  readonly name: string;
  readonly #copyName: string;
  readonly #storage: Storage;
  readonly #format: FileFormat<Content>;

  constructor(storage: Storage, format: FileFormat<Content>) {
    this.name = format.name;
    this.#copyName = `${format.name}.backup`;
    this.#storage = storage;
    this.#format = format;
  }

  async read(): Promise<FileReading<Content>> {
    // The copy is written last and read first, so a write by another program meanwhile never looks like damage.
    const copy = await this.#readCopy();
    return this.#storage.read(this.name).then(
      async (text) => (await this.#examine(text, copy)).reading,
      async () => ({ ...(await this.#parse(this.#isNewer(copy) ? undefined : copy)), problem: 'unreadable' }),
    );
  }

  /** For a file that no other program writes. The copy may be left as it is, to spare the card. */
  async write(content: Content, { isCopied }: { readonly isCopied: boolean }): Promise<void> {
    await this.#replace(await this.#findWritable(await this.#storage.read(this.name)), content, isCopied);
  }

  /** For a file that other programs write too: none can while `edit` runs. With no new content, nothing is written. */
  change(edit: (reading: FileReading<Content>) => Content | undefined): Promise<void> {
    return this.#whileLocked(async (found) => {
      const content = edit(found.reading);
      if (content !== undefined) await this.#replace(found, content, true);
    });
  }

  /** Puts a good file in the place of a damaged one, or brings the copy of a good one up to date. */
  mend(): Promise<void> {
    return this.#whileLocked(async (found) => {
      const { reading, text } = found;
      if (isDamage(reading.problem)) await this.#replace(found, reading.content, true);
      else if (reading.needsMending && text !== undefined) await this.#writeCopy(found, text);
    });
  }

  watch(listener: () => void): Cancel {
    return this.#storage.watch(this.name, listener);
  }

  #whileLocked(work: (found: Found<Content>) => Promise<void>): Promise<void> {
    return this.#storage.update(this.name, async (text) => {
      await work(await this.#findWritable(text));
      return undefined;
    });
  }

  async #findWritable(text: string | undefined): Promise<Found<Content>> {
    const found = await this.#examine(text, await this.#readCopy());
    if (found.reading.problem === 'newer') throw new NewerFileError(`${this.name} is from a newer version`);
    return found;
  }

  async #replace(found: Found<Content>, content: Content, isCopied: boolean): Promise<void> {
    const text = await this.#format.print(content);
    if (isDamage(found.reading.problem)) await this.#storage.setAside(this.name);
    await this.#storage.write(this.name, text);
    // The content is safe by now. A copy that finds no room is made when the file is next mended or written.
    if (isCopied) await this.#writeCopy(found, text).catch(() => {});
  }

  async #writeCopy({ reading, copy }: Found<Content>, text: string): Promise<void> {
    if (this.#isNewer(copy)) return;
    const isDamaged = copy !== undefined && (reading.problem === 'damaged' || !this.#format.versionIn(copy));
    if (isDamaged) await this.#storage.setAside(this.#copyName);
    await this.#storage.write(this.#copyName, text);
  }

  async #examine(text: string | undefined, copy: string | undefined): Promise<Found<Content>> {
    return { text, copy, reading: await this.#choose(text, copy) };
  }

  async #choose(text: string | undefined, copy: string | undefined): Promise<FileReading<Content>> {
    const nothing = { content: this.#format.empty, flawCount: 0 };
    if (this.#isNewer(text)) return { ...nothing, problem: 'newer' };
    if (text === undefined && copy === undefined) return nothing;
    const own = await this.#parse(isCutShort(text, copy) ? undefined : text);
    if (own.flawCount > 0 && copy !== text) {
      if (this.#isNewer(copy)) return { ...nothing, problem: 'newer' };
      const spare = await this.#parse(copy);
      if (spare.flawCount < own.flawCount) return { ...spare, problem: 'recovered', needsMending: true };
    }
    if (own.flawCount === Infinity) return { ...own, problem: 'damaged', needsMending: true };
    return { ...own, needsMending: copy !== text && !this.#isNewer(copy) };
  }

  async #parse(text: string | undefined): Promise<Parsed<Content>> {
    return text === undefined ? { content: this.#format.empty, flawCount: Infinity } : this.#format.parse(text);
  }

  #readCopy(): Promise<string | undefined> {
    return this.#storage.read(this.#copyName).catch(() => undefined);
  }

  #isNewer(text: string | undefined): boolean {
    return text !== undefined && (this.#format.versionIn(text) ?? 0) > this.#format.version;
  }
}

/** A list that has lost its end may still make sense, but it is the beginning of its copy. */
function isCutShort(text = '', copy = ''): boolean {
  return copy.startsWith(text) && /[^\s\0]/.test(copy.slice(text.length));
}
