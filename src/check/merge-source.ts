import { say } from '../lang/say.js';
import { type Ledger, SILENT_LEDGER } from '../model/ledger.js';
import type { UserValues } from '../model/records.js';
import type { StagedGroup, StagedSource, StagedUser } from '../model/staged.js';
import { fieldsOf } from '../model/values.js';
import { checkAvatar } from './avatars.js';
import { flag, type MergeContext, skip } from './context.js';
import { noteHolds } from './holds.js';
import { reportLeftOut } from './left-out.js';
import { type MergedGroup, mergeGroup } from './merge-group.js';
import { addProblem, type MergingRecord } from './merge-rows.js';

export interface MergedUser extends MergingRecord<UserValues> {
  userKey: string;
  memberships: number;
  hasRow: boolean;
}

function mergeUser(context: MergeContext, { key, at, profiles, memberships, listedAs }: StagedUser): MergedUser {
  const hasRow = profiles.some(({ isCopy }) => !isCopy);
  const user: MergedUser = { userKey: key, values: {}, at, memberships, hasRow };
  if (listedAs) {
    const message = say('checks.ids.repadded', { id: key, other: listedAs });
    const remedy = say('checks.ids.padAlike');
    flag(context.ledger, user, 'error', { code: 'suspect-id', message, remedy, field: 'user_id', value: key });
  }
  let conflicts = false;
  // A users' table takes priority over the copies of its fields on members' rows.
  const listed = profiles.length > 1 ? profiles.flatMap(({ isCopy, values }) => (isCopy ? [] : fieldsOf(values))) : [];
  for (const { values, problems, at, isCopy } of profiles) {
    for (const problem of problems ?? []) addProblem(context, user, problem, at);
    for (const field of fieldsOf(values)) {
      if (isCopy && listed.includes(field)) continue;
      const held = user.values[field];
      const value = values[field];
      if (!held) {
        user.values[field] = value;
        if (value) user.at = at;
      } else if (value && value !== held && !conflicts) {
        conflicts = true;
        const message = say('checks.rows.profilesDiffer', { field, user: key, given: value, held });
        flag(context.ledger, user, 'warning', { code: 'conflicting-profiles', message, field, value, at });
      }
    }
  }
  checkAvatar(context, user, 'user_avatar');
  return user;
}

/**
 * Merges and counts the source's users, without those who are named only in a group that they have left or that is left
 * out. Ids that differ only by case are adjacent.
 */
export function* mergedUsers(context: MergeContext, source: StagedSource): Generator<MergedUser> {
  reportLeftOut(context.ledger, source);
  const silent = { ...context, ledger: SILENT_LEDGER };
  for (const group of source.groups(source.groupsWithGone)) {
    source.markDeparted(group.key, mergeGroup(silent, group.key, group.rows(), source).departed);
  }
  for (const staged of source.users()) {
    // Rows without an id are not one user.
    for (const user of staged.key
      ? [staged]
      : staged.profiles.map((profile) => ({ ...staged, at: profile.at, profiles: [profile] }))) {
      context.ledger.count('user', 1);
      yield mergeUser(context, user);
    }
  }
}

/** Skips the rows that have no group id, and returns the user ids on them: '' where a row has none. */
export function skipRowsWithoutGroup(context: MergeContext, source: StagedSource): Set<string> {
  const { ledger } = context;
  const userKeys = new Set<string>();
  const [ungrouped] = source.groups(new Set(['']));
  for (const row of ungrouped?.rows() ?? []) {
    const group = mergeGroup(context, '', [row], source);
    const record = row.kind === 'group' ? group : group.members[0];
    if (!record || record.gone) continue;
    if (!record.error) flag(ledger, record, 'error', { code: 'missing-id', message: say('checks.rows.noGroupId') });
    ledger.count(row.kind, 1);
    if (record.error) skip(ledger, record, record.error);
    noteHolds(context, record);
    if (row.kind === 'member') userKeys.add(row.userId);
  }
  return userKeys;
}

/** Merges and counts one page of the source's groups. A group that `isKnown` does not have to be declared. */
export function* mergedGroups(
  context: MergeContext,
  source: StagedSource,
  page: StagedGroup[],
  isKnown: (key: string) => boolean = () => false,
  onDissolved?: (group: MergedGroup) => void,
): Generator<MergedGroup> {
  for (const staged of page) {
    const { key } = staged;
    if (!key) continue;
    const group = mergeGroup(context, key, staged.rows(), source);
    if (group.gone) {
      onDissolved?.(group);
      continue;
    }
    if (source.declaresGroups && !group.declared && !isKnown(key)) {
      const message = say('checks.rows.undeclaredGroup', { group: key });
      const remedy = context.holds && say('checks.rows.declareOrDrop');
      flag(context.ledger, group, 'error', {
        code: 'undeclared-group',
        message,
        remedy,
        field: 'group_id',
        value: key,
      });
    }
    checkAvatar(context, group, 'group_avatar');
    if (source.hasMemberTable) group.list ??= 'complete';
    context.ledger.count('group', 1);
    context.ledger.count('member', group.members.length);
    yield group;
  }
}

/** Skips a group's invalid members, or the whole group if it is invalid. Returns whether the group is invalid. */
export function skipInvalid(ledger: Ledger, group: MergedGroup): boolean {
  if (group.error) skip(ledger, group, group.error);
  for (const member of group.members) {
    const cause = member.error ?? group.error;
    if (cause) skip(ledger, member, cause);
  }
  return group.error !== undefined;
}
