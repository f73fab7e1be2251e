// Other sessions that run beside the reader's, and the commands that read from a server.
import { setTimeout as sleep } from 'node:timers/promises';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { folder } from '../../../support/project.js';
import { PASSWORD } from '../servers.js';

export function sourceOf(server, name, user = 'app') {
  return { from: server.dialect, env: { SOURCE_DATABASE_URL: server.url(name).replace('//app:', `//${user}:`) } };
}

export const dumpOf = (server, name, ...flags) => ({ files: [folder().write('app.sql', server.dump(name, ...flags))] });

export const configOf = (...inputs) => ({ config: folder().write('im-migrate.json', { inputs }) });

/** Locks a table, and returns the step that unlocks it. */
export async function blocking(server, database, table) {
  const login = { host: '127.0.0.1', port: server.port, user: 'app', password: PASSWORD, database };
  const isMysql = server.dialect === 'mysql';
  const session = isMysql
    ? await mysql.createConnection({ ...login, ssl: { rejectUnauthorized: false } })
    : new pg.Client(login);
  if (!isMysql) await session.connect();
  let ending;
  const release = () => {
    ending ??= session.end();
    return ending;
  };
  onTestFinished(release);
  await session.query(isMysql ? `LOCK TABLES ${table} WRITE` : `BEGIN; LOCK TABLE ${table}`);
  return release;
}

export async function until(server, database, sql) {
  while (server.sql(database, sql).trim() === '') await sleep(20);
}

export const untilBlocked = (server, database) =>
  until(
    server,
    database,
    server.dialect === 'mysql'
      ? "SELECT 1 FROM information_schema.processlist WHERE db = database() AND state LIKE 'Waiting for table%'"
      : "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
  );
