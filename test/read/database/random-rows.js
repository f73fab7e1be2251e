import fc from 'fast-check';

const AWKWARD = [
  "'",
  "''",
  '"',
  '`',
  '\\',
  '\\N',
  '\\.',
  '\n\\.\n',
  '\n',
  '\r',
  '\t',
  '\x1a',
  ';',
  ';\n',
  '),(',
  '--',
  '-- ',
  '/*',
  '*/',
];
const WORDS = [
  'a stretch of text that is long enough to be leapt over',
  'NULL',
  '$$',
  '#',
  '%',
  '_',
  '\\n',
  '\\012',
  ' ',
  '群',
  '淺',
  '😀',
  '\uFFFD',
  'é',
  "INSERT INTO t VALUES (1,'x');",
];
const text = fc
  .array(fc.oneof(fc.constantFrom(...AWKWARD, ...WORDS), fc.string({ unit: 'binary', maxLength: 4 })), { maxLength: 8 })
  .map((parts) => parts.join('').replaceAll('\0', ''));
const id = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(String);

/** Rows of a number in order, an id and two texts. */
export const randomRows = fc
  .array(fc.tuple(id, fc.option(text), text), { minLength: 20, maxLength: 150, size: 'max' })
  .map((rows) => rows.map((row, index) => [String(index), ...row]));

/** The text goes in as hex, so that the test does not depend on its own quoting. */
export function scriptOf(rows, fromHex) {
  const value = (cell) => (cell === null ? 'NULL' : fromHex(Buffer.from(cell).toString('hex')));
  return `CREATE TABLE t (n int PRIMARY KEY, id bigint, a text, b text);
    INSERT INTO t VALUES ${rows.map(([n, key, a, b]) => `(${n}, ${key}, ${value(a)}, ${value(b)})`)};`;
}
