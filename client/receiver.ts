import type { SampleFormat } from '../dsp/samples/formats.ts';

/**
 * The contract between the firmware and every kind of source. The firmware says what it wants to hear; a receiver
 * connects, reconnects and retunes to make it so, and reports what it can do and what is really in force.
 *
 * Text in events has been made plain: one line of bounded length, with no markup and no control characters.
 */
export interface Receiver {
  /**
   * Replaces the wish, which is kept across reconnections and moves. It never disturbs other listeners: while the wish
   * is out of reach the source's own suggestion plays, and a `tuned` event says so.
   */
  tune(wish: Wish): void;
  /**
   * Moves the span, for every listener who shares it, and makes `wish` the wish once that is done. The receiver delays
   * the move as long as the server's rules require. A later call replaces one that still waits; a lost link drops it.
   * Every move that is not replaced or dropped ends in `tuned` with the cause `moved`, or in `moveRefused`.
   */
  move(target: MoveTarget, wish: Wish): void;
  /** Sets one of `Facts.controls`, for everyone who shares the hardware. A `facts` event follows without delay. */
  adjust?(name: ControlName, value: number): void;
  /** Runs one of `Facts.decoders`; any other id stops it. Like the wish, this is kept across reconnections. */
  decode?(id: string | undefined): void;
  /** Sends text to the operator and the other listeners. Gives false when this server takes none just now. */
  sendMessage?(from: string, text: string): boolean;
  /** Resolves when the connection is gone, so that the next one cannot overlap it. No event follows the call. */
  close(): Promise<void>;
}

/** Where a receiver finds its signal. */
export interface Source {
  /** In one canonical spelling, so that it identifies the source. It may hold a password: show `label` instead. */
  readonly address: string;
  /** The operator's key, which unlocks profiles and centre changes on OpenWebRX+. */
  readonly key?: string;
  /** The SHA-256 fingerprint of a self-signed certificate that the user has accepted. */
  readonly certificate?: string;
  /** What the user set last time. Applied only to local controls, and to hardware that is ours alone and remembers nothing. */
  readonly controls?: ControlValues;
  /** Nobody chose it just now, so not even connecting may change what its other listeners hear. */
  readonly isUnattended?: boolean;
}

/** An address as a user gave it, taken apart. */
export interface ParsedSource extends Source {
  /** Short and safe to show or say: the host, and the port or path where they matter. */
  readonly label: string;
  /** The station that a pasted link names. */
  readonly wish: Wish;
}

export type ParseResult = { readonly source: ParsedSource } | { readonly problem: string };

/** What the user says about samples whose source does not describe them. It becomes part of the address. */
export interface SampleHints {
  readonly format?: string;
  readonly rateHz?: number;
  readonly centreHz?: number;
}

/** All kinds of source behind one door. */
export interface Receivers {
  /** A `problem` is one sentence with the cause and the cure. */
  parse(text: string, hints?: SampleHints): ParseResult;
  /** Starts connecting. The listener is never called before this returns. */
  open(source: Source, wish: Wish, listener: (event: ReceiverEvent) => void): Receiver;
}

/** The modes that the radio knows by name. A server may offer more. */
export const MODES = ['am', 'sam', 'usb', 'lsb', 'cw', 'nfm', 'wfm'] as const;
export type KnownMode = (typeof MODES)[number];

export interface Tuning {
  /** The dial frequency, in whole hertz: the carrier, real or suppressed, in CW too. */
  readonly frequencyHz: number;
  readonly mode: string;
  /** A sideband filter grows away from the carrier; any other is centred on it. */
  readonly bandwidthHz: number;
  /** On the scale of the `meter` event; null is always open. */
  readonly squelchDb: number | null;
  /** The tone at which a CW carrier is heard. */
  readonly cwPitchHz: number;
}

/** What is left out is the source's to choose: its start station, the mode's usual filter, no squelch, 800 Hz. */
export type Wish = Partial<Tuning>;

export interface Span {
  readonly lowHz: number;
  readonly highHz: number;
}

export function covers(span: Span | undefined, frequencyHz: number): boolean {
  return span !== undefined && frequencyHz >= span.lowHz && frequencyHz <= span.highHz;
}

export interface ModeOffer {
  readonly mode: string;
  readonly name: string;
  readonly usualBandwidthHz: number;
  readonly widestBandwidthHz: number;
}

/** A decoder of text that the server runs for one listener. */
export interface DecoderOffer {
  readonly id: string;
  readonly name: string;
  /** A narrower filter garbles the text. */
  readonly leastBandwidthHz: number;
}

