import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FlatCsv } from '../../src/export/flat-csv.js';
import { createExportFormat } from '../../src/export/index.js';
import { FIELDS, FOREVER, groupSchema, memberSchema, userSchema } from '../../src/model/records.js';
import { read, refusal, T } from './support.js';

const AWKWARD = [
  '@TGS#1',
  '007',
  '=1+1',
  '="7"',
  "'",
  "''x",
  'NULL',
  '\\N',
  '9.00720E+15',
  '1234567890123456789',
  ' a ',
  'a\r\nb',
  '"',
  '\\"',
  'a,b;c',
  '---',
  '合计',
  'None',
  'true',
  '3/4',
  '\u200b',
  '\0',
  '\uFEFF',
  'group_id',
];
const text = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.string({ unit: fc.constantFrom(...AWKWARD, '\t', '\n', '\u3000'), maxLength: 3 }),
);
const id = text.filter(Boolean);
const time = fc.oneof(fc.integer({ min: 1, max: FOREVER }), fc.constant(FOREVER));

function valuesOf(schema) {
  const fields = Object.entries(schema.shape).filter(([field]) => !field.endsWith('_id'));
  const arbitrary = (field, { type, options }) => {
    if (options) return fc.constantFrom(...options);
    if (type === 'number') return /unread|max/.test(field) ? fc.integer({ min: 1 }) : time;
    return field === 'owner' ? id : text;
  };
  return fc.record(
    Object.fromEntries(fields.map(([field, optional]) => [field, arbitrary(field, optional.unwrap())])),
    { requiredKeys: [] },
  );
}

const few = (item) => fc.array(item, { maxLength: 3 });
const model = fc.record({
  users: few(fc.record({ userId: id, values: valuesOf(userSchema) })),
  groups: few(
    fc.record({
      groupId: id,
      values: valuesOf(groupSchema),
      listComplete: fc.boolean(),
      members: few(fc.record({ userId: id, values: valuesOf(memberSchema) })),
    }),
  ),
});

function exported(name, { users, groups }) {
  const format = createExportFormat(name);
  return [
    format.header(),
    ...users.map(({ userId, values }) => format.user(userId, values)),
    ...groups.flatMap((group) => [...format.group(group)]),
    format.footer(),
  ].join('');
}

test.each(['jsonl', 'csv'])('a %s export reads back as the same model', async (format) => {
  const property = fc.asyncProperty(model, async ({ users, groups }) => {
    const result = await read(exported(format, { users, groups }));
    expect(result.codes.filter((code) => code !== 'no-records')).toEqual([]);
    expect(result.users).toEqual(users.map(({ userId, values }) => ({ user_id: userId, ...values })));
    expect(result.groups).toEqual(
      groups.map(({ groupId, values, listComplete }) => ({
        group_id: groupId,
        ...values,
        list: listComplete ? 'complete' : 'incomplete',
      })),
    );
    expect(result.members).toEqual(
      groups.flatMap(({ groupId, members }) =>
        members.map(({ userId, values }) => ({ group_id: groupId, user_id: userId, ...values })),
      ),
    );
    expect(result.inputs[0].fields).toEqual(FIELDS);
  });
  await fc.assert(property, { seed: 7, numRuns: 250 });
});

const SMALL = {
  users: [
    { userId: 'a', values: {} },
    { userId: 'b', values: {} },
  ],
  groups: [],
};

test('a newer version is refused', async () => {
  expect((await refusal(exported('jsonl', SMALL).replace('"version":1', '"version":3'))).code).toBe('newer-format');
  expect((await refusal(exported('csv', SMALL).replace('_v1', '_v3'))).code).toBe('newer-format');
});

test('JSON Lines that lack their end record, or a record, are refused', async () => {
  const lines = exported('jsonl', SMALL).split('\n');
  expect((await refusal(lines.slice(0, 3).join('\n'))).code).toBe('file-truncated');
  expect((await refusal(lines.toSpliced(1, 1).join('\n'))).code).toBe('file-truncated');
});

test('rejected records stay invalid until they are corrected', async () => {
  const csv = new FlatCsv([], ['reason', 'code', 'file', 'line']);
  const why = ['It is wrong', 'code', 'a.csv', 2];
  const rejected =
    csv.header() +
    csv.row('group', { group_id: '@TGS#1', group_name: 'G' }, undefined, why) +
    csv.row('member', { group_id: '@TGS#1', user_id: '9.0072E+15', role: 'boss', join_time: '31/31' }, undefined, why);
  expect((await read(rejected)).codes).toEqual(['ruined-id', 'unreadable-time', 'unknown-role']);
  const { groups, members, codes } = await read(
    rejected.replace('9.0072E+15', '007').replace('boss', '管理员').replace('31/31', '2021/3/4 5:06:07'),
  );
  expect(groups).toEqual([{ group_id: '@TGS#1', group_name: 'G', implied: true }]);
  expect([members, codes]).toEqual([[{ group_id: '@TGS#1', user_id: '007', role: 'admin', join_time: T }], []]);
});

test('an export is still understood after other tools have reshaped it', async () => {
  const members = [{ userId: '007', values: { role: 'admin' } }];
  const one = { users: [], groups: [{ groupId: 'g', values: {}, members, listComplete: true }] };
  const lines = exported('jsonl', one).trim().split('\n');
  const table = "Backup\nUser ID,GROUP_ID,Im Migrate V1,Member List,Role\n,g,group,complete,\n'007,g,member,,admin\n";
  for (const content of [`[${lines}]`, lines.slice(1, 3).join('\n'), table]) {
    expect(await read(content)).toMatchObject({
      groups: [{ group_id: 'g', list: 'complete' }],
      pairs: ['g 007 admin'],
      codes: [],
    });
  }
});
