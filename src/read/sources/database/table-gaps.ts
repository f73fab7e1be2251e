// Reports what a source leaves out of a table: rows, columns or time zones.

import { say, sentences } from '../../../lang/say.js';
import { InputError } from '../../../model/errors.js';
import { keyOfMessage } from '../../../model/message.js';
import { type Field, type RecordKind, TIME_FIELDS } from '../../../model/records.js';
import type { SourceSink } from '../../../model/source.js';
import type { Records } from '../../apply/records.js';
import type { Caveat, Database, DatabaseTable } from '../../containers/database/database.js';
import type { FileLog } from '../../containers/file-log.js';
import { withoutTable } from '../../infer/columns/named-columns.js';
import { stateHintOf } from '../../infer/names/column-meaning.js';
import { meaningOf } from '../../infer/names/spellings.js';
import { columnsNamedIn } from '../../input-settings.js';
import type { Mapping } from '../../mapping.js';
import { isAmong } from '../../values/words.js';

export function warnOf(caveat: Caveat | undefined, log: FileLog): void {
  if (caveat)
    log.warn('table-caveat', keyOfMessage(caveat.message), undefined, caveat.message, { remedy: caveat.remedy });
}

/** Warns if the dump may be cut off, or throws if the run may remove records. */
export function checkEnd({ caveat, label: file }: Database, prunes: boolean, sink: SourceSink): void {
  if (!caveat) return;
  const code = 'dump-end-unproven';
  if (prunes)
    throw new InputError({ code, file, ...caveat, remedy: sentences(caveat.remedy, say('dumps.end.notWithPrune')) });
  sink.finding({ code, severity: 'warning', file, ...caveat });
}

/** Throws if a generated column has no values in the dump and may matter. */
export function checkAbsentColumns(
  { name: table, absent = [] }: DatabaseTable,
  kind: RecordKind,
  { settings, columns, log }: Records,
): void {
  const own = (names: readonly string[]): string[] => names.map((name) => withoutTable(name, table));
  const wanted = own(columnsNamedIn(settings));
  const ignored = absent.filter((name) => isAmong(name, own(settings.ignore)));
  for (const column of ignored) columns.named.add(column);
  for (const column of absent) {
    columns.ignore(column);
    const { certain, bare } = meaningOf(column);
    const matters = certain ?? bare ?? stateHintOf(column, kind).says !== 'nothing';
    if (!isAmong(column, wanted) && (!matters || ignored.includes(column))) continue;
    const remedy = say('dumps.readGenerated', { name: `${table}.${column}` });
    throw log.fault('missing-column', undefined, say('dumps.generated', { column }), remedy);
  }
}

/** Warns about times that may be in another zone. Call it after the rows, which show whether any time lacked a zone. */
export function warnOfZones({ columns }: DatabaseTable, mapping: Mapping, { assumedZone: zone, log }: Records): void {
  if (zone === undefined || /^(?:etc\/)?(?:utc|gmt|z)?(?:[+-]?0+(?::00)?)?$/i.test(zone)) return;
  for (const { target, index, column } of mapping.bindings) {
    const doubt = columns[index]?.zoneDoubt;
    if (!doubt || !(TIME_FIELDS.has(target as Field) || target === 'sent_at')) continue;
    const message = say(`databases.zone.${doubt}`, { column, zone });
    log.warn('table-caveat', column, undefined, message, { remedy: say(`databases.zone.${doubt}Remedy`) });
  }
}

/** Reports columns that the login cannot see. One may say who has left, but in a user table most are secrets. */
export function reportHiddenColumns(kind: RecordKind | undefined, { settings, log }: Records): void {
  const { prunes, strict } = settings;
  const message = say('databases.table.hiddenColumns');
  const remedy = say('databases.table.grantOrQuery');
  if ((prunes || strict) && kind !== 'user') throw log.fault('login-refused', undefined, message, remedy);
  log.warn('table-caveat', '(hidden)', undefined, message, { remedy });
}

export function reportGaps({ partial, caveat }: DatabaseTable, { log, output }: Records): void {
  warnOf(caveat, log);
  if (!partial) return;
  const message = say('dumps.partial.follows', { cause: partial });
  log.warn('partial-list', '', undefined, message, { remedy: say('dumps.partial.dumpAll') });
  output.sink.lacksRows?.();
}
