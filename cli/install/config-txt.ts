import { Failure } from '../failure.ts';

const BEGIN = '# Begin Detent. "detent install" rewrites the lines from here to its end mark.';
const END = '# End Detent.';
const ALL = '[all]';
/** The kinds of line that the installer writes. Any other between the marks is the owner's. */
const OWN_LINE =
  /^(dtparam=i2c_arm(_baudrate)?=|dtoverlay=(hifiberry-dac|max98357a|rotary-encoder|gpio-key)(,|$)|gpio=[\d,]+=ip,pu$)/;

const isFilter = (line: string): boolean => line.trim().startsWith('[');
const isAll = (line: string): boolean => line.trim().toLowerCase() === ALL;
const isSetting = (line: string): boolean => /^\s*[^\s#]/.test(line);

/** A Raspberry Pi's config.txt, with one marked block that is Detent's. Every other line is kept byte for byte. */
export class ConfigTxt {
  /** Detent's settings. */
  readonly ownLines: readonly string[];
  readonly #before: readonly string[];
  readonly #after: readonly string[];
  readonly #lineEnd: string;

  /** `path` is for messages. */
  constructor(bytes: Buffer, path: string) {
    if (bytes.includes(0)) {
      throw new Failure(`${path} is not plain text, so the Pi cannot read it; save it as UTF-8 or ANSI, not Unicode.`);
    }
    // Latin-1 carries any byte there and back.
    const text = bytes.toString('latin1');
    const lines: readonly string[] = text.match(/[^\r\n]*(\r{0,9}\n|\r)|[^\r\n]+/g) ?? [];
    const placesOf = (mark: RegExp): number[] => lines.flatMap((line, index) => (mark.test(line) ? [index] : []));
    const begins = placesOf(/^(\xef\xbb\xbf)?\s*#\s*Begin Detent\b/i);
    const ends = placesOf(/^\s*#\s*End Detent\b/i);
    const [begin = lines.length, end = lines.length] = [begins[0], ends[0]];
    if (begins.length > 1 || begins.length !== ends.length || end < begin) {
      throw new Failure(
        `In ${path}, "# Begin Detent" and "# End Detent" are not one pair; delete them and Detent's lines, then try again.`,
      );
    }
    const block = lines.slice(begin + 1, end);
    const firstFilter = block.findIndex((line) => isFilter(line) && !isAll(line));
    const isOwn = (line: string, index: number): boolean =>
      (firstFilter < 0 || index < firstFilter) && (isAll(line) || OWN_LINE.test(line.trim()));
    this.ownLines = block.filter((line, index) => isOwn(line, index) && !isAll(line)).map((line) => line.trim());
    this.#before = lines.slice(0, begin);
    this.#after = [...block.filter((line, index) => !isOwn(line, index)), ...lines.slice(end + 1)];
    this.#lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  }

  /** The owner's settings. */
  get otherLines(): readonly string[] {
    return [...this.#before, ...this.#after].filter(isSetting).map((line) => line.trim());
  }

  /** The file with these as Detent's settings, for every model of Pi. With none, the block is taken out. */
  with(ownLines: readonly string[]): Buffer {
    const block = ownLines.length > 0 ? [BEGIN, ALL, ...ownLines, END] : this.#leansOnBlock() ? [ALL] : [];
    const before = this.#before.join('');
    const gap = block.length > 0 && /[^\r\n]$/.test(before) ? this.#lineEnd : '';
    return Buffer.from([before, gap, ...block.map((line) => line + this.#lineEnd), ...this.#after].join(''), 'latin1');
  }

  /** Whether later lines would fall under a filter such as `[pi4]` without the block's `[all]`. */
  #leansOnBlock(): boolean {
    const next = this.#after.find(isSetting);
    return next !== undefined && !isAll(next) && !isAll(this.#before.findLast(isFilter) ?? ALL);
  }
}
