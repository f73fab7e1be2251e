// Opens a database of any kind. Each reader, and its driver, loads only when it is needed.

import { say } from '../../../lang/say.js';
import { peek } from '../bytes/open.js';
import type { Database, DatabaseOptions, FileSource } from './database.js';
import { faultsOf } from './faults.js';
import { originOf, recognizeDatabase } from './recognize.js';

export type * from './database.js';
export { recognizeDatabase } from './recognize.js';
export { findTable } from './tables.js';

/** Opens what `recognizeDatabase` knows. A dump is scanned to its end, so one that is cut off is refused here. */
export async function openDatabaseFile(file: FileSource, options: DatabaseOptions = {}): Promise<Database> {
  const { head, all } = await peek(file.bytes, 64 * 1024);
  const start = Buffer.concat(head);
  const source = { ...file, bytes: all };
  const fault = faultsOf(file.label);
  const kind = recognizeDatabase(start);
  if (kind === 'sqlite') return (await import('./sqlite/open-sqlite.js')).openSqlite(source, start, options);
  if (kind === 'pg-archive') {
    const remedy = say('dumps.convertArchive');
    throw fault('unsupported', say('dumps.pgArchive'), remedy);
  }
  const origin = originOf(start);
  if (!origin) throw fault('unsupported', say('dumps.unrecognized'));
  if (origin.foreign)
    throw fault('unsupported', say('dumps.foreign', { server: origin.foreign }), say('dumps.exportAsCsv'));
  return (await import('./dump/open-dump.js')).openDump(source, start, origin, options);
}

/** Connects, and takes the snapshot that every read will see. `url` is the value of SOURCE_DATABASE_URL. */
export async function openLiveDatabase(
  dialect: 'mysql' | 'postgres',
  url: string | undefined,
  options: DatabaseOptions = {},
): Promise<Database> {
  const address = (await import('./live/address.js')).parseAddress(dialect, url);
  if (dialect === 'mysql') return (await import('./live/mysql.js')).openMysql(address, options);
  return (await import('./live/postgres.js')).openPostgres(address, options);
}
