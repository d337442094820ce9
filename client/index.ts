/**
 * Plays any source that the radio can: OpenWebRX, SDRangel, rtl_tcp or a recording of IQ.
 * @module client
 */
import type { Clock } from './link/timers.ts';
import type { AudioBlock, Link, SampleHints, Span, Spectrum, Tuning, Wish } from './receiver.ts';
import { createReceivers } from './receivers.ts';

export type { AudioBlock, Fault, Link, SampleHints, Span, Spectrum, Tuning, Wish } from './receiver.ts';

/** What to play, and whom to tell. Nothing is called before {@link openSource} returns, and samples are reused. */
export interface SourceOptions {
  /** The first station. It takes precedence over one that the address names. */
  readonly wish?: Wish;
  /** For a recording or a server that does not describe its samples. */
  readonly hints?: SampleHints;
  /** Accepts the self-signed certificate with this fingerprint, which a link with the fault `selfSigned` gives. */
  readonly certificate?: string;
  /** The link has changed. */
  onLink?(link: Link): void;
  /**
   * The source has chosen what plays: on connecting, when it was moved, or because the wish is out of reach. A wish that
   * is met is not echoed.
   */
  onTuned?(tuning: Tuning, span: Span): void;
  /** The next audio, in real time. */
  onAudio?(block: AudioBlock): void;
  /** The power in the passband, relative to full scale. Not calibrated. */
  onMeter?(levelDb: number): void;
  /** The next row of the waterfall. */
  onSpectrum?(spectrum: Spectrum): void;
}

/** A source that is being played. It reconnects by itself, and never moves other listeners. */
export interface OpenSource {
  /** Replaces the whole wish, which is kept across reconnections. */
  tune(wish: Wish): void;
  /** Resolves when the connection is gone. Nothing is reported after the call. */
  close(): Promise<void>;
}

const clock: Clock = {
  nowMs: () => performance.now(),
  after(delayMs, callback): () => void {
    const timer = setTimeout(callback, Math.max(0, delayMs));
    return () => clearTimeout(timer);
  },
};

// One for the whole program, so that no way of opening and closing can earn a ban.
const receivers = createReceivers(clock);

/**
 * Starts playing an address, written as for the `detent` command.
 * @throws An `Error` with the cause and the cure, if it is not an address.
 */
export function openSource(address: string, options: SourceOptions): OpenSource {
  const parsed = receivers.parse(address, options.hints);
  if ('problem' in parsed) throw new Error(parsed.problem);
  const source = { ...parsed.source, certificate: options.certificate };
  const receiver = receivers.open(source, { ...source.wish, ...options.wish }, (event) => {
    if (event.type === 'audio') options.onAudio?.(event.block);
    else if (event.type === 'spectrum') options.onSpectrum?.(event.spectrum);
    else if (event.type === 'meter') options.onMeter?.(event.levelDb);
    else if (event.type === 'link') options.onLink?.(event.link);
    else if (event.type === 'tuned') options.onTuned?.(event.tuning, event.facts.span);
  });
  return { tune: (wish) => receiver.tune(wish), close: () => receiver.close() };
}
