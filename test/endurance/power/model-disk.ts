// A disk that promises no more than POSIX does, fed with what strace saw a program ask of the kernel.
import { dirname } from 'node:path';

export const straceTo = (path) => [
  ...['strace', '-f', '-y', '-xx', '-s', '65536', '--seccomp-bpf', '-o', path],
  ...['-e', 'trace=%file,write,pwrite64,writev,pwritev,fsync,fdatasync'],
];

const unescaped = (text) => Buffer.from(text.replaceAll('\\x', ''), 'hex').toString();

/** The calls that succeeded, each at the moment of its return. Output counts from the moment that it begins. */
export function callsIn(trace) {
  const begun = new Map();
  return trace.split('\n').flatMap((line) => {
    const [, thread, rest = ''] = /^(\d+) +(.*)/.exec(line) ?? [];
    const isResumed = rest.startsWith('<...');
    const text = isResumed ? begun.get(thread) + rest : rest;
    const isUnfinished = text.endsWith('<unfinished ...>');
    if (isUnfinished) begun.set(thread, text);
    const isOutput = text.startsWith('write(1<');
    if (isOutput ? isResumed : isUnfinished || !/ = \d/.test(text)) return [];
    return {
      name: isOutput ? 'output' : /^\w+/.exec(text)[0],
      file: unescaped(/<((?:\\x..)+)>/.exec(text)?.[1] ?? ''),
      strings: [...text.matchAll(/"((?:\\x..)*)"/g)].map(([, string]) => unescaped(string)),
      creates: text.includes('O_CREAT'),
    };
  });
}

/** Data survives a cut only once its file has been flushed, and a name only once its folder has. */
export class ModelDisk {
  /** As the program sees them. */
  #names = new Map();
  #safeNames = new Map();
  #root;

  constructor(root) {
    this.#root = root;
  }

  apply({ name, file, strings, creates }) {
    const [path, target] = strings;
    if (name.startsWith('mkdir') || (creates && path.startsWith(this.#root))) {
      this.#names.set(path, Object.assign(this.#names.get(path) ?? { safe: '' }, { written: '' }));
    } else if (name.startsWith('rename')) {
      this.#names.set(target, this.#names.get(path)).delete(path);
    } else if (name.startsWith('unlink')) {
      this.#names.delete(path);
    } else if (name.includes('write') && this.#names.has(file)) {
      this.#names.get(file).written += strings.join('');
    } else if (name.endsWith('sync')) {
      this.#flush(file);
    }
  }

  /** The files of `folder` after a cut now. Names that were not flushed are all kept, or all lost. */
  afterCut(folder, { keepsNames }) {
    const names = keepsNames ? this.#names : this.#safeNames;
    const isReached = (path) => path === this.#root || (names.has(path) && isReached(dirname(path)));
    const files = [...names].filter(([path]) => dirname(path) === folder && isReached(path));
    return Object.fromEntries(files.map(([path, { safe }]) => [path.slice(folder.length + 1), safe]));
  }

  /** Whether a cut now would leave the file just as the program sees it. */
  isSafe(folder, name) {
    return this.afterCut(folder, { keepsNames: false })[name] === this.#names.get(`${folder}/${name}`)?.written;
  }

  #flush(file) {
    const node = this.#names.get(file);
    if (node) node.safe = node.written;
    for (const path of this.#safeNames.keys()) if (dirname(path) === file) this.#safeNames.delete(path);
    for (const [path, each] of this.#names) if (dirname(path) === file) this.#safeNames.set(path, each);
  }
}
