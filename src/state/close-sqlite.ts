import type Database from 'libsql';

/**
 * Ends any transaction, which frees its locks, and closes the connection.
 *
 * libsql 0.5 frees a connection twice if it has no statement left, and that can crash the process. So one is prepared
 * here. The file then stays open until the statements are collected, and Windows will not rename or delete it till then.
 */
export function closeSqlite(db: Database.Database): void {
  if (!db.open) return;
  try {
    if (db.inTransaction) db.exec('ROLLBACK');
    db.prepare('SELECT 1');
  } finally {
    db.close();
  }
}
