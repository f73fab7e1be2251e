// Binds the columns that say where a message went: to a group, to a person, or into a conversation.

import type { Mappable } from '../../mappable-fields.js';
import type { InputSpec } from '../../options.js';
import type { ColumnProfile } from '../../profile/profile.js';
import { isEmptyId, isUniqueId } from '../../values/message-states.js';
import { foldName } from '../../values/words.js';
import { OTHER_PERSON, rankAs, routeNamed } from '../names/message-names.js';
import type { DraftColumn, MappingDraft } from './draft.js';
import { columnsFor } from './message-evidence.js';
import {
  isLikelyGroups,
  looksLikeGroups,
  provenRoute,
  type Receivers,
  type RecordLookups,
  receiversOf,
  type SenderAndReceiver,
} from './message-routes.js';

/** What the run's other tables show about a table of messages. */
export interface MessageLinks {
  kind: 'message' | 'participant';
  known: RecordLookups;
  /** What a column's foreign key points at, or else the table that it is named for. */
  pointsAt(column: ColumnProfile): 'users' | 'groups' | 'conversations' | 'other' | undefined;
  /** The table that a column of people references, if the keys of that table are not user ids. */
  detourOf(column: ColumnProfile): string | undefined;
  /** The columns of the run's other tables. */
  othersColumns: readonly string[];
  /** The inputs that also read other kinds of table. Their options may be meant for those tables. */
  mixedInputs: readonly InputSpec[];
  /** Messages name groups by a key that private conversations may share. */
  hasGroupAlias: boolean;
  /** Another table is named for group messages, so a table without such a name holds the private ones. */
  hasGroupMessages: boolean;
}

/** A destination column that may hold groups, people or conversations. */
export interface UnclearConversationColumn {
  column: DraftColumn;
  choices: Mappable[];
  likely?: Mappable | undefined;
}

export function pairsIn(
  draft: MappingDraft,
  column: DraftColumn,
  isWanted: (row: number) => boolean = () => true,
): SenderAndReceiver[] {
  const senders = draft.cellsOf('sender_id');
  return column.cells.flatMap((to, row): SenderAndReceiver[] => {
    const sender = senders[row] ?? '';
    return isWanted(row) && !isEmptyId(to) && !isEmptyId(sender) ? [[sender, to]] : [];
  });
}

/** Whether the column is empty on some rows, as a group column is on private messages. */
function isSometimesEmpty({ cells }: DraftColumn): boolean {
  return cells.length === 0 || cells.some(isEmptyId);
}

/** Maps a `room_id` or a `conversation_id`. Its values alone are not enough to make it a group id. */
function bindConversation(
  draft: MappingDraft,
  column: DraftColumn,
  links: MessageLinks,
  hasPerson: boolean,
): UnclearConversationColumn | undefined {
  const target = links.pointsAt(column);
  const pairs = pairsIn(draft, column);
  const seen = receiversOf(pairs, links.known);
  const isRoom = rankAs('place', column.name) === 0;
  const isPrivate = routeNamed(draft.table) === 'private' || routeNamed(column.name) === 'private';
  const isDeclared = column.references !== undefined || links.hasGroupAlias;
  const agrees = seen.nonMembers === 0 || looksLikeGroups(seen);
  if (target === 'groups' && (isDeclared ? !(isPrivate && hasPerson) : !isPrivate && agrees))
    draft.bind('group_id', column);
  else if (hasPerson && !(isRoom && isSometimesEmpty(column) && !target)) return undefined;
  else if (target === 'conversations') draft.bind('conversation_id', column);
  else if (!target && !isPrivate && agrees && (isRoom || routeNamed(draft.table) === 'group'))
    draft.bind('group_id', column);
  else {
    // A conversation with three senders is not private.
    const isCrowded = pairs.some(([, to]) => new Set(pairs.flatMap((one) => (one[1] === to ? one[0] : []))).size > 2);
    const likely = !target && !isPrivate && isCrowded && isLikelyGroups(seen) && seen.nonMembers === 0;
    return { column, choices: ['group_id', 'conversation_id'], likely: likely ? 'group_id' : undefined };
  }
  return undefined;
}

