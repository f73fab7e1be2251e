import { connect, type Socket } from 'node:net';
import mysql from 'mysql2';
import type { Zone } from '../../../values/zone.js';
import { type Finish, offsetText, withOffset, withZone } from '../cells.js';
import type { Batch, Database, DatabaseOptions, Row } from '../database.js';
import type { Address } from './address.js';
import { mysqlTables } from './mysql-catalog.js';
import { explainPlugin } from './mysql-login.js';
import { streamRows } from './mysql-rows.js';
import { type Link, openServer, presentOffset, type Snapshot, type Trouble } from './server.js';
import { tlsSettings } from './tls.js';
import { Watch } from './watch.js';

const TROUBLES: readonly (readonly [Trouble, readonly number[]])[] = [
  ['login', [1044, 1045, 1049, 1130, 1251, 1698, 1820, 1862, 3118, 3159, 4151]],
  ['missing-table', [1146]],
  ['denied', [1142, 1143]],
  ['changed', [1412]],
  ['connection', [1053, 1152, 1927, 4031]],
];

function classify(error: unknown): Trouble {
  const { errno = 0, sqlState, code } = error as { errno?: number; sqlState?: string; code?: string };
  if (code === 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED') return 'needs-server-key';
  return (
    TROUBLES.find(([, numbers]) => numbers.includes(errno))?.[0] ?? (errno > 0 && sqlState ? 'query' : 'connection')
  );
}

class MysqlLink implements Link {
  private readonly socket: Socket;
  private readonly connection: mysql.Connection;
  private readonly watch: Watch;
  private readonly offset: number;
  /** Adds the session's zone to a TIMESTAMP. */
  private stamp: Finish;

  constructor(
    private readonly address: Address,
    secure: boolean,
    options: DatabaseOptions,
  ) {
    const { host, port, user, password, database, tls } = address;
    this.watch = new Watch(address.readSeconds, options.signal);
    this.offset = presentOffset(options.zone);
    this.stamp = withOffset(this.offset);
    // Our own socket, as the driver can only close one politely, which a silent server never answers.
    this.socket = host.startsWith('/') ? connect(host) : connect({ host, port, noDelay: true, keepAlive: true });
    // The driver gives TLS no name for an IP address, and Node would check the certificate against "localhost".
    Object.assign(this.socket, { _host: host });
    const ssl = { ...tlsSettings(tls), verifyIdentity: tls.mode === 'verify-full' };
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
    this.connection.on('error', this.watch.fail);
  }

  async connect(): Promise<this> {
    const connected = new Promise<void>((resolve) => this.connection.once('connect', () => resolve()));
    try {
      await this.watch.wait(connected, this.address.connectSeconds);
    } catch (error) {
      this.socket.destroy();
      throw explainPlugin(error, this.address);
    }
    return this;
  }

  async begin(): Promise<Snapshot> {
    await this.all('SET NAMES utf8mb4');
    // A server-wide sql_select_limit would cut every table short, and a slow reader must not be taken for a dead one.
    await this.all(`SET SESSION time_zone = '${offsetText(this.offset)}', sql_select_limit = 18446744073709551615,
      net_write_timeout = 3600, wait_timeout = 28800, group_concat_max_len = 1073741824`);
    await this.all('SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ');
    await this.all('START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY');
    const [[version, mode] = []] = await this.all('SELECT VERSION(), @@SESSION.sql_mode');
    return {
      format: version?.includes('MariaDB') ? 'MariaDB' : 'MySQL',
      tables: await mysqlTables((sql) => this.all(sql)),
      backslashes: !mode?.includes('NO_BACKSLASH_ESCAPES'),
    };
  }

  async knowsZone(name: string): Promise<boolean> {
    const [[time] = []] = await this.all(`SELECT CONVERT_TZ('2020-01-01 00:00:00', '+00:00', '${name}')`);
    return Boolean(time);
  }

  async useZone(zone: Zone | undefined): Promise<void> {
    await this.all(`SET SESSION time_zone = '${zone?.name ?? offsetText(this.offset)}'`);
    this.stamp = zone ? withZone(zone) : withOffset(this.offset);
  }

  stream(sql: string): AsyncIterable<Batch> {
    return streamRows(this.connection, sql, this.stamp, this.watch);
  }

  async close(): Promise<void> {
    // Saying goodbye keeps "Aborted connection" out of the server's log.
    const closed = new Promise<void>((resolve) => this.socket.once('close', () => resolve()));
    if (!this.socket.destroyed) this.connection.end(() => {});
    await this.watch.wait(closed, 0.5).catch(() => {});
    this.connection.destroy();
    this.socket.destroy();
  }

  private async all(sql: string): Promise<Row[]> {
    const all: Row[][] = [];
    for await (const { rows } of this.stream(sql)) all.push(rows);
    return all.flat();
  }
}

export function openMysql(address: Address, options: DatabaseOptions): Promise<Database> {
  const open = (secure: boolean): Promise<Link> => new MysqlLink(address, secure, options).connect();
  return openServer({ dialect: 'mysql', connect: open, classify }, address, options);
}
