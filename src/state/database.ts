import type Database from 'libsql';
import { closeSqlite } from './close-sqlite.js';
import { loadSqlite } from './sqlite-binary.js';

export type Parameter = string | number | Buffer | null;

/** A thin typed layer over libsql: cached statements, rows as arrays, and one place that translates its errors. */
export class Sql {
  private readonly db: Database.Database;
  private readonly statements = new Map<string, Database.Statement>();
  private isAttached = false;

  constructor(
    path: string,
    private readonly translate: (error: unknown) => unknown,
  ) {
    const Sqlite = loadSqlite();
    this.db = this.guard(() => new Sqlite(path));
  }

  /** Opens a database under the name `file`, until this is closed. */
  attach(address: string): void {
    this.exec(`PRAGMA busy_timeout = 5000; ATTACH '${address.replaceAll("'", "''")}' AS file`);
    this.isAttached = true;
  }

  exec(sql: string): void {
    this.guard(() => this.db.exec(sql));
  }

  run(sql: string, parameters: Parameter[] = []): void {
    this.guard(() => this.statement(sql).run(parameters));
  }

  all<Row extends unknown[]>(sql: string, parameters: Parameter[] = []): Row[] {
    // Not get(): it leaves its statement open and hides errors behind an empty result.
    return this.guard(() => this.statement(sql).raw().all(parameters) as Row[]);
  }

  value<T>(sql: string, parameters: Parameter[] = []): T | undefined {
    return this.all<[T | null]>(sql, parameters)[0]?.[0] ?? undefined;
  }

  /** The values of a query that has one column. */
  column(sql: string, parameters: Parameter[] = []): string[] {
    return this.all<[string]>(sql, parameters).flat();
  }

  /** libsql fetches 100 rows ahead, so this suits small rows only. */
  *iterate<Row extends unknown[]>(sql: string, parameters: Parameter[] = []): Generator<Row> {
    try {
      yield* this.db.prepare(sql).raw().iterate(parameters) as Iterable<Row>;
    } catch (error) {
      throw this.translate(error);
    }
  }

  transaction(work: () => void): void {
    this.exec('BEGIN');
    try {
      work();
      this.exec('COMMIT');
    } catch (error) {
      // A full disk ends the transaction by itself.
      if (this.db.inTransaction) this.exec('ROLLBACK');
      throw error;
    }
  }

  parse<T>(json: string): T {
    return this.guard(() => JSON.parse(json) as T);
  }

  close(): void {
    this.statements.clear();
    try {
      if (this.isAttached) this.db.exec(`${this.db.inTransaction ? 'ROLLBACK; ' : ''}DETACH file`);
    } catch {
      // A read that was left unfinished holds the file until it is collected.
    }
    this.isAttached = false;
    closeSqlite(this.db);
  }

  private statement(sql: string): Database.Statement {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.db.prepare(sql);
      this.statements.set(sql, statement);
    }
    return statement;
  }

  private guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.translate(error);
    }
  }
}
