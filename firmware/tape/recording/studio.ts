import type { IqSamples, Receivers } from '../../../client/receiver.ts';
import type { Board } from '../../../hal/board.ts';
import { sentences } from '../../language/text.ts';
import { chooseServer } from '../../reception/servers.ts';
import { type Action, notify, type RadioState } from '../../state.ts';
import type { Disk } from '../../storage/disk.ts';
import type { Reel } from '../reel.ts';
import { type Errand, type Take, withTape } from '../state.ts';
import { IqWriter } from './iq-writer.ts';
import { freeName, metadataName, type Recording, recordingsAmong } from './names.ts';
import { type Ending, Recorder, type Writer } from './recorder.ts';
import { SoundWriter } from './sound-writer.ts';

export interface StudioOptions {
  readonly board: Pick<Board, 'clock' | 'calendar' | 'shelf'>;
  readonly disk: Disk;
  readonly receivers: Pick<Receivers, 'parse'>;
  readonly currentState: () => RadioState;
  readonly dispatch: (action: Action) => void;
}

const TROUBLE = { kind: 'news', tone: 'alert', isShown: true } as const;

/** Does what the state asks of the disk, and reports how it went. */
export class Studio {
  readonly #options: StudioOptions;
  readonly #reel: Reel;
  /** Those that have been stopped stay here until their files are closed. */
  readonly #recorders = new Map<Take, Recorder>();
  /** The file that each of them writes, which is not to be played or deleted yet. */
  readonly #names = new Map<Take, string>();

  constructor(options: StudioOptions, reel: Reel) {
    this.#options = options;
    this.#reel = reel;
  }

  writtenMs(take: Take | undefined): number {
    return (take && this.#recorders.get(take)?.writer.writtenMs) ?? 0;
  }

  addIq(samples: IqSamples): void {
    for (const { writer } of this.#recorders.values()) if (writer instanceof IqWriter) writer.add(samples);
  }

  follow(before: RadioState, state: RadioState): void {
    const { take, errand } = state.tape;
    if (take !== before.tape.take) {
      if (before.tape.take) this.#recorders.get(before.tape.take)?.stop();
      if (take) void this.#record(take);
    }
    if (errand && errand !== before.tape.errand) void this.#run(errand);
  }

  async close(): Promise<void> {
    const recorders = [...this.#recorders.values()];
    for (const recorder of recorders) recorder.stop();
    await Promise.all(recorders.map(({ ended }) => ended));
  }

  async #record(take: Take): Promise<void> {
    const { board, disk, dispatch } = this.#options;
    const recorder = new Recorder(this.#writerFor(take), board.shelf, disk);
    this.#recorders.set(take, recorder);
    const ending = await recorder.ended;
    this.#recorders.delete(take);
    this.#names.delete(take);
    dispatch((state) => reportEnd(state, take, recorder.writer.writtenMs, ending));
  }

  #writerFor(take: Take): Writer {
    const { board, currentState } = this.#options;
    const { shelf, clock, calendar } = board;
    const nameFor = async (ageMs: number): Promise<string> => {
      const name = freeName(take.kind, clock.utcMs() - ageMs, currentState().tuning, await shelf.list());
      this.#names.set(take, name);
      return name;
    };
    if (take.kind === 'iq') {
      return new IqWriter({ shelf, nameFor, utcMs: () => (calendar.isSet() ? clock.utcMs() : undefined) });
    }
    return new SoundWriter({
      shelf,
      nameFor,
      reel: this.#reel,
      fromMs: take.fromMs,
      channelCount: currentState().tuning.mode === 'wfm' ? 2 : 1,
      skipsSilence: () => currentState().settings.recordsOnlySignals,
    });
  }

  async #run(errand: Errand): Promise<void> {
    const { disk, dispatch } = this.#options;
    try {
      if (errand.kind === 'list') await this.#list();
      else if (errand.kind === 'delete') await disk.watched(this.#delete(errand.recording));
      else this.#receive(errand.recording);
    } catch {
      dispatch((state) => notify(state, { ...TROUBLE, text: state.words.tape.failures[errand.kind] }));
    }
  }

  async #list(): Promise<void> {
    const files = await this.#options.board.shelf.list();
    const open = [...this.#names.values()];
    const recordings = recordingsAmong(files.filter(({ name }) => !open.includes(name)));
    this.#options.dispatch((state) => withTape(state, { recordings }));
  }

  async #delete({ name, kind }: Recording): Promise<void> {
    const { board, dispatch } = this.#options;
    await board.shelf.remove(name);
    if (kind === 'iq') await board.shelf.remove(metadataName(name));
    dispatch((state) =>
      notify(state, { kind: 'news', topic: 'deleting', text: state.words.tape.deleted, isShown: true }),
    );
  }

  /** A recording of IQ is one more source, and can be tuned like any. */
  #receive({ address, station }: Recording): void {
    const parsed = this.#options.receivers.parse(address);
    if ('problem' in parsed) throw new Error(parsed.problem);
    this.#options.dispatch((state) => {
      const returnsTo = state.server.returnsTo ?? state.server;
      const server = { address: parsed.source.address, name: state.words.tape.iqSource, returnsTo };
      return chooseServer(state, server, station);
    });
  }
}

function reportEnd(before: RadioState, take: Take, writtenMs: number, { fault, isFlushed }: Ending): RadioState {
  const { tape: words } = before.words;
  const state = withTape(before, { errand: { kind: 'list' }, ...(before.tape.take === take && { take: undefined }) });
  const kept = isFlushed ? words.saved(writtenMs) : before.words.files.recordingAtRisk;
  const outcome = writtenMs > 0 ? kept : words.nothingSaved;
  if (!fault) return notify(state, { kind: 'news', text: outcome, isShown: true });
  return notify(state, { ...TROUBLE, text: sentences(words.stopped, words.faults[fault], outcome) });
}

/** Standby ends any recording, and so does leaving the source whose IQ is being recorded. */
export function endTake(before: RadioState, state: RadioState): RadioState {
  const { take } = state.tape;
  const isOver = take && (state.isAsleep || (take.kind === 'iq' && state.visitId !== before.visitId));
  return isOver ? withTape(state, { take: undefined }) : state;
}
