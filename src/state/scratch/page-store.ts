import type { Sql } from '../database.js';
import { BulkInsert } from './scratch.js';

/** The pages from `first` up to, but not including, `end`. */
export type PageRange = [first: number, end: number];

/** Numbered pages of items on temporary disk. Many ranges can be read at the same time. */
export class PageStore<T> {
  /** The number that the next page gets. */
  end = 0;
  private readonly rows: BulkInsert;

  constructor(
    private readonly sql: Sql,
    private readonly table: string,
  ) {
    sql.exec(`CREATE TEMP TABLE ${table} (page INTEGER PRIMARY KEY, body TEXT)`);
    this.rows = new BulkInsert(sql, table, 2);
  }

  add(items: T[]): void {
    const body = JSON.stringify(items);
    this.rows.add(body.length, this.end++, body);
  }

  *pages([first, end]: PageRange): Generator<T[]> {
    this.rows.flush();
    for (let page = first; page < end; page++)
      yield JSON.parse(this.sql.value<string>(`SELECT body FROM ${this.table} WHERE page = ?`, [page]) ?? '[]') as T[];
  }

  *items(range: PageRange): Generator<T> {
    for (const page of this.pages(range)) yield* page;
  }
}
