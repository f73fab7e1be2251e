import { Socket } from 'node:net';
import pg from 'pg';
import Cursor from 'pg-cursor';
import type { Zone } from '../../../values/zone.js';
import { batchOf } from '../binary.js';
import { type CellFormatter, offsetText, postgresFormatter } from '../cells.js';
import type { Caveat, Database, DatabaseOptions, DatabaseRow, RowBatch } from '../database.js';
import { quoteName } from '../select.js';
import type { Address } from './address.js';
import { type PendingRead, type ServerConnection, type Snapshot, TableChangedError } from './connection.js';
import { lockedCaveats, postgresTables } from './postgres-catalog.js';
import { CHANGED_FUNCTIONS, CHANGED_TABLES } from './postgres-changes.js';
import { logInToPostgres, postgresClient } from './postgres-login.js';
import { postgresReplica } from './replicas.js';
import { currentOffset, type ErrorClass, openServer } from './server.js';
import { Watchdog } from './watchdog.js';

const FIRST_ROWS = 100;
const MOST_ROWS = 5000;
const BATCH_CHARACTERS = 1024 * 1024;
const TYPE_NAMES: Record<number, string> = {
  16: 'boolean',
  17: 'bytea',
  1009: 'text[]',
  1015: 'varchar[]',
  1042: 'bpchar',
};
const asItIs: CellFormatter = (text) => text;
/** Every value stays the text that the server sent. */
const types = { getTypeParser: (oid: number): CellFormatter => postgresFormatter(TYPE_NAMES[oid] ?? '') ?? asItIs };
const ERROR_CLASSES: readonly (readonly [ErrorClass, RegExp])[] = [
  ['login', /^(?:28|3D)/],
  ['missing-table', /^42P01$/],
  ['denied', /^42501$/],
  // In a transaction that only reads, a serialization failure comes from a standby's recovery.
  ['standby-conflict', /^40001$/],
  ['changed', /^40P01$/],
  ['connection', /^(?:08|57P|25P03)/],
];

function classify(error: unknown): ErrorClass {
  if (!(error instanceof pg.DatabaseError)) return /^SASL/.test((error as Error).message) ? 'login' : 'connection';
  return ERROR_CLASSES.find(([, codes]) => codes.test(error.code ?? ''))?.[0] ?? 'query';
}

function nextCount(rows: DatabaseRow[]): number {
  let size = 1;
  for (const row of rows) for (const cell of row) size += cell === null ? 1 : cell.length + 1;
  return Math.min(MOST_ROWS, Math.ceil((rows.length * BATCH_CHARACTERS) / size));
}

class PostgresConnection implements ServerConnection {
  private readonly socket = new Socket();
  private readonly client: pg.Client;
  private readonly watchdog: Watchdog;
  /** A query or a view is among the reads. */
  private mayCallFunctions = false;

  constructor(
    private readonly address: Address,
    secure: boolean,
    private readonly options: DatabaseOptions,
  ) {
    this.watchdog = new Watchdog(address.readSeconds, options.signal);
    this.client = postgresClient(address, secure, this.socket);
    this.client.on('error', this.watchdog.fail);
  }

  async connect(): Promise<this> {
    try {
      await this.watchdog.wait(logInToPostgres(this.client, this.address), this.address.connectSeconds);
    } catch (error) {
      this.socket.destroy();
      throw error;
    }
    return this;
  }

