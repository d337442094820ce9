import type { Cancel } from '../../hal/board.ts';
import type { RadioState } from '../state.ts';
import { alert, type Disk } from './disk.ts';
import { Saver } from './saver.ts';
import type { FileProblem, FileReading, StoredFile } from './stored-file.ts';
import { Turns } from './turns.ts';

/** An editor empties a file or moves it away as it saves, which must not be taken for damage. */
const SETTLING_MS = 100;

type Edit<Content> = (content: Content) => Content;
type Adopt<Content> = (state: RadioState, reading: FileReading<Content>) => RadioState;

/** Keeps the state in step with a file that other programs write too, and mends the file. */
export class SharedFile<Content> {
  /** Brings the file into the state, with the unsaved edits laid over it. */
  readonly refresh: () => Promise<void>;
  readonly #file: StoredFile<Content>;
  readonly #disk: Disk;
  readonly #saver: Saver;
  readonly #cancelWatch: Cancel;
  #cancelSettling: Cancel | undefined;
  #unsaved: readonly Edit<Content>[] = [];
  #needsMending = false;
  #told: FileProblem | number = 0;

  /** Starts reading, which the greeting does not wait for. */
  constructor(file: StoredFile<Content>, disk: Disk, adopt: Adopt<Content>) {
    const turns = new Turns();
    this.#file = file;
    this.#disk = disk;
    this.#saver = new Saver(disk, () => this.#write(), turns);
    this.refresh = turns.of(() => this.#read(adopt));
    this.#cancelWatch = file.watch(() => {
      this.#cancelSettling?.();
      this.#cancelSettling = disk.clock.after(SETTLING_MS, this.refresh);
    });
    void this.refresh();
  }

  /** Gives whether it is on the disk. If not, it goes with a later attempt, so making it twice must do no harm. */
  edit(edit: Edit<Content>): Promise<boolean> {
    this.#unsaved = [...this.#unsaved, edit];
    return this.#saver.save();
  }

  close(): Promise<unknown> {
    this.#cancelWatch();
    this.#cancelSettling?.();
    return this.#saver.close();
  }

  async #read(adopt: Adopt<Content>): Promise<void> {
    const reading = await this.#file.read();
    this.#disk.dispatch((state) => adopt(state, { ...reading, content: withEdits(reading.content, this.#unsaved) }));
    this.#tellOnce(reading.problem ?? reading.flawCount);
    this.#needsMending = reading.needsMending ?? false;
    if (this.#needsMending && !this.#saver.isFailing) void this.#saver.save();
  }

  async #write(): Promise<void> {
    const edits = this.#unsaved;
    if (edits.length > 0) await this.#file.change(({ content }) => withEdits(content, edits));
    else if (this.#needsMending) await this.#file.mend();
    this.#unsaved = this.#unsaved.slice(edits.length);
    this.#needsMending = false;
  }

  #tellOnce(trouble: FileProblem | number): void {
    const { name } = this.#file;
    if (trouble === this.#told) return;
    this.#told = trouble;
    if (trouble === 0) return;
    this.#disk.dispatch((state) => {
      const { files } = state.words;
      return alert(state, typeof trouble === 'number' ? files.damagedLines(name, trouble) : files[trouble](name));
    });
  }
}

const withEdits = <Content>(content: Content, edits: readonly Edit<Content>[]): Content =>
  edits.reduce((sofar, edit) => edit(sofar), content);
