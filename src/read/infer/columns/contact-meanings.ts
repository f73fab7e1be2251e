// Picks the columns that decide whether a row is a friendship, a block or neither.

import type { ContactKind } from '../../../model/records.js';
import type { WatchedColumn } from '../../mapping.js';
import { parseComment } from '../../profile/comments.js';
import { type ContactRowState, contactStateOf, isBlockState } from '../../values/contact-states.js';
import type { StateHint } from '../../values/row-state.js';
import { foldName, foldWord, readBoolean } from '../../values/words.js';
import { stateHintOf } from '../names/column-meaning.js';
import {
  ADDED_AT,
  actorInComment,
  BLOCK_FLAG,
  FOLDER_COLUMN,
  IS_FRIEND,
  KIND_OF_ROW,
  LIFTED_FLAG,
  MAYBE_BLOCK_FLAG,
  REMARK,
  REVERSE_FLAG,
  UNRELATED_COLUMN,
} from '../names/contact-names.js';
import { partsOf, wordsOf } from '../names/name-parts.js';
import type { DraftColumn, MappingDraft } from './draft.js';

/** What a column's name suggests about the state of a contact. */
type NameHint = Pick<StateHint, 'says' | 'sure'> & {
  marks?: ContactRowState;
  topic?: string | undefined;
  isUnknown?: true;
};

const STATE: NameHint = { says: 'state', sure: false };
const UNKNOWN: NameHint = { ...STATE, isUnknown: true };
const OF_FRIENDS = /friend(?:ship)?s?|contacts?|relation(?:ship)?_?(?=stat)|好友|联系人/gi;

function isUnrelated(name: string): boolean {
  const parts = partsOf(name.replace(OF_FRIENDS, ''));
  return (
    parts.some(
      (part) =>
        /^(?:elsewhere|content|count|remark|label|group|asked)$/.test(part) && (part !== 'asked' || parts.length > 1),
    ) ||
    UNRELATED_COLUMN.test(wordsOf(name).join(' ')) ||
    [FOLDER_COLUMN, REMARK, ADDED_AT].some((field) => field.test(foldName(name)))
  );
}

function nameHintOf(given: string, kind: ContactKind): NameHint | undefined {
  if (IS_FRIEND.test(foldName(given))) return { says: 'present', sure: true, marks: 'pending' };
  if (/^(?:is)?unfriend(?:ed)?(?:at|on|time|date)?$/.test(foldName(given))) return { says: 'gone', sure: true };
  // Remove words such as "friend", which make the rules for members treat a column as unrelated.
  const name = given.replace(OF_FRIENDS, '');
  const [folded, parts] = [foldName(name), partsOf(name)];
  if (KIND_OF_ROW.test(folded)) return STATE;
  if (parts.some((part) => /^(?:elsewhere|content|count|remark|label)$/.test(part)) || /reason|原因/.test(folded))
    return undefined;
  if (LIFTED_FLAG.test(folded) && kind === 'block')
    return parts.includes('cause') ? undefined : { says: 'gone', sure: true };
  if (MAYBE_BLOCK_FLAG.test(folded)) return { says: 'gone', sure: false, marks: 'blocked' };
  if (BLOCK_FLAG.test(folded)) {
    if (parts.includes('state')) return STATE;
    // In a block list, `blocked_at` is only the date of the row.
    if (kind === 'block') return /^(?:is|是否)/.test(folded) ? { says: 'present', sure: true } : undefined;
    const isPlain = !parts.includes('unknown') && !/\d/.test(folded) && folded === foldName(given);
    const marks = REVERSE_FLAG.test(foldName(given)) ? 'blocked_by' : 'blocked';
    return {
      says: 'gone',
      sure: (isPlain || marks === 'blocked_by') && !parts.includes('user') && !parts.includes('id'),
      marks,
    };
  }
  const { says, sure, topic, isTrace } = stateHintOf(name, 'member');
  if (says === 'state') return STATE;
  // A request time says nothing, as every friendship began with a request. Who deleted a row adds nothing either.
  if ((says !== 'gone' && says !== 'present') || isTrace || (topic === 'asked' && parts.includes('time')))
    return undefined;
  const isRequest = topic === 'pending' || topic === 'asked' || topic === 'accepted';
  return { says, topic, sure: sure || topic === 'on' || topic === 'ended', marks: isRequest ? 'pending' : 'gone' };
}

