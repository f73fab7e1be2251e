// The SQL that reads a selection from a server or an SQLite file.

import { say } from '../../../lang/say.js';
import type { Database, DatabaseTable, Selection, SqlDialect } from './database.js';
import { type FaultMaker, faultsOf } from './faults.js';
import { UTF8 } from './sql/charsets.js';
import { SqlTokens } from './sql/tokens.js';
import { findColumns, findTable } from './tables.js';

const ONE_SELECT = say('databases.query.writeOneSelect');

export function quoteName(name: string, dialect: SqlDialect): string {
  // SQLite would read an unknown double-quoted name as a string.
  const quote = dialect === 'postgres' ? '"' : '`';
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

/** What follows FROM. Without ONLY, PostgreSQL adds the rows of child tables. */
export function fromOf({ path, isPartitioned }: DatabaseTable, dialect: SqlDialect): string {
  const only = dialect === 'postgres' && !isPartitioned ? 'ONLY ' : '';
  return only + path.map((name) => quoteName(name, dialect)).join('.');
}

/**
 * Allows only one SELECT. The read-only transaction already prevents writes to tables. This check also prevents ending
 * the transaction, changing the session, and SELECT INTO OUTFILE.
 */
function checkQuery(query: string, dialect: SqlDialect, backslashes: boolean, fault: FaultMaker): string {
  const bytes = Buffer.from(query.replace(/^\uFEFF/, ''));
  const tokens = new SqlTokens(bytes, { dialect, backslashes, charset: UTF8 });
  // Whether a server runs a conditional comment depends on its version, so such a query cannot be checked.
  if (dialect === 'mysql' && /\/\*M?!/.test(query)) {
    throw fault('bad-query', say('databases.query.conditionalComment'), say('databases.query.removeComment'));
  }
  tokens.skip('(');
  if (!tokens.take('SELECT', 'WITH', 'VALUES', 'TABLE'))
    throw fault('bad-query', say('databases.query.notSelect'), ONE_SELECT);
  while (!tokens.ended && tokens.peek().key !== ';') {
    // MySQL needs no space between a number and the next word.
    const { key } = tokens.next();
    const writes = key === 'INTO' || (key.endsWith('INTO') && tokens.take('OUTFILE', 'DUMPFILE'));
    if (writes) throw fault('bad-query', say('databases.query.writes'), ONE_SELECT);
  }
  const end = tokens.peek().start;
  tokens.skip(';');
  if (!tokens.ended) throw fault('bad-query', say('databases.query.several'), ONE_SELECT);
  return bytes.toString('utf8', 0, end);
}

export function selectOf(
  selection: Selection,
  database: Pick<Database, 'label' | 'tables'>,
  dialect: SqlDialect,
  backslashes = false,
): string {
  const fault = faultsOf(database.label);
  if ('query' in selection) return checkQuery(selection.query, dialect, backslashes, fault);
  const table = findTable(database, selection.table);
  const columns = findColumns(table, selection.columns, fault).map(({ name }) => quoteName(name, dialect));
  const limit = selection.limit === undefined ? '' : ` LIMIT ${Math.trunc(selection.limit)}`;
  return `SELECT ${columns.join(', ')} FROM ${fromOf(table, dialect)}${limit}`;
}
