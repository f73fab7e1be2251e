import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KnownError } from '../../src/model/errors.js';
import { groupSchema, memberSchema, userSchema } from '../../src/model/records.js';
import { jsonLines, read } from './support.js';
import { workbook } from './workbook.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 400);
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

/** Reading may refuse a file, but only with a message; what it accepts must fit the model. */
async function survives(content) {
  const result = await read(content).catch((error) => {
    expect(error).toBeInstanceOf(KnownError);
  });
  if (!result) return;
  let missingIds = 0;
  for (const [schema, records] of [
    [userSchema, result.users],
    [groupSchema, result.groups],
    [memberSchema, result.members],
  ]) {
    for (const record of records) {
      if (record.group_id === '' || record.user_id === '') missingIds++;
      else schema.parse(record);
    }
  }
  expect(result.problems.length).toBeGreaterThanOrEqual(missingIds);
}

const check = (arbitrary) => fc.assert(fc.asyncProperty(arbitrary, survives), { seed: 11, numRuns: RUNS });

test('damaged files', async () => {
  const table = '群号,用户ID,身份,入群时间,群昵称\r\n1,a,群主,2021/3/4 5:06,"x,""y"""\r\n1,b,成员,1614805567,z\r\n';
  const samples = [
    table,
    gzipSync(table),
    Buffer.from(`\uFEFF${table}`, 'utf16le'),
    JSON.stringify({
      teams: [{ teamId: '1', level: 9, name: 'N\n' }],
      teamMembers: { 1: [{ teamId: '1', account: 'a', type: 'owner' }] },
    }),
    jsonLines(
      { type: 'header', format: 'im-migrate', version: 1 },
      { type: 'member', group_id: 'g', user_id: 'a', join_time: 55 },
      { type: 'end', records: 1 },
    ),
    workbook({
      S: [
        ['gid', 'uid'],
        ['g', 7],
      ],
    }),
  ].map((sample) => Buffer.from(sample));
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.uint8Array({ maxLength: 2 }));
  const damaged = fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([sample, edits]) =>
      edits.reduce(
        (bytes, [at, cut, added]) =>
          Buffer.concat([bytes.subarray(0, at % bytes.length), added, bytes.subarray((at % bytes.length) + cut)]),
        sample,
      ),
    );
  await check(damaged);
});

test('tables of any columns', async () => {
  const row = (words) => fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 5 });
  const table = fc.tuple(row(NAMES.slice(0, 3)), row(NAMES), fc.array(row(WORDS), { maxLength: 4 }));
  await check(
    table.map(([ids, names, rows]) =>
      [[...new Set([...ids, ...names])], ...rows].map((cells) => `${cells}\n`).join(''),
    ),
  );
});

test('JSON of any shape', async () => {
  const { node } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 4 }, fc.constantFrom(...WORDS, null, true, false, 1, 2.5, 1614805567), tie('node')),
    node: fc.oneof(
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom(...NAMES, 'g1', ''), tie('value'), { maxKeys: 6 }),
    ),
  }));
  await check(node.map((value) => JSON.stringify(value)));
});
