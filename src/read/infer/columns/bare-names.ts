// Maps columns with bare (generic) names, such as `id`, `name` and `type`. Their meaning depends on the other columns.

import { say } from '../../../lang/say.js';
import type { RecordKind } from '../../../model/records.js';
import type { Mappable } from '../../mappable-fields.js';
import { filled, variesWithin } from '../../profile/profile.js';
import { isListText } from '../../values/lists.js';
import { isCode } from '../../values/row-state.js';
import { commonWord, foldName, recordKindOf } from '../../values/words.js';
import type { Bare } from '../names/spellings.js';
import type { DraftColumn, MappingDraft } from './draft.js';
import { allAre, variesWithinGroup } from './sample-tests.js';

export const PLAIN_MEANINGS: Record<RecordKind, Partial<Record<Bare, Mappable>>> = {
  user: { nickname: 'user_name', name: 'user_name', user: 'user_name', avatar: 'user_avatar', custom: 'user_custom' },
  group: {
    name: 'group_name',
    title: 'group_name',
    group: 'group_name',
    nickname: 'group_name',
    type: 'group_type',
    avatar: 'group_avatar',
    custom: 'group_custom',
    created: 'created_at',
    description: 'introduction',
    notification: 'announcement',
    mute: 'mute_all',
    creator: 'owner',
    admin: 'admins',
  },
  member: { group: 'group_name', custom: 'member_custom', mute: 'muted_until', quiet: 'notify' },
};

/** Whether a `user` column lists members. Next to a user id it is usually a name, which may contain commas. */
function listsMembers(draft: MappingDraft, { cells }: DraftColumn): boolean {
  const lists = cells.filter(isListText).length;
  if (draft.cellsOf('user_id').length === 0) return lists > 0;
  const groups = draft.cellsOf('group_id');
  return lists * 2 > cells.length && new Set(groups).size === groups.length;
}

/** Finds the ids among columns such as `group`, `user` and `id`. */
export function bindBareIds(draft: MappingDraft, likelyKind: RecordKind | undefined): void {
  const kinds = draft.free('type').find((column) => allAre(column.cells, recordKindOf));
  // If a "group" row also has a user id, the type describes the member: it is a group within a group.
  const people = draft.cellsOf('user_id');
  const groupRows = kinds?.cells.flatMap((cell, row) => (recordKindOf(cell) === 'group' ? row : [])) ?? [];
  const hasMembers = kinds?.cells.some((cell) => recordKindOf(cell) === 'member');
  // A `type` that is "group" on every row may later mark one-to-one chats, so it is not the kind of record.
  const isOfChats = groupRows.length === kinds?.cells.length && !draft.has('user_id');
  if (groupRows.length > 0 && !isOfChats && (hasMembers || !groupRows.every((row) => people[row])))
    draft.bind('record', kinds);
  draft.bind('group_id', draft.free('group')[0]);

  const [id] = draft.free('id');
  const [person] = draft.free('user');
  const inGroup = draft.has('group_id');
  if (person && (inGroup || id) && listsMembers(draft, person)) draft.bind('members', person);
  else if (draft.inherited.has('group_id') && !/^(?:user|member)$/.test(foldName(person?.name ?? ''))) {
    draft.bind('user_id', id ?? person);
  } else if (inGroup ? !draft.has('members') : !id || draft.describes('member')) draft.bind('user_id', person);

  if (draft.inherited.has('user_id')) draft.bind('group_id', id);
  if (draft.has('group_id') || draft.has('user_id')) return;
  const personal =
    draft.describes('user') || draft.columns.some(({ bare = '' }) => ['profile', 'nickname', 'user'].includes(bare));
  const ofGroup = draft.describes('group') || draft.free('creator').length > 0;
  if (likelyKind === 'user' || (!ofGroup && likelyKind !== 'group' && personal)) draft.bind('user_id', id);
  else if (ofGroup || likelyKind === 'group') draft.bind('group_id', id);
}

