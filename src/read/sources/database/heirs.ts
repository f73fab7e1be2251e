// A PostgreSQL table's heirs are tables of their own. They may hold people who have left, but as well a part of the
// table's own records, as in partitioning by inheritance.

import { say } from '../../../lang/say.js';
import { InputError } from '../../../model/errors.js';
import type { SourceSink } from '../../../model/source.js';
import type { SourcePlan } from '../../audit/unread-tables.js';
import { someNames } from '../../containers/some-names.js';
import { NOT_IN_GROUP, nounsOf } from '../../infer/names/table-sense.js';
import type { JudgedTable } from '../../infer/tables/judge-table.js';
import { isIgnored } from '../../infer/tables/table-names.js';

/** For each table that is read, the heirs that are not, unless their names say that they hold those who are out. */
export function unreadHeirs({ found, inputs }: SourcePlan): [JudgedTable, JudgedTable[]][] {
  const chosen = inputs.flatMap(({ choice }) => choice.tables);
  const read = new Set(chosen.map((table) => table.found));
  return chosen.flatMap((table): [JudgedTable, JudgedTable[]][] => {
    if (!table.declared?.heirs) return [];
    const names = new Set(table.declared.heirs);
    const heirs = found.filter(
      (heir) =>
        heir.file === table.file &&
        names.has(heir.declared?.name ?? '') &&
        !read.has(heir.found) &&
        !nounsOf(heir.profile.name).some((noun) => NOT_IN_GROUP.includes(noun)),
    );
    return heirs.length > 0 ? [[table, heirs]] : [];
  });
}

/** Until each such heir is read or ignored, nothing counts as absent. */
export function accountForHeirs(plan: SourcePlan, sink: SourceSink): void {
  const read = new Set(plan.inputs.flatMap(({ choice }) => choice.tables.map(({ name }) => name)));
  for (const [{ name: table, file, profile, declared }, heirs] of unreadHeirs(plan)) {
    const namesOf = (tables: JudgedTable[]): ReturnType<typeof someNames> => someNames(tables.map(({ name }) => name));
    if (profile.isWhole && profile.rows === 0 && !declared?.heirs?.some((heir) => read.has(heir))) {
      const message = say('databases.heirs.holdAllRows', { table, heirs: namesOf(heirs) });
      throw new InputError({ code: 'missing-table', file, message, remedy: say('databases.heirs.nameThem') });
    }
    const open = heirs.filter((heir) => !plan.inputs.some(({ wishes }) => isIgnored(heir, wishes)));
    if (open.length === 0) continue;
    const message = say('databases.heirs.unread', { table, heirs: namesOf(open) });
    const remedy = say('databases.heirs.readOrIgnore');
    sink.finding({ code: 'partial-list', severity: 'warning', file: `${file}#${table}`, message, remedy });
    sink.lacksRows?.();
  }
}
