import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { read, readClean, refusal, T } from './support.js';
import { STYLE, workbook, zip } from './workbook.js';

const styled = (value, style) => ({ attributes: `s="${style}"`, xml: `<v>${value}</v>` });
const SERIAL = 44259.21258101852;
const SIMPLE = workbook({
  Sheet1: [
    ['gid', 'uid'],
    ['g', 'a'],
  ],
});

test('each sheet is a table; empty, hidden and foreign sheets are skipped', async () => {
  const { groups, pairs, lines, inputs, findings } = await read(
    workbook({
      说明: [['Fill in the next two sheets']],
      群组: [
        ['id', 'name'],
        [100, 'A &amp; B'],
      ],
      成员: [['Members'], [], ['群号', null, '用户ID'], [100, null, '007']],
      Old: {
        state: 'hidden',
        rows: [
          ['gid', 'uid'],
          ['x', 'y'],
        ],
      },
      Sheet5: [],
    }),
  );
  expect([groups, pairs, lines]).toEqual([[{ group_id: '100', group_name: 'A & B' }], ['100 007'], [2, 4]]);
  expect(inputs.map(({ file, format }) => `${file.split('#')[1]} ${format}`)).toEqual(['群组 xlsx', '成员 xlsx']);
  expect(findings.map(({ code, file }) => `${code} ${file.split('#')[1]}`)).toEqual([
    'unread-content 说明',
    'unread-content Old',
  ]);
});

test('dates, day numbers and the 1904 calendar', async () => {
  const rows = (serial) => [
    ['gid', 'uid', 'joined'],
    ['g', 'a', styled(serial, STYLE.date)],
    ['g', 'b', styled(serial, STYLE.chineseDate)],
    ['g', 'c', SERIAL],
  ];
  for (const book of [workbook({ S: rows(SERIAL) }), workbook({ S: rows(SERIAL - 1462) }, { from1904: true })]) {
    expect((await readClean(book)).members.map((member) => member.join_time)).toEqual([T, T, T]);
  }
});

test('kinds of cell', async () => {
  const cards = [
    { attributes: 't="inlineStr"', xml: '<is><r><t>Ri</t></r><r><t>ch_x000A_!</t></r><rPh><t>no</t></rPh></is>' },
    { attributes: 't="str"', xml: '<f>A1</f><v>result</v>' },
    styled(7, STYLE.padded),
    styled('1.38E10', 0),
  ];
  const { members } = await readClean(
    workbook({ S: [['gid', 'uid', 'card'], ...cards.map((card) => ['g', 'a', card])] }),
  );
  expect(members.map((member) => member.name_card)).toEqual(['Rich\n!', 'result', '00007', '13800000000']);
});

test('ids that the sheet has rounded, dated or failed to calculate are problems', async () => {
  const ids = [
    styled('1.23456789012345E+18', 0),
    styled('1234567890123450000', 0),
    styled(44259, STYLE.date),
    { attributes: 't="e"', xml: '<v>#REF!</v>' },
    { xml: '<f>A1</f><v/>' },
  ];
  const { codes } = await read(workbook({ S: [['gid', 'uid'], ...ids.map((id) => ['g', id])] }));
  expect(codes).toEqual(['ruined-id', 'ruined-id', 'ruined-id', 'unreadable-value', 'formula-uncomputed']);
});

test('a merged cell gives its value to the rows that it spans', async () => {
  const rows = [
    ['gid', 'uid'],
    ['g', 'a'],
    [null, 'b'],
    [null, 'c'],
  ];
  const { pairs, problems } = await read(
    workbook({ S: { rows, after: '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>' } }),
  );
  expect(pairs).toEqual(['g a', 'g b', 'c']);
  expect(problems).toMatchObject([{ code: 'missing-id', line: 4 }]);
});

test('a workbook may be gzipped', async () => {
  expect((await readClean(gzipSync(SIMPLE))).pairs).toEqual(['g a']);
});

