// How `--keep-going` handles the two kinds of schema change: a new code and a new column.

import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import type { QuestionSubject } from '../../model/questions.js';
import type { RecordKind } from '../../model/records.js';
import { stateHintOf } from '../infer/names/column-meaning.js';
import { isSecret } from '../infer/names/name-parts.js';
import { meaningOf } from '../infer/names/spellings.js';
import { recordOf } from '../mappable-fields.js';
import { parseComment } from '../profile/comments.js';
import type { ColumnProfile } from '../profile/profile.js';
import { wordingOf } from '../questions/wording.js';
import type { Counted, ValueCounter } from '../tally/value-counter.js';
import { rowStateOf, type StateHint } from '../values/row-state.js';
import type { ColumnDecision } from './column-decision.js';

/**
 * The errors for the records that have a new code, or undefined if the question is about the whole column. A code is
 * new if options explain the other codes, or if most rows have a known value that keeps the record.
 */
export function newCodes(
  file: string,
  { unclear }: ValueCounter,
  counted: Counted,
  question: QuestionSubject,
): Finding[] | undefined {
  const { column, values, isExplained, splitGroup } = counted;
  if (!unclear?.size || !('open' in question) || question.open.includes('') || splitGroup !== undefined)
    return undefined;
  const rowsOf = (some: Counted['values']): number => some.reduce((sum, { count }) => sum + count, 0);
  const isKept = ({ value, state }: Counted['values'][number]): boolean =>
    state === 'unclear' ? !question.open.includes(value) : state !== 'gone' && state !== 'dissolved';
  if (!isExplained && rowsOf(values.filter(isKept)) * 2 <= rowsOf(values)) return undefined;
  const { code, remedy } = wordingOf(question);
  return [...unclear.values()].map(({ value: given, ...location }) => {
    const value = isSecret(column) ? undefined : given;
    const message = say('questions.newCode', { column, value });
    return { code, severity: 'error', file, ...location, value, message, remedy };
  });
}

function decides({ says }: StateHint): boolean {
  return says !== 'nothing' && says !== 'level' && says !== 'grade';
}

/** Whether a column may decide membership or roles, judging by its values, its name or its declaration. */
export function mayDecideMembers(
  { name, comment, choices = [] }: Pick<ColumnProfile, 'name' | 'comment' | 'choices'>,
  kind: RecordKind,
  judged: { hint: StateHint; decision: ColumnDecision }[],
): boolean {
  const { certain } = meaningOf(name);
  const isField =
    certain !== undefined &&
    recordOf(certain) !== undefined &&
    !/^(?:members|groups|admins|owners?|role)$/.test(certain);
  const { head, labels } = parseComment(comment);
  const state: StateHint = { says: 'state', sure: true, of: kind, parts: [] };
  return (
    (certain !== undefined && !isField && certain !== 'member_count') ||
    judged.some(({ hint, decision }) => decides(hint) || (typeof decision === 'object' && decision.about !== 'rank')) ||
    (head !== '' && decides(stateHintOf(head, kind))) ||
    [...labels.values(), ...choices].some((label) => /^(?:gone|dissolved)$/.test(rowStateOf(label, state)))
  );
}