  async begin(): Promise<Snapshot> {
    const { schema } = this.address;
    const settings = [
      // The limits of an application's role are not meant for reading whole tables.
      'statement_timeout = 0',
      'lock_timeout = 0',
      "client_encoding = 'UTF8'",
      "DateStyle = 'ISO'",
      "bytea_output = 'hex'",
      'standard_conforming_strings = on',
      'idle_in_transaction_session_timeout = 0',
      // A policy would silently hide rows, which would then count as deleted. This makes it an error.
      'row_security = off',
      ...(schema ? [`search_path = ${schema.split(',').map((name) => quoteName(name.trim(), 'postgres'))}`] : []),
    ];
    await this.all('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    for (const setting of settings) await this.all(`SET LOCAL ${setting}`);
    // PostgreSQL has this one from version 17 on.
    await this.all("SELECT set_config(name, '0', true) FROM pg_catalog.pg_settings WHERE name = 'transaction_timeout'");
    await this.useZone(undefined);
    const tables = await postgresTables((sql) => this.all(sql));
    const replica = await postgresReplica((sql) => this.all(sql));
    await this.all('SAVEPOINT reading');
    return { format: 'PostgreSQL', tables, backslashes: false, replica };
  }

  async hold(reads: readonly PendingRead[]): Promise<Map<string, Caveat[]>> {
    const caveats = new Map<string, Caveat[]>();
    const seen = new Set<string>();
    // New locks show which tables a read uses. Queries and views go first, because a table may end up unread.
    const rank = ({ table }: PendingRead): number => (!table || table.isView ? 0 : table.isPartitioned ? 1 : 2);
    for (const read of reads.toSorted((a, b) => rank(a) - rank(b))) {
      if (!(await this.lock(read.sql)) || rank(read) === 2 || read.table?.caveat) continue;
      const found = await lockedCaveats((sql) => this.all(sql), seen);
      if (found.length > 0) caveats.set(read.name, found);
    }
    this.mayCallFunctions = reads.some((read) => rank(read) === 0);
    await this.confirm();
    return caveats;
  }

  async confirm(): Promise<void> {
    const [changed] = await this.all(
      this.mayCallFunctions ? `${CHANGED_TABLES} UNION ALL ${CHANGED_FUNCTIONS}` : CHANGED_TABLES,
    );
    if (changed) throw new TableChangedError(changed[0] ?? '');
  }

  async knowsZone(name: string): Promise<boolean> {
    const rows = await this.all(`SELECT 1 FROM pg_catalog.pg_timezone_names WHERE lower(name) = lower('${name}')`);
    return rows.length > 0;
  }

  async useZone(zone: Zone | undefined): Promise<void> {
    const offset = `INTERVAL '${offsetText(currentOffset(this.options.zone))}' HOUR TO MINUTE`;
    await this.all(`SET LOCAL TIME ZONE ${zone ? `'${zone.name}'` : offset}`);
  }

  async *stream(sql: string): AsyncGenerator<RowBatch> {
    const cursor = this.client.query(new Cursor<DatabaseRow>(sql, undefined, { rowMode: 'array', types }));
    const fetch = (count: number): Promise<RowBatch> => {
      const batch = new Promise<RowBatch>((resolve, reject) =>
        cursor.read(count, (error, rows, result) =>
          error ? reject(error) : resolve(batchOf(result?.fields.map(({ name }) => name) ?? [], rows)),
        ),
      );
      // The standby then closes the connection, which must not hide the cause.
      batch.catch((error: unknown) => classify(error) === 'standby-conflict' && this.watchdog.fail(error));
      return batch;
    };
    let count = FIRST_ROWS;
    let next: Promise<RowBatch> | undefined = fetch(count);
    try {
      while (next) {
        const batch: RowBatch = await this.watchdog.wait(next);
        const isLast = batch.rows.length < count;
        count = nextCount(batch.rows);
        // The server works on the next batch while the caller works on this one.
        next = isLast ? undefined : fetch(count);
        yield batch;
      }
    } finally {
      if (next) await this.abandon(cursor, next);
    }
  }

  async close(): Promise<void> {
    await this.watchdog.wait(this.client.end(), 0.5).catch(() => {});
    this.socket.destroy();
  }

  /** Locks with a SELECT, as LOCK TABLE needs more grants and takes no query. If false, the read will fail too. */
  private async lock(sql: string): Promise<boolean> {
    try {
      // The extended protocol runs one statement at most.
      const query = { text: `SELECT FROM (${sql}\n) held LIMIT 0`, queryMode: 'extended' };
      await this.watchdog.wait(this.client.query(query));
    } catch (error) {
      if (/^(?:changed|standby-conflict)$/.test(classify(error))) throw error;
      await this.all('ROLLBACK TO reading').catch(() => Promise.reject(error));
      return false;
    }
    // Going back to a savepoint gives up the locks that came after it.
    await this.all('RELEASE reading; SAVEPOINT reading');
    return true;
  }

  /** Closes the cursor. The transaction stays usable for another read on the same snapshot, even after an error. */
  private async abandon(cursor: Cursor<DatabaseRow>, pending: Promise<RowBatch>): Promise<void> {
    try {
      await this.watchdog.wait(
        pending.then(
          () => cursor.close(),
          () => {},
        ),
      );
      await this.all('ROLLBACK TO reading');
    } catch (error) {
      this.watchdog.fail(error);
    }
  }

  private async all(text: string): Promise<DatabaseRow[]> {
    return (await this.watchdog.wait(this.client.query<DatabaseRow>({ text, rowMode: 'array', types }))).rows;
  }
}

export function openPostgres(address: Address, options: DatabaseOptions): Promise<Database> {
  const connect = (secure: boolean): Promise<ServerConnection> =>
    new PostgresConnection(address, secure, options).connect();
  return openServer({ dialect: 'postgres', connect, classify }, address, options);
}
