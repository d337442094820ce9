// Ways to spoil a good input. Each takes the input and dice, and gives a new one.

/** Long enough that work which grows with the square of the input takes seconds. */
const LONGEST_REPEAT = 200_000;

export const HOSTILE_TEXTS = [
  '<img src=x onerror=alert(1)><script>alert(1)</script>',
  '&lt;audio src="/etc/passwd"/&gt; &#x1b;[2J &#60;b&#62;',
  '\x1b]0;title\x07\x1b[2J\x9b31m\r\n\0\x01300S',
  "[[h@l'oU]]",
  '\u202eevil\u2066\u2028\ud800',
  '../../escaped/$(touch run)`touch run`;%s',
  '=cmd|"/c calc"!A0,@SUM(1)',
];
const NUMBERS = [
  ...['0', '-0', '-1', '1', '2', '3', '0.5', '1e-9', '1e-320', '255', '65536', '2147483648', '4294967296', '1e12'],
  ...['-1e12', '9007199254740993', '1e21', '1e308', '-1e308', '1e999', '-1e999'],
];
const WORDS = ['', '__proto__', 'constructor', 'toString', 'NaN', 'Infinity', '0x10', '1,5', 'cw', 'wfm', 'none'];
const SIGNS = [...' \t\n\r"\'\\/,;:.#=@%&?<>[]{}()-+e0\0\ufeff\u0301😀', '\\"', '//', '<!--', '%ff', '", "', '1 '];
const WHOLES = [0, 1, 2, 0x7f, 0x80, 0xff, 0x7fff, 0xffff, 8000, 1e8, 2 ** 20, 0x7f800000, 0x7fc00000, 2 ** 31, -1];

/** Edits that suit text and bytes alike, given how to join them. */
function edits(join, repeat) {
  const splice = (replacement) => (input, dice) => {
    const from = dice.below(input.length + 1);
    const to = from + dice.size(64) - 1;
    return join([input.slice(0, from), replacement(input.slice(from, to + 1), dice, input), input.slice(to)]);
  };
  return [
    (input, dice) => input.slice(0, dice.below(input.length)),
    splice((piece) => piece.slice(0, 0)),
    splice((piece, dice) => repeat(piece, Math.floor(dice.size(LONGEST_REPEAT) / Math.max(1, piece.length)))),
    splice((piece, dice, input) => input.slice(dice.below(input.length)).slice(0, 2 * piece.length)),
  ];
}

/** Half of all changes fall near the start, where the headers are. */
const overwrite = (change) => (input, dice) => {
  const bytes = Buffer.from(input);
  if (bytes.length >= 4)
    change(bytes, dice.oneIn(2) ? dice.size(bytes.length - 3) - 1 : dice.below(Math.min(128, bytes.length - 3)), dice);
  return bytes;
};

const BYTE_CHANGES = [
  ...edits(Buffer.concat, (piece, count) => Buffer.alloc(piece.length * count, piece.length > 0 ? piece : 0)),
  overwrite((bytes, at, dice) => bytes.writeUInt8(bytes[at] ^ (1 << dice.below(8)), at)),
  overwrite((bytes, at, dice) => bytes.writeUInt8(dice.below(256), at)),
  overwrite((bytes, at, dice) => bytes.writeInt32LE(dice.pick(WHOLES) | 0, at & ~3)),
  overwrite((bytes, at, dice) => bytes.writeInt32BE(dice.pick(WHOLES) | 0, dice.oneIn(2) ? at & ~3 : at)),
];

const replaceOne = (pattern, replacement) => (text, dice) => {
  const { 0: found = '', index = dice.below(text.length + 1) } = dice.pick([...text.matchAll(pattern)]) ?? {};
  return text.slice(0, index) + replacement(dice, found) + text.slice(index + found.length);
};

