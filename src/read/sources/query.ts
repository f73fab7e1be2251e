// Runs an input's query: in its database, or else on its tables, loaded into temporary SQLite.

import { say } from '../../lang/say.js';
import type { TableResult } from '../apply/records.js';
import type { Database, DatabaseTable, RowBatch, TableSelection } from '../containers/database/database.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import { readQuery } from './database/database-file.js';
import type { Job, Source } from './job.js';

export function queryOn(
  { source, label, found }: { source: Source; label: string; found: readonly JudgedTable[] },
  query: string,
  name: string,
  job: Job,
): Promise<TableResult> {
  if (source.database) return readQuery(source.database, source.database.read({ query }), name, job);
  const tables = found.map(({ name, declared, profile }): DatabaseTable => {
    const columns = profile.columns.map((column) => ({ name: column.name, type: '' }));
    return { columns, primaryKey: [], ...declared, name, path: [name] };
  });
  const read: Database['read'] = (selection) => {
    const { table, columns } = selection as TableSelection;
    return source.rows(found.find(({ name }) => name === table) as JudgedTable, job, columns);
  };
  async function* rows(): AsyncGenerator<RowBatch> {
    const { queryTables } = await import('../containers/database/loaded.js');
    yield* queryTables(
      { label, tables: tables.filter(({ columns }) => columns.length > 0), read },
      query,
      job.settings,
    );
  }
  return readQuery({ label, format: say('tables.format.query') }, rows(), name, job);
}
