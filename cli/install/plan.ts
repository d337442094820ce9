import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { shown } from '../../firmware/language/text.ts';
import type { Hardware } from '../../hal/device/settings.ts';
import { Failure } from '../failure.ts';
import { configurationFrom } from '../places.ts';
import { readTextFile } from '../text-file.ts';
import { bootLines, chooseDac, parseDac } from './boot-lines.ts';
import { STATE_FOLDER } from './layout.ts';
import { OWN_FOLDER } from './program-copy.ts';
import { serviceState } from './programs.ts';
import * as step from './steps.ts';
import { starterConfiguration, systemFiles } from './system-files.ts';
import type { Target } from './target.ts';

/** Planning changes nothing, and finds every fault that it can before the first step is taken. */
export interface Plan {
  readonly steps: readonly step.Step[];
  /** What the owner should know afterwards. */
  readonly notes: readonly string[];
}

export interface Wishes {
  readonly dac?: string;
  /** A configuration to install in place of the present one. */
  readonly config?: string;
}

function hardwareIn(toml: string, path: string): Hardware {
  const { hardware, mistakes } = configurationFrom(toml);
  const [mistake] = mistakes;
  if (mistake) throw new Failure(`${path}: ${shown(mistake)}; mend that, then install again.`);
  if (hardware.controls.driver === 'pigpio') {
    throw new Failure(`The driver pigpio needs root, which the service is not given; choose auto in ${path}.`);
  }
  return hardware;
}

export async function planInstallation(target: Target, wishes: Wishes): Promise<Plan> {
  const installedPath = target.at(target.configurationPath);
  const givenPath = wishes.config ?? (existsSync(installedPath) ? installedPath : undefined);
  const toml = givenPath
    ? await readTextFile(givenPath)
    : starterConfiguration(await readTextFile(join(OWN_FOLDER, 'docs/config.toml')));
  const hardware = hardwareIn(toml, givenPath ?? installedPath);
  const wantedDac = wishes.dac === undefined ? undefined : parseDac(wishes.dac);
  const dac = target.configTxt && chooseDac(wantedDac, target.configTxt.file);
  const packages = await step.missingPackages(target, hardware);
  const canInstallPackages = target.isThisComputer && existsSync('/usr/bin/apt-get');

  // In this order nothing is ever pointed at before it is there, and what the Pi needs to boot is touched last.
  const changes = await Promise.all([
    packages.length > 0 && canInstallPackages ? step.installPackages(packages) : undefined,
    step.installProgram(target),
    givenPath === installedPath ? undefined : step.writeFile(installedPath, Buffer.from(toml)),
    ...systemFiles(target.configurationPath).map((file) =>
      step.writeFile(target.at(file.path), Buffer.from(file.text), file),
    ),
    step.addUser(target),
    step.makeStateFolder(target),
    step.setEnabled(target, true),
    dac && step.editConfigTxt(target, bootLines(hardware, dac)),
  ]);
  const steps = changes.filter((change) => change !== undefined);
  if (target.isRunning && (steps.length > 0 || (await serviceState()) !== 'running')) steps.push(step.startService);
  const notes = [
    packages.length > 0 &&
      !canInstallPackages &&
      `That system still needs ${packages.join(' and ')}; install ${packages.length > 1 ? 'them' : 'it'} there.`,
    !dac && 'There is no config.txt, as a Raspberry Pi has, so switch I2C and any DAC on yourself.',
    `The configuration is ${installedPath}.`,
  ];
  return { steps, notes: notes.filter((note) => note !== false) };
}

export async function planRemoval(target: Target): Promise<Plan> {
  const state = target.isRunning ? await serviceState() : 'absent';
  const changes = await Promise.all([
    state === 'absent' ? undefined : step.stopService,
    step.setEnabled(target, false),
    step.editConfigTxt(target, []),
    ...systemFiles(target.configurationPath).map((file) => step.removeFile(target, file)),
    state === 'absent' ? undefined : step.forgetService,
    step.removeCache(target),
    step.uninstallProgram(target),
  ]);
  const kept = [target.configurationPath, STATE_FOLDER].map(target.at).filter(existsSync);
  return {
    steps: changes.filter((change) => change !== undefined),
    notes: kept.length > 0 ? [`Your servers, stations and settings stay in ${kept.join(' and ')}.`] : [],
  };
}
