// Decides whether a table holds chat messages, and finds its columns by name.

import type { InputSettings } from '../../input-settings.js';
import { isOfMessages, type Mappable } from '../../mappable-fields.js';
import { parseComment } from '../../profile/comments.js';
import { type ColumnProfile, filled, type TableProfile } from '../../profile/profile.js';
import { historyNamed, type MessagePart, rankAs } from '../names/message-names.js';
import { hasColumnsOfMembers } from '../names/table-meaning.js';
import { isIdName } from './header.js';
import { findColumn } from './named-columns.js';

/**
 * What a table holds. `doubted`: it has message columns but its name does not say so, so it is read only if named.
 * `foreign`: one chat as Slack or Telegram exports it, with no column that identifies the chat.
 */
export type MessageEvidence = 'messages' | 'participants' | 'doubted' | 'foreign';

const FOREIGN_COLUMNS = [
  ['ts', 'user', 'text'],
  ['from', 'from_id', 'date', 'text'],
];

/** The columns named for a part of a message, best first. Comments are used only if no name matches. */
export function columnsFor<C extends ColumnProfile>(part: MessagePart, columns: readonly C[]): C[] {
  const ranked = (nameOf: (column: C) => string): C[] =>
    columns
      .map((column) => ({ column, rank: rankAs(part, nameOf(column)) }))
      .filter(({ rank }) => rank >= 0)
      .sort((a, b) => a.rank - b.rank)
      .map(({ column }) => column);
  const named = ranked(({ name }) => name);
  return named.length > 0 ? named : ranked(({ comment }) => parseComment(comment).head);
}

export function hasValues({ cells }: ColumnProfile): boolean {
  return filled(cells).length > 0;
}

const isOfMessageRow = (field: Mappable): boolean => isOfMessages(field) && field !== 'conversation_id';

/** `isAlone`: the input has no other table, so every option is about this one. */
export function messageEvidence(
  { name, columns }: TableProfile,
  settings: InputSettings,
  { comment = '', isFile, isAlone }: { comment?: string | undefined; isFile: boolean; isAlone: boolean },
): MessageEvidence | undefined {
  const { pinned, map } = settings;
  if (isAlone && pinned)
    return pinned === 'message' ? 'messages' : pinned === 'participant' ? 'participants' : undefined;
  const [byName, byComment] = [historyNamed(name), historyNamed(comment)];
  const named = byName === 'yes' || byName === 'no' ? byName : (byComment ?? byName);
  const isMapped = (field: 'sender_id' | 'text' | 'sent_at' | 'recipient_id' | 'participant_id'): boolean =>
    (map.get(field) ?? []).some(
      (given) => findColumn(columns, given, name) && (isAlone || named === 'yes' || given.startsWith(`${name}.`)),
    );
  if (isMapped('participant_id')) return 'participants';
  const isOwn = (given: string): boolean =>
    given.startsWith(`${name}.`) && findColumn(columns, given, name) !== undefined;
  if (
    settings.messages &&
    [...map].some(([field, all]) => field !== 'creator' && isOfMessageRow(field) && all.some(isOwn))
  )
    return 'messages';
  if (isMapped('sender_id') || (isAlone && settings.columns?.includes('sender_id'))) return 'messages';
  if (named === 'no' || (isAlone && !named && (settings.input.map?.user_id ?? settings.columns))) return undefined;
  const has = (...parts: MessagePart[]): boolean => parts.some((part) => columnsFor(part, columns).length > 0);
  const [sender] = columnsFor('sender', columns);
  const [hasText, hasTime] = [has('text') || isMapped('text'), has('time') || isMapped('sent_at')];
  const hasDestination = has('recipient', 'receiver', 'group', 'place') || isMapped('recipient_id');
  const saysSender = sender !== undefined && rankAs('sender', sender.name) === 0;
  const names = columns.map((column) => column.name);
  const isForeign = isFile && FOREIGN_COLUMNS.some((set) => set.every((one) => names.includes(one)));
  if (isForeign && !hasDestination && !settings.constants.has('group_id')) return 'foreign';
  // The user may map the senders as members.
  if (!settings.messages && saysSender && map.get('user_id')?.some((given) => findColumn([sender], given, name)))
    return undefined;
  if (named === 'yes') {
    const isGiven = isAlone && isFile && (settings.messages || !(map.has('user_id') || names.some(isIdName)));
    return isGiven || (hasText ? hasDestination || saysSender : saysSender && hasDestination && hasTime)
      ? 'messages'
      : undefined;
  }
  if (!sender || !hasText || !hasTime || !hasDestination || hasColumnsOfMembers(names)) return undefined;
  const hasOwnId = columns.some((column) => rankAs('id', column.name) === 0);
  // File names are arbitrary, so for a file the columns count more than the name.
  if (named === 'maybe' ? saysSender || !/posts?$/i.test(name) : isFile && (saysSender || hasOwnId)) return 'messages';
  return saysSender || hasOwnId || named ? 'doubted' : undefined;
}
