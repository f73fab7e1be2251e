import { say } from '../lang/say.js';
import { type Field, GROUP_FIELDS, type GroupValues, type MemberValues, USER_FIELDS } from '../model/records.js';
import type { GroupNotes, Origin } from '../model/source.js';
import { ownerOn, type StagedRow, type StagedSource } from '../model/staged.js';
import { UNRESOLVED_ACCOUNT } from '../model/vocabulary.js';
import { flag, type MergeContext } from './context.js';
import { dropOutrankedCopies } from './group-copies.js';
import { mergeOwner, type OwnerClaims } from './merge-owner.js';
import { absorb, addProblem, compareTimes, type Merging, notePresence } from './merge-rows.js';

export interface MergedMember extends Merging<MemberValues> {
  groupKey: string;
  userKey: string;
  /** The time of its latest row, where that is not its join time. */
  when?: string | number | undefined;
  erased?: true;
}

export interface MergedGroup extends Merging<GroupValues> {
  groupKey: string;
  /** In source order. A row with no user id is a separate member, with an error. */
  members: MergedMember[];
  /** The user keys of memberships that the source marks as gone, and of owners who are left out. */
  departed: string[];
  /** The user keys of only the memberships that are marked as gone. */
  marked?: string[];
  declared: boolean;
  /** The group's creator, if they are left out because they have no member row. */
  absentCreator?: string;
  /** Undefined if the source says nothing about the group's members. */
  list?: GroupNotes['list'];
}

interface Draft extends OwnerClaims {
  statedSize?: number;
  /** Members whose role comes from a list such as the admins. */
  ranked?: Set<string>;
  /** Those of them who are in no other row so far. */
  onlyRanked?: Set<string>;
  /** A row comes from a list of all the members. */
  hasList?: boolean;
  /** Members with a row that says gone, and no time to show which row counts. */
  disputed?: Map<string, Origin>;
  /** By member, for a log without times: whether the first and last rows say gone, and a row unlike the first. */
  logged?: Map<string, { first: boolean; last: boolean; turn?: Origin }>;
  /** How many rows are for an account that the source could not resolve. */
  unresolved: number;
}

type MemberRow = StagedRow & { kind: 'member' };

const OF_GROUP: ReadonlySet<Field> = new Set(GROUP_FIELDS);
const OF_USER: ReadonlySet<Field> = new Set(USER_FIELDS);

function addProfile(context: MergeContext, draft: Draft, given: GroupValues, at: Origin, version?: number): void {
  const { owner, ...values } = given;
  // Different owners mean a change of owner in dated rows, and a conflict in undated ones.
  if (version !== undefined) absorb(context, draft.group, given, at, version);
  else {
    absorb(context, draft.group, values, at);
    if (owner && !draft.owners.has(owner)) draft.owners.set(owner, at);
  }
  draft.group.declared ||= Object.values(given).some(Boolean);
}

function addGroupRow(context: MergeContext, draft: Draft, row: StagedRow & { kind: 'group' }): void {
  const { group } = draft;
  const { values, at, notes } = row;
  if (!notes?.implied) {
    if (group.gone === undefined) group.at = at;
    group.declared = true;
    notePresence(group, notes);
  }
  addProfile(context, draft, values, at, notes?.version);
  for (const problem of notes?.problems ?? []) addProblem(context, group, problem, at);
  if (notes?.list && group.list !== 'incomplete') group.list = notes.list;
  draft.statedSize = notes?.statedSize ?? draft.statedSize;
}

/** An admin is in the list of members too, and an owner in the list of admins: the highest role counts. */
function raiseRole(draft: Draft, member: MergedMember | undefined, row: MemberRow): void {
  if (row.notes?.sublist && row.values.role) draft.ranked = (draft.ranked ?? new Set()).add(row.userId);
  if (!member || member.gone || !draft.ranked?.has(row.userId)) return;
  const highest = (['owner', 'admin'] as const).find((role) => role === member.values.role || role === row.values.role);
  if (highest) member.values.role = row.values.role = highest;
}

