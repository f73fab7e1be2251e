// The code that MySQL and PostgreSQL readers share.

import { say, sentences, verbatim } from '../../../../lang/say.js';
import { KnownError, messageOf } from '../../../../model/errors.js';
import type { Zone } from '../../../values/zone.js';
import type { Caveat, Database, DatabaseOptions, DatabaseTable, Selection } from '../database.js';
import { describeError, faultsOf, partOf } from '../faults.js';
import { fromOf, selectOf } from '../select.js';
import { findTable } from '../tables.js';
import type { Address } from './address.js';
import { type PendingRead, type ServerConnection, TableChangedError, TruncatedResultError } from './connection.js';
import { connectAsPreferred, isTlsFailure } from './tls.js';
import { ServerTimeoutError } from './watchdog.js';

/** The class of a driver's error. */
export type ErrorClass =
  'login' | 'needs-server-key' | 'missing-table' | 'denied' | 'changed' | 'standby-conflict' | 'query' | 'connection';

export interface Driver {
  dialect: 'mysql' | 'postgres';
  connect(secure: boolean): Promise<ServerConnection>;
  classify(error: unknown): ErrorClass;
}

/** The zone's current offset in seconds east of UTC, or 0 if some servers would not accept it. */
export function currentOffset(zone: Zone | undefined): number {
  const now = Math.floor(Date.now() / 1000);
  const offsetAt = (local: number): number => local - (zone?.toUnix(local) ?? local);
  const offset = offsetAt(now + offsetAt(now));
  return Math.abs(offset) <= 13 * 3600 ? offset : 0;
}

/** Whether the zone's offset has changed at any time since 2000. */
function shifts(zone: Zone): boolean {
  const offsets = new Set<number>();
  for (let local = Date.UTC(2000, 0) / 1000; local < Date.now() / 1000; local += 90 * 86_400)
    offsets.add(local - zone.toUnix(local));
  return offsets.size > 1;
}

function explain(error: unknown, driver: Driver, address: Address, selection: Selection | 'login' | 'tables'): Error {
  if (error instanceof KnownError) return error;
  const fault = faultsOf(address.label);
  const said = messageOf(error) || String((error as NodeJS.ErrnoException).code);
  const text = address.password ? said.replaceAll(address.password, '***') : said;
  const isChange = error instanceof TableChangedError;
  const cause = isChange ? say('databases.server.changed', { table: error.table }) : describeError(error, text);
  const errorClass = isChange ? 'changed' : driver.classify(error);
  if (error instanceof ServerTimeoutError) {
    const option = selection === 'login' ? 'connect_timeout' : 'read_timeout';
    const remedy = say('databases.server.waitLonger', { option });
    return fault('unreachable', say('databases.server.silent', { seconds: error.seconds }), remedy);
  }
  if (selection === 'login') {
    const { variables } = address.tls;
    const alsoSet = variables.length > 0 && say('databases.server.alsoSet', { variables });
    if (errorClass === 'needs-server-key') {
      return fault('login-refused', say('databases.server.needsKey'), say('databases.server.allowKey'));
    }
    if (errorClass === 'login' || errorClass === 'denied') {
      const remedy = sentences(say('databases.server.checkLogin'), alsoSet);
      return fault('login-refused', say('databases.server.loginRefused', { cause }), remedy);
    }
    if (isTlsFailure(error)) {
      const remedy = sentences(say('databases.server.checkTls'), alsoSet);
      return fault('unreachable', say('databases.server.notSecure', { cause }), remedy);
    }
    // PostgreSQL's codes for a bad setting, and PgBouncer's for one that it does not pass on.
    const isSetting = /^(?:22|42|55P02|08P01)/.test(String((error as NodeJS.ErrnoException).code));
    const isOption = isSetting && address.session.options;
    const remedy = say(isOption ? 'databases.server.checkOptions' : 'databases.server.checkAddress');
    return fault('unreachable', say('databases.server.unreachable', { cause }), remedy);
  }
  const part = partOf(selection);
  if (error instanceof TruncatedResultError) {
    if (!error.warning)
      return fault('bad-query', say('databases.server.manyWarnings', { part }), say('databases.server.endWarnings'));
    const { code } = error.warning;
    const remedy = code === 1292 ? say('databases.server.widenCast') : say('databases.server.raiseLimit', { code });
    return fault('bad-query', say('databases.server.cutShort', { part, cause }), remedy);
  }
  if (errorClass === 'connection') {
    const message = say('databases.server.connectionLost', { part, cause });
    return fault('unreachable', message, say('databases.server.runAgain'));
  }
  const message = say('databases.server.cannotRead', { part, cause });
  if (errorClass === 'changed') return fault('changed', message, say('databases.server.runAfterChange'));
  if (errorClass === 'standby-conflict') return fault('changed', message, say('databases.server.runAfterConflict'));
  if (errorClass === 'missing-table') return fault('missing-table', message, say('databases.table.checkName'));
  if (errorClass === 'query') return fault('bad-query', message, say('databases.server.tryInClient'));
  return fault('login-refused', message, say('databases.server.grantSelect'));
}