function bindMemberType(draft: MappingDraft, column: DraftColumn): void {
  if (
    column.where ||
    filled(column.cells).some((cell) => /^\w+[.#]\D/.test(cell)) ||
    (draft.has('role') && allAre(column.cells, recordKindOf))
  )
    return;
  if (
    allAre(column.cells, (cell) => commonWord('group_type', cell)) &&
    !allAre(column.cells, (cell) => commonWord('role', cell))
  ) {
    draft.bind('group_type', column, say('columns.note.groupTypes'));
  } else if (!draft.bind('role', column, say('columns.note.onlyRole')) && draft.wants('group_type')) {
    if (filled(column.cells).every((cell) => commonWord('role', cell))) return;
    draft.doubt(column, say('columns.doubt.mayBeGroupType', { column: column.name }), 'group_type');
  }
}

function bindMemberCreation(draft: MappingDraft, column: DraftColumn, isBesideGroups: boolean): void {
  if (isBesideGroups && draft.bind('join_time', column, say('columns.note.ofMember'))) return;
  if (draft.inherited.has('group_id') || variesWithin(draft.cellsOf('group_id'), column.cells)) {
    if (!draft.bind('join_time', column, say('columns.note.ofMember')) && !draft.inherited.has('group_id')) {
      draft.doubt(column, say('columns.doubt.differsInGroup', { column: column.name }), 'created_at', 'join_time');
    }
    return;
  }
  const evident = !draft.wants('join_time') || column.name === 'created_at';
  if (draft.bind('created_at', column) && !evident) {
    const message = say('columns.doubt.mayBeJoinTime', { column: column.name });
    draft.doubt(column, message, 'created_at', 'join_time');
  }
}

/** A member row describes both a user and a group, so a bare `name` or `avatar` may belong to either. */
function bindEither(draft: MappingDraft, column: DraftColumn, ofUser: Mappable, ofGroup: Mappable): void {
  const users = draft.cellsOf('user_id');
  if (draft.inherited.has('user_id')) draft.bind(ofGroup, column);
  else if (draft.inherited.has('group_id') || !draft.wants(ofGroup)) draft.bind(ofUser, column);
  else if (variesWithin(draft.cellsOf('group_id'), column.cells)) {
    if (!variesWithin(users, column.cells)) draft.bind(ofUser, column, say('columns.note.differsInGroup'));
    else draft.doubt(column, say('columns.doubt.mayBeNameCard', { column: column.name }), 'name_card', ofUser);
  } else if (variesWithin(users, column.cells) && variesWithin(column.cells, users)) {
    draft.bind(ofGroup, column, say('columns.note.sameInGroup'));
  } else draft.doubt(column, say('columns.doubt.userOrGroup', { column: column.name }), ofUser, ofGroup);
}

function bindMemberColumns(draft: MappingDraft, isBesideGroups: boolean): void {
  for (const column of draft.free('type')) bindMemberType(draft, column);
  for (const column of draft.free('created')) bindMemberCreation(draft, column, isBesideGroups);
  for (const column of draft.free('nickname')) {
    // Chinese tables use 群昵称 for the name within a group. English tables rarely distinguish it from the nickname.
    const personal = /^(?:昵称|displayname|显示名)$/.test(foldName(column.name));
    if (personal && !variesWithin(draft.cellsOf('user_id'), column.cells) && draft.bind('user_name', column)) continue;
    if (!draft.bind('name_card', column, say('columns.note.nameCard'))) draft.bind('user_name', column);
  }
  for (const column of draft.free('name')) bindEither(draft, column, 'user_name', 'group_name');
  for (const column of draft.free('user')) if (/name|名/i.test(column.name)) draft.bind('user_name', column);
  for (const column of draft.free('avatar')) bindEither(draft, column, 'user_avatar', 'group_avatar');
  for (const column of draft.free('admin')) {
    // Yes/no values and codes are decided later by the audit, which sees the whole file.
    if (filled(column.cells).every(isCode)) continue;
    // A group's admins are the same on all its rows, or name themselves. Otherwise this is the member's manager.
    const users = draft.cellsOf('user_id');
    const isLineManager = foldName(column.name) === 'manager' && !column.cells.some(isListText);
    const isOwn = isLineManager || draft.inherited.has('group_id') || variesWithinGroup(draft, column.cells);
    if (!isOwn || column.cells.every((cell, row) => cell === '' || cell === users[row])) draft.bind('admins', column);
  }
  for (const column of draft.free('notification')) {
    draft.bind(allAre(column.cells, (cell) => commonWord('notify', cell)) ? 'notify' : 'announcement', column);
  }
  for (const column of draft.free('description')) {
    if (!draft.inherited.has('group_id') && !variesWithin(draft.cellsOf('group_id'), column.cells)) {
      draft.bind('introduction', column);
    }
  }
}

/** Maps the columns whose meaning depends on the kind of row. */
export function bindBareColumns(draft: MappingDraft, kind: RecordKind, isBesideGroups: boolean): void {
  if (kind === 'member') bindMemberColumns(draft, isBesideGroups);
  if (kind === 'group' && draft.columns.some(({ name }) => foldName(name) === 'teamid')) {
    draft.bind('max_members', draft.free('level')[0], say('columns.note.neteaseCapacity'));
  }
  for (const [bare, target] of Object.entries(PLAIN_MEANINGS[kind]) as [Bare, Mappable][]) {
    for (const column of draft.free(bare)) {
      if (bare === 'user' && !/name|名/i.test(column.name)) continue;
      if (bare === 'creator' && draft.has('owners')) continue;
      // Next to `deaf`, `mute` is about a microphone. Next to `pin_to_top`, it is about notifications.
      if (bare === 'mute' && draft.columns.some(({ name }) => /deaf|pin_?to_?top/i.test(name))) column.taken = true;
      else draft.bind(target, column, bare === 'creator' ? say('columns.note.onlyOwner') : undefined);
    }
  }
}
