import { type KnownContact, staysAbsent } from '../../model/known.js';
import type { ContactKind } from '../../model/records.js';
import type { Sql } from '../database.js';
import { fromRows, pagedKeys, ROWS_IN, ROWS_OUT, toRows } from './rows.js';

/** The contacts to save in one user's list, and the keys to remove from it. */
export type ListChange = [owner: string, saved: KnownContact[], forgotten?: string[]];
/** A call that changed the contacts, as the redo file holds it. This is a stored format. */
export type ContactMutation = ['saveContacts', ContactKind, ListChange[]] | ['forgetFailures', ContactKind];

/** The friends and blocks that the checkpoint knows of, by the key of their list's owner. */
export class KnownContacts {
  constructor(
    private readonly sql: Sql,
    private readonly onMutation: (mutation: ContactMutation) => void,
  ) {}

  hasAny(kind: ContactKind): boolean {
    return this.sql.value('SELECT 1 FROM contacts WHERE kind = ? LIMIT 1', [kind]) !== undefined;
  }

  listOf(kind: ContactKind, owner: string): Map<string, KnownContact> {
    const query = `SELECT ${ROWS_OUT} FROM contacts WHERE kind = ? AND owner = ?`;
    return fromRows(this.sql, this.sql.value<string>(query, [kind, owner]));
  }

  one(kind: ContactKind, owner: string, key: string): KnownContact | undefined {
    const query = `SELECT ${ROWS_OUT} FROM contacts WHERE kind = ? AND owner = ? AND key = ?`;
    return fromRows<KnownContact>(this.sql, this.sql.value<string>(query, [kind, owner, key])).get(key);
  }

  hasBlockBetween(one: string, other: string): boolean {
    return [this.one('block', one, other), this.one('block', other, one)].some(
      (block) => block && block.status !== 'missing' && !staysAbsent(block),
    );
  }

  /** The blocks that have this user on either side, each with the other user. */
  *blocksAround(key: string): Generator<[other: string, KnownContact]> {
    yield* this.listOf('block', key);
    const query = "SELECT owner FROM contacts INDEXED BY blocks_by_key WHERE kind = 'block' AND key = ?";
    for (const owner of this.sql.column(query, [key])) yield [owner, this.one('block', owner, key) as KnownContact];
  }

  owners(kind: ContactKind): Iterable<string> {
    return pagedKeys(this.sql, 'SELECT DISTINCT owner FROM contacts WHERE kind = ? AND owner > ? ORDER BY owner', kind);
  }

  /** The contacts that may differ from the source: they have overrides, or left it and are not `ours`. */
  *noted(): Generator<[ContactKind, owner: string, KnownContact]> {
    for (const [kind, owner, rows] of this.sql.iterate<[ContactKind, string, string]>(
      `SELECT kind, owner, ${ROWS_OUT} FROM contacts
       WHERE notes ->> 'overrides' IS NOT NULL OR (notes ->> 'leftSource' AND NOT ours) GROUP BY kind, owner`,
    )) {
      for (const contact of fromRows<KnownContact>(this.sql, rows).values()) yield [kind, owner, contact];
    }
  }

  /** All or nothing, so that the two sides of a mutual friendship never disagree. */
  saveContacts(kind: ContactKind, lists: ListChange[]): void {
    const { sql } = this;
    const changes = lists.filter(([, saved, forgotten = []]) => saved.length + forgotten.length > 0);
    if (changes.length === 0) return;
    const forget = 'DELETE FROM contacts WHERE kind = ? AND owner = ? AND key IN (SELECT value FROM json_each(?))';
    sql.transaction(() => {
      for (const [owner, saved, forgotten = []] of changes) {
        if (saved.length > 0)
          sql.run(`INSERT OR REPLACE INTO contacts SELECT ?, ?, ${ROWS_IN}`, [kind, owner, toRows(saved)]);
        if (forgotten.length > 0) sql.run(forget, [kind, owner, JSON.stringify(forgotten)]);
      }
    });
    this.onMutation(['saveContacts', kind, changes]);
  }

  /** Clears failures, so that the next run retries those still wanted. A refused add left nothing on the target. */
  forgetFailures(kind: ContactKind): void {
    const { sql } = this;
    if (!sql.value('SELECT 1 FROM contacts WHERE kind = ? AND reason IS NOT NULL LIMIT 1', [kind])) return;
    sql.transaction(() => {
      sql.run("DELETE FROM contacts WHERE kind = ? AND status = 'missing'", [kind]);
      sql.run('UPDATE contacts SET reason = NULL WHERE kind = ? AND reason IS NOT NULL', [kind]);
    });
    this.onMutation(['forgetFailures', kind]);
  }
}
