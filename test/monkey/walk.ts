// Throws random gestures and events at the whole radio, on the virtual clock. A walk is a row of lives: in each the
// radio starts with one panel on one kind of source, is worked, is led home, and is switched off.
import { ACTION_NAMES } from '../../firmware/controls/bindings.ts';
import { publicFile } from '../../firmware/directory/directory-file.ts';
import { focusOf } from '../../firmware/pages/page.ts';
import { Speaker } from '../../firmware/voice/speaker.ts';
import { BUTTONS } from '../../hal/board.ts';
import { MemoryStorage } from '../support/bench-radio.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { diceOf } from './dice.ts';
import { Life } from './life.ts';
import { ADDRESSES, saveRecording } from './world.ts';

const STEPS_TOLD = 40;
const PANELS = ['reference', 'one knob', 'rebound'];
/** Each source, and how many steps its lives have. Samples of IQ cost far more time than gestures do. */
const LIVES = [
  { source: 'web', steps: 100, hasRealAudio: true },
  { source: 'sdra', steps: 150 },
  { source: 'udp', steps: 80 },
  { source: 'recording', steps: 80 },
  { source: 'rtlTcp', steps: 50 },
  { source: 'web', steps: 1500 },
  { source: 'web', steps: 1500 },
  { source: 'web', steps: 1500 },
];
const MEMORIES = [
  { version: 1 },
  { name: 'Club net', number: 1, frequencyHz: 7_090_000, mode: 'lsb', group: 'Nets' },
  { name: 'Repeater', number: 2, frequencyHz: 145_510_000, mode: 'nfm' },
  { name: 'World news', frequencyHz: 7_205_000, mode: 'am', schedule: { startMinute: 0, endMinute: 1439 } },
];

/** The compiler sees to it that `focusOf` has a case for every kind. */
export const PAGE_KINDS = [...String(focusOf).matchAll(/case ["'](\w+)["']/g)].map(([, kind]) => kind);

async function furnishedStorage() {
  const storage = new MemoryStorage({ 'memories.jsonl': MEMORIES.map((line) => `${JSON.stringify(line)}\n`).join('') });
  const position = { latitudeDeg: 51, longitudeDeg: 10 };
  const rows = [{ name: 'Hill', address: ADDRESSES.publicWeb, position }];
  await publicFile(storage, { after: (_, go) => go() }, 'receiverbook').change(() => ({ rows, damagedLines: [] }));
  return storage;
}

function configurationOf(panel, { pick }) {
  const bind = (button) => `bindings.${button} = { press = "${pick(ACTION_NAMES)}", hold = "${pick(ACTION_NAMES)}" }`;
  return ['position = { latitude = 50, longitude = 10 }', ...(panel === 'rebound' ? BUTTONS.map(bind) : [])].join('\n');
}

/**
 * Gives what was covered, with all that was done and said in `log`. A failure names the seed and the last steps.
 * With SEED in the environment it takes another way.
 */
export async function walk(stepCount, seed = Number(process.env.SEED ?? 7074)) {
  const dice = diceOf(seed);
  const recordingPath = saveRecording(temporaryFolder());
  const addresses = { ...ADDRESSES, recording: recordingPath };
  const tally = { steps: 0, log: [], offered: new Set(), chosen: new Map(), pageKinds: new Set(), played: new Set() };
  const rejections = [];
  const noteRejection = (reason) => rejections.push(reason);
  let life;
  let storage;
  const restore = overhear(() => life.judge);
  process.on('unhandledRejection', noteRejection);
  try {
    for (let number = 0; tally.steps < stepCount; number++) {
      const { source, steps, hasRealAudio } = LIVES[number % LIVES.length];
      const panel = PANELS[number % PANELS.length];
      // Most lives inherit the files of the last, so that settings and memories drift far from the usual.
      const isFresh = number % LIVES.length === 0 || dice.chance(0.3);
      if (isFresh) storage = await furnishedStorage();
      tally.log.push(`Life ${number}: ${source}, ${panel} panel`);
      life = new Life(dice, tally, rejections);
      const toml = configurationOf(panel, dice);
      await life.start({ address: addresses[source], toml, storage, recordingPath, isFresh, hasRealAudio });
      if (life.state.link.state === 'playing') tally.played.add(`${source}, ${panel}`);
      await life.live(Math.min(steps, stepCount - tally.steps), panel === 'one knob');
      await life.end();
    }
  } catch (cause) {
    const lastSteps = tally.log.slice(-STEPS_TOLD).join('\n');
    life?.abandon();
    throw new Error(`SEED=${seed}, step ${tally.steps}: ${cause.message}\n${lastSteps}`, { cause });
  } finally {
    process.off('unhandledRejection', noteRejection);
    restore();
  }
  return tally;
}

/** The firmware reports its phrases, but not its tones. A spy would keep every call. */
function overhear(currentJudge) {
  const { beep, stop } = Speaker.prototype;
  Object.assign(Speaker.prototype, {
    beep(...tones) {
      currentJudge().tone();
      beep.apply(this, tones);
    },
    stop() {
      if (this.isSpeaking) currentJudge().hushed();
      stop.call(this);
    },
  });
  return () => Object.assign(Speaker.prototype, { beep, stop });
}