const TEXT_CHANGES = [
  ...edits(
    (pieces) => pieces.join(''),
    (piece, count) => piece.repeat(count),
  ),
  replaceOne(/\d+(\.\d+)?/g, (dice) => dice.pick(NUMBERS)),
  replaceOne(/[a-z]+/gi, (dice) => dice.pick([...WORDS, ...HOSTILE_TEXTS])),
  replaceOne(/\W/g, (dice, sign) => (dice.oneIn(2) ? sign : '') + dice.pick(SIGNS)),
  replaceOne(/\W/g, (dice, sign) => sign + dice.pick(SIGNS).repeat(dice.size(LONGEST_REPEAT / 2))),
];

/** JSON text in place of a value, since some of these have no value that would be written so. */
function hostileJson(value, dice) {
  const depth = dice.size(20_000);
  const sameKind =
    typeof value === 'number' ? NUMBERS : [...WORDS, ...HOSTILE_TEXTS].map((text) => JSON.stringify(text));
  if (Array.isArray(value) && dice.oneIn(2)) {
    const entry = JSON.stringify(dice.pick(value) ?? null);
    return `[${Array(Math.ceil(dice.size(5 * LONGEST_REPEAT) / entry.length)).fill(entry)}]`;
  }
  if (!dice.oneIn(3)) return dice.pick(sameKind);
  return dice.pick([
    ...['null', 'true', 'false', '[]', '{}', '[null]', '{"__proto__":{"isPolluted":true}}', '{"toString":1}'],
    dice.pick(NUMBERS),
    `"${dice.pick(NUMBERS)}"`,
    JSON.stringify(dice.pick(SIGNS).repeat(depth)),
    '['.repeat(depth) + ']'.repeat(depth),
    `${'{"a":'.repeat(depth)}0${'}'.repeat(depth)}`,
  ]);
}

/** Writes the value out, with one thing somewhere inside it changed. */
function writeChanged(value, dice) {
  const entries = value && typeof value === 'object' ? Object.entries(value) : [];
  if (entries.length === 0 || dice.oneIn(8)) return hostileJson(value, dice);
  // A message of no known type would test nothing.
  const chosen = dice.pick(entries.filter(([key]) => key !== 'type' && key !== 'version'))?.[0];
  const members = entries.flatMap(([key, member]) => {
    if (key === chosen && dice.oneIn(12)) return [];
    const name = key === chosen && dice.oneIn(20) ? dice.pick(WORDS) : key;
    const json = key === chosen ? writeChanged(member, dice) : JSON.stringify(member);
    return [Array.isArray(value) ? json : `${JSON.stringify(name)}:${json}`];
  });
  return Array.isArray(value) ? `[${members}]` : `{${members}}`;
}

export const spoilBytes = (bytes, dice) => dice.stack(bytes, BYTE_CHANGES);
export const spoilText = (text, dice) => dice.stack(text, TEXT_CHANGES);

/** Mostly keeps the syntax, and spoils the meaning. What is not JSON is spoilt as text. */
export function spoilJson(text, dice) {
  const change = (json) => {
    try {
      return writeChanged(JSON.parse(json), dice);
    } catch {
      return spoilText(json, dice);
    }
  };
  return dice.oneIn(6) ? spoilText(text, dice) : dice.stack(text, [change]);
}

/** Spoils some members of a list of messages or lines, and drops, repeats and reorders others. */
export const spoilList = (spoil) => (list, dice) => {
  const spoilOne = (all) => {
    const at = dice.below(all.length);
    return all.length > 0 ? all.with(at, spoil(all[at], dice)) : all;
  };
  const insert = (all, count) => all.toSpliced(dice.below(all.length + 1), 0, ...Array(count).fill(dice.pick(list)));
  return dice.stack(spoilOne(list), [
    ...Array(4).fill(spoilOne),
    (all) => all.toSpliced(dice.below(all.length), dice.size(all.length || 1)),
    (all) => insert(all, dice.size(30)),
  ]);
};

export const spoilLines = (spoil) => (text, dice) => spoilList(spoil)(text.split('\n'), dice).join('\n');
