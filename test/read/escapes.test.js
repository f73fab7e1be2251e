import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { read, readClean, refusal } from './support.js';

const columns = ['group_id', 'user_id', 'is_admin', 'name_card'];
const cards = ({ members }) => members.map((member) => member.name_card);
const tsv = (...values) => `gid\tuid\tcard\n${values.map((value) => `g\tu\t${value}\n`).join('')}`;
const filler = (delimiter, count = 60_000) => `g${delimiter}u${delimiter}x\n`.repeat(count);

/** Rows of [admin, card] as `mysql -B` prints them. */
function batch(rows) {
  const escapes = { '\\': '\\\\', '\n': '\\n', '\t': '\\t' };
  const text = (card) => card?.replace(/[\\\n\t]/g, (found) => escapes[found]) ?? 'NULL';
  return `${columns.join('\t')}\n${rows.map(([admin, card]) => `7\tu\t${admin ? '\x01' : '\\0'}\t${text(card)}\n`).join('')}`;
}

/** The same as INTO OUTFILE writes them. */
function outfile({ delimiter, quote = '', all = false, ending = '\n' }) {
  const special = ['\\', ending[0], quote || delimiter];
  const text = (value) => quote + [...value].map((one) => (special.includes(one) ? `\\${one}` : one)).join('') + quote;
  const number = (value) => (all ? quote + value + quote : value);
  const cells = ([admin, card]) => [
    number('7'),
    text('u'),
    number(admin ? '\x01' : '\0'),
    card === null ? '\\N' : text(card),
  ];
  return (rows) => rows.map((row) => cells(row).join(delimiter) + ending).join('');
}

describe.each([
  ['mysql -B', batch, {}],
  ['INTO OUTFILE', outfile({ delimiter: '\t' }), { columns }],
  ['with commas', outfile({ delimiter: ',' }), { columns }],
  ['with commas and CRLF', outfile({ delimiter: ',', ending: '\r\n' }), { columns }],
  ['optionally enclosed', outfile({ delimiter: ',', quote: '"', ending: '\r\n' }), { columns }],
  ['enclosed', outfile({ delimiter: ';', quote: '"', all: true }), { columns }],
  ['enclosed, with tabs', outfile({ delimiter: '\t', quote: '"' }), { columns }],
])('%s', (_, write, options) => {
  test('any text, NULL and BIT read back', async () => {
    const piece = fc.constantFrom('\\', '\n', '\r\n', '\t', '"', ',', ';', 'n', 'N', '0', '张', 'C:', ' ');
    const card = fc.tuple(
      fc.constantFrom('a', '"', '\\'),
      fc.array(piece, { maxLength: 6 }),
      fc.constantFrom('z', '"', '\\'),
    );
    const rows = fc.array(
      fc.tuple(
        fc.boolean(),
        card.map((parts) => parts.flat().join('')),
      ),
      { maxLength: 5 },
    );
    const property = fc.asyncProperty(rows, async (some) => {
      const all = [[false, null], [true, 'a\\b'], ...some];
      const { members } = await read(write(all), options);
      expect(members.map(({ role, name_card }) => [role === 'admin', name_card ?? null])).toEqual(all);
    });
    await fc.assert(property, { seed: 5, numRuns: 120 });
  });

  test('a file that is mostly BIT values is not binary, and its rows survive the ends of chunks', async () => {
    const rows = Array.from({ length: 30_000 }, (_, at) => [at % 7 === 0, at < 9000 ? '' : `a\n${at}\\`]);
    const result = await readClean(write(rows), options);
    expect(cards(result)).toEqual(rows.map(([, card]) => card || undefined));
  });
});

test('lines are counted through escaped line breaks', async () => {
  expect((await readClean('g\ta\t0\tx\\\ny\ng\tb\t1\tz\n', { columns })).lines).toEqual([1, 3]);
});

test.each(['\n', '\r\n', '\r'])('NULL beside an escape indicates mysql -B, with lines ending in %j', async (ending) => {
  expect(cards(await readClean(tsv('NULL', 'one\\ntwo').replaceAll('\n', ending)))).toEqual([undefined, 'one\ntwo']);
});

test('quotes that are not those of CSV are text between tabs', async () => {
  const values = ['"Red" Ann', '"open', 'x', 'shut"'];
  expect(cards(await readClean(tsv(...values)))).toEqual(values);
});

test.each([
  [['C:\\temp\\new', 'D:\\']],
  [['CORP\\nancy', 'CORP\\tom', 'CORP\\rob']],
  [['corp\\nancy', 'corp\\bob']],
  [['\\\\nas\\tools']],
  [['^\\d+\\t\\\\$']],
  [['\\(^o^)/', '/o\\']],
  [['¯\\_(ツ)_/¯', 'a\\nb']],
  [['{"text":"a\\nb"}']],
])('an ordinary file keeps %j', async (values) => {
  const text = tsv(...values, 'NULL');
  for (const content of [text, text.replaceAll('\t', ',')]) {
    expect(cards(await readClean(content))).toEqual([...values, undefined]);
  }
});

test('if the escaping cannot be detected, the flag decides', async () => {
  const text = tsv('a\\nb');
  expect((await read(text)).problems).toMatchObject([{ code: 'escapes-unclear', field: 'name_card', line: 2 }]);
  expect(cards(await readClean(text, { escapes: 'mysql' }))).toEqual(['a\nb']);
  expect(cards(await readClean(text, { escapes: 'none' }))).toEqual(['a\\nb']);
  expect((await readClean(text.replace('card', 'city'))).pairs).toEqual(['g u']);
});

test('a doubled backslash in plain CSV is kept, with a warning', async () => {
  const result = await read('gid,uid,card\ng,u,a\\\\b\n');
  expect([cards(result), result.codes]).toEqual([['a\\\\b'], ['escapes-unclear']]);
});

test.each([
  ['\\N', 'a\nb'],
  ['C:\\Users', 'a\\nb'],
])('%s at the end of a large file decides its first row', async (last, first) => {
  expect(cards(await readClean(`${tsv('a\\nb')}${filler('\t')}g\tu\t${last}\n`))[0]).toBe(first);
});

test('an escaped quote may come late', async () => {
  const result = await readClean(`gid,uid,card\n${filler(',')}g,u,"a \\"b\\", c"\n`);
  expect([cards(result).at(-1), result.lines.at(-1)]).toEqual(['a "b", c', 60_002]);
});

test('evidence against the escaping already in use stops the run', async () => {
  expect((await refusal(`${tsv('\\N', 'a\\\\b')}${filler('\t')}g\tu\tC:\\Users\n`)).code).toBe('escapes-unclear');
});

test('a picture formula in CSV is not an address', async () => {
  const { users, codes } = await read('uid,user_name,user_avatar\na,A,"=DISPIMG(""ID_1"",1)"\n');
  expect([users, codes]).toEqual([[{ user_id: 'a', user_name: 'A' }], ['unread-content']]);
});
