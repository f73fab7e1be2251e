// A PostgreSQL table's heirs are tables of their own. They may hold people who have left, but as well a part of the
// table's own records, as in partitioning by inheritance.

import { say } from '../../../lang/say.js';
import { InputError } from '../../../model/errors.js';
import type { SourceSink } from '../../../model/source.js';
import type { SourcePlan } from '../../audit/unread-tables.js';
import { someNames } from '../../containers/some-names.js';
import { NOT_IN_GROUP, nounsOf } from '../../infer/names/table-meaning.js';
import type { JudgedTable } from '../../infer/tables/judge-table.js';
import { isIgnored } from '../../infer/tables/table-names.js';

type Family = [parent: JudgedTable, heirs: JudgedTable[]];

/** Whether all that an heir's name adds to its parent's says that its people are out. `not_deleted` and `block_1` do not. */
function holdsThoseOut(heir: JudgedTable, parent: JudgedTable): boolean {
  const added = heir.profile.name.toLowerCase().replace(parent.profile.name.toLowerCase(), '');
  const nouns = nounsOf(added).filter((noun) => noun !== 'group' && noun !== 'member' && noun !== 'user');
  return nouns.length > 0 && nouns.every((noun) => NOT_IN_GROUP.includes(noun)) && !/\d/.test(added);
}

/** Removed members need not be read. Deleted users and groups must be, as other tables may still name them. */
function isHarmless(heir: JudgedTable, parent: JudgedTable): boolean {
  return holdsThoseOut(heir, parent) && parent.holds !== 'users' && parent.holds !== 'groups';
}

function columnsOf({ declared }: JudgedTable): string {
  return JSON.stringify(declared?.columns.map(({ name }) => name).sort());
}

function chosenIn({ inputs }: SourcePlan): JudgedTable[] {
  return inputs.flatMap(({ choice }) => choice.tables);
}

/**
 * For each table that is read, the heirs that are not. Where only some heirs of a table are read, the others count if
 * they have the same columns, as unrelated tables may inherit from one base.
 */
function unreadHeirs(plan: SourcePlan): Family[] {
  // The chosen copy of a table may know better what it holds, from its joins.
  const read = new Map(chosenIn(plan).map((table) => [table.found, table]));
  return plan.found.flatMap((judged): Family[] => {
    const parent = read.get(judged.found) ?? judged;
    if (!parent.declared?.heirs) return [];
    const names = new Set(parent.declared.heirs);
    const all = plan.found.filter(({ file, declared }) => file === parent.file && names.has(declared?.name ?? ''));
    const shapes = new Set(all.filter((heir) => read.has(heir.found)).map(columnsOf));
    const heirs = all.filter(
      (heir) =>
        !read.has(heir.found) && (read.has(parent.found) || shapes.has(columnsOf(heir))) && !isHarmless(heir, parent),
    );
    return heirs.length > 0 ? [[parent, heirs]] : [];
  });
}

/** Returns the unread heirs. Until each is read or ignored, nothing counts as absent. */
export function accountForHeirs(plan: SourcePlan, sink: SourceSink): Family[] {
  const unread = unreadHeirs(plan);
  const read = new Set(chosenIn(plan).map(({ name }) => name));
  for (const [parent, heirs] of unread) {
    const { name: table, file, profile, declared } = parent;
    const namesOf = (tables: JudgedTable[]): ReturnType<typeof someNames> => someNames(tables.map(({ name }) => name));
    if (profile.isWhole && profile.rows === 0 && !declared?.heirs?.some((heir) => read.has(heir))) {
      const message = say('databases.heirs.holdAllRows', { table, heirs: namesOf(heirs) });
      throw new InputError({ code: 'missing-table', file, message, remedy: say('databases.heirs.nameThem') });
    }
    const open = heirs.filter((heir) => !plan.inputs.some(({ wishes }) => isIgnored(heir, wishes)));
    if (open.length === 0) continue;
    const deleted = open.filter((heir) => holdsThoseOut(heir, parent));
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