/** The meanings of the codes, from the comment. A plain "blocked" counts only if it is known who blocks. */
function declaredCodes(
  { comment }: DraftColumn,
  { says, marks }: NameHint,
  kind: ContactKind,
  knowsBlocker: boolean,
): Map<string, string> {
  const labels = [...parseComment(comment).labels];
  const states = labels.map(([, label]) => contactStateOf(label));
  const isDirected = knowsBlocker || states.includes('blocked_by');
  const codes = labels.flatMap(([code, label], at): [string, string][] => {
    const [state, isYes] = [states[at], readBoolean(label)];
    if (says !== 'state' && isYes !== undefined) return [[code, isYes ? 'yes' : 'no']];
    if (state === 'blocked' && marks === 'blocked_by' && !states.includes(marks)) return [[code, marks]];
    if (!state || (state === 'blocked' && !isDirected)) return [];
    // In a block list, the opposite of "blocked" is a block that was lifted.
    return [[code, kind === 'block' && state === 'present' && states.some(isBlockState) ? 'gone' : state]];
  });
  // A comment such as "1 = deleted" explains one value. The column's name explains the other.
  const [[code, word] = []] = codes;
  if (says === 'gone' && labels.length === 1 && code === '1' && word !== 'present' && word !== 'no')
    codes.push(['0', 'no']);
  return new Map(codes);
}

export function watchContactColumns(draft: MappingDraft, kind: ContactKind, knowsBlocker: boolean): WatchedColumn[] {
  const hasEnd = draft.has('deleted') || draft.columns.some(({ name }) => nameHintOf(name, kind)?.marks === 'gone');
  // Skip "deleted by" if another column says whether the row is deleted. Skip `blocked_at`, which only dates a block.
  const mayDecide = ({ name, comment }: DraftColumn): boolean =>
    ![name, parseComment(comment).head].some(isUnrelated) &&
    !(hasEnd && stateHintOf(name, 'member').isTrace) &&
    !(kind === 'block' && BLOCK_FLAG.test(foldName(name)) && !LIFTED_FLAG.test(foldName(name)));
  return draft.columns.flatMap((column): WatchedColumn | [] => {
    const { name, index, gone, choices = [], comment } = column;
    const target = draft.targetOf(column);
    const isExplained = Boolean(gone ?? column.codes);
    const isMark = target === 'deleted' || target === 'valid';
    if (!isMark && (target || (!isExplained && column.taken))) return [];
    const { head, labels } = parseComment(comment);
    const words = [...labels.values(), ...choices].map(contactStateOf);
    const listsStates =
      words.length > 1 && words.includes('present') && words.some((word) => word && word !== 'present');
    const named: NameHint | undefined = isMark
      ? { says: target === 'valid' ? 'present' : 'gone', sure: true }
      : (nameHintOf(name, kind) ??
        (partsOf(name).includes('unknown') ? nameHintOf(head, kind) : undefined) ??
        (isExplained || listsStates ? STATE : mayDecide(column) ? UNKNOWN : undefined));
    if (!named) return [];
    const isBothWays = words.includes('blocked') && words.includes('blocked_by');
    const actor = isBlockState(named.marks) && !isBothWays ? actorInComment(comment) : undefined;
    const nameHint: NameHint = actor ? { ...named, marks: actor === 'owner' ? 'blocked' : 'blocked_by' } : named;
    const { marks, isUnknown, ...says } = nameHint;
    const isDirected = knowsBlocker || actor !== undefined || words.includes('blocked_by');
    // Record the meaning of each enum value, even if no row has it yet.
    const chosen = choices.flatMap((choice): [string, string][] => {
      const state = nameHint.says === 'state' && kind === 'friend' ? contactStateOf(choice) : undefined;
      return state && isBlockState(state) && (isDirected || state !== 'blocked') ? [[foldWord(choice), state]] : [];
    });
    const codes = new Map([...chosen, ...declaredCodes(column, nameHint, kind, isDirected), ...(column.codes ?? [])]);
    const undirected = [...labels].flatMap(([code, label]) =>
      !isDirected && contactStateOf(label) === 'blocked' ? code : [],
    );
    // If `--where` keeps a single code, the rows with that code are present.
    const isKept = column.where?.size === 1 && nameHint.says === 'state';
    if (isUnknown && column.where) return [];
    const hint: StateHint = {
      ...says,
      of: 'member',
      parts: partsOf(name),
      contact: { of: kind, marks, knowsBlocker: isDirected, undirected, isUnknown },
    };
    return {
      column: name,
      index,
      hint,
      field: 'valid',
      gone: gone ?? (isKept ? new Set() : undefined),
      codes: codes.size > 0 && !isUnknown ? codes : undefined,
    };
  });
}
