// Proposes id columns from their joins: which column holds user ids, and which key the members refer to.

import { say, sentences } from '../../lang/say.js';
import type { Message } from '../../model/message.js';
import type { Answer, QuestionSubject } from '../../model/questions.js';
import { partsOf } from '../infer/names/name-parts.js';
import { listsMembers } from '../infer/tables/choose-tables.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import { isNamedFor, pointersAt } from '../infer/tables/pointers.js';
import { parseComment } from '../profile/comments.js';
import { joinOf, keysOf, looseId, shareIn } from '../profile/joins.js';
import { type ColumnProfile, distinct, type TableProfile } from '../profile/profile.js';
import type { Proposed } from '../questions/wording.js';

type Id = 'group_id' | 'user_id';

/** For a column that refers to groups in some rows and to people in others: a filter for the rows about groups. */
function rowsAboutGroups(table: TableProfile, pointer: ColumnProfile, groups: JudgedTable): Answer['where'] {
  const known = new Set(keysOf(groups.profile).flatMap(({ cells }) => cells.map(looseId)));
  for (const { name, cells, comment } of table.columns.filter((column) => partsOf(column.name).includes('kind'))) {
    const labelled = [...parseComment(comment).labels, ...distinct(cells).map((cell) => [cell, cell] as const)].filter(
      ([, label]) => partsOf(label).includes('group'),
    );
    const hitting = distinct(cells).filter((code) =>
      cells.every((cell, row) => cell !== code || known.has(looseId(pointer.cells[row] ?? ''))),
    );
    const codes = labelled.length > 0 ? labelled.map(([code]) => code) : hitting;
    if (codes.length === 1 && (labelled.length > 0 || distinct(cells).length > 1))
      return { [`${table.name}.${name}`]: codes };
  }
  return undefined;
}

function joinFor(
  field: Id,
  table: TableProfile,
  free: readonly string[],
  chosen: readonly JudgedTable[],
  all: readonly JudgedTable[],
) {
  const kind = field === 'group_id' ? 'group' : 'user';
  const target = chosen.find(({ holds }) => holds === `${kind}s`);
  if (target?.profile.name === table.name) {
    const pointer = chosen.find((other) => other !== target && other[kind])?.[kind];
    const keys = keysOf(table).filter(
      (key) => free.includes(key.name) && (!pointer || (shareIn(pointer, key) ?? 1) >= 0.5),
    );
    const column =
      keys.find(({ name }) => table.primaryKey.join() === name) ?? (pointer && keys.length === 1 ? keys[0] : undefined);
    return { column, evidence: say('questions.evidence.isKey', { column: column?.name ?? '' }) };
  }
  const pointers = target ? pointersAt(target, table, all).filter(({ name }) => free.includes(name)) : [];
  const evidence = (column: ColumnProfile | undefined): Message =>
    say('questions.evidence.joins', { column: column?.name ?? '', key: target?.name ?? '' });
  return { pointers, target, column: pointers[0], evidence: evidence(pointers[0]) };
}

/** Proposes the id columns. Also drops the guesses by name that the values contradict. */
export function proposeIds(
  subject: QuestionSubject & { about: 'ids' },
  table: TableProfile,
  chosen: readonly JudgedTable[],
  all: readonly JudgedTable[],
): { subject: QuestionSubject; proposed: Proposed | undefined } {
  const likely: Record<string, string> = {};
  const evidence: Message[] = [];
  let where: Answer['where'];
  for (const field of subject.fields) {
    const free = subject.columns.flatMap(({ name, isId }) =>
      isId || Object.values(likely).includes(name) ? [] : name,
    );
    const { column: joined, pointers = [], target, evidence: why } = joinFor(field, table, free, chosen, all);
    const isList = field === 'user_id' && subject.likely.members !== undefined;
    const named = table.columns.find(
      ({ name }) => name === subject.likely[isList ? 'members' : field] && free.includes(name),
    );
    const isContradicted = named && target && joinOf(named, target.profile) === 0;
    // Small numbers join with any table, so among several the name decides.
    const column =
      named && (pointers.includes(named) || (!joined && !isContradicted))
        ? named
        : pointers.length > 1 && !isNamedFor(joined, target)
          ? undefined
          : joined;
    if (!column) continue;
    if (field === 'group_id' && target && column === joined) {
      where = rowsAboutGroups(table, column, target);
      if (!where && !isNamedFor(column, target) && (joinOf(column, target.profile) ?? 1) < 0.8) continue;
    }
    likely[isList && column === named ? 'members' : field] = column.name;
    evidence.push(column === joined ? why : say('questions.evidence.fits', { column: column.name, field }));
  }
  const map = Object.fromEntries(
    Object.entries(likely).map(([field, name]) => [
      field,
      subject.table === undefined ? name : `${table.name}.${name}`,
    ]),
  );
  const isComplete = evidence.length === subject.fields.length;
  const proposed = { answer: { map, ...(where && { where }) }, evidence: sentences(...evidence), isAdvised: !where };
  return { subject: { ...subject, likely }, proposed: isComplete ? proposed : undefined };
}

/** Proposes the one that joins, when two columns are both named like the same id. */
export function proposeKey(
  subject: QuestionSubject & { about: 'key' },
  table: TableProfile,
  chosen: readonly JudgedTable[],
): Proposed | undefined {
  const { field, candidates } = subject;
  const kind = field === 'group_id' ? 'group' : 'user';
  const target = chosen.find(({ holds }) => holds === `${kind}s`);
  const pointer = chosen.find((other) => other !== target && other[kind] && listsMembers(other))?.[kind];
  const isOwn = target?.profile.name === table.name && field.endsWith('_id');
  const share = (column: ColumnProfile): number =>
    (isOwn ? pointer && shareIn(pointer, column) : target && joinOf(column, target.profile)) ?? 0;
  const [best, other] = table.columns
    .filter(({ name }) => candidates.includes(name))
    .sort((a, b) => share(b) - share(a));
  if (!best || !other || field === 'role' || share(best) <= share(other)) return undefined;
  const joined = isOwn
    ? { column: pointer?.name ?? '', key: best.name }
    : { column: best.name, key: target?.name ?? '' };
  return { answer: { map: { [field]: best.name } }, evidence: say('questions.evidence.joins', joined) };
}
