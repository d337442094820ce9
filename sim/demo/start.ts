import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { RingBuffer } from '../../dsp/streams/ring-buffer.ts';
import type { Cancel, Speech, Utterance } from '../../hal/board.ts';
import type { BandMessage, Ports } from './messages.ts';

export interface DemoBand {
  /** Such as `http://127.0.0.1:8073/`. */
  readonly address: string;
  /** Such as `sdra://127.0.0.1:8074`, if a port was given for it. */
  readonly sdraAddress: string | undefined;
  /** Resolves when the ports are free again. */
  close(): Promise<void>;
}

/**
 * Serves the demo band on loopback, from a thread of its own so that it cannot stall the radio's sound. Rejects with
 * the error from listening, which has the `port` and a `code` such as `EADDRINUSE`.
 */
export function startDemoBand({ speech, ...ports }: Ports & { readonly speech: Speech }): Promise<DemoBand> {
  const worker = new Worker(createRequire(import.meta.url).resolve('#dist/demo-band.js'), { workerData: ports });
  let cancelSpeech: Cancel | undefined;

  const close = async (): Promise<void> => {
    worker.removeAllListeners('message');
    cancelSpeech?.();
    await worker.terminate();
  };

  return new Promise((resolve, reject) => {
    worker.once('error', reject);
    worker.on('message', (message: BandMessage) => {
      if (message.type === 'speak') {
        cancelSpeech = speakWhole(speech, message.utterance, (samples) => worker.postMessage(samples));
      } else if (message.type === 'listening') {
        // From here on a crash of the band is a bug, and must not pass unseen.
        worker.off('error', reject);
        const sdraAddress = message.sdraPort === undefined ? undefined : `sdra://127.0.0.1:${message.sdraPort}`;
        resolve({ address: `http://127.0.0.1:${message.port}/`, sdraAddress, close });
      } else {
        const { code, port } = message;
        void close().then(() => reject(Object.assign(new Error(message.message), { code, port })));
      }
    });
  });
}

function speakWhole(speech: Speech, utterance: Utterance, done: (samples: Float32Array) => void): Cancel {
  const heard = new RingBuffer();
  return speech.synthesise(
    { ...utterance, isUnhurried: true },
    {
      samples: (samples) => heard.write(samples),
      end(spoken): void {
        const whole = new Float32Array(spoken ? heard.length : 0);
        heard.read(whole);
        done(whole);
      },
    },
  );
}
