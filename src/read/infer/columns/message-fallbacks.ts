// Finds unread columns that may still hide a message, or change who wrote it or who saw it.

import type { WatchedColumn } from '../../mapping.js';
import { parseComment } from '../../profile/comments.js';
import { distinct, filled } from '../../profile/profile.js';
import { looksLikeObject } from '../../values/json-cell.js';
import { splitList } from '../../values/lists.js';
import { isEmptyId, isSet, type MessageHint } from '../../values/message-states.js';
import { isBoolean } from '../../values/words.js';
import { DIRECTION, HARMLESS, LIMITS_AUDIENCE, OWN_DETAILS, rankAs, SUGGESTS_REMOVAL } from '../names/message-names.js';
import { isSecret, wordsOf } from '../names/name-parts.js';
import type { DraftColumn, MappingDraft } from './draft.js';
import type { RecordLookups } from './message-routes.js';
import { allAre } from './sample-tests.js';

const SIDE = /^(?:in|out)(?:going|coming|bound|box)?$/i;
/** People leave groups, so not everyone that a message names is still a member. */
const SHARE_OF_MEMBERS = 0.75;

export function asStateHint(message: MessageHint): WatchedColumn['hint'] {
  return { says: 'state', sure: true, of: 'member', parts: [], message };
}

function idsIn(cell: string): string[] {
  const ids = splitList(cell.slice(0, 2000), false);
  return Array.isArray(ids) ? ids.filter((id) => typeof id === 'string') : [];
}

const isFlag = (cells: readonly string[]): boolean => filled(cells).every(isBoolean);

/** Whether the column is set on only some group messages, and then names other members of the same group. */
function namesSomeMembers(draft: MappingDraft, { cells }: DraftColumn, known: RecordLookups): boolean {
  const [groups, senders] = [draft.cellsOf('group_id'), draft.cellsOf('sender_id')];
  const rows = [...cells.keys()].filter((row) => !isEmptyId(groups[row] ?? '') && known.isGroup(groups[row] ?? ''));
  const set = rows.filter((row) => isSet(cells[row] ?? ''));
  // For a large source, the members of only some groups are known.
  const answers = set.flatMap((row): boolean[] => {
    const others = idsIn(cells[row] ?? '').filter((id) => id !== senders[row]);
    const found = others.map((id) => known.isMember(groups[row] ?? '', id));
    return found.includes(undefined) ? [] : [found.includes(true)];
  });
  return (
    set.length < rows.length && !isFlag(cells) && answers.filter(Boolean).length > answers.length * SHARE_OF_MEMBERS
  );
}

/** Whether the column says "sent" or "received". Next to an explicit sender, that only says whose copy the row is. */
function isDirectionColumn(draft: MappingDraft, { cells, codes }: DraftColumn, words: readonly string[]): boolean {
  if ([...(codes?.values() ?? [])].includes('incoming')) return true;
  const sender = draft.columnOf('sender_id');
  if (!sender || rankAs('sender', sender.name) === 0 || distinct(cells).length > 3) return false;
  const hasSides = allAre(cells, (cell) => SIDE.test(cell));
  return hasSides || words.some((one) => DIRECTION.test(one));
}

/** The hint for a column that may matter although nothing reads it. `isPlain`: no other rule has a hint for it. */
export function fallbackHintFor(
  draft: MappingDraft,
  column: DraftColumn,
  known: RecordLookups,
  isPlain: boolean,
): MessageHint | undefined {
  const { name, comment, cells, gone, direct, codes, where, references } = column;
  if (column.taken || name === '' || direct) return undefined;
  const words = [name, parseComment(comment).head].map((one) => wordsOf(one).join(' '));
  const says = (pattern: RegExp): boolean => words.some((one) => pattern.test(one));
  if (isDirectionColumn(draft, column, words)) return { tells: 'direction' };
  const explained = [...(gone ?? []), ...(codes?.keys() ?? [])];
  if (where || (explained.length > 0 ? explained.some((code) => code !== '*') : !isPlain)) return undefined;
  if (says(OWN_DETAILS) && explained.length === 0 && (cells.some(looksLikeObject) || !cells.some(isSet)))
    return { tells: 'unknown', hasKeys: true };
  if (says(HARMLESS)) return undefined;
  const set = cells.filter(isSet);
  const isOptional = set.length < cells.length || isFlag(cells);
  if (draft.has('group_id')) {
    const groups = draft.cellsOf('group_id');
    const isCopy = set.length > 0 && cells.every((cell, row) => !isSet(cell) || cell === groups[row]);
    const mayNamePeople = isFlag(cells) || set.length === 0 || set.some((cell) => idsIn(cell).some(known.isUser));
    const isNamed = says(LIMITS_AUDIENCE) && (isOptional || mayNamePeople) && !/(?:type|time|at)$/.test(words[0] ?? '');
    if (!isCopy && (isNamed || (!references && namesSomeMembers(draft, column, known)))) return { tells: 'audience' };
  }
  if (says(SUGGESTS_REMOVAL) && isOptional) return { tells: 'removal' };
  const isRare = set.length * 2 <= cells.length || isFlag(cells);
  return isRare && explained.length === 0 && !isSecret(name) && !references ? { tells: 'unknown' } : undefined;
}
