// Adds a table prefix to a column's name, so that a flag applies only to that table.

import type { JudgedTable } from '../infer/tables/judge-table.js';
import type { Asked } from '../questions/open-question.js';
import { foldName } from '../values/words.js';
import type { TableReport } from './judge-columns.js';

export type Qualify = (column: string, table: string | undefined) => string;

/** Adds the prefix if tables of different kinds share the name, as with `status`, or if a table has that name. */
export function qualifierOf(
  reports: readonly TableReport[],
  found: readonly JudgedTable[],
  chosen: readonly JudgedTable[],
): Qualify {
  const read = new Set(reports.flatMap(({ tables }) => tables));
  const tables = [
    ...reports.flatMap(({ columns }) =>
      columns.tables.map(({ mapping, profile }) => ({ kind: mapping.kind, profile })),
    ),
    ...chosen.flatMap((table) => (read.has(table) ? [] : { kind: undefined, profile: table.profile })),
  ];
  const meanings = new Map<string, Set<string | undefined>>();
  const note = (name: string, meaning: string | undefined): unknown =>
    meanings.set(foldName(name), (meanings.get(foldName(name)) ?? new Set()).add(meaning));
  for (const { kind, profile } of tables) for (const { name } of profile?.columns ?? []) note(name, kind);
  for (const { name } of found.length > 1 ? found : []) note(name, 'table');
  return (column, table) => (table && (meanings.get(foldName(column))?.size ?? 0) > 1 ? `${table}.${column}` : column);
}

export function qualified(asked: Asked, qualify: Qualify): Asked {
  const { subject, table, proposed } = asked;
  const own = (name: string): string =>
    table?.columns.some((column) => column.name === name) ? qualify(name, table.name) : name;
  const comment = 'column' in subject ? table?.columns.find(({ name }) => name === subject.column)?.comment : undefined;
  let named = subject;
  if ('column' in subject) named = { ...subject, column: own(subject.column), comment };
  else if (subject.about === 'key') named = { ...subject, candidates: subject.candidates.map(own) };
  else if (subject.about === 'field')
    named = { ...subject, columns: subject.columns.map((one) => ({ ...one, name: own(one.name) })) };
  if (!proposed) return { ...asked, subject: named };
  const answer = Object.entries(proposed.answer).map(([option, value]) => {
    if (option === 'ignore') return [option, value.map(own)];
    if (option === 'table' || option === 'roleMap' || option === 'friendship') return [option, value];
    const entries = Object.entries(value as Record<string, string>);
    return [
      option,
      Object.fromEntries(entries.map(([key, given]) => (option === 'map' ? [key, own(given)] : [own(key), given]))),
    ];
  });
  return { ...asked, subject: named, proposed: { ...proposed, answer: Object.fromEntries(answer) } };
}
