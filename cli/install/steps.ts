import { existsSync } from 'node:fs';
import { chown, mkdir, readlink, rm } from 'node:fs/promises';
import type { Hardware } from '../../hal/device/settings.ts';
import { backUp, readIfThere, replaceFile } from './files.ts';
import { CACHE_FOLDER, DEVICE_GROUPS, PROGRAM_FOLDER, SERVICE, STATE_FOLDER, UNIT_PATH, USERS_PATH } from './layout.ts';
import { copyProgram, isCopied, listProgram, removeProgram } from './program-copy.ts';
import { runProgram } from './programs.ts';
import { NOTICE, type SystemFile } from './system-files.ts';
import type { Target } from './target.ts';

/** One change to the target. Each function here gives one, or undefined when there is nothing to change. */
export interface Step {
  /** Goes on from "Cannot", as in "write /etc/x". */
  readonly action: string;
  readonly needsReboot?: boolean;
  apply(): Promise<unknown>;
}

type Needed = Promise<Step | undefined>;

const WANTED_PATH = `/etc/systemd/system/multi-user.target.wants/${SERVICE}.service`;

const textAt = async (target: Target, path: string): Promise<string> =>
  (await readIfThere(target.at(path)))?.toString() ?? '';

export async function missingPackages(target: Target, { sound }: Hardware): Promise<string[]> {
  const status = await textAt(target, '/var/lib/dpkg/status');
  // alsa-utils brings the library, whose own name changes from one Debian to the next.
  return ['alsa-utils', 'espeak-ng', ...(sound.driver === 'sox' ? ['sox'] : [])].filter(
    (name) => !new RegExp(`^Package: ${name}\nStatus: \\w+ ok installed$`, 'm').test(status),
  );
}

export const installPackages = (names: readonly string[]): Step => ({
  action: `install ${names.join(' and ')}`,
  async apply(): Promise<void> {
    // A new card's first minutes are often spent on updates, which hold the lock.
    const patiently = ['-o', 'DPkg::Lock::Timeout=300'];
    // One source that is out of reach need not stop the others.
    await runProgram('apt-get', ...patiently, 'update').catch(() => {});
    await runProgram('apt-get', ...patiently, 'install', '--yes', '--no-install-recommends', ...names);
  },
});

export async function installProgram(target: Target): Needed {
  const folder = target.at(PROGRAM_FOLDER);
  const program = await listProgram();
  if (await isCopied(program, folder)) return undefined;
  return { action: `copy the program to ${folder}`, apply: () => copyProgram(program, folder) };
}

const removeFolder = async (folder: string): Needed =>
  existsSync(folder) ? { action: `remove ${folder}`, apply: () => removeProgram(folder) } : undefined;

export const uninstallProgram = (target: Target): Needed => removeFolder(target.at(PROGRAM_FOLDER));

export const removeCache = (target: Target): Needed => removeFolder(target.at(CACHE_FOLDER));

export async function writeFile(
  path: string,
  bytes: Buffer,
  { mode, needsReboot, detail = '' }: Pick<SystemFile, 'mode' | 'needsReboot'> & { detail?: string } = {},
): Needed {
  const earlier = await readIfThere(path);
  if (earlier?.equals(bytes)) return undefined;
  return {
    action: `${earlier ? 'back up and change' : 'write'} ${path}${detail}`,
    needsReboot,
    apply: () => backUp(path).then(() => replaceFile(path, bytes, mode)),
  };
}

export async function removeFile(target: Target, file: SystemFile): Needed {
  const path = target.at(file.path);
  const bytes = await readIfThere(path);
  // Another's file of the same name, such as a link made by npm, stays.
  if (!bytes?.includes(NOTICE)) return undefined;
  if (bytes.toString() === file.text) return { action: `remove ${path}`, apply: () => rm(path) };
  return { action: `back up and remove ${path}`, apply: () => backUp(path).then(() => rm(path)) };
}

export async function editConfigTxt({ configTxt }: Target, lines: readonly string[]): Needed {
  const detail = lines.length > 0 ? ` to say ${lines.join(' and ')}` : " to take Detent's lines out";
  return configTxt && writeFile(configTxt.path, configTxt.file.with(lines), { needsReboot: true, detail });
}

export async function addUser(target: Target): Needed {
  const groups = await textAt(target, '/etc/group');
  const isMember = (group: string): boolean => new RegExp(`^${group}:.*[:,]${SERVICE}(,|$)`, 'm').test(groups);
  if ((await idsOfUser(target)) && DEVICE_GROUPS.every(isMember)) return undefined;
  return {
    action: `add the user ${SERVICE}, in the groups ${DEVICE_GROUPS.join(', ')}`,
    apply: () => runProgram('systemd-sysusers', `--root=${target.root}`, target.at(USERS_PATH)),
  };
}

async function idsOfUser(target: Target): Promise<[user: number, group: number] | undefined> {
  const entry = new RegExp(`^${SERVICE}:[^:]*:(\\d+):(\\d+):`, 'm').exec(await textAt(target, '/etc/passwd'));
  return entry ? [Number(entry[1]), Number(entry[2])] : undefined;
}

/** systemd would make it at the first start, but servers may be added before that. */
export async function makeStateFolder(target: Target): Needed {
  const folder = target.at(STATE_FOLDER);
  if (existsSync(folder)) return undefined;
  return {
    action: `make ${folder} for the radio's servers and settings`,
    async apply(): Promise<void> {
      await mkdir(target.at('/var/lib'), { recursive: true });
      await mkdir(folder, { mode: 0o700 });
      const ids = await idsOfUser(target);
      if (ids && process.getuid?.() === 0) await chown(folder, ...ids);
    },
  };
}

export async function setEnabled(target: Target, isWanted: boolean): Needed {
  const isEnabled = (await readlink(target.at(WANTED_PATH)).catch(() => undefined)) === UNIT_PATH;
  if (isEnabled === isWanted) return undefined;
  const verb = isWanted ? 'enable' : 'disable';
  return {
    action: `${verb} the service`,
    apply: () => runProgram('systemctl', `--root=${target.root}`, verb, SERVICE),
  };
}

export const startService: Step = {
  action: 'start the radio',
  apply: () => runProgram('systemctl', 'daemon-reload').then(() => runProgram('systemctl', 'restart', SERVICE)),
};

export const stopService: Step = { action: 'stop the radio', apply: () => runProgram('systemctl', 'stop', SERVICE) };

export const forgetService: Step = {
  action: 'make systemd forget the service',
  apply: () => runProgram('systemctl', 'daemon-reload'),
};
