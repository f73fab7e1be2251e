// Takes a MySQL snapshot in which no table can be replaced. If an older table is renamed into place, InnoDB does not
// notice, and returns the rows that it had when the snapshot began. So the locks come first, and then the snapshot.
import { say } from '../../../../lang/say.js';
import type { Caveat, DatabaseRow } from '../database.js';
import { type PendingRead, TableChangedError } from './connection.js';

export interface MysqlSession {
  all(sql: string): Promise<DatabaseRow[]>;
  /** Runs a statement without a result. Returns whether its transaction has used a table that has no snapshots. */
  lacksSnapshot(sql: string): Promise<boolean>;
}

const HERE = 'WHERE TABLE_SCHEMA = DATABASE()';
const DEFINITIONS = [
  `SELECT TABLE_NAME, ENGINE, CREATE_TIME FROM information_schema.TABLES ${HERE}`,
  `SELECT TABLE_NAME, COLUMN_NAME, COLUMN_TYPE FROM information_schema.COLUMNS ${HERE} ORDER BY TABLE_NAME, ORDINAL_POSITION`,
];
/** A deadlock or a timeout in the wait for a lock, and a table that is newer than the snapshot. */
export const CHANGE_ERRORS: readonly number[] = [1205, 1213, 1412];
/** A table that is missing, or one that a view needs. */
const MISSING_ERRORS: readonly number[] = [1146, 1356];
const NO_SNAPSHOT: Caveat = {
  message: say('databases.table.noSnapshotBehind'),
  remedy: say('databases.table.convertEngine'),
};

/** A statement locks all its tables before it reads one, and the locks last as long as the transaction. */
function locking(selects: readonly string[]): string {
  return `SELECT 1 INTO @held FROM DUAL WHERE 0 AND (${selects.map((select) => `EXISTS (${select}\n)`).join(' OR ')})`;
}

export class MysqlLocks {
  private definitions = new Map<string, string>();
  /** The errors of missing tables, by `PendingRead.name`. A table that came back later would be read without a lock. */
  private readonly missing = new Map<string, unknown>();

  constructor(private readonly session: MysqlSession) {}

  /** Records the table definitions. Call this just before the catalog is read. */
  async noteDefinitions(): Promise<void> {
    this.definitions = await this.currentDefinitions();
  }

  /** Replaces the snapshot by one that starts under the locks. */
  async hold(reads: readonly PendingRead[]): Promise<Map<string, Caveat[]>> {
    const { session } = this;
    const lockable = await this.waitFor(reads);
    // A table that was emptied during that wait fails here, while the first snapshot is still open.
    for (const { table, sql } of lockable) if (table && !table.isView) await session.all(`${sql} LIMIT 1`);
    const caveats = new Map<string, Caveat[]>();
    for (const { name, sql } of lockable.filter(({ table }) => !table || table.isView)) {
      await session.all('START TRANSACTION READ ONLY');
      if (await session.lacksSnapshot(locking([sql]))) caveats.set(name, [NO_SNAPSHOT]);
    }
    // Without WITH CONSISTENT SNAPSHOT, the snapshot starts at the first read.
    await session.all('START TRANSACTION READ ONLY');
    if (lockable.length > 0) await session.all(locking(lockable.map(({ sql }) => sql)));
    const present = await this.currentDefinitions();
    for (const { name } of reads.flatMap(({ table }) => table ?? []))
      if (present.get(name) !== this.definitions.get(name)) throw new TableChangedError(name);
    return caveats;
  }

  /** Fails if what the read needs was missing when the locks were taken. */
  check(name: string): void {
    if (this.missing.has(name)) throw this.missing.get(name);
  }

  /** Waits for each lock in turn and releases it, so that the wait blocks nobody. Returns the lockable reads. */
  private async waitFor(reads: readonly PendingRead[]): Promise<PendingRead[]> {
    const lockable: PendingRead[] = [];
    const queue = [...reads];
    await this.session.all('SAVEPOINT waiting');
    for (const read of queue) {
      try {
        await this.session.all(locking([read.sql]));
        lockable.push(read);
      } catch (error) {
        const { errno = 0, sqlState } = error as { errno?: number; sqlState?: string };
        if (!sqlState || CHANGE_ERRORS.includes(errno)) throw error;
        // Any other error comes again at the read. But a query with SQL_NO_CACHE fails only as a subquery.
        if (MISSING_ERRORS.includes(errno)) this.missing.set(read.name, error);
        else queue.push(...read.parts);
      }
      await this.session.all('ROLLBACK TO waiting');
    }
    return lockable;
  }

  private async currentDefinitions(): Promise<Map<string, string>> {
    const definitions = new Map<string, string>();
    for (const sql of DEFINITIONS)
      for (const [table, ...rest] of await this.session.all(sql))
        definitions.set(table ?? '', `${definitions.get(table ?? '') ?? ''}${rest}\0`);
    return definitions;
  }
}
