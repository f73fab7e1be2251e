import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import { KnownError } from '../model/errors.js';
import { findTable, openLiveDatabase } from '../read/containers/database/index.js';
import { SERVER } from '../read/options.js';
import { type Check, failed, passed } from './result.js';

const NAME = 'source database';

/** Logs in and looks for the tables that the config names. It reads no row. */
export async function checkDatabase(kind: 'mysql' | 'postgres', settings: Settings): Promise<Check> {
  const { env, signal, table = [], inputs = [] } = settings;
  try {
    const database = await openLiveDatabase(kind, env[SERVER], { signal, env });
    await database.close();
    const { format, tables } = database;
    const named = [...table, ...inputs.flatMap((input) => (input.path === SERVER ? (input.table ?? []) : []))];
    for (const name of named) findTable(database, name);
    if (tables.length === 0)
      return failed(NAME, say('doctor.source.noTable', { format }), say('doctor.source.grantSelect'));
    return passed(NAME, say('doctor.source.tables', { format, tables: tables.length }));
  } catch (error) {
    if (signal?.aborted || !(error instanceof KnownError)) throw error;
    return failed(NAME, error.reason, error.remedy);
  }
}
