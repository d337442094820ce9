// Vitest's global set-up: makes the kernel and the file system that every guest boots.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle } from '../../../scripts/bundle.js';
import { bash, cached } from '../../support/cache.ts';

const project = fileURLToPath(new URL('../../../', import.meta.url));
const inRig = (...names) => join(project, 'test/kernel', ...names);
const node = realpathSync(process.execPath);

const MODULES =
  'configfs gpio-sim rig_i2c rig_overlays i2c-dev evdev uinput gpio_keys rotary_encoder snd-aloop snd-dummy';
const ADDONS = 'onoff@6.0.3 i2c-bus@5.2.3 speaker@0.5.5';
const PROGRAMS = 'aplay arecord espeak-ng sox';
const LIBRARIES = '/usr/lib/x86_64-linux-gnu';
/** What those programs open by name. */
const DATA = ['/usr/share/alsa', `${LIBRARIES}/espeak-ng-data`, `${LIBRARIES}/sox/libsox_fmt_alsa.so`];

function kernel() {
  // Debian 12 offers the Pi's kernel series beside its own; later releases have it, or a newer one, as their own.
  const depends = bash('apt-cache depends linux-image-6.12-amd64 || apt-cache depends linux-image-amd64');
  const [, release] = /Depends: linux-image-(\S+)/.exec(depends);
  const script = inRig('rig/build-kernel.sh');
  const sources = [script, ...readdirSync(inRig('modules')).map((name) => inRig('modules', name))];
  return cached('kernel', [release, MODULES, sources.map((path) => readFileSync(path, 'utf8'))], (folder) =>
    bash(`bash "$script" ${release} ${MODULES}`, folder, { script }),
  );
}

/** Compiled against the headers that came with this Node, so that nothing is fetched from outside the registry. */
function addons() {
  return cached('addons', [ADDONS, process.version], (folder) =>
    bash(`npm install --prefix . --ignore-scripts=false --no-audit --no-fund ${ADDONS}`, folder, {
      npm_config_nodedir: dirname(dirname(node)),
    }),
  );
}

/** The agent, with all that guest/ exports. */
async function buildAgent(outfile) {
  const commands = readdirSync(inRig('guest')).map((name) => `...(await import('./guest/${name}'))`);
  const contents = `import { serve } from './rig/agent.ts'; serve({ ${commands} });`;
  await bundle({ stdin: { contents, resolveDir: inRig() }, outdir: undefined, outfile });
}

/** The guest's files as links to the host's. They all go into its memory, so it never waits for the host's disk. */
function linkFiles(root, kernelFolder) {
  const native = join(addons(), 'node_modules');
  const programs = bash(`type -P ${PROGRAMS}`).split('\n');
  const loaded = bash(`ldd "$node" ${programs.join(' ')} ${DATA.at(-1)}`, project, { node }).match(/\/\S+(?= \(0x)/g);
  const packages = bash('npm ls --omit=dev --omit=peer --all --parseable || true', project).split('\n').slice(1);
  const links = new Map([
    ['init', inRig('rig/init.sh')],
    ['bin/busybox', bash('type -P busybox')],
    ['usr/bin/node', node],
    ['lib/modules', join(kernelFolder, 'root/lib/modules')],
    ['node_modules', native],
    ...[...programs, ...loaded, ...DATA].map((path) => [path, path]),
    ...['dist', 'package.json', ...packages.map((path) => relative(project, path))]
      .filter((path) => path.lastIndexOf('node_modules') <= 0)
      .map((path) => [join('work', path), join(project, path)]),
  ]);
  for (const [path, target] of links) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    symlinkSync(target, join(root, path));
  }
}

export default async function setUp({ provide }) {
  const kernelFolder = kernel();
  const folder = mkdtempSync(join(tmpdir(), 'detent-rig-'));
  const root = join(folder, 'root');
  linkFiles(root, kernelFolder);
  await buildAgent(join(root, 'work/guest/agent.js'));
  bash('find -L . ! -type l | cpio --quiet -o -L -H newc -R 0:0 >../initrd', root);
  provide('image', { kernel: join(kernelFolder, 'vmlinuz'), initrd: join(folder, 'initrd') });
  return () => rmSync(folder, { recursive: true });
}
