// Decides how to treat a state column of friends or blocks.

import type { Counted } from '../tally/value-counter.js';
import { type ContactHint, contactStateOf, isSetTime, STATE_CHOICES } from '../values/contact-states.js';
import { isCode, timeIn } from '../values/row-state.js';
import { ColumnCounts } from './column-counts.js';
import type { ColumnDecision } from './column-decision.js';

/** More values than this are scores or free text. */
const MOST_STATES = 6;

/** The values of an unknown column that may separate valid rows from invalid ones. */
function separatingValues({ values, hint }: Counted): string[] {
  const all = values.map(({ value }) => value);
  const isUnset = (value: string): boolean =>
    /^(?:-1|0?|0000-.*)$/.test(value) || (timeIn(value) !== undefined && !isSetTime(value));
  const [unset, set] = [all.filter(isUnset), all.filter((value) => !isUnset(value))];
  const isFew = all.length <= MOST_STATES;
  if (isFew && set.some((value) => (contactStateOf(value) ?? 'present') !== 'present' && !isCode(value))) return all;
  if (all.length < 2 || set.length === 0) return [];
  const namesPeople = hint.parts.some((part) => part === 'cause' || part === 'id' || part === 'user');
  if (namesPeople || set.every((value) => isSetTime(value) || /^\d{4,}$/.test(value)))
    return unset.length > 0 ? [...unset, '*'] : [];
  const areWords = values.some(({ value, count }) => value && count > 1) && set.every((value) => value.length <= 20);
  return isFew && (set.every(isCode) || areWords) ? all : [];
}

export function judgeContactColumn(
  counted: Counted,
  { of, marks, undirected, isUnknown }: ContactHint,
): ColumnDecision {
  const counts = new ColumnCounts(counted);
  const states = { kind: of, choices: STATE_CHOICES[of] };
  if (isUnknown) {
    const separating = separatingValues(counted);
    if (separating.length === 0) return 'ignored';
    return { about: 'states', ...counts.about(true, separating), ...states, isOnlyWho: false };
  }
  const { open, filled } = counts;
  if (open.length === 0) return 'read';
  if (filled.length === 0) return 'ignored';
  const isOnlyWho =
    open.every((value) => contactStateOf(value) === 'blocked' || undirected?.includes(value)) ||
    (marks === 'blocked' && counted.hint.sure);
  return { about: 'states', ...counts.about(true), ...states, isOnlyWho };
}
