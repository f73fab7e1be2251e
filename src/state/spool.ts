import type { Sql } from './database.js';
import { BulkInsert, scanBodies } from './scratch.js';

/** A list on temporary disk, for the report's long tables. Items come back by rank, then in the order added. */
export class Spool<T> implements Iterable<T> {
  private readonly rows: BulkInsert;

  constructor(
    private readonly sql: Sql,
    private readonly table: string,
  ) {
    sql.exec(`CREATE TEMP TABLE ${table} (rank INTEGER, body TEXT)`);
    this.rows = new BulkInsert(sql, table, 2);
  }

  add(item: T, rank = 0): void {
    const body = JSON.stringify(item);
    this.rows.add(body.length, rank, body);
  }

  *[Symbol.iterator](): Generator<T> {
    this.rows.flush();
    for (const body of scanBodies(this.sql, this.table, 'true', 'rank, rowid')) yield JSON.parse(body) as T;
  }
}