test.each([
  ['cut off', SIMPLE.subarray(0, -30), 'file-truncated'],
  ['no shared strings', Buffer.from(SIMPLE.with(SIMPLE.lastIndexOf('sharedStrings.xml'), 88)), 'file-truncated'],
  ['broken XML', workbook({ S: { rows: [['gid', 'uid']], after: '<oops>' } }), 'file-truncated'],
  ['another archive', zip({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet' }), 'unsupported-format'],
  [
    'no ids',
    workbook({
      S: [
        ['foo', 'bar'],
        ['g', 'a'],
      ],
    }),
    'missing-column',
  ],
  [
    'one id of a membership',
    workbook({
      A: [
        ['gid', 'uid'],
        ['g', 'a'],
      ],
      B: [
        ['uid', 'role'],
        ['a', 'owner'],
      ],
    }),
    'missing-column',
  ],
  [
    'a document',
    zip({
      '_rels/.rels': '<Relationships><Relationship Type="x/officeDocument" Target="d.xml"/></Relationships>',
      'd.xml': '<document/>',
    }),
    'unsupported-format',
  ],
  ['nothing', workbook({ S: [] }), 'file-empty'],
])('refused: %s', async (_, bytes, code) => {
  expect((await refusal(bytes)).code).toBe(code);
});

const withIds = (ids, options) => workbook({ S: [['gid', 'uid'], ...ids.map((id) => ['g', id])] }, options);

test.each([
  ['000000_ ', '001234'],
  ['"ID-"00000', 'ID-01234'],
  ['\\E00000', 'E01234'],
  ['000\\-0000', '000-1234'],
  ['000-0000', '000-1234'],
  ['00000;@', '01234'],
  ['[Blue][$-804]00000', '01234'],
  ['[<=9999]00000;0', '01234'],
  ['"u"General', 'u1234'],
  ['0"@corp.com"', '1234@corp.com'],
  ['0_);[Red]\\(0\\)', '1234'],
  ['#,##0', '1234'],
  ['0.00_ ', '1234'],
  ['0.00E+00', '1234'],
  ['@', '1234'],
  [';;;', '1234'],
])('an id in the format %s is %s', async (format, id) => {
  expect((await readClean(withIds([styled(1234, STYLE.given)], { format }))).pairs).toEqual([`g ${id}`]);
});

test('the 0 that a library saves for a formula is not a result', async () => {
  const zero = { xml: '<f>A1</f><v>0</v>' };
  const text = { attributes: 't="str"', xml: '<f>A1</f><v>ann</v>' };
  expect((await read(withIds([zero], { uncomputed: true }))).codes).toEqual(['formula-uncomputed']);
  expect((await read(withIds([zero, text], { uncomputed: true }))).codes).toEqual(['ruined-id']);
  expect((await readClean(withIds([text], { uncomputed: true }))).pairs).toEqual(['g ann']);
  expect((await readClean(withIds([zero]))).pairs).toEqual(['g 0']);
});

test('an uncomputed formula matters only in a column that is read, and is never read as "no"', async () => {
  const book = (column) =>
    workbook(
      {
        S: [
          ['gid', 'uid', column],
          ['g', 'a', { xml: '<f>A1</f><v>0</v>' }],
        ],
      },
      { uncomputed: true },
    );
  expect((await readClean(book('score'))).pairs).toEqual(['g a']);
  expect((await refusal(book('is_deleted'))).message).toContain('never computed');
});

test('an inline string replaces the value beside it', async () => {
  const ids = ['<v>old</v><is><t>a</t></is>', '<is><t>b</t></is><v>b</v>', '<v>c</v>'];
  const { pairs } = await readClean(withIds(ids.map((xml) => ({ attributes: 't="inlineStr"', xml }))));
  expect(pairs).toEqual(['g a', 'g b', 'g c']);
});

test('the workbook part may have any name', async () => {
  expect((await readClean(withIds([styled(7, STYLE.padded)], { main: 'book/main.xml' }))).pairs).toEqual(['g 00007']);
});

test.each([
  { attributes: 't="str"', xml: '<f>_xlfn.DISPIMG("ID_1",1)</f><v>=DISPIMG("ID_1",1)</v>' },
  { attributes: 't="e" vm="1"', xml: '<v>#VALUE!</v>' },
  { xml: '<f>IMAGE(D2)</f><v>0</v>' },
  '=DISPIMG("ID_1",1)',
])('a picture is not an address: %j', async (cell) => {
  const { users, codes } = await read(
    workbook({
      S: [
        ['uid', 'user_name', 'user_avatar'],
        ['a', 'A', cell],
      ],
    }),
  );
  expect([users, codes]).toEqual([[{ user_id: 'a', user_name: 'A' }], ['unread-content']]);
});
