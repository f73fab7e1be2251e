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

/** A conflict about whether a record exists. `changed`: the source still has the record, with other values. */
export interface PresenceConflict extends Record<'was' | 'inSource' | 'onTarget' | 'changed', boolean> {
  record: NamedRecord & { kind: AnyKind };
  undone?: true;
  winner: Side;
}

function presenceConflict({ record, inSource, undone, winner }: PresenceConflict): string {
  const { kind, group_id: group, user_id: user, other_id: other } = record;
  if (!inSource && other) return `im-migrate removed ${nameOf(record)}, but it is back on the target. It is kept`;
  if (!inSource) {
    return undone
      ? `"${user}" left "${group}" in the source and was removed, but has rejoined on the target. They stay in the group`
      : `"${user}" left "${group}" in the source, but is its owner on the target. They stay in the group`;
  }
  const [act, stays, returns] = {
    member: [`"${user}" was removed from "${group}"`, 'stays out', 'is added again'],
    group: [`Group "${group}" was dissolved`, 'stays dissolved', 'is created again'],
    user: [`The account of "${user}" was deleted`, 'stays deleted', 'is created again'],
    friend: [`"${other}" was removed from the friends of "${user}"`, 'stays removed', 'is added again'],
    block: [`The block of "${other}" by "${user}" was lifted`, 'stays lifted', 'is set again'],
  }[kind];
  return winner === 'target'
    ? `${act} on the target, and ${stays}`
    : `${act} on the target, and ${returns} because the source wins`;
}

function valueConflict({ record, field, base, source, target, undone, winner }: ValueConflict): string {
  const [subject, shown] = [`${field} of ${nameOf(record)}`, show(field, target)];
  const inSource = base === source ? 'is' : `changed from ${show(field, base)} to`;
  const sides = undone
    ? `was written as ${show(field, source)}, but was then changed to ${shown} on the target`
    : `${inSource} ${show(field, source)} in the source, but is ${shown} on the target`;
  return `${subject} ${sides}; the ${winner} wins`;
}

const COUNTED = { groups: 'group', members: 'membership', friends: 'friend', blocks: 'block' };
const NOT_REMOVED_BECAUSE = {
  list: 'the member list may be incomplete',
  invalid: 'the group has an error',
  brake: 'the group is held back',
};

