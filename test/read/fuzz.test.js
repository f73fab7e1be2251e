// Random damage to inputs. The reader must refuse with an expected code, or read or report every row.
// The rows are counted here, with no code from the product.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/model/errors.js';
import { groupSchema, memberSchema, userSchema } from '../../src/model/records.js';
import { debrisIn } from '../lang/detector.js';
import { collect, jsonLines, save } from './support.js';
import { workbook } from './workbook.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);
const NAMES =
  'group_id user_id id name type role owner members admins groups users data joined created muted custom deleted private teamId account level tid tname GroupId MemberList Member_Account ActionStatus code total has_more group user 群号 __proto__ constructor'.split(
    ' ',
  );
const WORDS = [
  '',
  'g',
  'a',
  'owner',
  'group',
  'NULL',
  '1',
  '0',
  '-1',
  '1e999',
  '3/4/2021',
  '13/4/21',
  '2021-02-30',
  '44259.5',
  'a;b',
  '[',
  '"',
  '="1"',
  '\ud800',
  'toString',
];

const USERS = ['u1', 'u2', 'u3'];
const HEADER = '群号,用户ID,身份,入群时间,群昵称';
const BODY = '1,u1,群主,2021/3/4 5:06,"x,""y"""\r\n1,u2,成员,1614805567,"two\nlines"\r\n1,u3,成员,,z\r\n';
const TABLE = `${HEADER}\r\n${BODY}`;
const TEAM_MEMBERS = USERS.map((account) => JSON.stringify({ teamId: '1', account, type: 'normal' }));
const NETEASE = `{"teams":[\n{"teamId":"1","level":9,"name":"N\\n"}\n],"teamMembers":{"1":[\n${TEAM_MEMBERS.join(',\n')}\n]}}`;
const EXPORT = jsonLines(
  { type: 'header', format: 'im-migrate', version: 1 },
  ...USERS.map((user_id) => ({ type: 'member', group_id: 'g', user_id, join_time: 55 })),
  { type: 'end', records: USERS.length },
);
const PACKED = {
  gzip: gzipSync(TABLE),
  workbook: workbook({ S: [['gid', 'uid'], ...USERS.map((user) => ['1', user])] }),
};

/** Damaged bytes can make any text file binary, or break its encoding or its last character. */
const NOT_TEXT = ['unsupported-format', 'bad-encoding', 'file-truncated'];
const UNCLEAR_COLUMNS = ['missing-column', 'ambiguous-column', 'unclear-column'];
/** Refusals of a whole file. Only these, and questions about a whole column or table, may have no line. */
const MAY_HAVE_NO_LINE =
  /^(?:This is a binary file|The text is not UTF-8|The gzip data)|cut off or damaged|from the workbook|unpacks to over/;

const LINE_BREAK = /\r\n?|\n/g;
const lineAt = (text, index) => text.slice(0, index).split(LINE_BREAK).length;

/**
 * The first line of each CSV row below the header, except blank rows and rules such as `-`.
 * A line break after a backslash may be a MySQL escape, so it does not count as the start of a row.
 */
