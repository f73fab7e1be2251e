// Finds the mutes that a mapping would drop.

import { say } from '../../lang/say.js';
import { nowSeconds } from '../../model/values.js';
import { fieldCodesOf } from '../infer/columns/declared-codes.js';
import { muteMeaningOf } from '../infer/names/column-meaning.js';
import { partsOf } from '../infer/names/name-parts.js';
import { bindingOf } from '../mapping.js';
import type { Asked } from '../questions/open-question.js';
import { timeIn } from '../values/row-state.js';
import { readBoolean, readMuteWord } from '../values/words.js';
import { cellsIn, type Facts, fieldQuestion, type UnreadColumn, unreadColumns } from './sampled-groups.js';

const ZERO = /^(?:0|-infinity|0000-.*|1970-01-01.*)?$/;

/** Whether a column may hold mute end times: future times and zeros, with no name or comment that says otherwise. */
function endsMutes({ column, watched, mapping }: UnreadColumn, values: readonly string[], facts: Facts): boolean {
  const parts = partsOf(column.name.replace(/until|till/i, ''));
  const isExplained = column.comment || watched.hint.says !== 'nothing';
  if (mapping.kind !== 'member' || isExplained || parts.includes('id') || parts.includes('elsewhere')) return false;
  const times = values.filter((value) => !ZERO.test(value)).map(timeIn);
  const isFuture = times.every(Boolean) && times.some((time = 0) => time > nowSeconds() + 86_400);
  return isFuture && times.length < values.length && !values.some((value) => facts.isUser(value));
}

/** Asks about unread columns that seem to be about muting, by name, by comment or by their times. */
export function auditMutes(facts: Facts, evenIfUnused: boolean): Asked[] {
  return unreadColumns(facts).flatMap((unread) => {
    const { mapping, column, description, watched, counted } = unread;
    const isOfGroup =
      mapping.kind === 'group' || /all_?(?:mute|silen)|(?:mute|silen\w*)_?all|全员|全体/i.test(description);
    const field = isOfGroup ? 'mute_all' : 'muted_until';
    const meaning = muteMeaningOf(description);
    if (bindingOf(mapping, field) || (watched.settled && !mapping.named?.has(column.name)) || meaning === 'other')
      return [];
    const sampled = facts
      .groupsIn(mapping)
      .flatMap((group) => cellsIn(group, mapping, column.name).map(({ cell }) => cell));
    const values = [...new Set([...counted.values.map(({ value }) => value), ...sampled])];
    const codes = fieldCodesOf(column, field);
    const isMuted = (value: string): boolean =>
      codes?.has(value) ? !/^no/.test(codes.get(value) ?? '') : !ZERO.test(value) && readMuteWord(value) !== false;
    if (meaning ? !evenIfUnused && !values.some(isMuted) : !endsMutes(unread, values, facts)) return [];
    const isPlain = (value: string): unknown =>
      readBoolean(value) !== undefined ||
      (!isOfGroup && (/^(?:-1|infinity)$/.test(value) || ZERO.test(value) || timeIn(value)));
    const isReadable = values.every(
      (value) => value === '' || (codes ? codes.has(value) : meaning !== 'allows' && isPlain(value)),
    );
    const evidence = say(meaning ? 'questions.evidence.aboutMuting' : 'questions.evidence.futureTimes');
    const message = say('questions.audit.mayMute', { column: column.name, comment: column.comment });
    const answer = { map: { [field]: column.name } };
    return fieldQuestion(unread, field, message, isReadable ? { answer, evidence } : undefined);
  });
}
