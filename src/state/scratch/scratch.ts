import { reasonOf, say } from '../../lang/say.js';
import { KnownError, StopError } from '../../model/errors.js';
import { chunks } from '../../model/values.js';
import { type Parameter, Sql } from '../database.js';

const ROWS_PER_INSERT = 200;
const KEYS_PER_PAGE = 2000;
const PAGE_BYTES = 1 << 19;

/** A database of temporary tables. SQLite unlinks its files as it opens them, so even `kill -9` leaves nothing. */
export function openScratch(): Sql {
  const sql = new Sql(':memory:', (error) => {
    if (error instanceof KnownError) return error;
    const message = say('checkpoint.scratch.failed', { cause: reasonOf(error) });
    return new StopError(message, say('checkpoint.scratch.failedRemedy'));
  });
  sql.exec(
    'PRAGMA temp_store = FILE; PRAGMA temp.page_size = 32768; PRAGMA cache_size = -16000; PRAGMA temp.journal_mode = OFF',
  );
  return sql;
}

/** Inserts many rows per statement, because a call into libsql costs several times as much as a row. */
export class BulkInsert {
  private parameters: Parameter[] = [];
  private bytes = 0;
  private readonly one: string;
  private readonly many: string;

  constructor(
    private readonly sql: Sql,
    table: string,
    private readonly columns: number,
  ) {
    const row = `(${Array(columns).fill('?').join()})`;
    this.one = `INSERT INTO ${table} VALUES ${row}`;
    this.many = this.one + `,${row}`.repeat(ROWS_PER_INSERT - 1);
  }

  add(bytes: number, ...row: Parameter[]): void {
    this.parameters.push(...row);
    this.bytes += bytes;
    if (this.parameters.length === ROWS_PER_INSERT * this.columns || this.bytes > PAGE_BYTES) this.flush();
  }

  flush(): void {
    const { parameters, columns } = this;
    this.parameters = [];
    this.bytes = 0;
    if (parameters.length === ROWS_PER_INSERT * columns) this.sql.run(this.many, parameters);
    else
      for (let at = 0; at < parameters.length; at += columns)
        this.sql.run(this.one, parameters.slice(at, at + columns));
  }
}

/** Reads the `body` of rows in the given order, a bounded number of bytes at a time however large each row is. */
export function* scanBodies(sql: Sql, table: string, where: string, order: string): Generator<string> {
  const query = `SELECT body FROM json_each(?) AS id CROSS JOIN ${table} AS t ON t.rowid = id.value`;
  const fetch = (ids: number[]): string[] => sql.column(query, [JSON.stringify(ids)]);
  let page: number[] = [];
  let bytes = 0;
  for (const [id, size] of sql.iterate<[number, number]>(
    `SELECT rowid, octet_length(body) FROM ${table} WHERE ${where} ORDER BY ${order}`,
  )) {
    page.push(id);
    bytes += size;
    if (bytes < PAGE_BYTES) continue;
    yield* fetch(page);
    page = [];
    bytes = 0;
  }
  yield* fetch(page);
}

/** A sorted list on temporary disk. Items come back by rank, then name, then line, then in the order added. */
export class Spool<T> implements Iterable<T> {
  private readonly rows: BulkInsert;

  constructor(
    private readonly sql: Sql,
    private readonly table: string,
  ) {
    sql.exec(`CREATE TEMP TABLE ${table} (rank INTEGER, name TEXT, line INTEGER, body TEXT)`);
    this.rows = new BulkInsert(sql, table, 4);
  }

  add(item: T, rank: number, name = '', line = 0): void {
    const body = JSON.stringify(item);
    this.rows.add(body.length, rank, name, line, body);
  }

  *[Symbol.iterator](): Generator<T> {
    this.rows.flush();
    for (const body of scanBodies(this.sql, this.table, 'true', 'rank, name, line, rowid')) yield JSON.parse(body) as T;
  }
}

/** Several such lists by name, each made when it gets its first item. */
export class Spools<Name extends string, T> {
  private readonly spools = new Map<Name, Spool<T>>();

  constructor(
    private readonly sql: Sql,
    private readonly prefix: string,
  ) {}

  add(name: Name, ...item: Parameters<Spool<T>['add']>): void {
    const spool = this.spools.get(name) ?? new Spool<T>(this.sql, `${this.prefix}_${name}`);
    this.spools.set(name, spool);
    spool.add(...item);
  }

  get(name: Name): Iterable<T> {
    return this.spools.get(name) ?? [];
  }
}

/** A set of keys on temporary disk. */
export class KeySet {
  private readonly rows: BulkInsert;

  constructor(
    private readonly sql: Sql,
    private readonly table: string,
  ) {
    sql.exec(`CREATE TEMP TABLE ${table} (key TEXT PRIMARY KEY ON CONFLICT IGNORE) WITHOUT ROWID`);
    this.rows = new BulkInsert(sql, table, 1);
  }

  add(key: string): void {
    this.rows.add(key.length, key);
  }

  has(key: string): boolean {
    this.rows.flush();
    return this.sql.value(`SELECT 1 FROM ${this.table} WHERE key = ?`, [key]) !== undefined;
  }

  *lacking(keys: Iterable<string>): Generator<string> {
    this.rows.flush();
    const query = `SELECT value FROM json_each(?) WHERE value NOT IN ${this.table}`;
    for (const page of chunks(keys, KEYS_PER_PAGE)) yield* this.sql.column(query, [JSON.stringify(page)]);
  }
}
