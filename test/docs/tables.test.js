// These pages are made from the tables in the source. `npx vitest run test/docs -u` writes them anew.
import { expect, test } from 'vitest';
import { CATALOGUES, inWords } from '../../src/lang/words.js';
import { INPUT_CODES, RUN_CODES } from '../../src/model/finding-codes.js';
import { IMPLIED_POLICIES } from '../../src/model/policies.js';
import { FIELDS, groupTypeSchema } from '../../src/model/records.js';
import { IFLYTEK_WORDS, NETEASE_WORDS, TENCENT_WORDS, toVendor } from '../../src/model/vocabulary.js';
import { PROVIDERS } from '../../src/providers/index.js';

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

function holding({ fields, limits, standsInFor, textUnit, byteFields }, field) {
  const home = Object.keys(standsInFor).find((other) => standsInFor[other] === field);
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

test('the matrix says what the capability tables do', async () => {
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
  await expect(`# What each vendor holds

A test makes this page from the tables that also drive the checks and estimates. See also [Tencent](tencent.md), [iFlytek](iflytek.md) and [NetEase](netease.md).

## Fields

Whatever is lost or changed is counted in the dry run. Tencent's limit on custom data is for each value.

${byVendor(
  'Field',
  FIELDS.filter((field) => !field.endsWith('_id')),
  holding,
)}

## Friends and blocks

They move only [on request](../contacts.md). Tencent's limit on \`friend_group\` is for each folder's name.

${table(
  ['', ...TITLES],
  [
    ['A friendship', ({ contacts }) => (contacts.mutual ? 'always mutual' : 'one row a direction')],
    ['People in one call', ({ contacts }) => contacts.batch.add],
    ['Folders a user', ({ contacts }) => contacts.mostFolders ?? 'none'],
    ['Blocks', () => 'yes'],
    ...['remark', 'friend_group', 'added_at'].map((field) => [code(field), (target) => holding(target, field)]),
  ].map(([name, cell]) => [name, ...TARGETS.map((target) => (target.contacts ? cell(target) : 'lost'))]),
)}

## Group types

A live source gives its type in the model's words: iFlytek's 0 and NetEase's \`normal\` are \`discussion\`, and iFlytek's 1 is \`advanced\`. On iFlytek, a group that takes applications is also type 1.

${byVendor('Source type', ['(none)', ...groupTypeSchema.options], kinds)}

## Roles and policies

The same table serves reading and writing. With no \`join_policy\`, or with the type \`private\` or \`discussion\`, a group is \`closed\`.

${byVendor('Value', values, translation)}

## What a type implies

Where the source gives a type and leaves a policy out, the type implies it:

${table(['Source type', ...policies.map(code)], implied)}

- A new group gets the implied policy if that opens nothing to strangers. So a \`discussion\` group lets any member add people on NetEase, and an iFlytek group of type 1 keeps its invitations on Tencent, at one more call.
- \`approval\` and \`open\` as a \`join_policy\` are never set on the strength of a type. Nor is \`all\`, where the source states a \`join_policy\` that is more closed than its type's. The target's own type may still impose them.
- An implied policy that the group does not get, for that reason or because the target lacks it, is reported as lost.
- A policy that the source states always wins. If \`private\` in your source does not mean that any member adds people, use \`--set invite_policy=admins\`. A column beside the type that is not read as a policy, and whose name is about inviting, as \`allow_invites\` is, switches the implied policies off for new groups.
- A group that exists, is adopted or is made again is never opened by its type. If the source changes the type, or tightens the \`join_policy\`, \`sync\` takes back what the old type had implied.

## Limits

Each can be set under \`limits\` in the [config file](../commands.md#config-file), which also explains the names.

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

Each finding has a code, which never changes, and a severity.

| Severity | Effect |
| --- | --- |
| \`error\` | Found by the checks, it stops the run before its first write, unless \`--skip-invalid\` leaves the record out. A file that cannot be read always stops it. Found while writing, it fails that record. |
| \`warning\` | The run goes on. A fault in a field that the target cannot hold is only a warning. |
| \`fixed\` | \`--fix\` or \`verify --repair\` mended it. |

## Reading

${listed(INPUT_CODES)}

## Checking, writing and verifying

${listed(RUN_CODES)}
`).toMatchFileSnapshot('../../docs/findings.md');
});