export const plan = {
  fieldAbsent: ({ field }: { field: Field }) => `The source has no ${field}, so the values on the target are kept.`,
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
      `Group "${group}" is not created: the account of its owner "${owner}" was deleted on the target`,
    restoreOwner: 'Name another owner in the source, or sync with --on-conflict source to create the account again.',
    acceptOrRepair:
      'If the target is right, do nothing, or run verify --accept. To restore all values from the source, run verify --repair.',
    sourceWritten:
      "The source's value is written. To keep the target's value in such conflicts, use --on-conflict target.",
  },
  mayStayOpen: ({ group }: { group: string }) =>
    `Group "${group}" has become more private in the source, but may still be open on the target`,
  held: {
    staysOpen:
      "The group is held back, so its join policy is not updated. Fix the cause, or forbid joining the group in the vendor's console.",
    record: ({ record, field, cause }: { record?: NamedRecord; field?: Field; cause: string }) =>
      `Held back ${field ? `${field} of ` : ''}${record ? nameOf(record) : 'a row'}: ${cause}`,
    halved: ({ leaving, size }: { leaving: number; size: number }) =>
      `it would lose ${count(leaving)} of its ${plural(size, 'member')}`,
  },
  left: {
    withheld: ({ user, group, why }: { user: string; group: string; why: keyof typeof NOT_REMOVED_BECAUSE }) =>
      `"${user}" is no longer listed in "${group}", but is not removed and still has access: ${NOT_REMOVED_BECAUSE[why]}`,
    release: {
      group:
        'The group will be dissolved when the source is complete and every row that may belong to it has a group id.',
      list: 'They will be removed when the member list is complete, or marks them as gone. If a member count in the source is wrong, sync with --ignore COLUMN from now on.',
      row: 'If the user was deleted, delete their memberships in the source too. If not, restore their row.',
      invalid: "They will be removed when you fix the group's error, or sync with --keep-going.",
      brake: "They will be removed when you allow the group's removals with --max-removals.",
    },
    rowGone: ({ user }: { user: string }) =>
      `"${user}" is no longer in the user table, but still has access: the source still lists them as a member`,
    replaceOwner: ({ waits }: { waits: boolean }) =>
      `The group is no longer in the source. Hand it over in the vendor's console, or dissolve it with --prune-groups --force${waits ? ' --grace 0' : ''}.`,
    groupWithheld: ({ group }: { group: string }) =>
      `Group "${group}" is no longer in the source, but is not dissolved: the source may be incomplete`,
    groupWaits: ({ group, until }: { group: string; until: number }) =>
      `Group "${group}" is missing from the source. It will be dissolved if it is still missing at ${show('created_at', until)}`,
    skipGrace: 'To dissolve it now, sync once with --grace 0.',
    account: ({ user, id }: { user: string; id: string }) =>
      `"${user}" is no longer in the source, but their account${id === user ? '' : ` "${id}"`} remains on the target`,
    keepsAccess: ({ user, group }: { user: string; group: string }) =>
      `"${user}" left "${group}" in the source, but still has access: im-migrate removes only members that it added`,
    ownerStays: ({ owner, group }: { owner: string; group: string }) =>
      `Owner "${owner}" left "${group}" in the source, but stays on the target: the source names no new owner`,
    groupStays: ({ group }: { group: string }) =>
      `Group "${group}" is no longer in the source, but stays on the target`,
    joinedStays: ({ group }: { group: string }) =>
      `Group "${group}" is no longer in the source, but stays on the target because other users have joined it`,
    adoptedStays: ({ group }: { group: string }) =>
      `Group "${group}" is no longer in the source, but stays on the target because it was adopted`,
    adopted: ({ group }: { group: string }) =>
      `Group "${group}" is no longer in the source, but is not dissolved: it was adopted, not created by im-migrate`,
  },
  nowLeftOut: {
    creator: ({ user, group }: { user: string; group: string }) =>
      `An earlier run added "${user}" to "${group}". They created the group but are not in its member list, so they now count as having left`,
    chat: ({ group }: { group: string }) =>
      `An earlier run imported "${group}" as a group. It is a one-to-one chat, so it now counts as removed from the source`,
  },
  brake: {
    held: ({ some, all, percent }: Share) =>
      `${count(some)} of ${plural(all, 'record')} would be held back, which is over ${percent}%`,
    absentCreators: ({ some }: { some: number }) =>
      `the removals include ${plural(some, 'creator')} whom an earlier run added without a member row`,
    directChats: ({ some }: { some: number }) =>
      `the removals include ${plural(some, 'one-to-one chat')} that an earlier run imported as ${some === 1 ? 'a group' : 'groups'}`,
    overMaxRemovals: ({ removals, most }: { removals: number; most: number }) =>
      `${plural(removals, 'removal')}, but --max-removals is ${most}`,
    removals: ({ kind, some, all, percent }: Share & { kind: keyof typeof COUNTED }) =>
      `${count(some)} of ${plural(all, COUNTED[kind])} would be removed, which is over ${percent}%`,
    halved: ({ groups, example }: { groups: number; example: { group: string; leaving: number; size: number } }) =>
      `${plural(groups, 'group')} would lose over half of ${groups === 1 ? 'its' : 'their'} members, such as "${example.group}" (${example.leaving} of ${example.size})`,
    dissolvedMembers: ({ some, all, percent }: Share) =>
      `the groups to dissolve have ${count(some)} of ${plural(all, 'membership')}, which is over ${percent}%`,
    owners: ({ some, all, percent }: Share) =>
      `${count(some)} of ${plural(all, 'group')} would get a new owner, which is over ${percent}%`,
    rights: ({ some, all, percent }: Share) =>
      `${count(some)} of ${plural(all, 'membership')} would gain or lose admin rights, or be unmuted, which is over ${percent}%`,
    blanks: ({ field, some, all, percent }: Share & { field: Field }) =>
      `${count(some)} of ${plural(all, 'record')} with ${field} would have it cleared, which is over ${percent}%`,
  },
};
