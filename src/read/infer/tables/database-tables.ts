// What one table of a database holds, judged by its name and its columns' names.

import { withinTable } from '../columns/named-columns.js';
import { type NamePart, partsOf } from '../names/name-parts.js';
import { foldName, meaningOf } from '../names/spellings.js';
import { tableSense } from './table-rule.js';

export interface CatalogTable {
  name: string;
  /** Ends with the table's own name, without its schema. */
  path: readonly string[];
  columns: readonly { name: string }[];
  primaryKey: readonly string[];
  isView?: boolean;
}

/**
 * `pairs` have group and user ids under a name that does not say why. `half` is named as members, but one of its ids
 * is not known. `leaders` lists admins or owners.
 */
export type Holds = 'members' | 'half' | 'leaders' | 'pairs' | 'groups' | 'users' | 'other' | 'unknown';

export interface JudgedTable {
  name: string;
  /** Folded and singular, without a number or a word such as `info` at its end. */
  stem: string;
  holds: Holds;
  /** The columns that point at a group and at a user. */
  group: string | undefined;
  user: string | undefined;
  table: CatalogTable;
}

const TRAILER =
  /(?:[_ -]?\d+|(?:[_ -]|(?<=[a-z])(?=[A-Z]))(?:[Ii]nfos?|INFO|[Rr]el(?:ation(?:ship)?)?s?|[Mm]ap(?:ping)?s?|[Rr]efs?|[Ll]inks?|[Bb]ase|[Ee]ntity|[Ll]ists?))+$/;
/** Whoever has one of these beside a group's id wrote something, which shows no membership. */
const WRITING = /^(?:(?:msg|message|notice|announcement)?(?:content|body|text)|message|msg|payload|filename|filepath)$/;

/** Tables that note something of a person in a group, and hold rows for some only, or for people who have left. */
const ASIDE = /(?:conversation|setting|config|preference|vote|contact|draft|bookmark|tag|receipt|cursor|offset)$/;

export function stemOf(name: string): string {
  return foldName(name.slice(0, 200).replace(TRAILER, ''))
    .replace(/ies$/, 'y')
    .replace(/(?<!s)s$/, '');
}

function pointer(table: CatalogTable, noun: 'group' | 'user', mapped: string | undefined): string | undefined {
  const names = table.columns.map(({ name }) => name);
  const isSpelt = (name: string): boolean => {
    const parts = partsOf(name).filter((part) => part !== 'filler');
    return parts.at(-1) === 'id' && parts.length > 1 && parts.slice(0, -1).every((part) => part === noun);
  };
  return (
    names.find((name) => name === mapped || name === withinTable(mapped ?? '', table.name)) ??
    names.find((name) => meaningOf(name).certain === `${noun}_id`) ??
    names.find((name) => meaningOf(name).bare === noun || isSpelt(name))
  );
}

function holdsOf(table: CatalogTable, own: string, group: string | undefined, user: string | undefined): Holds {
  const sense = tableSense(own);
  const nouns = partsOf(own).filter((part) => part !== 'filler');
  const last: NamePart | undefined = nouns.at(-1);
  const [key, secondKey] = table.primaryKey;
  const isKeyedBy = (column: string | undefined): boolean => key !== undefined && key === column && !secondKey;
  if (sense === 'other') return 'other';
  if (group && user && !isKeyedBy(group) && !isKeyedBy(user)) {
    if (sense === 'admins' || sense === 'owners') return 'leaders';
    if (sense === 'members' && last !== 'state') return 'members';
    if (!secondKey && (last === 'group' || last === 'user')) return `${last}s`;
    if (ASIDE.test(stemOf(own))) return 'other';
    const isWriting = table.columns.some(({ name }) => WRITING.test(foldName(name)));
    // As in `group_mute` and `room_read_state`. At the start of a name, `app` or `talk` is only a prefix.
    return isWriting || nouns.slice(1).includes('elsewhere') ? 'other' : 'pairs';
  }
  const pointers = table.columns.filter(({ name }) => /.(?:id|key|no)$/.test(foldName(name)) && !isKeyedBy(name));
  const isHalf = (group ?? user) !== undefined && !isKeyedBy(group ?? user) && pointers.length > (group ? 0 : 1);
  if (sense === 'members' && last !== 'state' && isHalf && nouns.length > 1) return 'half';
  if (last === 'group') return 'groups';
  return (last === 'user' || last === 'member') && !nouns.includes('admin') ? 'users' : 'unknown';
}

/** `map` is field to column, for ids under names that are not known. */
export function judgeTable(table: CatalogTable, map?: ReadonlyMap<string, string>): JudgedTable {
  const own = (table.path.at(-1) ?? table.name).slice(0, 200);
  const group = pointer(table, 'group', map?.get('group_id'));
  const user = pointer(table, 'user', map?.get('user_id'));
  const holds = holdsOf(table, own.replace(TRAILER, '') || own, group, user);
  return { name: table.name, stem: stemOf(own), holds, group, user, table };
}
