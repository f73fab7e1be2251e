// These pages are generated from the tables in the source. `npx vitest run test/docs -u` writes them again.
import { expect, test } from 'vitest';
import { CATALOGUES, inWords, loadCatalogue } from '../../src/lang/words.js';
import { INPUT_CODES, RUN_CODES } from '../../src/model/finding-codes.js';
import { IMPLIED_POLICIES } from '../../src/model/policies.js';
import { FIELDS, groupTypeSchema } from '../../src/model/records.js';
import { IFLYTEK_WORDS, NETEASE_WORDS, TENCENT_WORDS, toVendor } from '../../src/model/vocabulary.js';
import { PROVIDERS } from '../../src/providers/index.js';

await loadCatalogue('zh');

const TARGETS = Object.values(PROVIDERS).map(({ capabilities }) => capabilities);
const WORDS = [TENCENT_WORDS, IFLYTEK_WORDS, NETEASE_WORDS];
const TITLES = TARGETS.map(({ title }) => inWords(title, 'en'));

const code = (text) => `\`${text}\``;
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const byVendor = (first, names, cell) =>
  table(
    [first, ...TITLES],
    names.map((name) => [code(name), ...TARGETS.map((target, index) => cell(target, name, index))]),
  );

function holding({ fields, limits, fallbacks, textUnit, byteFields }, field) {
  const home = Object.keys(fallbacks).find((other) => fallbacks[other] === field);
  if (field === 'group_type') return 'see below';
  if (!fields[field]) return home ? `as ${code(home)}, if that is empty` : 'lost';
  const limit = limits.text[field] && `${limits.text[field]} ${byteFields.includes(field) ? 'bytes' : textUnit}`;
  return ['yes', limit, fields[field] === 'unread' && 'not read back'].filter(Boolean).join(', ');
}

function translation({ kinds, nearest, fields }, name, index) {
  const [field, value] = name.split(' ');
  if (field === 'join_policy' && !fields[field])
    return `type ${Object.keys(kinds).find((kind) => kinds[kind].joinPolicy === value) ?? 1}`;
  if (field === 'role' && !WORDS[index].role) return 'yes';
  if (!fields[field]) return 'lost';
  const near = nearest[field]?.[value];
  return near ? `becomes ${code(near)}` : code(toVendor(WORDS[index], field, value));
}