/** A span that the operator has prepared. */
export interface Profile {
  readonly id: string;
  readonly name: string;
  /** Undefined when the server does not publish it. */
  readonly span: Span | undefined;
}

export interface Bookmark {
  readonly name: string;
  readonly frequencyHz: number;
  /** One of the offered modes. */
  readonly mode: string;
}

export interface Band extends Span {
  readonly name: string;
}

/** Every source of IQ has these switches. They act on our own copy of the samples, and so disturb nobody. */
export const LOCAL_CONTROL_NAMES = ['blanker', 'correctIq'] as const;

export const CONTROL_NAMES = [
  'agc',
  'gainDb',
  'secondGainDb',
  'thirdGainDb',
  'attenuationDb',
  'biasTee',
  'directSampling',
  'correctionPpm',
  'iqSquelch',
  'iqSquelchDb',
  'sampleRateHz',
  ...LOCAL_CONTROL_NAMES,
] as const;
export type ControlName = (typeof CONTROL_NAMES)[number];
export type ControlValues = Readonly<Partial<Record<ControlName, number>>>;

/** A setting of the source's hardware. A switch has the choices 0 and 1. */
export interface Control {
  readonly name: ControlName;
  /** Need not be one of the choices, since others may have set it. */
  readonly value: number;
  /** In rising order. */
  readonly choices: readonly number[];
}

export interface Antenna {
  readonly position?: { readonly latitudeDeg: number; readonly longitudeDeg: number; readonly altitudeM: number };
  /** Absent for an antenna that hears all round. */
  readonly direction?: { readonly azimuthDeg: number; readonly elevationDeg: number };
}

/** What a source offers and how it is set just now. */
export interface Facts {
  /** The operator's name for it; empty when there is none. */
  readonly name: string;
  /** What can be tuned without moving anything. */
  readonly span: Span;
  /**
   * Where `tune` can go beyond the span, by moving it. A source offers this while nobody else is known to listen, moves
   * only when the dial passes the edge, and reports the new span as `facts`. Connecting moves no span that may be shared.
   */
  readonly reach?: Span;
  readonly modes: readonly ModeOffer[];
  readonly profiles: readonly Profile[];
  readonly profileId: string | undefined;
  /** Whether the span may be centred anywhere. */
  readonly canRecentre: boolean;
  /** In order of frequency. */
  readonly bookmarks: readonly Bookmark[];
  readonly bands: readonly Band[];
  readonly controls?: readonly Control[];
  readonly antenna?: Antenna;
  readonly decoders?: readonly DecoderOffer[];
  /** Those whom a move may disturb. Where a server does not count them, 1 once there has been a sign of any. */
  readonly otherListeners: number;
  /** How long the operator wants a visit to last. The receiver leaves by itself then, with the fault `timeLimit`. */
  readonly timeLimitMs: number | undefined;
}

export type MoveTarget = { readonly profileId: string } | { readonly centreHz: number };

/** The move that brings a frequency into reach, if there is one: the profile centred nearest, else a new centre. */
export function moveToReach(facts: Facts, frequencyHz: number): MoveTarget | undefined {
  const distanceHz = ({ span }: Profile): number =>
    span ? Math.abs((span.lowHz + span.highHz) / 2 - frequencyHz) : Number.POSITIVE_INFINITY;
  const [nearest] = facts.profiles
    .filter((profile) => profile.id !== facts.profileId && covers(profile.span, frequencyHz))
    .sort((a, b) => distanceHz(a) - distanceHz(b));
  if (nearest) return { profileId: nearest.id };
  // Off the centre, where many receivers have a spike.
  const marginHz = Math.round((facts.span.highHz - facts.span.lowHz) / 8);
  return facts.canRecentre ? { centreHz: frequencyHz + marginHz } : undefined;
}

export type Fault =
  | 'unknownHost'
  /** No route to the host, or no network at all. */
  | 'unreachable'
  | 'refused'
  /** Connecting took too long. */
  | 'noAnswer'
  | 'badCertificate'
  /** The certificate is self-signed and has not been accepted. The link gives its fingerprint, and is not retried. */
  | 'selfSigned'
  /** It is not the one that was accepted. Not retried. */
  | 'certificateChanged'
  | 'loginNeeded'
  /** Something answered, but not in the protocol that the address names. */
  | 'notAReceiver'
  | 'dropped'
  /** The connection stands, but nothing arrives on it. */
  | 'silent'
  | 'full'
  | 'banned'
  /** The server is there, but its radio hardware is not. */
  | 'noDevice'
  | 'timeLimit'
  /** It sent something too large, or too much too fast. */
  | 'excessive'
  /** The local port on which samples are to arrive is taken, or not ours. */
  | 'portInUse'
  /** A recording has gone, or cannot be read. */
  | 'unreadable'
  /** The radio keeps away for a while, because it has met one fault of its own after another there. */
  | 'ownFault';

