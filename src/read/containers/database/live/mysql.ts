import { connect, type Socket } from 'node:net';
import mysql from 'mysql2';
import type { Zone } from '../../../values/zone.js';
import { type CellFormatter, offsetText, withOffset, withZone } from '../cells.js';
import type { Caveat, Database, DatabaseOptions, DatabaseRow, RowBatch } from '../database.js';
import type { Address } from './address.js';
import type { PendingRead, ServerConnection, Snapshot } from './connection.js';
import { mysqlTables } from './mysql-catalog.js';
import { CHANGE_ERRORS, MysqlLocks } from './mysql-locks.js';
import { explainPlugin } from './mysql-login.js';
import { streamRows } from './mysql-rows.js';
import { checkWarnings } from './mysql-warnings.js';
import { mysqlReplica } from './replicas.js';
import { currentOffset, type ErrorClass, openServer } from './server.js';
import { tlsOptions } from './tls.js';
import { Watchdog } from './watchdog.js';

interface Packet {
  buffer: Buffer;
  start: number;
  end: number;
}

const ERROR_CLASSES: readonly (readonly [ErrorClass, readonly number[]])[] = [
  ['login', [1044, 1045, 1049, 1130, 1251, 1698, 1820, 1862, 3118, 3159, 4151]],
  ['missing-table', [1146]],
  ['denied', [1142, 1143]],
  ['changed', CHANGE_ERRORS],
  ['connection', [1053, 1152, 1927, 4031]],
];

