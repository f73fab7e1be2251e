import type { AnyKind, Field } from '../../model/records.js';
import type { Value } from '../../model/values.js';
import { count, plural, show } from './format.js';
import { type NamedRecord, nameOf } from './record-names.js';

type Side = 'source' | 'target';
type Share = Record<'some' | 'all' | 'percent', number>;

export interface ValueConflict {
  record: NamedRecord;
  field: Field;
  base?: Value;
  source?: Value;
  target?: Value;
  undone?: true;
  winner: Side;
}

/** Over whether a record is there at all. `changed`: the source still has it, with other values. */
export interface PresenceConflict extends Record<'was' | 'inSource' | 'onTarget' | 'changed', boolean> {
  record: NamedRecord & { kind: AnyKind };
  undone?: true;
  winner: Side;
}

function presenceConflict({ record, inSource, undone, winner }: PresenceConflict): string {
  const { kind, group_id: group, user_id: user, other_id: other } = record;
  if (!inSource && other) return `The target has ${nameOf(record)} again after it was removed, and it stays`;
  if (!inSource) {
    return undone
      ? `"${user}" left "${group}" in the source and was removed, but is back in it on the target, and stays`
      : `"${user}" left "${group}" in the source, but owns it on the target, and stays`;
  }
  const [act, stays, returns] = {
    member: [`"${user}" was removed from "${group}"`, 'stays out', 'is added again'],
    group: [`Group "${group}" was dissolved`, 'stays dissolved', 'is made again'],
    user: [`The account of "${user}" was deleted`, 'stays deleted', 'is made again'],
    friend: [`"${other}" was removed from the friends of "${user}"`, 'stays removed', 'is added again'],
    block: [`The block of "${other}" by "${user}" was lifted`, 'stays lifted', 'is set again'],
  }[kind];
  return winner === 'target'
    ? `${act} on the target, and ${stays}`
    : `${act} on the target, and ${returns}: the source wins`;
}

function valueConflict({ record, field, base, source, target, undone, winner }: ValueConflict): string {
  const [subject, shown] = [`${field} of ${nameOf(record)}`, show(field, target)];
  const sides = undone
    ? `was written as ${show(field, source)}, and is now ${shown} on the target`
    : `was ${show(field, base)}, is ${show(field, source)} in the source, and ${shown} on the target`;
  return `${subject} ${sides}; the ${winner} wins`;
}

const COUNTED = { groups: 'group', members: 'membership', friends: 'friend', blocks: 'block' };
const WITHHOLDINGS = {
  list: 'the list of members may be incomplete',
  invalid: 'the group has an error',
  brake: 'the group is held back',
};

