// Opens a database of any kind. Each reader, and its driver, loads only when it is needed.

import { say } from '../../../lang/say.js';
import { DOUBLE_ENCODED, undoDoubleEncoding } from '../../values/double-encoding.js';
import { peek } from '../bytes/open.js';
import type { Database, DatabaseOptions, FileSource } from './database.js';
import { faultsOf } from './faults.js';
import { dumpToolOf, recognizeDatabase } from './recognize.js';

export type * from './database.js';
export { recognizeDatabase } from './recognize.js';
export { findTable } from './tables.js';

/** Undoes double encoding in every cell, if the options ask for it. The database is then read in its own encoding. */
async function repairing(
  options: DatabaseOptions,
  open: (options: DatabaseOptions) => Promise<Database>,
): Promise<Database> {
  if (options.encoding !== DOUBLE_ENCODED) return open(options);
  const database = await open({ ...options, encoding: undefined });
  return {
    ...database,
    async *read(selection) {
      for await (const batch of database.read(selection))
        yield { ...batch, rows: batch.rows.map((row) => row.map((cell) => cell && undoDoubleEncoding(cell))) };
    },
  };
}

/** Opens what `recognizeDatabase` knows. A dump is scanned to its end, so one that is cut off is refused here. */
export async function openDatabaseFile(file: FileSource, options: DatabaseOptions = {}): Promise<Database> {
  const { head, all } = await peek(file.bytes, 64 * 1024);
  const start = Buffer.concat(head);
  const source = { ...file, bytes: all };
  const fault = faultsOf(file.label);
  const kind = recognizeDatabase(start);
  if (kind === 'sqlite') {
    const { openSqlite } = await import('./sqlite/open-sqlite.js');
    return repairing(options, (plain) => openSqlite(source, start, plain));
  }
  if (kind === 'pg-archive') throw fault('unsupported', say('dumps.pgArchive'), say('dumps.convertArchive'));
  const dumpTool = dumpToolOf(start);
  if (!dumpTool) throw fault('unsupported', say('dumps.unrecognized'));
  const { server, line } = dumpTool.foreign ?? {};
  if (server) throw fault('unsupported', say('dumps.foreign', { server }), say('dumps.exportAsCsv'), line);
  const { openDump } = await import('./dump/open-dump.js');
  const dump = await repairing(options, (plain) => openDump(source, start, dumpTool, plain));
  return {
    ...dump,
    async *read(selection) {
      if ('table' in selection) yield* dump.read(selection);
      else yield* (await import('./loaded.js')).queryTables(dump, selection.query, options);
    },
  };
}

/** Connects, and takes the snapshot that every read will see. `url` is the value of SOURCE_DATABASE_URL. */
export async function openLiveDatabase(
  dialect: 'mysql' | 'postgres',
  url: string | undefined,
  options: DatabaseOptions = {},
): Promise<Database> {
  const address = (await import('./live/address.js')).parseAddress(dialect, url, options.env);
  return repairing(options, async (plain) => {
    if (dialect === 'mysql') return (await import('./live/mysql.js')).openMysql(address, plain);
    return (await import('./live/postgres.js')).openPostgres(address, plain);
  });
}
