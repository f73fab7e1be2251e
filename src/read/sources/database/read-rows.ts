// Turns the rows of a table or a query into records. A record's line is the number of its row.

import { say } from '../../../lang/say.js';
import { Records } from '../../apply/records.js';
import { RowReader } from '../../apply/row-reader.js';
import type { Batch, Database, Row, Table } from '../../containers/database/database.js';
import { findTable } from '../../containers/database/tables.js';
import { isSecret } from '../../infer/names/name-parts.js';
import type { JudgedTable } from '../../infer/tables/database-tables.js';
import { tableSense } from '../../infer/tables/table-rule.js';
import { LISTED_AS } from '../../mappable-fields.js';
import type { Layout } from '../../mapping.js';
import type { Reading } from '../../reading.js';
import { listedNote } from '../notes.js';
import { columnsToSample, narrow } from './choose-columns.js';
import { checkAbsentColumns, reportHiddenColumns, reportPartial, warnOfZones } from './table-gaps.js';
import { layoutOf, presetOf, tableLayout } from './table-layout.js';

interface Company {
  /** Some table that is read holds the memberships. */
  hasMembers: boolean;
  /** Its input reads no other table. */
  isAlone: boolean;
}

const SAMPLE_ROWS = 1000;
const SAMPLE_CHARACTERS = 4_000_000;

function warnOf(caveat: Table['caveat'], reading: Reading): void {
  if (caveat) reading.warn('table-caveat', caveat.message.says, undefined, caveat.message, { remedy: caveat.remedy });
}

/** Takes the first batches, and leaves the rest in the iterator. */
async function firstBatches(batches: AsyncIterator<Batch>): Promise<Batch[]> {
  const first: Batch[] = [];
  for (let rows = 0, size = 0; rows < SAMPLE_ROWS && size < SAMPLE_CHARACTERS; ) {
    const { done, value } = (await batches.next()) as IteratorResult<Batch, undefined>;
    if (done) break;
    first.push(value);
    rows += value.rows.length;
    for (const row of value.rows) for (const cell of row) size += cell?.length ?? 0;
  }
  return first;
}

/** `places` says where in a row each column of the sample is, or -1. */
function sampleOf(batches: readonly Batch[], places: readonly number[]): string[][] {
  const rows = batches.flatMap((batch) => batch.rows).slice(0, SAMPLE_ROWS);
  return rows.map((row) => places.map((at) => row[at]?.trim() ?? ''));
}

/** Gives the step that reads one batch. Without a `key` of its own, a row is known by its ids. */
function batchReader(layout: Layout, sample: string[][], key: number[], records: Records): (batch: Batch) => void {
  const { reading } = records;
  const reader = new RowReader(layout, records, 0);
  reader.observe(sample);
  const { table = '' } = layout;
  const member = layout.kind === 'member' && !layout.hasRoles ? LISTED_AS[tableSense(table) ?? ''] : undefined;
  if (member) reading.columns.explain('(name)', 'role', listedNote(table, member));
  const ids = layout.bindings.filter(
    ({ target, index, column }) => target.endsWith('_id') && index >= 0 && !isSecret(column),
  );
  const places = key.length > 0 ? key : ids.map(({ index }) => index);
  let line = 0;
  return ({ columns, rows }) => {
    const cells: Row = [];
    for (const row of rows) for (const at of places) cells.push(row[at] ?? null);
    reading.sink.keys?.(
      { file: reading.file, line: line + 1 },
      places.map((at) => columns[at] ?? ''),
      cells,
    );
    for (const row of rows) {
      if (reader.admits(row, ++line)) reader.read(row, line, { member });
      else reading.filtered++;
    }
  };
}

export async function readTable(
  database: Database,
  judged: JudgedTable,
  company: Company,
  reading: Reading,
): Promise<void> {
  const table = findTable(database, judged.name);
  const { settings } = reading;
  const all = table.columns.map(({ name }) => name);
  const select = (places: readonly number[], limit?: number): AsyncIterable<Batch> =>
    // An empty list would mean every column.
    database.read({ table: table.name, columns: (places.length > 0 ? places : [0]).map((at) => all[at] ?? ''), limit });
  for (const { name, comment } of table.columns) if (comment) reading.comments.set(name, comment);
  warnOf(table.caveat, reading);
  if (table.isView) warnOf(database.queryCaveat, reading);
  if (await database.hidesColumns?.(table)) reportHiddenColumns(judged.holds, reading);
  reportPartial(table, reading);
  const waived = checkAbsentColumns(table, judged.holds, reading);

  const given = table.unnamed || company.isAlone ? settings.columns : undefined;
  if (given && given.length > all.length) {
    throw reading.fault(
      'missing-column',
      undefined,
      say('databases.table.tooManyNames', { given: given.length, columns: all.length }),
      say('databases.table.nameFewer'),
    );
  }
  const { names = all, preset } = presetOf(given);
  const sampled = preset ? [...preset.values()] : columnsToSample(table, settings);
  const first = select(sampled, SAMPLE_ROWS)[Symbol.asyncIterator]();
  const batches = await firstBatches(first).finally(() => first.return?.());
  const sample = sampleOf(
    batches,
    names.map((_, index) => sampled.indexOf(index)),
  );
  const key = table.primaryKey.some(isSecret) ? [] : table.primaryKey.map((name) => all.indexOf(name));
  const { places, layout } = narrow(
    tableLayout(judged, { names, sample, preset }, company.hasMembers, reading),
    sample,
    sampled,
    key,
  );
  layout.ignored = [...layout.ignored, ...(table.absent ?? [])];
  layout.named = [...(layout.named ?? []), ...waived];

  const records = new Records(reading);
  const narrowed = sample.map((row) => places.map((at) => row[at] ?? ''));
  const read = batchReader(
    layout,
    narrowed,
    key.map((at) => places.indexOf(at)),
    records,
  );
  for await (const batch of select(places)) read(batch);
  records.sender.flush();
  warnOfZones(table, layout, places, reading);
}

/** A query may be slow, so it runs once, and its first rows are the sample. */
export async function readQuery(database: Database, query: string, reading: Reading): Promise<void> {
  warnOf(database.queryCaveat, reading);
  const batches = database.read({ query })[Symbol.asyncIterator]();
  try {
    const first = await firstBatches(batches);
    const names = first[0]?.columns ?? [];
    const sample = sampleOf(first, [...names.keys()]);
    const records = new Records(reading);
    const layout = layoutOf({ names, sample, ...presetOf(reading.settings.columns) }, reading);
    const read = batchReader(layout, sample, [], records);
    for (const batch of first.splice(0)) read(batch);
    for await (const batch of { [Symbol.asyncIterator]: () => batches }) read(batch);
    records.sender.flush();
  } finally {
    await batches.return?.();
  }
}
