import { spawnSync } from 'node:child_process';

const ROUNDS = 7;
/** Where extra certificates are named, every Node process parses them before it starts, which can treble its start-up. */
export const PLAIN_ENVIRONMENT = { ...process.env, LC_ALL: 'C', NODE_EXTRA_CA_CERTS: undefined };

export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

type Side = () => number | Promise<number>;

/** The median of each side. They take turns, so that a change in the machine's load falls on all. */
export async function inTurns<const Sides extends readonly Side[]>(
  sides: Sides,
): Promise<{ [Index in keyof Sides]: number }> {
  const figures = sides.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, side] of sides.entries()) figures[index]?.push(await side());
  }
  return figures.map(median) as { [Index in keyof Sides]: number };
}

/** Gives what the command printed, and throws if it fails. */
export function run([program = '', ...parameters]: readonly string[]): { stdout: string; stderr: string } {
  const result = spawnSync(program, parameters, { encoding: 'utf8', env: PLAIN_ENVIRONMENT });
  if (result.status === 0) return result;
  throw new Error(`"${program} ${parameters.join(' ')}" failed: ${result.error?.message ?? result.stderr}`);
}

/** Keeps every thread of this process, and every program that it starts from now on, to one core. */
export function pinToOneCore(): void {
  const allowed = run(['taskset', '--cpu-list', '--pid', `${process.pid}`]).stdout;
  run(['taskset', '--all-tasks', '--cpu-list', '--pid', /\d+$/m.exec(allowed)?.[0] ?? '0', `${process.pid}`]);
}

/** User plus system time of all its threads. Node does not report that for a child, so the shell is asked. */
export function commandCpuMs(command: readonly string[]): number {
  const { stderr } = run(['bash', '-c', 'TIMEFORMAT="%3U %3S"; time "$@"', 'bash', ...command]);
  const [, user, system] = /([\d.]+) ([\d.]+)\n$/.exec(stderr) ?? [];
  return 1000 * (Number(user) + Number(system));
}

/** The same for work in this process. */
export async function workCpuMs(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
