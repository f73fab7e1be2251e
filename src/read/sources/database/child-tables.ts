// Checks for unread child tables (PostgreSQL inheritance). Each is a separate table. It may hold users who have left,
// but it may also hold part of its parent's records, as in partitioning by inheritance.

import { say } from '../../../lang/say.js';
import { InputError } from '../../../model/errors.js';
import type { SourceSink } from '../../../model/source.js';
import type { SourceListing } from '../../audit/unread-tables.js';
import { someNames } from '../../containers/some-names.js';
import { NOT_IN_GROUP, nounsOf } from '../../infer/names/table-meaning.js';
import type { JudgedTable } from '../../infer/tables/judge-table.js';
import { isIgnored } from '../../infer/tables/table-names.js';

type Family = [parent: JudgedTable, children: JudgedTable[]];

/** Whether a child table's name only adds words such as "deleted" to its parent's. `not_deleted` and `block_1` fail. */
function isNamedAsRemoved(child: JudgedTable, parent: JudgedTable): boolean {
  const added = child.profile.name.toLowerCase().replace(parent.profile.name.toLowerCase(), '');
  const nouns = nounsOf(added).filter((noun) => noun !== 'group' && noun !== 'member' && noun !== 'user');
  return nouns.length > 0 && nouns.every((noun) => NOT_IN_GROUP.includes(noun)) && !/\d/.test(added);
}

/** Removed members need not be read. Deleted users and groups must be, as other tables may still name them. */
function canStayUnread(child: JudgedTable, parent: JudgedTable): boolean {
  return isNamedAsRemoved(child, parent) && parent.holds !== 'users' && parent.holds !== 'groups';
}

function columnsOf({ declared }: JudgedTable): string {
  return JSON.stringify(declared?.columns.map(({ name }) => name).sort());
}

function chosenIn({ inputs }: SourceListing): JudgedTable[] {
  return inputs.flatMap(({ choice }) => choice.tables);
}

/**
 * The unread child tables of each table that is read. If only some children of a table are read, the others count when
 * they have the same columns, because unrelated tables may inherit from one base table.
 */
function unreadChildren(listing: SourceListing): Family[] {
  // Prefer the chosen copy of a table: its joins may have corrected its category.
  const read = new Map(chosenIn(listing).map((table) => [table.found, table]));
  return listing.found.flatMap((judged): Family[] => {
    const parent = read.get(judged.found) ?? judged;
    if (!parent.declared?.childTables) return [];
    const names = new Set(parent.declared.childTables);
    const all = listing.found.filter(({ file, declared }) => file === parent.file && names.has(declared?.name ?? ''));
    const shapes = new Set(all.filter((child) => read.has(child.found)).map(columnsOf));
    const children = all.filter(
      (child) =>
        !read.has(child.found) &&
        (read.has(parent.found) || shapes.has(columnsOf(child))) &&
        !canStayUnread(child, parent),
    );
    return children.length > 0 ? [[parent, children]] : [];
  });
}

/** Returns the unread child tables. Until each is read or ignored, no record counts as absent from the source. */
export function checkChildTables(listing: SourceListing, sink: SourceSink): Family[] {
  const unread = unreadChildren(listing);
  const read = new Set(chosenIn(listing).map(({ name }) => name));
  for (const [parent, children] of unread) {
    const { name: table, file, profile, declared } = parent;
    const namesOf = (tables: JudgedTable[]): ReturnType<typeof someNames> => someNames(tables.map(({ name }) => name));
    if (profile.isWhole && profile.rows === 0 && !declared?.childTables?.some((child) => read.has(child))) {
      const message = say('databases.heirs.holdAllRows', { table, heirs: namesOf(children) });
      throw new InputError({ code: 'missing-table', file, message, remedy: say('databases.heirs.nameThem') });
    }
    const open = children.filter((child) => !listing.inputs.some(({ settings }) => isIgnored(child, settings)));
    if (open.length === 0) continue;
    const deleted = open.filter((child) => isNamedAsRemoved(child, parent));
    if (deleted.length > 0) {
      const message = say('databases.heirs.holdDeleted', { table, heirs: namesOf(deleted) });
      throw new InputError({ code: 'missing-table', file, message, remedy: say('databases.heirs.readAsDeleted') });
    }
    const message = say('databases.heirs.unread', { table, heirs: namesOf(open) });
    const remedy = say('databases.heirs.readOrIgnore');
    sink.finding({ code: 'partial-list', severity: 'warning', file: `${file}#${table}`, message, remedy });
    sink.lacksRows?.();
  }
  return unread;
}
