// Finds the mutes that a mapping would drop.

import { say } from '../../lang/say.js';
import { nowSeconds } from '../../model/values.js';
import { fieldCodesOf } from '../infer/columns/declared.js';
import { muteSenseOf } from '../infer/names/column-sense.js';
import { partsOf } from '../infer/names/name-parts.js';
import { bindingOf } from '../mapping.js';
import { parseComment } from '../profile/comments.js';
import type { Asked } from '../questions/open-question.js';
import { timeIn } from '../values/standing.js';
import { readBoolean } from '../values/words.js';
import type { Facts, UnreadColumn } from './sampled-groups.js';
import { cellsIn, fieldQuestion, unreadColumns } from './sampled-groups.js';

function valuesOf({ counted, column, mapping }: UnreadColumn, facts: Facts): { values: string[]; isFuture: boolean } {
  const sampled = facts.groups.flatMap((group) => cellsIn(group, mapping, column.name).map(({ cell }) => cell));
  const values = [...new Set([...counted.values.map(({ value }) => value), ...sampled])];
  const isZero = (value: string): boolean => /^(?:0|0000-.*|1970-01-01.*)?$/.test(value);
  const times = values.filter((value) => !isZero(value)).map(timeIn);
  const isFuture =
    values.some(isZero) && times.every(Boolean) && times.some((time = 0) => time > nowSeconds() + 86_400);
  return {
    values,
    isFuture: isFuture && !values.some((value) => facts.isUser(value)) && !partsOf(column.name).includes('id'),
  };
}

/** An unread column is about muting: by its name, by its comment, or by times in the future beside zeros. */
export function auditMutes(facts: Facts, evenIfUnused: boolean): Asked[] {
  return unreadColumns(facts).flatMap((unread) => {
    const { mapping, column, description, watched } = unread;
    const isOfGroup =
      mapping.kind === 'group' || /all_?(?:mute|silen)|(?:mute|silen\w*)_?all|全员|全体/i.test(description);
    const field = isOfGroup ? 'mute_all' : 'muted_until';
    const sense = muteSenseOf(description);
    if (bindingOf(mapping, field) || (watched.settled && !mapping.named?.has(column.name)) || sense === 'other')
      return [];
    const { values, isFuture } = valuesOf(unread, facts);
    const byLabels = fieldCodesOf(parseComment(column.comment).labels, field);
    const [on, off] = isOfGroup ? ['members', 'none'] : ['yes', 'no'];
    const flags = values
      .filter(Boolean)
      .map((value) => [value, readBoolean(value) === (sense !== 'allows') ? on : off] as const);
    const areFlags = values.every((value) => value === '' || readBoolean(value) !== undefined);
    const codes =
      byLabels && values.every((value) => value === '' || byLabels.has(value))
        ? byLabels
        : areFlags
          ? new Map(flags)
          : undefined;
    const isUsed = values.some((value) =>
      codes ? (codes.get(value) ?? off) !== off : !/^(?:0|0000-.*)?$/.test(value),
    );
    if (sense ? !isUsed && !evenIfUnused : !isFuture || watched.sense.says !== 'nothing' || mapping.kind !== 'member')
      return [];
    const areTimes = !isOfGroup && values.every((value) => /^(?:-1|0|0000-.*)?$/.test(value) || timeIn(value));
    const isPlain = codes
      ? [...codes].every(([code, word]) => readBoolean(code) === (word === on)) && sense !== 'allows'
      : areTimes;
    const all = byLabels ?? new Map([...(codes ?? []), ['0', on], ['1', off]]);
    const answer = {
      map: { [field]: column.name },
      ...(!isPlain && { values: { [column.name]: Object.fromEntries(all) } }),
    };
    const evidence = say(sense ? 'questions.evidence.aboutMuting' : 'questions.evidence.futureTimes');
    const message = say('questions.audit.mayMute', { column: column.name, comment: column.comment });
    return fieldQuestion(unread, field, message, codes || areTimes ? { answer, evidence } : undefined);
  });
}