export const plan = {
  fieldAbsent: ({ field }: { field: Field }) => `The source has no ${field}, so the values on the target stay.`,
  cannotClear: ({ field, record, vendor }: { field: Field; record: NamedRecord; vendor: string }) =>
    `${field} of ${nameOf(record)} is empty in the source, and ${vendor} cannot clear it`,
  needsSync: ({ field, record, from, to }: { field: Field; record: NamedRecord; from?: Value; to?: Value }) =>
    `${field} of ${nameOf(record)} was ${show(field, from)} and is now ${show(field, to)}`,
  differences: ({ differences }: { differences: { field: Field; wanted?: Value; actual?: Value }[] }) =>
    differences
      .map(({ field, wanted, actual }) => `${field} is ${show(field, actual)}, not ${show(field, wanted)}`)
      .join('; '),
  conflict: {
    value: valueConflict,
    presence: presenceConflict,
    ownerDeleted: ({ group, owner }: { group: string; owner: string }) =>
      `Group "${group}" is not made: the account of its owner "${owner}" was deleted on the target`,
    restoreOwner: 'Name another owner in the source, or sync with --on-conflict source to make the account again.',
    acceptOrRepair:
      'If the target is right, do nothing, or run verify --accept. verify --repair restores all that differs.',
    sourceWritten: "The source's value is written. --on-conflict target would keep the target's.",
  },
  mayStayOpen: ({ group }: { group: string }) =>
    `Group "${group}" has become more private in the source, and may stay open on the target`,
  held: {
    staysOpen: 'The group is held back, so it is not closed. Release it, or close it with the vendor.',
    record: ({ record, field, cause }: { record?: NamedRecord; field?: Field; cause: string }) =>
      `Held back ${field ? `${field} of ` : ''}${record ? nameOf(record) : 'a row'}: ${cause}`,
    halved: ({ leaving, size }: { leaving: number; size: number }) =>
      `it would lose ${count(leaving)} of its ${plural(size, 'member')}`,
  },
  left: {
    withheld: ({ user, group, why }: { user: string; group: string; why: keyof typeof WITHHOLDINGS }) =>
      `"${user}" is no longer listed in "${group}", and keeps access: ${WITHHOLDINGS[why]}`,
    release: {
      group: 'It is dissolved once the source is whole, and every row that may belong to it has a group id.',
      list: 'They are removed once the list is whole, or marks them as gone. If a stored count is wrong, sync with --ignore COLUMN from now on.',
      row: 'If they are deleted, delete their memberships in the source too. If not, restore their row.',
      invalid: "They are removed once the group's error is corrected, or with --keep-going.",
      brake: 'They are removed when the group is released with --max-removals.',
    },
    rowGone: ({ user }: { user: string }) =>
      `"${user}" no longer has a row in the table of users, and keeps access: the source still lists them as a member`,
    replaceOwner: ({ waits }: { waits: boolean }) =>
      `The group has left the source. Hand it over with the vendor, or dissolve it with --prune-groups --force${waits ? ' --grace 0' : ''}.`,
    groupWithheld: ({ group }: { group: string }) =>
      `Group "${group}" is no longer in the source, and stays: the source may be incomplete`,
    groupWaits: ({ group, until }: { group: string; until: number }) =>
      `Group "${group}" is missing from the source, and is dissolved if it is still missing at ${show('created_at', until)}`,
    skipGrace: 'To dissolve it now, sync once with --grace 0.',
    account: ({ user, id }: { user: string; id: string }) =>
      `"${user}" is no longer in the source, and their account${id === user ? '' : ` "${id}"`} remains on the target`,
    keepsAccess: ({ user, group }: { user: string; group: string }) =>
      `"${user}" left "${group}" in the source, and keeps access: this tool did not add them`,
    ownerStays: ({ owner, group }: { owner: string; group: string }) =>
      `Owner "${owner}" left "${group}" with no successor, and stays on the target`,
    groupStays: ({ group }: { group: string }) => `Group "${group}" left the source, and stays on the target`,
    joinedStays: ({ group }: { group: string }) =>
      `Group "${group}" left the source, and stays on the target, as others have joined it`,
    adoptedStays: ({ group }: { group: string }) =>
      `Group "${group}" left the source, and stays on the target, as it was adopted`,
    adopted: ({ group }: { group: string }) =>
      `Group "${group}" left the source, but was adopted, not made by this tool`,
  },
  nowLeftOut: {
    creator: ({ user, group }: { user: string; group: string }) =>
      `An earlier run added "${user}" to "${group}". They created it but are not among its members, so they now count as having left`,
    chat: ({ group }: { group: string }) =>
      `An earlier run made a group of "${group}". It is a one-to-one chat, so it now counts as having left the source`,
  },
  brake: {
    held: ({ some, all, percent }: Share) =>
      `${count(some)} of ${plural(all, 'record')} would be held back, which is over ${percent}%`,
    absentCreators: ({ some }: { some: number }) =>
      `the removals include ${plural(some, 'creator')} whom an earlier run added, now left out for having no member row`,
    directChats: ({ some }: { some: number }) =>
      `the removals include ${plural(some, 'one-to-one chat')} that an earlier run took for ${some === 1 ? 'a group' : 'groups'}`,
    overMaxRemovals: ({ removals, most }: { removals: number; most: number }) =>
      `${plural(removals, 'removal')}, and --max-removals is ${most}`,
    removals: ({ kind, some, all, percent }: Share & { kind: keyof typeof COUNTED }) =>
      `${count(some)} of ${plural(all, COUNTED[kind])} would go, which is over ${percent}%`,
    halved: ({ groups, example }: { groups: number; example: { group: string; leaving: number; size: number } }) =>
      `${plural(groups, 'group')} would lose over half of the members, such as "${example.group}" (${example.leaving} of ${example.size})`,
    dissolvedMembers: ({ some, all, percent }: Share) =>
      `the groups to dissolve hold ${count(some)} of ${plural(all, 'membership')}, which is over ${percent}%`,
    owners: ({ some, all, percent }: Share) =>
      `${count(some)} of ${plural(all, 'group')} would change their owner, which is over ${percent}%`,
    rights: ({ some, all, percent }: Share) =>
      `${count(some)} of ${plural(all, 'membership')} would gain or lose admin rights, or be unmuted, which is over ${percent}%`,
    blanks: ({ field, some, all, percent }: Share & { field: Field }) =>
      `${count(some)} of ${plural(all, 'record')} with ${field} would lose it, which is over ${percent}%`,
  },
};
