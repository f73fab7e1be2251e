import Sqlite from 'libsql';
import { say, verbatim } from '../../../../lang/say.js';
import { KnownError, messageOf } from '../../../../model/errors.js';
import { closeSqlite } from '../../../../state/close-sqlite.js';
import { isUtcDefault } from '../cells.js';
import type { Database, DatabaseOptions, DatabaseRow, DatabaseTable, FileSource, Selection } from '../database.js';
import { describeError, type FaultMaker, faultsOf, partOf } from '../faults.js';
import { quoteName, selectOf } from '../select.js';
import { findTable, gatherTables } from '../tables.js';
import { damageCheck } from './damage.js';
import { locate } from './location.js';
import { BadTextError, batchesOf, pagedRows, selectRows } from './rows.js';

const BUSY_MS = 5000;
const CHANGED = say('files.changed');
const COPY_IT = say('databases.sqlite.readCopy');
const TABLES = `SELECT name, type FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'`;
const DECLARATIONS = `SELECT tbl_name, iif(type = 'table', substr(sql, instr(sql, '(') + 1), substr(sql, 8))
  FROM sqlite_schema WHERE type = 'table' OR sql LIKE 'CREATE UNIQUE%'`;

function pageSizeIn(header: Buffer): number {
  return header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
}

function listTables(db: Sqlite.Database, encoding: string): DatabaseTable[] {
  const columnsOf = (table: string): DatabaseRow[] => {
    const select = `SELECT name, lower(type), pk, dflt_value FROM pragma_table_xinfo('${table.replaceAll("'", "''")}') WHERE hidden <> 1`;
    try {
      return [...selectRows(db, select, 4, encoding)];
    } catch (error) {
      // A view of a dropped table, or a virtual table whose module is not here, must not hide the others.
      if (/no such/.test(messageOf(error))) return [];
      throw error;
    }
  };
  return gatherTables(
    [...selectRows(db, TABLES, 2, encoding)].flatMap(([table, kind]) =>
      columnsOf(table ?? '').map(([name, type, keyAt, fallback]) => ({
        table: { path: [table ?? ''], ...(kind === 'view' && { isView: true }) },
        column: {
          name: name ?? '',
          type: type ?? '',
          zoneDoubt: isUtcDefault(fallback ?? '') ? 'utcDefault' : undefined,
        },
        keyAt: Number(keyAt),
      })),
    ),
    // A damaged comment in a definition should not block the rows.
    [...selectRows(db, DECLARATIONS, 2, encoding, false)],
    'sqlite',
  );
}

function hasRowIds(db: Sqlite.Database, { name, columns }: DatabaseTable): boolean {
  const plain = db.prepare("SELECT 1 FROM pragma_table_list WHERE name = ? AND type = 'table' AND NOT wr");
  return plain.all([name]).length > 0 && !columns.some((column) => column.name.toLowerCase() === '_rowid_');
}

function explain(error: unknown, fault: FaultMaker, encoding: string, selection?: Selection): Error {
  if (error instanceof KnownError) return error;
  const reason = messageOf(error);
  const part = partOf(selection ?? 'file');
  if (error instanceof BadTextError) return fault('encoding', say('databases.sqlite.badText', { part, encoding }));
  const message = say('databases.sqlite.cannotRead', { part, cause: describeError(error, reason) });
  if (/malformed(?! JSON)|not a database/.test(reason)) return fault('truncated', message);
  if (/locked|busy/.test(reason)) return fault('unreadable', message, COPY_IT);
  if (/no such table/.test(reason)) return fault('missing-table', message, say('databases.table.checkName'));
  return selection
    ? fault('bad-query', message, say('databases.sqlite.tryInShell'))
    : fault('unreadable', message, COPY_IT);
}

export async function openSqlite(file: FileSource, header: Buffer, options: DatabaseOptions): Promise<Database> {
  const { label } = file;
  const fault = faultsOf(label);
  const encoding = { 2: 'utf-16le', 3: 'utf-16be' }[header[59] ?? 0] ?? options.encoding ?? 'utf-8';
  const location = await locate(file, header, fault);
  let db: Sqlite.Database | undefined;
  const close = async (): Promise<void> => {
    if (db) closeSqlite(db);
    await location.remove();
  };
  const failure = (error: unknown, selection?: Selection): Error =>
    location.isUnchanged() ? explain(error, fault, encoding, selection) : fault('changed', CHANGED, COPY_IT);

  try {
    // SQLite detects missing pages, but pads a partial page with zeros.
    if (header.length < 100 || location.size % pageSizeIn(header) !== 0)
      throw fault('truncated', say('databases.sqlite.cutOff'));
    const opened = new Sqlite(location.uri);
    db = opened;
    // The first read of the transaction, of the catalog, sets the snapshot for all reads.
    db.exec(`PRAGMA busy_timeout = ${BUSY_MS}; PRAGMA query_only = ON; BEGIN`);
    const tables = listTables(db, encoding);
    const check = damageCheck(db, encoding);
    const read: Database['read'] = async function* (selection) {
      try {
        const select = selectOf(selection, { label, tables }, 'sqlite');
        const described = opened.prepare(select).columns();
        const columns = described.map(({ name }) => name);
        if (columns.length === 0)
          throw fault('bad-query', say('databases.query.notSelect'), say('databases.query.onlyRead'));
        const isSample = 'table' in selection && selection.limit !== undefined;
        const whole = 'table' in selection && !isSample && findTable({ label, tables }, selection.table);
        if (!isSample) check(whole ? whole.name : select);
        const source =
          whole && hasRowIds(opened, whole)
            ? pagedRows(opened, select, quoteName(whole.name, 'sqlite'), columns.length, encoding)
            : selectRows(opened, select, columns.length, encoding);
        yield* batchesOf(columns, source, options.signal);
        if (!location.isUnchanged()) throw fault('changed', CHANGED, COPY_IT);
      } catch (error) {
        options.signal?.throwIfAborted();
        throw failure(error, selection);
      }
    };
    return { label, format: verbatim('SQLite'), encoding, tables, read, close };
  } catch (error) {
    await close();
    throw failure(error);
  }
}