/** Which counts: the member so far, the new row, or both. If only one of them says gone, the later one counts. */
function laterOf(draft: Draft, member: MergedMember, { values, at, notes }: MemberRow): 'member' | 'row' | 'both' {
  if (notes?.sublist || notes?.version !== undefined || member.version !== undefined) return 'both';
  const when = notes?.when ?? values.join_time;
  const order = compareTimes(when, member.when ?? member.values.join_time);
  if (Boolean(member.gone) === Boolean(notes?.gone)) {
    if (order > 0) member.when = when;
    return 'both';
  }
  const goneIsLater = notes?.gone ? order > 0 : order < 0;
  if (order !== 0 && !(goneIsLater && (notes?.erased || member.erased))) return order > 0 ? 'row' : 'member';
  draft.disputed = (draft.disputed ?? new Map()).set(member.userKey, notes?.gone ? at : member.at);
  return 'both';
}

function noteEvent(draft: Draft, userId: string, gone: boolean, at: Origin): void {
  draft.logged ??= new Map();
  const events = draft.logged.get(userId) ?? { first: gone, last: gone };
  events.last = gone;
  if (gone !== events.first) events.turn = at;
  draft.logged.set(userId, events);
}

/** Applies a log without times. Its order is unknown, so only someone who is present at both ends is a member. */
function applyLog(context: MergeContext, { logged, members, group, disputed }: Draft): void {
  for (const [user, { first, last, turn }] of logged ?? []) {
    const member = members.get(user);
    if (!member || !turn || group.gone) continue;
    if (first || last) member.gone = true;
    disputed?.delete(user);
    const message = say('checks.rows.untimedLog', { user, group: group.groupKey, isKept: !member.gone });
    const remedy = say('checks.rows.addTimes');
    flag(context.ledger, member, 'warning', { code: 'conflicting-rows', message, remedy, at: turn });
  }
}

function addMemberRow(context: MergeContext, draft: Draft, row: MemberRow): void {
  const { userId, values, at, notes } = row;
  const { groupKey } = draft.group;
  let member = userId && groupKey ? draft.members.get(userId) : undefined;
  draft.hasList ||= !notes?.sublist;
  draft.statedSize = notes?.statedSize ?? draft.statedSize;
  if (notes?.groupGone) draft.group.gone = true;
  if (userId === UNRESOLVED_ACCOUNT && groupKey) {
    if (notes?.group) addProfile(context, draft, notes.group, at);
    if (draft.unresolved++ === 0) draft.group.departed.push(userId);
    const message = say('checks.rows.unresolvedAccount', { user: userId, group: groupKey });
    flag(context.ledger, { groupKey, userKey: userId, values, at }, 'warning', { code: 'record-gone', message });
    return;
  }
  if (notes?.untimed) noteEvent(draft, userId, notes.gone === true, at);
  // A list of admins may be stale, so it never overrides a row that says gone.
  if (member?.gone && notes?.sublist) return;
  if (member && notes?.gone && draft.onlyRanked?.has(userId)) member = undefined;
  const later = member && laterOf(draft, member, row);
  if (later === 'member') return;
  if (later === 'row') member = undefined;
  if (!notes?.sublist) draft.onlyRanked?.delete(userId);
  else if (!member) draft.onlyRanked = (draft.onlyRanked ?? new Set()).add(userId);
  const repeatsRank = notes?.sublist || draft.ranked?.has(userId);
  raiseRole(draft, member, row);
  // A former membership says nothing about a present one.
  if (member && notes?.gone && notes.version === undefined) return;
  if (!member || (member.gone && member.version === undefined)) {
    member = { groupKey, userKey: userId, values, at, gone: undefined };
    if (notes?.when) member.when = notes.when;
    if (notes?.erased) member.erased = true;
    draft.members.set(userId && groupKey ? userId : Symbol(), member);
    if (notes?.version !== undefined) absorb(context, member, values, at, notes.version);
  } else if (absorb(context, member, values, at, notes?.version) && at.line !== member.at.line && !repeatsRank) {
    const message = say('checks.rows.duplicate', { user: userId, group: groupKey, line: member.at.line });
    flag(context.ledger, member, 'warning', { code: 'duplicate-row', message, at });
  }
  notePresence(member, notes);
  if (!notes) return;
  if (notes.group && groupKey) addProfile(context, draft, notes.group, at);
  for (const problem of notes.gone ? [] : (notes.problems ?? [])) {
    if (OF_USER.has(problem.field)) continue;
    addProblem(context, OF_GROUP.has(problem.field) && groupKey ? draft.group : member, problem, at);
  }
}

