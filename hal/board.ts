/** The contract between the firmware and whatever it runs on: a Raspberry Pi, a browser page or a script. */
export interface Board {
  readonly clock: Clock;
  readonly inputs: Inputs;
  readonly display: Display;
  readonly audio: AudioOutput;
  readonly speech: Speech;
  readonly storage: Storage;
  readonly shelf: Shelf;
  readonly network: Network;
  readonly calendar: Calendar;
  /** Only on a board whose parts can fail. */
  readonly parts?: Parts;
}

/** Undoes the call that returned it. Calling it late or twice is harmless. */
export type Cancel = () => void;

export interface Clock {
  /** Time since some fixed moment. It never jumps. */
  nowMs(): number;
  /** The time of day, since 1970. It may jump, and be wrong until the network has set it. */
  utcMs(): number;
  after(delayMs: number, callback: () => void): Cancel;
}

export interface Calendar {
  /** Whether the clock's time of day can be trusted. */
  isSet(): boolean;
  /** Local time less UTC. */
  localOffsetMinutes(): number;
}

/** Knobs turn, and have a push switch under the same name. */
export const KNOBS = ['tune', 'volume'] as const;
export const BUTTONS = ['say', 'mode', 'band', 'memory', 'seek'] as const;
export const KEYS = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '.', 'enter', 'delete'] as const;

/** @useDeclaredType */
export type Knob = (typeof KNOBS)[number];
/** @useDeclaredType */
export type Switch = Knob | (typeof BUTTONS)[number];
/** @useDeclaredType */
export type Key = (typeof KEYS)[number];

/** Raw input, already debounced. Telling a press from a hold is the firmware's job. */
export type Input =
  /** One detent; clockwise is 1. */
  | { readonly type: 'detent'; readonly control: Knob; readonly direction: 1 | -1 }
  | { readonly type: 'down' | 'up'; readonly control: Switch }
  | { readonly type: 'key'; readonly key: Key }
  /** A server's address, unchecked, from a board that has a keyboard. */
  | { readonly type: 'address'; readonly text: string };

export interface Inputs {
  listen(listener: (input: Input) => void): Cancel;
}

export const FRAME_WIDTH = 128;
export const FRAME_HEIGHT = 64;

/**
 * A one-bit picture in the layout of an SSD1306's memory: eight pages from the top down, each a byte for every column
 * from left to right, with bit 0 the top pixel.
 */
export type Frame = Uint8Array;

export function isLit(frame: Frame, x: number, y: number): boolean {
  return (((frame[(y >> 3) * FRAME_WIDTH + x] ?? 0) >> (y & 7)) & 1) === 1;
}

export interface Display {
  /** Only on a display that shows no more than the top half of the frame. */
  readonly height?: 32 | undefined;
  /** Never blocks. The caller reuses the frame, so a driver copies what it keeps. */
  show(frame: Frame): void;
}

export const OUTPUT_RATE_HZ = 48_000;

/** Fills both channels, which are equally long, with the next samples, between -1 and 1. */
export type Render = (left: Float32Array, right: Float32Array) => void;

export interface AudioOutput {
  /**
   * Calls `render` whenever the DAC needs samples, so the DAC's clock paces all audio. While `isResting`, nobody is
   * waiting for an answer, and it may save power by asking for more samples less often.
   */
  play(render: Render, isResting?: () => boolean): Cancel;
}

export const SPEECH_RATE_HZ = 22_050;

export interface Utterance {
  /** Plain text: a driver lets nothing in it act as markup or a command. */
  readonly text: string;
  /** An eSpeak NG voice, such as `en-gb` or `en-us+f3`. */
  readonly voice: string;
  readonly wordsPerMinute: number;
  /** Nobody is waiting for it, so what a driver keeps ready is left for the next phrase. */
  readonly isUnhurried?: boolean;
}

export interface SpeechListener {
  /** The next piece of the phrase, in mono. The listener may keep it. */
  samples(samples: Float32Array): void;
  /** Called last, once; `spoken` is false when no synthesiser could say the phrase. */
  end(spoken: boolean): void;
}

export interface Speech {
  /** Turns text into samples, faster than they play. The listener is never called before this returns. */
  synthesise(utterance: Utterance, listener: SpeechListener): Cancel;
}

/** Small named text files that outlive a restart. */
export interface Storage {
  /** Gives undefined when there is no such file. */
  read(name: string): Promise<string | undefined>;
  /** Replaces the file whole or not at all, and resolves once it is on the disk. */
  write(name: string, text: string): Promise<void>;
  /** Reads and replaces the file, with no other program's update in between. No new text leaves it as it is. */
  update(name: string, change: (text: string | undefined) => Promise<string | undefined>): Promise<void>;
  /** Keeps a damaged file's very bytes as `NAME.damaged-1`, or the next free number. The file itself stays. */
  setAside(name: string): Promise<void>;
  /** Reports that the file may have been changed, perhaps by another program. */
  watch(name: string, listener: () => void): Cancel;
}

export interface ShelvedFile {
  readonly name: string;
  /** By which it can be opened as a source. */
  readonly address: string;
  readonly bytes: number;
  /** Only of sound. */
  readonly durationMs: number | undefined;
}

/** It can be read at any moment, also after a kill, and is on the disk once closed. Each call must settle before the next. */
export interface GrowingFile<Piece> {
  append(piece: Piece): Promise<void>;
  close(): Promise<void>;
}

/** Recordings. A name is never a path, and no file is created over another. A full disk rejects with the code ENOSPC. */
export interface Shelf {
  list(): Promise<readonly ShelvedFile[]>;
  freeBytes(): Promise<number>;
  create(name: string): Promise<GrowingFile<readonly Uint8Array[]>>;
  /** A WAV file at the output rate. */
  createSound(name: string, channelCount: number): Promise<GrowingFile<readonly Float32Array[]>>;
  /** Gives each channel, which is shorter than `length` at the end of the file. */
  readSound(name: string, position: number, length: number): Promise<readonly Float32Array[]>;
  /** Replaces a small file whole or not at all. */
  writeText(name: string, text: string): Promise<void>;
  remove(name: string): Promise<void>;
}

/** `controls` are the wired knobs and buttons; `frontPanel` is a microcontroller that has its own, and a display. */
export type PartName = 'controls' | 'usbControls' | 'display' | 'sound' | 'frontPanel';

export type PartFault =
  | 'missing'
  /** It is there, but this user may not open it. */
  | 'denied'
  /** Another program has it. */
  | 'busy'
  /** The chosen driver cannot work on this computer. */
  | 'unsupported'
  | 'failed';

export interface PartReport {
  readonly part: PartName;
  /** Undefined when the part has come, or come back. */
  readonly fault: PartFault | undefined;
}

export interface Parts {
  /** Reports the faults that stand, before it returns, and then each change. */
  listen(listener: (report: PartReport) => void): Cancel;
}

export interface Network {
  /** This computer's address on the local network, if it has one just now. */
  address(): string | undefined;
}
