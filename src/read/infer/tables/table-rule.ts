// The rule for a source of several named tables: sheets, top-level lists, or records tagged with a type.
import type { Subject } from '../../../model/questions.js';
import { type NamePart, partsOf } from '../names/name-parts.js';
import { foldName, meaningOf } from '../names/spellings.js';
import { EARLIER_COPY } from '../names/vocabulary.js';

export interface NamedTable {
  name: string;
  columns: readonly string[];
  /** What a known format says of it, which outranks its name. */
  holdsRecords?: boolean | undefined;
}

export interface TableWishes {
  /** `--table`. */
  tables?: readonly string[] | undefined;
  ignore?: readonly string[];
  /** Field to column, for ids under names that are not known. */
  map?: ReadonlyMap<string, string>;
}

export interface TableChoice {
  read: string[];
  skipped: string[];
  question?: Subject & { about: 'tables' };
}

export const NOT_IN_GROUP: readonly NamePart[] = [
  'leave',
  'kick',
  'ban',
  'delete',
  'dissolve',
  'pending',
  'asked',
  'off',
  'cancel',
];

/** By folded name. */
const COLUMNS_OF_OTHERS = [
  /^(?:(?:msg|message|post|消息)(?:id|type|seq|content|text|body|time|类型|内容|时间)?|content|text|body|sen[dt](?:time|at|date)|内容|发送时间)$/,
  /^(?:(?:apply|application|request|req|申请)(?:id|reason|msg|message|status|编号|理由|原因|状态)|(?:handler?|处理)(?:result|msg|time|userid|结果|时间|人))$/,
];

export function nounsOf(name: string): NamePart[] {
  return partsOf(name).filter((part) => part !== 'filler' && part !== 'flag' && part !== 'id');
}

export function isAmong(name: string, names: readonly string[] | undefined): boolean {
  return (
    names?.some((other) => other === name || (foldName(name) !== '' && foldName(other) === foldName(name))) ?? false
  );
}

/** What a table's name says that its rows are. `other` is applications, block lists, messages and the like. */
export function tableSense(name: string): 'members' | 'admins' | 'owners' | 'other' | undefined {
  const nouns = nounsOf(name);
  const last = nouns.at(-1);
  if (last === 'content' || nouns.some((part) => NOT_IN_GROUP.includes(part))) return 'other';
  const onlyGroups = nouns.slice(0, -1).every((part) => part === 'group');
  if (onlyGroups && (last === 'admin' || last === 'owner')) return `${last}s`;
  const joins = nouns.includes('group') && nouns.includes('user') && (last === 'user' || last === 'group');
  return last === 'member' || last === 'state' || joins ? 'members' : undefined;
}

/** Only a membership has a role, a time of joining or a name within the group. */
export function hasColumnsOfMembers(columns: readonly string[]): boolean {
  return columns.some((column) =>
    /^(?:role|is_owner|is_admin|join_time|name_card)$/.test(meaningOf(column).certain ?? ''),
  );
}

/** A membership may have one such column, but two make a message or an application. */
export function hasColumnsOfOthers(columns: readonly string[]): boolean {
  return (
    !hasColumnsOfMembers(columns) &&
    COLUMNS_OF_OTHERS.some((pattern) => columns.filter((column) => pattern.test(foldName(column))).length > 1)
  );
}

/** Whether a table is read. Its name is enough for that, so a stream can ask before the rows come. */
export function admitsTable({ name, holdsRecords }: NamedTable, { tables, ignore }: TableWishes): boolean {
  if (isAmong(name, tables)) return true;
  return !tables && !isAmong(name, ignore) && (holdsRecords ?? tableSense(name) !== 'other');
}

function joinsGroupsAndUsers({ name, columns }: NamedTable, { map }: TableWishes): boolean {
  const has = (id: string, noun: string): boolean =>
    columns.some((column) => {
      const { certain, bare } = meaningOf(column);
      return certain === id || bare === noun || [column, `${name}.${column}`].includes(map?.get(id) ?? '');
    });
  return has('group_id', 'group') && has('user_id', 'user');
}

/** What sets a table apart from others whose names have the same sense. */
export function kindOfTable({ name, columns }: NamedTable): 'others' | 'earlier' | 'plain' {
  return hasColumnsOfOthers(columns) ? 'others' : EARLIER_COPY.test(name) ? 'earlier' : 'plain';
}

/** Shards, or a sheet for each department, rather than tables of different things. */
function areAlike(tables: readonly NamedTable[]): boolean {
  const sets = tables.map(({ columns }) => new Set(columns.map(foldName).filter(Boolean)));
  const widest = sets.reduce((a, b) => (b.size > a.size ? b : a));
  const senses = new Set(tables.map(({ name }) => tableSense(name)));
  const kinds = new Set(tables.map(kindOfTable));
  return senses.size === 1 && kinds.size === 1 && sets.every((set) => [...set].every((column) => widest.has(column)));
}

/** Chooses among named tables: those of `--table`, else the clear ones, else it asks. */
export function chooseTables(all: readonly NamedTable[], wishes: TableWishes = {}): TableChoice {
  const admitted = all.filter((table) => admitsTable(table, wishes));
  const read = admitted.map(({ name }) => name);
  const skipped = all.map(({ name }) => name).filter((name) => !read.includes(name));
  if (wishes.tables) return { read, skipped };
  const unnamed = skipped.filter((name) => !isAmong(name, wishes.ignore));
  if (read.length === 0 && unnamed.length > 0) {
    return { read, skipped, question: { about: 'tables', candidates: unnamed, likely: [], settled: [] } };
  }
  const rivals = admitted.filter(
    (table) => joinsGroupsAndUsers(table, wishes) && (tableSense(table.name) ?? 'members') === 'members',
  );
  const named = rivals.filter(({ name }) => tableSense(name) === 'members').map(({ name }) => name);
  const current = named.filter((name) => !EARLIER_COPY.test(name));
  // With no table that is plainly the members, "Events" may be a group like the others.
  const doubtful = all.filter(
    (table) => unnamed.includes(table.name) && table.holdsRecords === undefined && joinsGroupsAndUsers(table, wishes),
  );
  const passedOver = rivals.length > 0 && named.length === 0 ? doubtful : [];
  if (passedOver.length === 0 && (rivals.length < 2 || areAlike(rivals))) return { read, skipped };
  const candidates = [...rivals, ...passedOver].map(({ name }) => name);
  const settled = read.filter((name) => !candidates.includes(name));
  return {
    read,
    skipped,
    question: { about: 'tables', candidates, likely: current.length === 1 ? current : [], settled },
  };
}