/**
 * A link starts as `connecting`, and is `playing` from its first audio (or, under squelch, its first meter reading).
 * It stays `lost` through all retries until it plays again. Only changes are reported.
 */
export type Link =
  | { readonly state: 'connecting' | 'playing' }
  | { readonly state: 'lost'; readonly fault: Fault; readonly retrying: boolean; readonly certificate?: string };

export type TunedCause =
  /** A connection was made, first or again. */
  | 'connected'
  /** Our own move is done. */
  | 'moved'
  | 'movedByOther'
  /** The hardware failed, and the server went on with another device or with the same one restarted. */
  | 'deviceChanged'
  /** `tune` was given a frequency or mode that is out of reach. A wish that can be met is not echoed. */
  | 'outOfReach';

/** Samples in events are reused: they are valid only during the call. */
export interface AudioBlock {
  /** One channel, or left and right; between -1 and 1, with no DC. */
  readonly channels: readonly Float32Array[];
  readonly rateHz: number;
  /** These samples do not continue the last ones, and are not late: a squelch opened, or the station changed. */
  readonly gapBefore: boolean;
  /** Of a source that sends in frames: how much audio arrives at once, in this block and its neighbours. */
  readonly burstMs?: number;
}

/** What a source of IQ has received, in whole samples. */
export interface IqSamples {
  readonly format: SampleFormat;
  readonly rateHz: number;
  readonly centreHz: number;
  readonly bytes: Uint8Array;
  readonly gapBefore: boolean;
}

export interface Spectrum {
  readonly span: Span;
  /** Lowest frequency first; bin k is at `lowHz` + k × the span's width / length. Not on the meter's scale. */
  readonly levelsDb: Float32Array;
}

/** Of a source that sends its samples in frames and never resends. Totals since the receiver was opened. */
export interface FrameCounts {
  /** Made whole by error correction. */
  readonly recovered: number;
  /** Wholly or in part. */
  readonly lost: number;
}

/** What can be too large without ending the connection. */
export type Excess = 'list' | 'spectrum';

export type ReceiverEvent =
  | { readonly type: 'link'; readonly link: Link }
  /** The span has settled and `tuning` is in force. It comes before the audio that it describes. */
  | { readonly type: 'tuned'; readonly cause: TunedCause; readonly tuning: Tuning; readonly facts: Facts }
  /** The facts have changed, but not the tuning. Never comes before the first `tuned`. */
  | { readonly type: 'facts'; readonly facts: Facts }
  | { readonly type: 'moveDelayed'; readonly delayMs: number }
  /** With `noControl`, the separate address that takes commands has failed; this may also follow `tune`. */
  | { readonly type: 'moveRefused'; readonly reason: 'locked' | 'ignored' | 'noControl' }
  /** The operator's time limit is near. */
  | { readonly type: 'timeRunningOut'; readonly remainingMs: number }
  /** Others are being served first. Reported again as the queue moves; some servers give no position. */
  | { readonly type: 'queued'; readonly position: number | undefined }
  /** Samples keep arriving slower than they play. Reported once for each spell. */
  | { readonly type: 'tooSlow' }
  /** Reported with the first frame and after changes; recoveries at most ten times a second. */
  | ({ readonly type: 'frames' } & FrameCounts)
  /** The end of a list, or the whole spectrum, is beyond the limits. Reported once on each connection. */
  | { readonly type: 'leftOut'; readonly excess: Excess }
  /** A recording has reached its end, and plays on from its start. */
  | { readonly type: 'wrapped' }
  /** A message meant for the listener: from the server, or from a person who is named. */
  | { readonly type: 'notice'; readonly text: string; readonly from?: string }
  /** The station's own name, as from RDS. Reported when it changes, and again after a retune. */
  | { readonly type: 'stationName'; readonly name: string }
  /** The radio text of RDS, whole. Reported like the name. */
  | { readonly type: 'stationText'; readonly text: string }
  /** The next few characters from the server's decoder, with their spaces. */
  | { readonly type: 'decoded'; readonly text: string }
  /** Power in the passband, relative to full scale. Not calibrated. */
  | { readonly type: 'meter'; readonly levelDb: number }
  | { readonly type: 'spectrum'; readonly spectrum: Spectrum }
  | { readonly type: 'iq'; readonly samples: IqSamples }
  | { readonly type: 'audio'; readonly block: AudioBlock };
