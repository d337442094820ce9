import { spawnSync } from 'node:child_process';
import { existsSync, readlinkSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { it } from 'vitest';
import { userOf } from '../../support/detent.ts';
import { describeWithProgram } from '../../support/needs.ts';
import { CONFIG_TXT, madeUpPi } from './pi.ts';

const UNIT = 'etc/systemd/system/detent.service';
const WANTED = 'etc/systemd/system/multi-user.target.wants/detent.service';
/** Each copies the whole program, and waits for the disk. */
const PATIENTLY = { timeout: 120_000 };

function installerOn(context) {
  const pi = madeUpPi({}, context.onTestFinished);
  const { detent } = userOf(context);
  return { pi, install: (...words) => detent(['install', '--root', pi.root, ...words]) };
}

function run(program, ...words) {
  const { status, stdout, stderr } = spawnSync(program, words, { encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

describeWithProgram('systemd-analyze', 'detent install', () => {
  it.concurrent('installs a working program and a sound service once, and undoes it', PATIENTLY, async (context) => {
    const { expect } = context;
    const { pi, install } = installerOn(context);
    const untouched = pi.stamps();
    expect((await install('--dry-run')).stdout).toContain('Would enable the service.');
    expect(pi.stamps()).toEqual(untouched);

    expect(await install('--dac', 'PCM5102A')).toMatchObject({ code: 0, stderr: '' });
    expect(pi.read('boot/firmware/config.txt')).toMatch(/otg_mode=1\n#.*\n\[all\]\n.*dtoverlay=hifiberry-dac\n/s);
    expect(pi.read('boot/firmware/config.txt.backup-1')).toBe(CONFIG_TXT);
    expect(pi.read('etc/group').match(/^\w+(?=:.*[:,]detent$)/gm)).toEqual([
      'dialout',
      'audio',
      'input',
      'gpio',
      'i2c',
    ]);
    expect(pi.read('etc/modules-load.d/detent.conf')).toMatch(/^i2c-dev$/m);
    expect(readlinkSync(pi.at(WANTED))).toBe(`/${UNIT}`);
    expect(statSync(pi.at('usr/local/bin/detent')).mode & 0o777).toBe(0o755);
    const copy = [pi.at('opt/detent/node'), pi.at('opt/detent/dist/detent.js')];
    expect(run(...copy, 'servers', 'add', 'club.test', '--state-dir', pi.at('var/lib/detent')).status).toBe(0);

    // systemd looks for the program and the stock targets on this computer.
    pi.write('checked/detent.service', pi.read(UNIT).replace('=/opt/detent/node', `=${copy[0]}`));
    const verdict = run('systemd-analyze', 'verify', '--recursive-errors=no', pi.at('checked/detent.service'));
    expect(verdict).toEqual({ status: 0, output: '' });
    rmSync(pi.at('checked'), { recursive: true });
    expect(run('systemd-analyze', 'security', '--offline=true', '--threshold=25', pi.at(UNIT)).status).toBe(0);

    const installed = pi.stamps();
    expect((await install()).stdout).toContain('nothing needs changing');
    expect(pi.stamps()).toEqual(installed);

    pi.write('boot/firmware/config.txt', `${pi.read('boot/firmware/config.txt')}gpu_mem=16\n`);
    pi.write(UNIT, `${pi.read(UNIT)}# Mine\n`);
    pi.write('var/cache/detent/program-0-run.cache', '');
    expect(await install('--undo')).toMatchObject({ code: 0, stderr: '' });
    expect(pi.read('boot/firmware/config.txt')).toBe(`${CONFIG_TXT}[all]\ngpu_mem=16\n`);
    expect(
      Object.keys(pi.stamps())
        .filter((path) => path.includes('detent'))
        .sort(),
    ).toEqual([
      'boot/firmware/detent.toml',
      `${UNIT}.backup-1`,
      'var/lib/detent',
      'var/lib/detent/servers.json',
      'var/lib/detent/servers.json.backup',
    ]);
  });

  it.concurrent('loses nothing to a full boot partition, and then carries on', PATIENTLY, async (context) => {
    const { expect } = context;
    const { pi, install } = installerOn(context);
    symlinkSync('/dev/full', pi.at('boot/firmware/config.txt.draft'));
    const { code, stderr } = await install();
    expect(code).toBe(1);
    expect(stderr).toMatch(/^Cannot back up and change .*: the disk is full; mend that and .*\.\n$/);
    expect(pi.read('boot/firmware/config.txt')).toBe(CONFIG_TXT);

    expect((await install()).stdout).toMatch(/^Step 1 of 1: .*\nDetent is installed\./);
    expect(pi.read('boot/firmware/config.txt')).toContain('dtoverlay=max98357a');
    expect(existsSync(pi.at('boot/firmware/config.txt.backup-2'))).toBe(false);
  });
});