function classify(error: unknown): ErrorClass {
  const { errno = 0, sqlState, code } = error as { errno?: number; sqlState?: string; code?: string };
  if (code === 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED') return 'needs-server-key';
  const known = ERROR_CLASSES.find(([, numbers]) => numbers.includes(errno))?.[0];
  return known ?? (errno > 0 && sqlState ? 'query' : 'connection');
}

class MysqlConnection implements ServerConnection {
  private readonly socket: Socket;
  private readonly connection: mysql.Connection;
  private readonly watchdog: Watchdog;
  private readonly offset: number;
  /** Adds the session's zone to a TIMESTAMP. */
  private stamp: CellFormatter;
  private readonly locks = new MysqlLocks({
    all: (sql) => this.all(sql),
    lacksSnapshot: (sql) => this.lacksSnapshot(sql),
  });
  private isMariadb = false;

  constructor(
    private readonly address: Address,
    secure: boolean,
    options: DatabaseOptions,
  ) {
    const { host, port, user, password, database, tls } = address;
    this.watchdog = new Watchdog(address.readSeconds, options.signal);
    this.offset = currentOffset(options.zone);
    this.stamp = withOffset(this.offset);
    // Make the socket here: the driver can only close one gracefully, which hangs if the server does not answer.
    this.socket = host.startsWith('/') ? connect(host) : connect({ host, port, noDelay: true, keepAlive: true });
    // The driver gives TLS no name for an IP address, and Node would check the certificate against "localhost".
    Object.assign(this.socket, { _host: host });
    const ssl = { ...tlsOptions(tls), verifyIdentity: tls.mode === 'verify-full' };
    try {
      this.connection = mysql.createConnection({
        stream: this.socket,
        // The login differs over a socket file, which the server counts as secure.
        ...(host.startsWith('/') ? { socketPath: host } : { host }),
        user,
        password,
        database,
        ...(secure && { ssl }),
        allowPublicKeyRetrieval: address.takesServerKey,
        charset: 'UTF8MB4_GENERAL_CI',
        connectTimeout: 0,
        flags: ['-LOCAL_FILES', '-IGNORE_SPACE'],
      });
    } catch (error) {
      this.socket.destroy();
      throw error;
    }
    this.connection.on('error', this.watchdog.fail);
  }

  async connect(): Promise<this> {
    const connected = new Promise<void>((resolve) => this.connection.once('connect', () => resolve()));
    try {
      await this.watchdog.wait(connected, this.address.connectSeconds);
    } catch (error) {
      this.socket.destroy();
      throw explainPlugin(error, this.address);
    }
    return this;
  }

  async begin(): Promise<Snapshot> {
    await this.all('SET NAMES utf8mb4');
    // Raise the login's limits, which are too low for reading whole tables, and allow for a slow reader.
    await this.all(`SET SESSION time_zone = '${offsetText(this.offset)}', sql_select_limit = 18446744073709551615,
      sql_big_selects = 1, sql_notes = 0, net_write_timeout = 3600, wait_timeout = 28800, group_concat_max_len = 1073741824
      /*!50708 , max_execution_time = 0 */ /*M!100102 , max_statement_time = 0, max_error_count = 65535 */
      /*M!100300 , idle_transaction_timeout = 0, idle_readonly_transaction_timeout = 0 */`);
    await this.ask("SET SESSION session_track_transaction_info = 'STATE'");
    const replica = await mysqlReplica((sql) => this.ask(sql));
    await this.all('SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ');
    await this.all('START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY');
    const [[version, mode] = []] = await this.all('SELECT VERSION(), @@SESSION.sql_mode');
    this.isMariadb = version?.includes('MariaDB') ?? false;
    await this.locks.noteDefinitions();
    return {
      format: this.isMariadb ? 'MariaDB' : 'MySQL',
      tables: await mysqlTables((sql) => this.all(sql)),
      backslashes: !mode?.includes('NO_BACKSLASH_ESCAPES'),
      replica,
    };
  }

  hold(reads: readonly PendingRead[]): Promise<Map<string, Caveat[]>> {
    return this.locks.hold(reads);
  }

  async confirm(name: string): Promise<void> {
    this.locks.check(name);
    await checkWarnings((sql) => this.all(sql), this.isMariadb);
  }

  async knowsZone(name: string): Promise<boolean> {
    const [[time] = []] = await this.all(`SELECT CONVERT_TZ('2020-01-01 00:00:00', '+00:00', '${name}')`);
    return Boolean(time);
  }

  async useZone(zone: Zone | undefined): Promise<void> {
    await this.all(`SET SESSION time_zone = '${zone?.name ?? offsetText(this.offset)}'`);
    this.stamp = zone ? withZone(zone) : withOffset(this.offset);
  }

  stream(sql: string): AsyncIterable<RowBatch> {
    return streamRows(this.connection, sql, this.stamp, this.watchdog);
  }

  async close(): Promise<void> {
    // A clean disconnect keeps "Aborted connection" out of the server's log.
    const closed = new Promise<void>((resolve) => this.socket.once('close', () => resolve()));
    if (!this.socket.destroyed) this.connection.end(() => {});
    await this.watchdog.wait(closed, 0.5).catch(() => {});
    this.connection.destroy();
    this.socket.destroy();
  }

  private async all(sql: string): Promise<DatabaseRow[]> {
    const all: DatabaseRow[][] = [];
    for await (const { rows } of this.stream(sql)) all.push(rows);
    return all.flat();
  }

  /** Runs an optional statement. Returns undefined if the server lacks it or the login may not run it. */
  private async ask(sql: string): Promise<Record<string, string | null>[] | undefined> {
    const all: Record<string, string | null>[] = [];
    try {
      for await (const { columns, rows } of this.stream(sql))
        for (const row of rows) all.push(Object.fromEntries(columns.map((name, at) => [name, row[at] ?? null])));
      return all;
    } catch (error) {
      if (classify(error) === 'connection') throw error;
      return undefined;
    }
  }

  /**
   * The reply includes the transaction state, where `r` means a table without transactions. A login without SHOW VIEW
   * has no other way to learn about a view's tables. The driver ignores that state, so this intercepts the packet.
   */
  private async lacksSnapshot(sql: string): Promise<boolean> {
    const driver = this.connection as unknown as { handlePacket(packet?: Packet): void };
    const { handlePacket } = driver;
    let reply = '';
    driver.handlePacket = (packet) => {
      reply += packet?.buffer.toString('latin1', packet.start, packet.end) ?? '';
      handlePacket.call(driver, packet);
    };
    await this.all(sql).finally(() => Object.assign(driver, { handlePacket }));
    return /Tr[R_][w_][W_][s_][S_][L_]/.test(reply);
  }
}

export function openMysql(address: Address, options: DatabaseOptions): Promise<Database> {
  const open = (secure: boolean): Promise<ServerConnection> => new MysqlConnection(address, secure, options).connect();
  return openServer({ dialect: 'mysql', connect: open, classify }, address, options);
}