function tableRead(table: DatabaseTable, dialect: Driver['dialect']): PendingRead {
  return { name: `TABLE ${table.name}`, sql: `SELECT 1 FROM ${fromOf(table, dialect)}`, table, parts: [] };
}

function queryRead(sql: string, tables: readonly DatabaseTable[], dialect: Driver['dialect']): PendingRead {
  const words = new Set(sql.toLowerCase().split(/[\s`"(),.]+/));
  const parts = tables.flatMap((table) => (words.has(table.name.toLowerCase()) ? tableRead(table, dialect) : []));
  return { name: `QUERY ${sql}`, sql, table: undefined, parts };
}

export async function openServer(driver: Driver, address: Address, options: DatabaseOptions): Promise<Database> {
  const { signal, zone } = options;
  const { label } = address;
  let connection: ServerConnection | undefined;
  try {
    connection = await connectAsPreferred(address.tls, driver.connect);
    const opened = connection;
    const { format, tables, backslashes, replica } = await opened.begin();
    const { dialect } = driver;
    const needed = zone && shifts(zone) ? zone : undefined;
    const named =
      needed && /^[\w/+-]+$/.test(needed.name) && (await opened.knowsZone(needed.name)) ? needed : undefined;
    const zoneCaveats: Caveat[] =
      needed && !named
        ? [{ message: say('databases.zone.unknown', { zone: needed.name }), remedy: say('databases.zone.loadZones') }]
        : [];
    const readOf = (selection: Selection): PendingRead =>
      'query' in selection
        ? queryRead(selectOf(selection, { label, tables }, dialect, backslashes), tables, dialect)
        : tableRead(findTable({ label, tables }, selection.table), dialect);
    // Only queries and views convert times. A table is read at a fixed offset, so that no hour occurs twice.
    const converts = ({ table }: PendingRead): boolean => !table || table.isView === true;
    const held = new Map<string, PendingRead>();
    const caveats = new Map<string, Caveat[]>();
    return {
      label,
      format: verbatim(format),
      tables,
      replica,
      async hold(selections) {
        const before = held.size;
        for (const read of selections.map(readOf)) held.set(read.name, read);
        try {
          if (held.size > before) for (const found of await opened.hold([...held.values()])) caveats.set(...found);
        } catch (error) {
          signal?.throwIfAborted();
          throw explain(error, driver, address, 'tables');
        }
      },
      caveatsOf(selection) {
        const read = readOf(selection);
        return [...(converts(read) ? zoneCaveats : []), ...(caveats.get(read.name) ?? [])];
      },
      async *read(selection) {
        try {
          const read = readOf(selection);
          if (named) await opened.useZone(converts(read) ? named : undefined);
          yield* opened.stream(selectOf(selection, { label, tables }, dialect, backslashes));
          if ('query' in selection || selection.limit === undefined) await opened.confirm(read.name);
        } catch (error) {
          signal?.throwIfAborted();
          throw explain(error, driver, address, selection);
        }
      },
      async hidesColumns(table) {
        // PostgreSQL lists every column, and refuses one that is selected without a grant.
        if (dialect !== 'mysql') return false;
        try {
          for await (const _ of opened.stream(`SELECT * FROM ${fromOf(table, dialect)} LIMIT 0`));
          return false;
        } catch (error) {
          signal?.throwIfAborted();
          if (driver.classify(error) === 'denied') return true;
          throw explain(error, driver, address, { table: table.name });
        }
      },
      close: () => opened.close(),
    };
  } catch (error) {
    await connection?.close();
    signal?.throwIfAborted();
    throw explain(error, driver, address, 'login');
  }
}