test('the matrix matches the capability tables', async () => {
  const limits = ['batch', 'rate', 'count', 'seconds'].flatMap((section) =>
    Object.keys(TARGETS[2].limits[section]).map((name) => `${section}.${name}`),
  );
  const limit = (target, name) => {
    const [section, key] = name.split('.');
    return target.limits[section][key] === Infinity ? 'none' : (target.limits[section][key] ?? 'does not apply');
  };
  const kinds = (target, type) =>
    target.kindsFor(type === '(none)' ? undefined : type, undefined).join(', or with admins ') || 'refused';
  const values = Object.entries({
    role: ['owner', 'admin', 'member'],
    join_policy: ['open', 'approval', 'closed'],
    invite_policy: ['all', 'approval', 'admins', 'none'],
    mute_all: ['none', 'members', 'all'],
  }).flatMap(([field, all]) => all.map((value) => `${field} ${value}`));
  const policies = ['join_policy', 'invite_policy', 'invitee_consent'];
  const implied = Object.entries(IMPLIED_POLICIES).map(([type, held]) =>
    [type, ...policies.map((field) => held[field])].map((word) => word && code(word)),
  );
  await expect(`# What each vendor can store

This page compares the vendors' fields, group types, policies and limits. A test generates it from the same tables that the checks and estimates use. See also [Tencent](tencent.md), [iFlytek](iflytek.md) and [NetEase](netease.md).

## Fields

The dry run counts every value that would be lost or changed. Tencent's limit on custom data applies to each value.

${byVendor(
  'Field',
  FIELDS.filter((field) => !field.endsWith('_id')),
  holding,
)}

## Friends and blocks

These are migrated only [with \`--with\`](../contacts.md). Tencent's limit on \`friend_group\` applies to each folder name.

${table(
  ['', ...TITLES],
  [
    ['A friendship', ({ contacts }) => (contacts.mutual ? 'always mutual' : 'one row per direction')],
    ['People in one call', ({ contacts }) => contacts.batch.add],
    ['Folders per user', ({ contacts }) => contacts.mostFolders ?? 'none'],
    ['Blocks', () => 'yes'],
    ...['remark', 'friend_group', 'added_at'].map((field) => [code(field), (target) => holding(target, field)]),
  ].map(([name, cell]) => [name, ...TARGETS.map((target) => (target.contacts ? cell(target) : 'lost'))]),
)}

## Group types

The table shows the type that a group gets on each target. On iFlytek, a group that accepts join requests is also type 1. When a live app is the source, iFlytek's 0 and NetEase's \`normal\` are read as \`discussion\`, and iFlytek's 1 as \`advanced\`.

${byVendor('Source type', ['(none)', ...groupTypeSchema.options], kinds)}

## Roles and policies

This table applies to both reading and writing. A group is \`closed\` if it has no \`join_policy\`, or its type is \`private\` or \`discussion\`.

${byVendor('Value', values, translation)}

## What a type implies

If the source gives a group type but omits a policy, the type implies the policy:

${table(['Source type', ...policies.map(code)], implied)}

- A new group gets the implied policy unless that would open it to strangers. For example, a \`discussion\` group lets any member add people on NetEase. An iFlytek group of type 1 still allows invitations on Tencent, at the cost of one more call.
- A type alone never sets \`join_policy\` to \`approval\` or \`open\`. It also does not set \`invite_policy\` to \`all\` if the source states a stricter \`join_policy\` than the type implies. The group's type on the target may still force these values.
- If the group does not get an implied policy, for that reason or because the target lacks it, the policy is reported as lost.
- A policy that the source states always wins. If \`private\` in your source does not mean that any member can add people, use \`--set invite_policy=admins\`.
- If the table with the type has a column about invitations, such as \`allow_invites\`, that is not read as a policy, new groups get no implied policies.
- A type never makes an existing, adopted or re-created group more open. If the source changes the type, or makes the \`join_policy\` stricter, \`sync\` removes what the old type implied.

## Limits

You can set each limit under \`limits\` in the [config file](../commands.md#config-file). That page also explains the names.

${byVendor('Limit', limits, limit)}
`).toMatchFileSnapshot('../../docs/vendors/matrix.md');
});

test('the help names every vendor', () => {
  for (const { help } of Object.values(CATALOGUES))
    for (const vendor of Object.keys(PROVIDERS))
      for (const text of [help.flags.from, help.flags.to, help.flags.checkSource]) expect(text).toContain(vendor);
});

test('the list of finding codes is complete', async () => {
  const { findings } = CATALOGUES.en;
  const listed = (codes) =>
    table(
      ['Code', 'Meaning', 'Remedy'],
      codes.map((name) => [code(name), findings[name].title, findings[name].remedy.replaceAll('*', '\\*')]),
    );
  await expect(`# Finding codes

A finding is a problem that a run reports. This page lists every finding code, with its meaning and remedy. Codes never change. Each finding also has a severity:

| Severity | Effect |
| --- | --- |
| \`error\` | An error from the checks stops the run before its first write, unless \`--skip-invalid\` skips the record. An unreadable file always stops the run. An error during writing fails only that record. |
| \`warning\` | The run continues. A bad value in a field that the target cannot store is only a warning. |
| \`fixed\` | \`--fix\` or \`verify --repair\` fixed the problem. |

## Reading

${listed(INPUT_CODES)}

## Checking, writing and verifying

${listed(RUN_CODES)}
`).toMatchFileSnapshot('../../docs/findings.md');
});