/** Whether a single column of receivers holds groups or people, when no code distinguishes them. */
function routeOfAll(
  draft: MappingDraft,
  column: DraftColumn,
  seen: Receivers,
  links: MessageLinks,
): Mappable | undefined {
  const target = column.references && links.pointsAt(column);
  if (target === 'users' || target === 'groups') return target === 'users' ? 'recipient_id' : 'group_id';
  const named = routeNamed(draft.table);
  const hasOnlyGroup = pairsIn(draft, column).some(
    ([, to]) => links.known.isGroup(to) && links.known.isUser(to) === false,
  );
  const proven = provenRoute(seen);
  if (named === 'private') return proven === 'group' ? undefined : 'recipient_id';
  if (named === 'group') return seen.nonMembers === 0 || looksLikeGroups(seen) ? 'group_id' : undefined;
  if (hasOnlyGroup) return proven === 'group' && seen.notGroups + seen.users === 0 ? 'group_id' : undefined;
  const isPerson = rankAs('recipient', column.name) >= 0;
  const hasNoGroups = seen.members === 0 && seen.groups <= seen.nonMembers;
  return isPerson || hasNoGroups || links.hasGroupMessages ? 'recipient_id' : undefined;
}

/** Maps the destination. A lone column of receivers is returned unmapped, as a code may say what each row holds. */
export function bindDestination(
  draft: MappingDraft,
  links: MessageLinks,
): { open?: UnclearConversationColumn | undefined; receiver?: DraftColumn } {
  const free = draft.free();
  const declared = (what: string): DraftColumn[] =>
    free.filter((one) => one.references && links.pointsAt(one) === what && !OTHER_PERSON.test(foldName(one.name)));
  const [person] = [...columnsFor('recipient', free), ...columnsFor('receiver', free), ...declared('users')];
  const hasPerson = draft.has('recipient_id') || (person !== undefined && draft.wants('recipient_id'));
  const others = free.filter((column) => column !== person);
  let open: UnclearConversationColumn | undefined;
  if (draft.wants('group_id') && !draft.has('conversation_id')) {
    // On a private message, a group column only says where the two people met.
    const named = routeNamed(draft.table) === 'private' ? [] : columnsFor('group', others);
    const [receiver] = routeNamed(draft.table) === 'group' ? columnsFor('receiver', others) : [];
    const [group = receiver] = [...declared('groups').filter((one) => one !== person), ...named];
    const places = [...columnsFor('place', others), ...declared('conversations')].filter((one) => one !== group);
    // Next to `channel_id`, a `team_id` may be the workspace.
    const [place] = [...places.filter((one) => links.pointsAt(one) === 'groups'), ...places];
    const isOutranked = place && links.pointsAt(place) === 'groups' && group && links.pointsAt(group) !== 'groups';
    if (group && !isOutranked && !group.references) draft.bind('group_id', group);
    else if (group && !isOutranked) open = bindConversation(draft, group, links, hasPerson);
    else if (place) open = bindConversation(draft, place, links, hasPerson);
    if (place && !place.taken && !hasPerson && links.pointsAt(place) === 'conversations')
      draft.bind('conversation_id', place);
  }
  if (!person || !draft.wants('recipient_id')) return { open };
  if (!draft.has('group_id') && !draft.has('conversation_id') && draft.wants('group_id')) return { receiver: person };
  draft.bind('recipient_id', person);
  return { open };
}

/** Whether users and groups cannot share an id, as with UUIDs. Each receiver is then looked up among the groups. */
export function hasUniqueIds({ cells }: DraftColumn): boolean {
  return cells.every((cell) => isEmptyId(cell) || isUniqueId(cell));
}

/** Binds the receivers as groups or as people, or returns the question. */
export function bindReceiver(
  draft: MappingDraft,
  column: DraftColumn,
  links: MessageLinks,
): UnclearConversationColumn | undefined {
  const seen = receiversOf(pairsIn(draft, column), links.known);
  if (seen.groups > 0 && hasUniqueIds(column) && !column.references) {
    for (const field of ['group_id', 'recipient_id'] as const) draft.bind(field, column);
    return undefined;
  }
  const field = routeOfAll(draft, column, seen, links);
  if (field) draft.bind(field, column);
  const likely = provenRoute(seen) === 'private' && seen.members * 10 < seen.nonMembers ? 'recipient_id' : undefined;
  return field ? undefined : { column, choices: ['group_id', 'recipient_id'], likely };
}
