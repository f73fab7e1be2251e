// Reads the ids of users and groups in advance, for cases where one row is not enough to decide how to write an id.

import { say } from '../../lang/say.js';
import { IdIndex } from '../apply/id-index.js';
import { FileLog } from '../containers/file-log.js';
import { mapTable } from '../infer/columns/map-table.js';
import { isSecret } from '../infer/names/name-parts.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import { columnFor, isMapping } from '../mapping.js';
import { distinct } from '../profile/profile.js';
import { cellText, trimPadding } from '../values/cell.js';
import type { IdColumn } from './binary-ids.js';
import type { Job, Source } from './job.js';

/** Scans a chosen table's ids, to decide the form of the binary ones. */
export async function observeBinaryIds(source: Source, table: JudgedTable, job: Job): Promise<void> {
  const { binaryIds, settings } = job;
  const { columns } = table.profile;
  const mapping = mapTable({ ...job.linksOf(table), profile: table.profile }, settings);
  const open: IdColumn[] = [];
  for (const id of isMapping(mapping) ? binaryIds.columnsOf(mapping) : []) {
    const column = columns[id.index];
    if (!column?.isBinary) binaryIds.observePlain(id, column?.cells ?? []);
    else if (!binaryIds.isSettled(id.kind)) open.push({ ...id, name: column.name });
  }
  if (open.length === 0) return;
  for await (const batch of source.rows(table, job, distinct(open.map(({ name }) => name)))) {
    for (const id of open) binaryIds.observe(id, batch, batch.columns.indexOf(id.name));
    if (open.every(({ kind }) => binaryIds.isSettled(kind))) return;
  }
}

/** Messages may name a group by another key than its members do. */
async function indexGroupAliases(source: Source, table: JudgedTable, job: Job): Promise<void> {
  const mapping = mapTable({ ...job.linksOf(table), profile: table.profile }, job.settings);
  const [key, alias] = (['group_id', 'group_alias'] as const).map((field) => columnFor(field, mapping, table.profile));
  if (!key || !alias) return;
  job.output.ids.groupAlias ??= new IdIndex(alias.ignoresCase ? 'case' : undefined);
  for await (const { columns, rows, binary } of source.rows(table, job, distinct([alias.name, key.name]))) {
    const indexes = [alias, key].map(({ name }) => columns.indexOf(name));
    for (const [at, row] of rows.entries()) {
      const [name = '', id = ''] = indexes.map((index) =>
        trimPadding(cellText(job.binaryIds.idOf('group', row[index] ?? '', binary?.[index]?.[at]))),
      );
      if (name !== '') job.output.ids.groupAlias.add(name, id);
    }
  }
}

/** Adds one table's ids and aliases to the job's in-memory indexes. `chosen` are all the tables that the run reads. */
export async function indexIds(
  source: Source,
  table: JudgedTable,
  chosen: readonly JudgedTable[],
  job: Job,
): Promise<void> {
  const { settings, output } = job;
  if (table.messages) return;
  if (settings.messages && settings.map.has('group_alias')) await indexGroupAliases(source, table, job);
  const hasAlias = settings.map.has('user_alias');
  if (!hasAlias && !table.profile.columns.some(({ ignoresCase }) => ignoresCase)) return;
  const mapping = mapTable({ ...job.linksOf(table), profile: table.profile }, settings);
  if (!isMapping(mapping) || (mapping.kind !== 'user' && mapping.kind !== 'group')) return;
  const { kind } = mapping;
  const key = columnFor(`${kind}_id`, mapping, table.profile);
  const alias = columnFor('user_alias', mapping, table.profile);
  const spelling = (kind === 'user' && alias) || key;
  const ignoresCase =
    Boolean(spelling?.ignoresCase) && chosen.some((other) => other.file === table.file && other !== table);
  if (!key || !spelling || (spelling === key && !ignoresCase)) return;

  output.ids[kind] ??= new IdIndex(
    !ignoresCase ? undefined : table.declared?.ignoresAccents ? 'case and accents' : 'case',
  );
  for await (const { columns, rows, binary } of source.rows(table, job, distinct([spelling.name, key.name]))) {
    const [from, to] = [columns.indexOf(spelling.name), columns.indexOf(key.name)];
    for (const [at, row] of rows.entries()) {
      const [name, given] = [trimPadding(row[from] ?? ''), trimPadding(row[to] ?? '')];
      const id = trimPadding(cellText(job.binaryIds.idOf(kind, row[to] ?? '', binary?.[to]?.[at])));
      // A column that may hold aliases is read unconverted, even if it holds the ids themselves.
      if (id !== given) output.ids[kind].add(given, id);
      if (spelling === key ? !/\p{LC}/u.test(id) : name === '') continue;
      if (output.ids[kind].add(name, id) || spelling === key) continue;
      const value = isSecret(spelling.name) ? '...' : name;
      const message = say('questions.audit.aliasTwice', { column: spelling.name, value });
      const remedy = say('questions.audit.makeAliasUnique');
      throw new FileLog(table.file, settings).fault('ambiguous-column', undefined, message, remedy);
    }
  }
}
