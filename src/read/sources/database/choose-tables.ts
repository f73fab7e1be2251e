// Which tables of a database an input reads, and the account of those that none reads.

import { say } from '../../../lang/say.js';
import type { Database } from '../../containers/database/database.js';
import { faultsOf } from '../../containers/database/faults.js';
import { findTable, hasTable } from '../../containers/database/tables.js';
import { foldName } from '../../infer/names/spellings.js';
import { chooseFromDatabase } from '../../infer/tables/database-rule.js';
import { type JudgedTable, judgeTable } from '../../infer/tables/database-tables.js';
import { isAmong } from '../../infer/tables/table-rule.js';
import { OpenQuestion } from '../../questions/inquiry.js';
import type { Reading } from '../../reading.js';
import type { Job } from '../../wishes.js';
import { someNames } from '../notes.js';

export interface Plan {
  job: Job;
  /** Undefined while it is not clear which. */
  tables: JudgedTable[] | undefined;
}

export function tablesFor(database: Database, { input, settings }: Job): Plan['tables'] {
  const { seen, map, inquiry, path } = settings;
  for (const { name } of database.tables) seen.tables.add(name);
  if (settings.tables) {
    // A --table may be meant for another input. One that none has is refused later.
    const wanted = settings.tables.filter((name) => input.table || hasTable(database, name));
    for (const name of wanted) seen.named.add(name);
    return [...new Set(wanted.map((name) => findTable(database, name)))].map((table) => judgeTable(table, map));
  }
  if (database.tables.length === 0) {
    throw faultsOf(database.label)('missing-table', say('databases.table.none'), say('databases.table.checkDatabase'));
  }
  const offered = database.tables.filter(({ name }) => !isAmong(name, settings.ignore));
  const { tables, question } = chooseFromDatabase(offered.map((table) => judgeTable(table, map)));
  if (!question) return tables;
  inquiry.stop(new OpenQuestion(question, { input: path, file: database.label }));
  return undefined;
}

export function accountForTables(database: Pick<Database, 'tables'>, plans: readonly Plan[], whole: Reading): void {
  if (plans.some(({ tables }) => !tables)) return;
  const { inquiry, path } = whole.settings;
  const all = plans.map(({ job }) => job.settings);
  const read = plans.flatMap(({ tables = [] }) => tables);
  for (const { job, tables = [] } of plans) {
    for (const { name } of tables)
      inquiry.tables.push({ input: job.settings.path, name, read: true, inDatabase: true });
  }
  // A query may read any table.
  if (plans.some(({ job }) => job.input.query !== undefined)) return;
  // To ignore a table called `role` would be to ignore such a column too, so it needs no naming.
  const taken = [
    ...read.map(({ name }) => name),
    ...read.flatMap(({ table }) => table.columns.map(({ name }) => name)),
  ];
  const folded = new Set(taken.map(foldName));
  const unread = database.tables.filter(({ name }) => !folded.has(foldName(name))).map((table) => judgeTable(table));
  for (const { name } of unread) inquiry.tables.push({ input: path, name, read: false });
  const unnamed = unread.filter(({ name }) => !all.some(({ ignore }) => isAmong(name, ignore)));
  const isGuessed = all.some(({ tables }) => !tables);
  const closed = all.some(({ read }) => read !== undefined);
  // An app gains tables all the time, so a reviewed config stops only for one that may hold records.
  const doubtful = isGuessed
    ? unnamed
    : unnamed.filter(({ holds }) => closed && holds !== 'other' && holds !== 'unknown');
  if (doubtful.length === 0) return;
  const listed = doubtful.map(({ name }) => name);
  if (all.some(({ strict }) => strict)) whole.ask({ about: 'unnamed', what: 'table', names: listed, closed });
  else if (isGuessed) {
    whole.sink.finding({
      code: 'unread-content',
      severity: 'warning',
      file: whole.file,
      message: say('databases.table.unread', { total: database.tables.length, unread: someNames(listed) }),
      remedy: say('databases.table.nameToRead'),
    });
  }
}