function checkList(context: MergeContext, { group, members, statedSize, unresolved }: Draft): void {
  const found = group.members.length;
  // A count may include those who left or are only invited.
  const disagrees = statedSize !== undefined && ![found, members.size, found + unresolved].includes(statedSize);
  // Some systems count the members without their owner.
  if (disagrees && !(group.values.owner && statedSize === found - 1)) group.list = 'incomplete';
  if (!disagrees && group.list !== 'incomplete') return;
  const message = disagrees
    ? say('checks.rows.sizeDiffers', { group: group.groupKey, stated: statedSize, found })
    : say('checks.rows.listIncomplete', { group: group.groupKey });
  flag(context.ledger, group, 'warning', { code: 'list-incomplete', message });
}

/** Merges a group's rows into one group. It does not depend on the target. */
export function mergeGroup(
  context: MergeContext,
  key: string,
  rows: StagedRow[],
  source: Pick<StagedSource, 'hasMemberTable' | 'listsCreators'>,
): MergedGroup {
  const at = rows[0]?.at ?? { file: '', line: 0 };
  const group: MergedGroup = { groupKey: key, values: {}, at, members: [], departed: [], declared: false };
  const draft: Draft = { group, members: new Map(), owners: new Map(), isCreator: new Map(), unresolved: 0 };
  const outrankedOwners = dropOutrankedCopies(rows);
  for (const row of rows) {
    const owner = ownerOn(row);
    if (owner && draft.isCreator.get(owner) !== false) draft.isCreator.set(owner, row.notes?.creator === true);
    if (row.kind === 'group') addGroupRow(context, draft, row);
    else addMemberRow(context, draft, row);
  }
  for (const userKey of rows.flatMap((row) => (row.kind === 'group' && row.notes?.outsiders) || [])) {
    const member = draft.members.get(userKey);
    if (member) member.gone = true;
  }
  applyLog(context, draft);
  if (draft.hasList) group.list ??= 'complete';
  else if (draft.members.size > 0 && !source.hasMemberTable) group.list ??= 'incomplete';
  for (const member of draft.members.values()) {
    if (member.values.muted_until === 0) delete member.values.muted_until;
    if (!group.gone && !member.gone) group.members.push(member);
    else group.departed.push(member.userKey);
    if (!member.gone) continue;
    group.marked ??= [];
    group.marked.push(member.userKey);
    if (group.gone) continue;
    const message = say('checks.rows.memberLeft', { user: member.userKey, group: key });
    flag(context.ledger, member, 'warning', { code: 'record-gone', message });
  }
  for (const [userKey, at] of group.gone ? [] : (draft.disputed ?? [])) {
    const member = draft.members.get(userKey);
    const message = say('checks.rows.leftOrNot', { user: userKey, group: key });
    if (member && !member.gone) flag(context.ledger, member, 'warning', { code: 'conflicting-rows', message, at });
  }
  if (group.gone) {
    group.departed.push(...draft.owners.keys(), group.values.owner ?? '');
    const message = say('checks.rows.dissolved', { group: key });
    flag(context.ledger, group, 'warning', { code: 'record-gone', message });
  } else if (key) {
    mergeOwner(context, draft, source.listsCreators);
    checkList(context, draft);
  }
  for (const owner of outrankedOwners)
    if (!draft.members.has(owner) && !draft.owners.has(owner)) group.departed.push(owner);
  return group;
}
