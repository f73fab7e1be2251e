import { say } from '../lang/say.js';
import { type Field, GROUP_FIELDS, type GroupValues, type MemberValues, USER_FIELDS } from '../model/records.js';
import type { GroupNotes, Origin } from '../model/source.js';
import { ownerOn, type StagedRow, type StagedSource } from '../model/staged.js';
import { UNRESOLVED_ACCOUNT } from '../model/vocabulary.js';
import { flag, type MergeContext } from './context.js';
import { dropOutrankedCopies } from './group-copies.js';
import { mergeOwner, type OwnerClaims } from './merge-owner.js';
import { addProblem, compareTimes, type MergingRecord, mergeInto, notePresence } from './merge-rows.js';

export interface MergedMember extends MergingRecord<MemberValues> {
  groupKey: string;
  userKey: string;
  /** The time of its latest row, where that is not its join time. */
  when?: string | number | undefined;
  erased?: true;
}

export interface MergedGroup extends MergingRecord<GroupValues> {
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

interface MergeState extends OwnerClaims {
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

function addProfile(context: MergeContext, state: MergeState, given: GroupValues, at: Origin, version?: number): void {
  const { owner, ...values } = given;
  // Different owners mean a change of owner in dated rows, and a conflict in undated ones.
  if (version !== undefined) mergeInto(context, state.group, given, at, version);
  else {
    mergeInto(context, state.group, values, at);
    if (owner && !state.owners.has(owner)) state.owners.set(owner, at);
  }
  state.group.declared ||= Object.values(given).some(Boolean);
}

function addGroupRow(context: MergeContext, state: MergeState, row: StagedRow & { kind: 'group' }): void {
  const { group } = state;
  const { values, at, notes } = row;
  if (!notes?.implied) {
    if (group.gone === undefined) group.at = at;
    group.declared = true;
    notePresence(group, notes);
  }
  addProfile(context, state, values, at, notes?.version);
  for (const problem of notes?.problems ?? []) addProblem(context, group, problem, at);
  if (notes?.list && group.list !== 'incomplete') group.list = notes.list;
  state.statedSize = notes?.statedSize ?? state.statedSize;
}

/** An admin is in the list of members too, and an owner in the list of admins: the highest role counts. */
function raiseRole(state: MergeState, member: MergedMember | undefined, row: MemberRow): void {
  if (row.notes?.sublist && row.values.role) state.ranked = (state.ranked ?? new Set()).add(row.userId);
  if (!member || member.gone || !state.ranked?.has(row.userId)) return;
  const highest = (['owner', 'admin'] as const).find((role) => role === member.values.role || role === row.values.role);
  if (highest) member.values.role = row.values.role = highest;
}

/** Which counts: the member so far, the new row, or both. If only one of them says gone, the later one counts. */
function laterOf(state: MergeState, member: MergedMember, { values, at, notes }: MemberRow): 'member' | 'row' | 'both' {
  if (notes?.sublist || notes?.version !== undefined || member.version !== undefined) return 'both';
  const when = notes?.when ?? values.join_time;
  const order = compareTimes(when, member.when ?? member.values.join_time);
  if (Boolean(member.gone) === Boolean(notes?.gone)) {
    if (order > 0) member.when = when;
    return 'both';
  }
  const goneIsLater = notes?.gone ? order > 0 : order < 0;
  if (order !== 0 && !(goneIsLater && (notes?.erased || member.erased))) return order > 0 ? 'row' : 'member';
  state.disputed = (state.disputed ?? new Map()).set(member.userKey, notes?.gone ? at : member.at);
  return 'both';
}

function noteEvent(state: MergeState, userId: string, gone: boolean, at: Origin): void {
  state.logged ??= new Map();
  const events = state.logged.get(userId) ?? { first: gone, last: gone };
  events.last = gone;
  if (gone !== events.first) events.turn = at;
  state.logged.set(userId, events);
}

/** Applies a log without times. Its order is unknown, so only someone who is present at both ends is a member. */
function applyLog(context: MergeContext, { logged, members, group, disputed }: MergeState): void {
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

function addMemberRow(context: MergeContext, state: MergeState, row: MemberRow): void {
  const { userId, values, at, notes } = row;
  const { groupKey } = state.group;
  let member = userId && groupKey ? state.members.get(userId) : undefined;
  state.hasList ||= !notes?.sublist;
  state.statedSize = notes?.statedSize ?? state.statedSize;
  if (notes?.groupGone) state.group.gone = true;
  if (userId === UNRESOLVED_ACCOUNT && groupKey) {
    if (notes?.group) addProfile(context, state, notes.group, at);
    if (state.unresolved++ === 0) state.group.departed.push(userId);
    const message = say('checks.rows.unresolvedAccount', { user: userId, group: groupKey });
    flag(context.ledger, { groupKey, userKey: userId, values, at }, 'warning', { code: 'record-gone', message });
    return;
  }
  if (notes?.untimed) noteEvent(state, userId, notes.gone === true, at);
  // A list of admins may be stale, so it never overrides a row that says gone.
  if (member?.gone && notes?.sublist) return;
  if (member && notes?.gone && state.onlyRanked?.has(userId)) member = undefined;
  const later = member && laterOf(state, member, row);
  if (later === 'member') return;
  if (later === 'row') member = undefined;
  if (!notes?.sublist) state.onlyRanked?.delete(userId);
  else if (!member) state.onlyRanked = (state.onlyRanked ?? new Set()).add(userId);
  const repeatsRank = notes?.sublist || state.ranked?.has(userId);
  raiseRole(state, member, row);
  // A former membership says nothing about a present one.
  if (member && notes?.gone && notes.version === undefined) return;
  if (!member || (member.gone && member.version === undefined)) {
    member = { groupKey, userKey: userId, values, at, gone: undefined };
    if (notes?.when) member.when = notes.when;
    if (notes?.erased) member.erased = true;
    state.members.set(userId && groupKey ? userId : Symbol(), member);
    if (notes?.version !== undefined) mergeInto(context, member, values, at, notes.version);
  } else if (mergeInto(context, member, values, at, notes?.version) && at.line !== member.at.line && !repeatsRank) {
    const message = say('checks.rows.duplicate', { user: userId, group: groupKey, line: member.at.line });
    flag(context.ledger, member, 'warning', { code: 'duplicate-row', message, at });
  }
  notePresence(member, notes);
  if (!notes) return;
  if (notes.group && groupKey) addProfile(context, state, notes.group, at);
  for (const problem of notes.gone ? [] : (notes.problems ?? [])) {
    if (OF_USER.has(problem.field)) continue;
    addProblem(context, OF_GROUP.has(problem.field) && groupKey ? state.group : member, problem, at);
  }
}

function checkList(context: MergeContext, { group, members, statedSize, unresolved }: MergeState): void {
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
  const state: MergeState = { group, members: new Map(), owners: new Map(), isCreator: new Map(), unresolved: 0 };
  const outrankedOwners = dropOutrankedCopies(rows);
  for (const row of rows) {
    const owner = ownerOn(row);
    if (owner && state.isCreator.get(owner) !== false) state.isCreator.set(owner, row.notes?.creator === true);
    if (row.kind === 'group') addGroupRow(context, state, row);
    else addMemberRow(context, state, row);
  }
  for (const userKey of rows.flatMap((row) => (row.kind === 'group' && row.notes?.outsiders) || [])) {
    const member = state.members.get(userKey);
    if (member) member.gone = true;
  }
  applyLog(context, state);
  if (state.hasList) group.list ??= 'complete';
  else if (state.members.size > 0 && !source.hasMemberTable) group.list ??= 'incomplete';
  for (const member of state.members.values()) {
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
  for (const [userKey, at] of group.gone ? [] : (state.disputed ?? [])) {
    const member = state.members.get(userKey);
    const message = say('checks.rows.leftOrNot', { user: userKey, group: key });
    if (member && !member.gone) flag(context.ledger, member, 'warning', { code: 'conflicting-rows', message, at });
  }
  if (group.gone) {
    group.departed.push(...state.owners.keys(), group.values.owner ?? '');
    const message = say('checks.rows.dissolved', { group: key });
    flag(context.ledger, group, 'warning', { code: 'record-gone', message });
  } else if (key) {
    mergeOwner(context, state, source.listsCreators);
    checkList(context, state);
  }
  for (const owner of outrankedOwners)
    if (!state.members.has(owner) && !state.owners.has(owner)) group.departed.push(owner);
  return group;
}