function csvRows(text) {
  const rows = [...text.matchAll(/(?:(?<=^|[,\r\n])[ \t]*"(?:[^"]|"")*"|\\\r?\n|[^\r\n])+/g)].slice(1);
  return rows.filter(([row]) => /[^\s,"-]/.test(row)).map(({ index }) => lineAt(text, index));
}

/** The line of each JSON object that has one of the `USERS` as a value. */
function userRows(text) {
  return [...text.matchAll(/\{[^{}]*:\s*"u\d"/g)].map(({ index }) => lineAt(text, index));
}

function expectRefusal(error, path, content, codes) {
  expect(error, error.stack).toBeInstanceOf(InputError);
  const { code, file, line, message, remedy } = error.finding;
  expect(codes, message).toContain(code);
  expect(file.slice(0, path.length)).toBe(path);
  expect(message).toMatch(/\w+ \w+/);
  expect(remedy).toMatch(/\w+ \w+/);
  expect(debrisIn(`${message} ${remedy}`)).toEqual([]);
  if (line !== undefined) {
    expect(line).toBeGreaterThanOrEqual(1);
    expect(line).toBeLessThanOrEqual(lineAt(content.toString('latin1')));
  } else if (!/^(?:ambiguous|unclear)-/.test(code)) expect(message, code).toMatch(MAY_HAVE_NO_LINE);
}

/** Each record fits the model, or has a problem that explains its missing id. */
function expectValid({ users, groups, members, problems }) {
  let missingIds = 0;
  for (const [schema, records] of [
    [userSchema, users],
    [groupSchema, groups],
    [memberSchema, members],
  ]) {
    for (const record of records) {
      if (record.group_id === '' || record.user_id === '') missingIds++;
      else schema.parse(record);
    }
  }
  expect(problems.length).toBeGreaterThanOrEqual(missingIds);
}

/** Each row gave a record, or a finding says that it was skipped. A repeated finding has one line and a count. */
function expectAccounted({ lines, findings }, rows) {
  const skipped = findings.filter(({ code }) => code === 'unread-content');
  const repeats = skipped.reduce(
    (sum, { message }) => sum + Number(/and (\d+) more like it/.exec(message)?.[1] ?? 0),
    0,
  );
  const seen = [...lines, ...skipped.map(({ line }) => line)];
  const countIn = (list, line) => list.filter((other) => other === line).length;
  const lost = rows.filter((line) => countIn(seen, line) < countIn(rows, line));
  expect(lost.slice(repeats), 'lines of rows that were neither read nor reported').toEqual([]);
}

/** Reads each input. `judge` gets the result, unless the input is refused with one of the `codes`. */
async function fuzz(inputs, codes, judge, { numRuns = RUNS, name } = {}) {
  const outcomes = new Set();
  const property = fc.asyncProperty(inputs, async (content) => {
    const path = save(content, name);
    const result = await collect([{ path }]).catch((error) => expectRefusal(error, path, content, codes));
    outcomes.add(result ? 'read' : 'refused');
    if (!result) return;
    expectValid(result);
    judge(result, content);
  });
  await fc.assert(property, { seed: 11, numRuns });
  return [...outcomes].sort();
}

/** Up to three small edits. Half of the inserted bytes are characters that have a meaning in CSV or JSON. */
function damaged(sample) {
  const syntax = fc.constantFrom(...',"\n\r\\:{}[] ', '# ', '\n# ').map((text) => Buffer.from(text));
  const place = fc.noBias(fc.nat(Buffer.byteLength(sample) - 1));
  const edit = fc.tuple(place, fc.nat(2), fc.oneof(syntax, fc.uint8Array({ maxLength: 2 })));
  const apply = (bytes, [at, cut, added]) => Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]);
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => edits.reduce(apply, Buffer.from(sample)));
}

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const BOTH = ['read', 'refused'];

describe('damaged bytes', () => {
  test('in the rows of a table', async () => {
    // A backslash before a quote makes it MySQL's escaped text, whose rows `csvRows` cannot count.
    const bodies = damaged(`${BODY}# a comment\r\n# another\r\n`).filter((body) => !body.includes('\\"'));
    const inputs = bodies.map((body) => joined(`${HEADER}\r\n`, body));
    const judge = (result, bytes) => expectAccounted(result, csvRows(String(bytes)));
    expect(await fuzz(inputs, [...NOT_TEXT, 'bad-quote'], judge, { numRuns: RUNS * 3 })).toEqual(BOTH);
  });

  test('in the rows of a UTF-16 table', async () => {
    const utf16 = (text) => Buffer.from(text, 'utf16le');
    const inputs = damaged(utf16(BODY)).map((body) => joined(utf16(`\uFEFF${HEADER}\r\n`), body));
    const judge = (result, bytes) => expectAccounted(result, csvRows(bytes.toString('utf16le')));
    expect(await fuzz(inputs, [...NOT_TEXT, 'bad-quote'], judge)).toEqual(BOTH);
  });

  test('in the header of a table', async () => {
    const inputs = damaged(HEADER).map((header) => joined(header, `\r\n${BODY}`));
    const judge = (result, bytes) => expectAccounted(result, csvRows(String(bytes)).slice(-USERS.length));
    expect(await fuzz(inputs, [...NOT_TEXT, ...UNCLEAR_COLUMNS, 'bad-quote'], judge)).toEqual(BOTH);
  });

  test.each([
    ['a NetEase dump', NETEASE, [...UNCLEAR_COLUMNS, 'unclear-table']],
    ['an export', EXPORT, ['missing-column', 'newer-format', 'unreadable-value']],
  ])('in %s', async (_, sample, codes) => {
    const judge = (result, bytes) => expectAccounted(result, userRows(String(bytes)));
    // With its first bytes damaged, the file is read as CSV.
    const expected = [...NOT_TEXT, ...codes, 'bad-json', 'bad-quote'];
    expect(await fuzz(damaged(sample), expected, judge, { numRuns: RUNS * 2 })).toEqual(BOTH);
  });

  // These formats have checksums, so damage that is accepted must have changed nothing.
  test.each(Object.entries(PACKED))('in a %s file', async (_, sample) => {
    const judge = ({ members, codes }) => expect([members.map(({ user_id }) => user_id), codes]).toEqual([USERS, []]);
    expect(await fuzz(damaged(sample), [...NOT_TEXT, 'input-too-large'], judge)).toEqual(BOTH);
  });
});

describe('a file that is cut off', () => {
  const cut = (sample, from) => {
    const bytes = Buffer.from(sample);
    return fc.noBias(fc.integer({ min: from, max: bytes.length - 2 })).map((end) => bytes.subarray(0, end));
  };

  test('is refused or has all its remaining rows read, if it is a table', async () => {
    const judge = (result, bytes) => expectAccounted(result, csvRows(String(bytes)));
    const inputs = cut(TABLE, Buffer.byteLength(HEADER));
    expect(await fuzz(inputs, ['file-truncated', 'bad-quote'], judge, { numRuns: RUNS })).toEqual(BOTH);
  });

  test.each(Object.entries({ ...PACKED, JSON: NETEASE, export: EXPORT }))(
    'is always refused: %s',
    async (_, sample) => {
      expect(await fuzz(cut(sample, 4), ['file-truncated'], () => {}, { numRuns: RUNS })).toEqual(['refused']);
    },
  );
});

test('tables of any columns', async () => {
  const row = (words) => fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 5 });
  const inputs = fc
    .tuple(row(NAMES.slice(0, 3)), row(NAMES), fc.array(row(WORDS), { maxLength: 4 }))
    .map(([ids, names, rows]) => [[...new Set([...ids, ...names])], ...rows].map((cells) => `${cells}\n`).join(''));
  const judge = (result, text) => expectAccounted(result, csvRows(text));
  expect(await fuzz(inputs, [...UNCLEAR_COLUMNS, 'bad-quote'], judge, { numRuns: RUNS * 4 })).toEqual(BOTH);
});

