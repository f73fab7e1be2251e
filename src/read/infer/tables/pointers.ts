// Finds, by their values, the columns that point at groups and at users, and the table that has both.

import { joinOf } from '../../profile/joins.js';
import type { ColumnProfile, TableProfile } from '../../profile/profile.js';
import { memoizeByObject } from '../../values/memoize.js';
import { findColumn } from '../columns/named-columns.js';
import { isNamedAsNonId } from '../names/column-meaning.js';
import { meaningOf } from '../names/spellings.js';
import { tableMeaningOf } from '../names/table-meaning.js';
import { hasContentColumn, type JudgedTable, nounOf } from './judge-table.js';

/** In a database with more tables of groups or of users than this, only those with the plainest names are tried. */
const MOST_TARGETS = 4;

const nounIn = memoizeByObject(({ name }: ColumnProfile): string => nounOf(name));

export function isNamedFor(column: ColumnProfile | undefined, table: JudgedTable | undefined): boolean {
  if (!column || !table) return false;
  const isKey = column.name === table.profile.primaryKey.join() && meaningOf(column.name).bare !== 'id';
  return isKey || (nounIn(column).length > 2 && table.stem.endsWith(nounIn(column)));
}

/** The columns of a table that may hold another table's ids. */
const idColumns = memoizeByObject(({ columns, primaryKey }: TableProfile): ColumnProfile[] =>
  columns.filter(({ name }) => {
    // Keep `source_id` if there is a `source_type` that says what it refers to.
    const hasType = /id$/i.test(name) && findColumn(columns, name.replace(/id$/i, 'type')) !== undefined;
    return name !== primaryKey.join() && meaningOf(name).bare !== 'id' && (hasType || !isNamedAsNonId(name));
  }),
);

/** The columns whose values are ids of the table, unless they are named after another. The likeliest comes first. */
export function pointersAt(target: JudgedTable, from: TableProfile, all: readonly JudgedTable[]): ColumnProfile[] {
  const fits = idColumns(from).flatMap((column) => {
    const isMeant = column.references !== undefined || isNamedFor(column, target);
    const share = joinOf(column, target.profile) ?? 0;
    const isOthers = (other: JudgedTable): boolean => other.profile.name !== from.name && isNamedFor(column, other);
    return share > 0 && (isMeant || !all.some(isOthers)) ? { column, fit: share + Number(isMeant) } : [];
  });
  return fits.sort((a, b) => b.fit - a.fit).map(({ column }) => column);
}

/** Tables with unrecognised names that the members refer to, by column name or foreign key, each with that column. */
export function unnamedUsers(all: readonly JudgedTable[], members: JudgedTable): [JudgedTable, ColumnProfile][] {
  const columns = members.user ? [members.user] : idColumns(members.profile).filter((one) => one !== members.group);
  return all.flatMap((table) => {
    if (table.holds !== 'unknown' || table === members || table.profile.primaryKey.length !== 1) return [];
    const column = columns.find(
      (one) => (one.references ?? isNamedFor(one, table)) && joinOf(one, table.profile) === 1,
    );
    return column ? [[table, column]] : [];
  });
}

/** Tables that are not named as members, but refer to both a table of groups and a table of users. */
export function joiningTables(all: readonly JudgedTable[]): JudgedTable[] {
  const [groups = [], users = []] = ['groups', 'users'].map((kind) =>
    all
      .filter(({ holds, profile }) => holds === kind && profile.rows > 0)
      .sort((a, b) => a.stem.length - b.stem.length)
      .slice(0, MOST_TARGETS),
  );
  return all.filter((table) => {
    const { holds, profile, user } = table;
    if (
      holds === 'groups' ||
      holds === 'users' ||
      tableMeaningOf(profile.name) === 'other' ||
      hasContentColumn(profile)
    )
      return false;
    const pointers = (targets: JudgedTable[]): ColumnProfile[] =>
      targets.flatMap((target) => pointersAt(target, profile, all));
    const ofGroups = pointers(groups);
    if (ofGroups.length === 0) return false;
    const ofUsers = user ? [user] : [...pointers(users), ...unnamedUsers(all, table).map(([, column]) => column)];
    return ofGroups.some((group) => ofUsers.some((other) => other !== group));
  });
}
