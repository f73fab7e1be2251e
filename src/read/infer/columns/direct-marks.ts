// Finds the column whose name or values explicitly distinguish one-to-one chats from groups.

import type { RecordKind } from '../../../model/records.js';
import { parseComment } from '../../profile/comments.js';
import { distinct, variesWithin } from '../../profile/profile.js';
import { unqualified, valueWordOf } from '../../values/state-words.js';
import { commonWord, foldName, foldWord, readBoolean } from '../../values/words.js';
import { partsOf } from '../names/name-parts.js';
import { type DraftColumn, isUnexplained, type MappingDraft } from './draft.js';

const ANY_GROUP = /^(?:group|groupchat|multi|群|群聊|群组|多人)(?:chat|聊天|会话)?$/;

/** Words that always mean a one-to-one chat. Others, such as "friend", count only next to a word for groups. */
const PLAINLY_DIRECT = /^(?:direct|directmessage|dm|p2p|c2c|onetoone|单聊|私聊)$/;

function isAnyGroup(word: string): boolean {
  return ANY_GROUP.test(foldWord(word));
}

/** The values that mark one-to-one chats, if the column explicitly distinguishes them from groups. */
function directValuesOf({ name, cells, choices = [], comment }: DraftColumn, kind: RecordKind): string[] | undefined {
  const values = distinct([...cells, ...choices].map(foldWord));
  const { head, labels } = parseComment(comment);
  const subject =
    /^(?:is|是否为?)(.+?)(?:chat)?$/.exec(foldName(name))?.[1] ?? /^是否[为是]?(.+)/.exec(head)?.[1] ?? '';
  const marks = ANY_GROUP.test(subject) ? false : valueWordOf(subject) === 'direct' || undefined;
  const saysYes = (value: string): boolean | undefined => readBoolean(labels.get(value) ?? value);
  if (kind === 'group' && marks !== undefined && values.every((value) => saysYes(value) !== undefined)) {
    const usual = values.some((value) => /^(?:true|false)$/.test(value)) ? ['true', 'false'] : ['0', '1'];
    // If one of the two values is empty, only the sizes of the groups can show what it means.
    return cells.includes('') && values.length < 2 && !marks
      ? undefined
      : distinct([...usual, ...values]).filter((value) => saysYes(value) === marks);
  }
  if (marks === undefined && ![...partsOf(name), ...partsOf(head)].includes('kind')) return undefined;
  const words = [...values.map((value) => [value, value] as const), ...labels];
  const hasGroups = words.some(([, word]) => isAnyGroup(word));
  // Next to "group", the values "private" and "user" mean one-to-one chats, not types of group.
  const isDirect = (word: string): boolean =>
    valueWordOf(word) === 'direct' || (hasGroups && /^(?:private|user|person|用户)$/i.test(word));
  const isGroup = (word: string): unknown =>
    isAnyGroup(word) || valueWordOf(word) === 'thing' || commonWord('group_type', word);
  const direct = words.flatMap(([value, word]) => (isDirect(word) ? value : []));
  const isExplained = distinct(cells.map(foldWord)).every((value) =>
    [value, labels.get(value) ?? ''].some((word) => isDirect(word) || isGroup(word)),
  );
  // On a member's row, "user" and "group" say what the member is.
  const isOfChats =
    kind === 'group' ? hasGroups || direct.length > 0 : words.some(([, word]) => valueWordOf(word) === 'direct');
  const isPlain = words.some(([, word]) => PLAINLY_DIRECT.test(foldWord(unqualified(word))));
  const hasOthers = words.some(([, word]) => !isDirect(word) && (isPlain || isGroup(word)));
  return (isExplained || isPlain) && isOfChats && hasOthers ? distinct(direct) : undefined;
}

export function markDirectChats(draft: MappingDraft, kind: RecordKind): void {
  if (kind === 'user') return;
  for (const column of draft.columns) {
    if (!isUnexplained(column) || column.named.length > 0 || (column.taken && !column.certain)) continue;
    const values = directValuesOf(column, kind);
    if (values && !variesWithin(draft.cellsOf('group_id'), column.cells)) column.direct = new Set(values);
  }
}

/** Unmaps a column that selects which chats to read, unless its remaining values are types of group. */
export function unbindDirectMarks(draft: MappingDraft): void {
  for (const column of draft.columns) {
    const { direct, where, codes, cells, certain, bare, index } = column;
    const picksChats = direct ?? (draft.has('user_id') ? undefined : where);
    if (codes || !picksChats || (certain !== 'group_type' && bare !== 'type')) continue;
    const kept = distinct(cells.map(foldWord)).filter((value) => where?.has(value) ?? !direct?.has(value));
    // If no option lists the values, an unknown word may be a type of group that is closed to strangers.
    const isType = (value: string): unknown =>
      commonWord('group_type', value) ??
      (column.named.length === 0 && /\D/.test(value) && !isAnyGroup(value) && !valueWordOf(value));
    if (draft.isMapped(column) || (kept.length > 0 && kept.every(isType))) continue;
    draft.unbind((binding) => binding.index === index);
    column.taken = true;
  }
}
