import type { Samples } from '../../client/recording/unpacker.ts';
import { OUTPUT_RATE_HZ } from '../../hal/board.ts';
import { Cleaning } from '../cleaning.ts';
import { withCleanup } from '../cleanup.ts';
import { openPrinter } from '../decoding.ts';
import { settleEngine } from '../engine.ts';
import { Failure } from '../failure.ts';
import { interruption, print, tell } from '../terminal.ts';
import { type Input, openInput } from './input.ts';
import { type DemodOptions, ordersOf } from './options.ts';
import { Output } from './output.ts';
import { Station } from './station.ts';
import { checkTargets, isStandardOutput } from './targets.ts';
import { minutesAndSeconds } from './units.ts';
import { Watcher } from './watcher.ts';

export function demod(path: string, options: DemodOptions): Promise<void> {
  return withCleanup(async (closeLater) => {
    const orders = ordersOf(options);
    const hints = { format: options.format, rateHz: options.rate, centreHz: options.centre };
    const input = closeLater(openInput(path, hints));
    const paths = orders.flatMap((order) => order.path ?? []);
    checkTargets(paths, input.files);
    const first = await input.next();
    if (!first) return;

    // No output is touched until the input and every station have proved sound.
    const stations = orders.map((order) => ({ order, station: new Station(order, first) }));
    const jobs = stations.map(({ order, station }) => ({
      station,
      cleaning: new Cleaning(options, order.stereo ? 2 : 1),
      output: order.path === undefined ? undefined : closeLater(new Output(order, order.path)),
    }));
    const transcript = options.decode && closeLater(await openPrinter(options.decode));
    const deliver = async (channels: Float32Array[], { cleaning, output }: (typeof jobs)[number]): Promise<void> => {
      transcript?.hear({ channels, rateHz: OUTPUT_RATE_HZ, gapBefore: false });
      for (const event of jobs[0]?.station.rdsEvents() ?? []) transcript?.take?.(event);
      await output?.write(cleaning.process(channels));
    };

    const watcher = new Watcher(first, input.sizeBytes, options);
    const isWhole = await untilInterrupted(input, first, async (samples) => {
      watcher.process(samples);
      for (const job of jobs) await deliver(job.station.process(samples), job);
      if (samples === first) settleEngine('batch');
    }).finally(() => watcher.close());
    // Ctrl-C is how a live pipe is ended, but it leaves a file half done.
    if (!isWhole && input.sizeBytes !== undefined) {
      throw new Failure(`Stopped at ${minutesAndSeconds(watcher.doneSeconds)}, before the end of the recording.`);
    }
    for (const job of jobs) {
      await deliver(job.station.flush(), job);
      await job.output?.write(job.cleaning.flush());
      job.output?.finish();
    }

    const signals = watcher.survey?.report();
    if (signals?.length === 0) tell('No signal stands out of the noise.');
    for (const line of signals ?? []) (transcript || paths.some(isStandardOutput) ? tell : print)(line);
  });
}

/** Gives whether the input came to its end. */
async function untilInterrupted(
  input: Input,
  first: Samples,
  take: (samples: Samples) => Promise<void>,
): Promise<boolean> {
  let isInterrupted = false;
  let stopWaiting: ((nothing: undefined) => void) | undefined;
  void interruption().then(() => {
    isInterrupted = true;
    stopWaiting?.(undefined);
  });
  for (let samples: Samples | undefined = first; samples; ) {
    await take(samples);
    if (isInterrupted) break;
    // `Promise.race` would keep every block alive for as long as the interruption is awaited.
    samples = await new Promise<Samples | undefined>((resolve, reject) => {
      stopWaiting = resolve;
      input.next().then(resolve, reject);
    });
  }
  return !isInterrupted;
}
