import type { KnownMember } from '../../model/known.js';
import type { MemberValues } from '../../model/records.js';
import { chunks, fieldsOf, type Value, type Values } from '../../model/values.js';
import type { Sql } from '../database.js';
import { fromRows, notesOf, PAGE, ROWS_IN, ROWS_OUT, toRows } from './rows.js';

const SEPARATOR = '\n';

/** A group's members who are done, by column. This is a stored format. */
interface Columns {
  /** One text unless a key holds the separator: JSON.parse is slow at many short strings. */
  keys: string | string[];
  /** Left out when each id is its key. */
  ids?: string[];
  /** Left out when im-migrate added all of them. */
  ours?: boolean[];
  values: Partial<Record<keyof MemberValues, (Value | null)[]>>;
}

function toColumns(members: KnownMember[]): Columns {
  const keys = members.map(({ key }) => key);
  const values: Columns['values'] = {};
  for (const member of members) {
    for (const field of fieldsOf(member.values)) values[field] ??= members.map(({ values }) => values[field] ?? null);
  }
  return {
    keys: keys.some((key) => key.includes(SEPARATOR)) ? keys : keys.join(SEPARATOR),
    ids: members.every(({ key, id }) => key === id) ? undefined : members.map(({ id }) => id),
    ours: members.every(({ ours }) => ours) ? undefined : members.map(({ ours }) => ours),
    values,
  };
}

function fromColumns({ keys, ids, ours, values: columns }: Columns): Map<string, KnownMember> {
  const members = new Map<string, KnownMember>();
  const fields = Object.keys(columns) as (keyof MemberValues)[];
  for (const [at, key] of (typeof keys === 'string' ? keys.split(SEPARATOR) : keys).entries()) {
    const values: Values = {};
    for (const field of fields) {
      const value = columns[field]?.[at];
      if (value !== null) values[field] = value;
    }
    const id = ids?.[at] ?? key;
    members.set(key, { key, id, values: values as MemberValues, status: 'done', ours: ours?.[at] ?? true });
  }
  return members;
}

/** What `MemberTables.parse` takes, as two columns of a query on `groups`. */
export const MEMBERS_OF_GROUP = `(SELECT body FROM done_members WHERE group_key = groups.key),
  (SELECT ${ROWS_OUT} FROM open_members WHERE group_key = groups.key)`;

/**
 * Stores the checkpoint's members in two tables. A group's finished members without notes share one row, because every
 * sync reads them all. Every other member has a separate row. The caller holds the transaction.
 */
export class MemberTables {
  constructor(private readonly sql: Sql) {}

  parse(done: string | null | undefined, open?: string | null): Map<string, KnownMember> {
    const members = done ? fromColumns(this.sql.parse(done)) : new Map<string, KnownMember>();
    if (open) for (const [key, member] of fromRows<KnownMember>(this.sql, open)) members.set(key, member);
    return members;
  }

  save(groupKey: string, members: KnownMember[], forgotten: string[]): void {
    if (members.length + forgotten.length === 0) return;
    const { sql } = this;
    const done = this.parse(sql.value<string>('SELECT body FROM done_members WHERE group_key = ?', [groupKey]));
    const hadDone = done.size > 0;
    const isPlain = (member: KnownMember): boolean => member.status === 'done' && !notesOf(member);
    const open = members.filter((member) => !isPlain(member));
    const finished = members.filter(isPlain);
    for (const key of forgotten) done.delete(key);
    for (const { key } of open) done.delete(key);
    for (const member of hadDone ? finished : []) done.set(member.key, member);
    const all = hadDone ? [...done.values()] : finished;
    if (all.length > 0) {
      const body = JSON.stringify(toColumns(all));
      sql.run('INSERT OR REPLACE INTO done_members VALUES (?, ?, ?)', [groupKey, all.length, body]);
    } else if (hadDone) sql.run('DELETE FROM done_members WHERE group_key = ?', [groupKey]);
    const forget = 'DELETE FROM open_members WHERE group_key = ? AND key IN (SELECT value FROM json_each(?))';
    for (const keys of chunks([...forgotten, ...finished.map(({ key }) => key)], PAGE))
      sql.run(forget, [groupKey, JSON.stringify(keys)]);
    this.saveOpen(groupKey, open);
  }

  saveOpen(groupKey: string, members: KnownMember[]): void {
    for (const page of chunks(members, PAGE))
      this.sql.run(`INSERT OR REPLACE INTO open_members SELECT ?, ${ROWS_IN}`, [groupKey, toRows(page)]);
  }

  forgetAll(groupKey: string): void {
    this.sql.run('DELETE FROM open_members WHERE group_key = ?', [groupKey]);
    this.sql.run('DELETE FROM done_members WHERE group_key = ?', [groupKey]);
  }
}
