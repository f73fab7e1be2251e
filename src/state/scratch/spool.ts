import type { Sql } from '../database.js';
import { BulkInsert, scanBodies } from './scratch.js';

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
