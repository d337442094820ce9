import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { planInstallation, planRemoval } from '../../../cli/install/plan.ts';
import { starterConfiguration } from '../../../cli/install/system-files.ts';
import { openTarget } from '../../../cli/install/target.ts';
import { configurationFrom } from '../../../cli/places.ts';
import { CONFIG_TXT, madeUpPi } from './pi.ts';

const plan = async (pi, wishes = {}) => planInstallation(await openTarget(pi.root), wishes);
const actions = (pi, { steps }) => steps.map(({ action }) => action.replaceAll(pi.root, '')).join('\n');

describe('the plan of an installation', () => {
  it('uses /boot where there is no /boot/firmware', async () => {
    const pi = madeUpPi({ 'boot/firmware/config.txt': undefined, 'boot/config.txt': CONFIG_TXT });
    expect(actions(pi, await plan(pi))).toMatch(/write \/boot\/detent.toml\n.*change \/boot\/config.txt/s);
  });

  it('keeps the configuration in /etc on a computer that is no Pi', async () => {
    const pi = madeUpPi({ 'boot/firmware/config.txt': undefined, 'boot/config.txt': undefined });
    const planned = await plan(pi);
    expect(actions(pi, planned)).toContain('write /etc/detent.toml');
    expect(actions(pi, planned)).not.toContain('/boot');
    expect(planned.notes.join()).toContain('There is no config.txt');
  });

  it('reads a configuration that Notepad saved as Unicode, and leaves it as it is', async () => {
    const toml = '\uFEFF[controls]\r\ndriver = "evdev"\r\n[sound]\r\ndriver = "sox"\r\n';
    const pi = madeUpPi({ 'boot/firmware/detent.toml': Buffer.from(toml, 'utf16le') });
    const planned = await plan(pi);
    expect(actions(pi, planned)).toContain('dtoverlay=rotary-encoder,pin_a=17,pin_b=27');
    expect(actions(pi, planned)).not.toContain('detent.toml');
    expect(planned.notes[0]).toContain('needs espeak-ng and sox; install them there.');
  });

  it.for([
    [{ 'boot/firmware/config.txt': undefined }, {}, 'The boot partition is not mounted'],
    [{ 'etc/systemd/system.conf': undefined }, {}, 'has no etc/systemd'],
    [{ 'boot/firmware/detent.toml': '\n[controls' }, {}, 'not valid TOML at line 2'],
    [{ 'boot/firmware/detent.toml': 'controls.driver = "pigpio"' }, {}, 'pigpio needs root'],
    [{}, { dac: 'hifi' }, 'choose one of max98357a, pcm5102a, none'],
    [{}, { config: 'nowhere.toml' }, 'Cannot read nowhere.toml'],
  ])('is refused for %j and %j', async ([files, wishes, words]) => {
    await expect(plan(madeUpPi(files), wishes)).rejects.toThrow(words);
  });
});

it("removes no command called detent that is another's", async () => {
  const pi = madeUpPi({ 'usr/local/bin/detent': '#!/usr/bin/env node\n' });
  expect((await planRemoval(await openTarget(pi.root))).steps).toEqual([]);
});

it('starts the owner with a configuration that sets nothing, and shows every key', () => {
  const documented = readFileSync(new URL('../../../docs/config.toml', import.meta.url), 'utf8');
  const starter = starterConfiguration(documented);
  expect(starter).not.toMatch(/^\w|~\/\.config/m);
  expect(configurationFrom(starter)).toEqual(configurationFrom(''));
  expect(starter.match(/(?<=^#)\w.*/gm)).toEqual(documented.match(/^\w.*/gm));
});
