import type { Field } from '../../model/records.js';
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
  winner: Side;
}

/** Over whether a record is there at all. `changed`: the source still has it, with other values. */
export interface PresenceConflict extends Record<'was' | 'inSource' | 'onTarget' | 'changed', boolean> {
  record: NamedRecord;
  winner: Side;
}

const WORDS_OF_PRESENCE = {
  user: ['account', 'there', 'deleted'],
  group: ['existence', 'there', 'dissolved'],
  member: ['membership', 'a member', 'no member'],
} as const;

function presenceConflict({ record, was, inSource, onTarget, changed, winner }: PresenceConflict): string {
  const [name, present, absent] = WORDS_OF_PRESENCE[record.kind];
  const [before, source, target] = [was, inSource, onTarget].map((isThere) => (isThere ? present : absent));
  const sides = `is ${source}${changed ? ' and changed' : ''} in the source, and ${target} on the target`;
  return `${name} of ${nameOf(record)} was ${before}, ${sides}${inSource ? '' : ', where they own the group'}; the ${winner} wins`;
}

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
    value: ({ record, field, base, source, target, winner }: ValueConflict) =>
      `${field} of ${nameOf(record)} was ${show(field, base)}, is ${show(field, source)} in the source, and ${show(field, target)} on the target; the ${winner} wins`,
    presence: presenceConflict,
    sourceWritten: "The source's value is written. --on-conflict target would keep the target's.",
  },
  left: {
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
    absentCreators: ({ some }: { some: number }) =>
      `the removals include ${plural(some, 'creator')} whom an earlier run added, now left out for having no member row`,
    directChats: ({ some }: { some: number }) =>
      `the removals include ${plural(some, 'one-to-one chat')} that an earlier run took for ${some === 1 ? 'a group' : 'groups'}`,
    overMaxRemovals: ({ removals, most }: { removals: number; most: number }) =>
      `${plural(removals, 'removal')}, and --max-removals is ${most}`,
    removals: ({ kind, some, all, percent }: Share & { kind: 'groups' | 'members' }) =>
      `${count(some)} of ${plural(all, kind === 'groups' ? 'group' : 'membership')} would go, which is over ${percent}%`,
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
