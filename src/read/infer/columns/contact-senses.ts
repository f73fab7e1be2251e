// Picks the columns that decide whether a row is a friendship, a block or neither.

import type { ContactKind } from '../../../model/records.js';
import type { Watched } from '../../mapping.js';
import { parseComment } from '../../profile/comments.js';
import { type ContactState, contactStateOf, isBlockState } from '../../values/contact-states.js';
import type { Sense } from '../../values/standing.js';
import { foldName, foldWord, readBoolean } from '../../values/words.js';
import { senseOf } from '../names/column-sense.js';
import {
  BLOCK_FLAG,
  IS_FRIEND,
  KIND_OF_ROW,
  LIFTED_FLAG,
  MAYBE_BLOCK_FLAG,
  REVERSE_FLAG,
} from '../names/contact-names.js';
import { partsOf } from '../names/name-parts.js';
import type { Column, Draft } from './draft.js';

type Reading = Pick<Sense, 'says' | 'sure'> & { marks?: ContactState; topic?: string | undefined };

const STATE: Reading = { says: 'state', sure: false };

function readingOf(given: string, kind: ContactKind): Reading | undefined {
  if (IS_FRIEND.test(foldName(given))) return { says: 'present', sure: true, marks: 'pending' };
  // To the rule for members, these words would mean that the column is about something else.
  const name = given.replace(/friend(?:ship)?s?|contacts?|relation(?:ship)?_?(?=stat)|好友|联系人/gi, '');
  const [folded, parts] = [foldName(name), partsOf(name)];
  if (KIND_OF_ROW.test(folded)) return STATE;
  if (parts.some((part) => /^(?:elsewhere|content|count|remark|label)$/.test(part)) || /reason|原因/.test(folded))
    return undefined;
  if (LIFTED_FLAG.test(folded) && kind === 'block')
    return parts.includes('cause') ? undefined : { says: 'gone', sure: true };
  if (MAYBE_BLOCK_FLAG.test(folded)) return { says: 'gone', sure: false, marks: 'blocked' };
  if (BLOCK_FLAG.test(folded)) {
    if (parts.includes('state')) return STATE;
    // On a block list, `blocked_at` only dates the row.
    if (kind === 'block') return /^(?:is|是否)/.test(folded) ? { says: 'present', sure: true } : undefined;
    const isPlain = !parts.includes('unknown') && !/\d/.test(folded) && folded === foldName(given);
    const marks = REVERSE_FLAG.test(foldName(given)) ? 'blocked_by' : 'blocked';
    return {
      says: 'gone',
      sure: (isPlain || marks === 'blocked_by') && !parts.includes('user') && !parts.includes('id'),
      marks,
    };
  }
  const { says, sure, topic, isTrace } = senseOf(name, 'member');
  if (says === 'state') return STATE;
  // Every friend was once asked, and who deleted a row adds nothing to whether.
  if ((says !== 'gone' && says !== 'present') || isTrace || (topic === 'asked' && parts.includes('time')))
    return undefined;
  const isRequest = topic === 'pending' || topic === 'asked' || topic === 'accepted';
  return { says, topic, sure: sure || topic === 'on' || topic === 'ended', marks: isRequest ? 'pending' : 'gone' };
}

/** What a comment says that the codes stand for. A bare "blocked" counts only where it is known who blocks. */
function declaredCodes(
  { comment }: Column,
  { says }: Reading,
  kind: ContactKind,
  knowsBlocker: boolean,
): Map<string, string> {
  const labels = [...parseComment(comment).labels];
  const states = labels.map(([, label]) => contactStateOf(label));
  const isDirected = knowsBlocker || states.includes('blocked_by');
  const codes = labels.flatMap(([code, label], at): [string, string][] => {
    const [state, isYes] = [states[at], readBoolean(label)];
    if (says !== 'state' && isYes !== undefined) return [[code, isYes ? 'yes' : 'no']];
    if (!state || (state === 'blocked' && !isDirected)) return [];
    // On a block list, the opposite of "blocked" is a block that was lifted.
    return [[code, kind === 'block' && state === 'present' && states.some(isBlockState) ? 'gone' : state]];
  });
  // A comment such as "1 = deleted" leaves the other value to the name.
  const [[code, word] = []] = codes;
  if (says === 'gone' && labels.length === 1 && code === '1' && word !== 'present' && word !== 'no')
    codes.push(['0', 'no']);
  return new Map(codes);
}

export function watchContactColumns(draft: Draft, kind: ContactKind, knowsBlocker: boolean): Watched[] {
  return draft.columns.flatMap((column): Watched | [] => {
    const { name, index, gone, choices = [], comment } = column;
    const target = draft.bindings.find((binding) => binding.index === index)?.target;
    const isTold = Boolean(gone ?? column.codes);
    const isMark = target === 'deleted' || target === 'valid';
    if (!isMark && (target || (!isTold && column.taken))) return [];
    const { head, labels } = parseComment(comment);
    const words = [...labels.values(), ...choices].map(contactStateOf);
    const listsStates =
      words.length > 1 && words.includes('present') && words.some((word) => word && word !== 'present');
    const reading: Reading | undefined = isMark
      ? { says: target === 'valid' ? 'present' : 'gone', sure: true }
      : (readingOf(name, kind) ??
        (partsOf(name).includes('unknown') ? readingOf(head, kind) : undefined) ??
        (isTold || listsStates ? STATE : undefined));
    if (!reading) return [];
    const { marks, ...says } = reading;
    const isDirected = knowsBlocker || words.includes('blocked_by');
    // An enum's words are pinned before any row has them.
    const chosen = choices.flatMap((choice): [string, string][] => {
      const state = reading.says === 'state' && kind === 'friend' ? contactStateOf(choice) : undefined;
      return state && isBlockState(state) && (isDirected || state !== 'blocked') ? [[foldWord(choice), state]] : [];
    });
    const codes = new Map([...chosen, ...declaredCodes(column, reading, kind, knowsBlocker), ...(column.codes ?? [])]);
    const undirected = [...labels].flatMap(([code, label]) =>
      !isDirected && contactStateOf(label) === 'blocked' ? code : [],
    );
    // To read only the rows with one code is to say that those count.
    const isKept = column.where?.size === 1 && reading.says === 'state';
    const sense: Sense = {
      ...says,
      of: 'member',
      parts: partsOf(name),
      contact: { of: kind, marks, knowsBlocker: isDirected, undirected },
    };
    return {
      column: name,
      index,
      sense,
      field: 'valid',
      gone: gone ?? (isKept ? new Set() : undefined),
      codes: codes.size > 0 ? codes : undefined,
    };
  });
}
