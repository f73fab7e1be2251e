// What a source does not give of a table, and what follows from that.

import { say } from '../../../lang/say.js';
import { type Field, TIME_FIELDS } from '../../../model/records.js';
import type { Table } from '../../containers/database/database.js';
import { withoutTable } from '../../infer/columns/named-columns.js';
import { senseOf } from '../../infer/names/column-sense.js';
import { meaningOf } from '../../infer/names/spellings.js';
import type { Holds } from '../../infer/tables/database-tables.js';
import { isAmong } from '../../infer/tables/table-rule.js';
import type { Layout } from '../../mapping.js';
import type { Reading } from '../../reading.js';

/** Stops at a generated column without values that would have mattered. Returns those that `--ignore` names. */
export function checkAbsentColumns({ name: table, absent = [] }: Table, holds: Holds, reading: Reading): string[] {
  const { map, gone, where, values, ignore } = reading.settings;
  const own = (names: readonly string[]): string[] => names.map((name) => withoutTable(name, table));
  const wanted = own([...map.values(), ...gone.keys(), ...where.keys(), ...values.keys()]);
  const ignored = absent.filter((name) => isAmong(name, own(ignore)));
  const kind = holds === 'users' ? 'user' : holds === 'groups' ? 'group' : 'member';
  for (const column of absent) {
    const { certain, bare } = meaningOf(column);
    const matters = certain ?? bare ?? senseOf(column, kind).says !== 'nothing';
    if (!isAmong(column, wanted) && (!matters || ignored.includes(column))) continue;
    const remedy = say('dumps.readGenerated', { name: `${table}.${column}` });
    throw reading.fault('missing-column', undefined, say('dumps.generated', { column }), remedy);
  }
  return ignored;
}

/** For after the rows, which show whether any time lacked a zone. `places` are the columns that were selected. */
export function warnOfZones({ columns }: Table, layout: Layout, places: readonly number[], reading: Reading): void {
  const zone = reading.timezone;
  if (zone === undefined || /^(?:etc\/)?(?:utc|gmt|z)?(?:[+-]?0+(?::00)?)?$/i.test(zone)) return;
  for (const { target, index, column } of layout.bindings) {
    const doubt = columns[places[index] ?? -1]?.zoneDoubt;
    if (!doubt || !TIME_FIELDS.has(target as Field)) continue;
    const message = say(`databases.zone.${doubt}`, { column, zone });
    reading.warn('table-caveat', column, undefined, message, { remedy: say(`databases.zone.${doubt}Remedy`) });
  }
}

/** A hidden column may say who has left. What is kept from a reader of users is mostly their secrets. */
export function reportHiddenColumns(holds: Holds, reading: Reading): void {
  const { prunes, strict } = reading.settings;
  const message = say('databases.table.hiddenColumns');
  const remedy = say('databases.table.grantOrQuery');
  if ((prunes || strict) && holds !== 'users') throw reading.fault('login-refused', undefined, message, remedy);
  reading.warn('table-caveat', '(hidden)', undefined, message, { remedy });
}

export function reportPartial({ partial }: Table, reading: Reading): void {
  if (!partial) return;
  const message = say('dumps.partial.follows', { cause: partial });
  reading.warn('partial-list', '', undefined, message, { remedy: say('dumps.partial.dumpAll') });
  reading.sink.lacksRows?.();
}