describe('JSON', () => {
  const keys = fc.constantFrom(...NAMES, 'g1', '');
  const { node, value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 4 }, fc.constantFrom(...WORDS, null, true, false, 1, 2.5, 1614805567), tie('node')),
    node: fc.oneof(fc.array(tie('value'), { maxLength: 3 }), fc.dictionary(keys, tie('value'), { maxKeys: 6 })),
  }));
  const codes = [...UNCLEAR_COLUMNS, 'unclear-table', 'error-reply'];

  test('rows with any other keys', async () => {
    const inputs = fc
      .array(fc.dictionary(keys, value, { maxKeys: 3 }), { minLength: 1, maxLength: 3 })
      .map((rows) => jsonLines(...rows.map((row, at) => ({ ...row, group_id: 'g', user_id: USERS[at] }))));
    const judge = (result, text) => {
      const rows = text.trimEnd().split('\n');
      expectAccounted(
        result,
        rows.map((_, at) => at + 1),
      );
    };
    expect(await fuzz(inputs, codes, judge, { numRuns: RUNS * 2 })).toEqual(BOTH);
  });

  // Such a file has no rows to count, but a read that finds no record must say so.
  test('of any shape', async () => {
    const inputs = node.map((shape) => JSON.stringify(shape));
    const judge = ({ lines, codes }) => expect(codes.includes('no-records')).toBe(lines.length === 0);
    expect(await fuzz(inputs, codes, judge, { numRuns: RUNS * 4, name: 'input.json' })).toEqual(BOTH);
  });
});
