// What reading MySQL and reading PostgreSQL have in common.

import { say, sentences, verbatim } from '../../../../lang/say.js';
import { KnownError, messageOf } from '../../../../model/errors.js';
import type { Zone } from '../../../values/zone.js';
import type { Batch, Database, DatabaseOptions, Selection, Table } from '../database.js';
import { complaintOf, faultsOf, partOf } from '../faults.js';
import { quoteName, selectOf } from '../select.js';
import { findTable } from '../tables.js';
import type { Address } from './address.js';
import { connectAsPreferred, isTlsFailure } from './tls.js';
import { Silence } from './watch.js';

export type Trouble = 'login' | 'needs-server-key' | 'missing-table' | 'denied' | 'changed' | 'query' | 'connection';

/** The snapshot no longer holds a table's rows. */
export class Rebuilt extends Error {
  constructor(readonly table: string) {
    super(table);
  }
}

export interface Snapshot {
  format: string;
  tables: Table[];
  /** Whether a backslash escapes in a query's strings. */
  backslashes: boolean;
}

export interface Link {
  /** Starts the read-only transaction. */
  begin(): Promise<Snapshot>;
  knowsZone(name: string): Promise<boolean>;
  /** Puts the session in a zone that the server knows, or back at the present offset. */
  useZone(zone: Zone | undefined): Promise<void>;
  stream(sql: string): AsyncIterable<Batch>;
  /** Never fails, and never waits long. The server takes the transaction back. */
  close(): Promise<void>;
}

export interface Driver {
  dialect: 'mysql' | 'postgres';
  connect(secure: boolean): Promise<Link>;
  classify(error: unknown): Trouble;
}

/** Seconds east of UTC at present, within what every server takes. */
export function presentOffset(zone: Zone | undefined): number {
  const now = Math.floor(Date.now() / 1000);
  const offsetAt = (local: number): number => local - (zone?.toUnix(local) ?? local);
  const offset = offsetAt(now + offsetAt(now));
  return Math.abs(offset) <= 13 * 3600 ? offset : 0;
}

/** Whether one offset is wrong for some time since 2000. */
function shifts(zone: Zone): boolean {
  const offsets = new Set<number>();
  for (let local = Date.UTC(2000, 0) / 1000; local < Date.now() / 1000; local += 90 * 86_400)
    offsets.add(local - zone.toUnix(local));
  return offsets.size > 1;
}

function explain(error: unknown, driver: Driver, address: Address, selection: Selection | 'login'): Error {
  if (error instanceof KnownError) return error;
  const fault = faultsOf(address.label);
  const said = messageOf(error) || String((error as NodeJS.ErrnoException).code);
  const text = address.password ? said.replaceAll(address.password, '***') : said;
  const cause =
    error instanceof Rebuilt ? say('databases.server.rebuilt', { table: error.table }) : complaintOf(error, text);
  const trouble = driver.classify(error);
  if (error instanceof Silence) {
    const option = selection === 'login' ? 'connect_timeout' : 'read_timeout';
    const remedy = say('databases.server.waitLonger', { option });
    return fault('unreachable', say('databases.server.silent', { seconds: error.seconds }), remedy);
  }
  if (selection === 'login') {
    const { variables } = address.tls;
    const alsoSet = variables.length > 0 && say('databases.server.alsoSet', { variables });
    if (trouble === 'needs-server-key') {
      return fault('login-refused', say('databases.server.needsKey'), say('databases.server.allowKey'));
    }
    if (trouble === 'login' || trouble === 'denied') {
      const remedy = sentences(say('databases.server.checkLogin'), alsoSet);
      return fault('login-refused', say('databases.server.loginRefused', { cause }), remedy);
    }
    if (isTlsFailure(error)) {
      const remedy = sentences(say('databases.server.checkTls'), alsoSet);
      return fault('unreachable', say('databases.server.notSecure', { cause }), remedy);
    }
    // PostgreSQL's codes for a bad setting, and PgBouncer's for one that it does not pass on.
    const isSetting = /^(?:22|42|55P02|08P01)/.test(String((error as NodeJS.ErrnoException).code));
    const remedy =
      isSetting && address.session.options
        ? say('databases.server.checkOptions')
        : say('databases.server.checkAddress');
    return fault('unreachable', say('databases.server.unreachable', { cause }), remedy);
  }
  const part = partOf(selection);
  if (trouble === 'connection') {
    return fault(
      'unreachable',
      say('databases.server.connectionLost', { part, cause }),
      say('databases.server.runAgain'),
    );
  }
  const message = say('databases.server.cannotRead', { part, cause });
  if (trouble === 'changed') return fault('changed', message, say('databases.server.runAfterRebuild'));
  if (trouble === 'missing-table') return fault('missing-table', message, say('databases.table.checkName'));
  if (trouble === 'query') return fault('bad-query', message, say('databases.server.tryInClient'));
  return fault('login-refused', message, say('databases.server.grantSelect'));
}

export async function openServer(
  driver: Driver,
  address: Address,
  { signal, zone }: DatabaseOptions,
): Promise<Database> {
  const { label } = address;
  let link: Link | undefined;
  try {
    link = await connectAsPreferred(address.tls, driver.connect);
    const opened = link;
    const { format, tables, backslashes } = await opened.begin();
    const needed = zone && shifts(zone) ? zone : undefined;
    const named =
      needed && /^[\w/+-]+$/.test(needed.name) && (await opened.knowsZone(needed.name)) ? needed : undefined;
    return {
      label,
      format: verbatim(format),
      tables,
      queryCaveat:
        needed && !named
          ? { message: say('databases.zone.unknown', { zone: needed.name }), remedy: say('databases.zone.loadZones') }
          : undefined,
      async *read(selection) {
        try {
          // Only queries and views convert times. A table keeps one offset, at which no hour comes twice.
          const converts = 'query' in selection || findTable({ label, tables }, selection.table).isView;
          if (named) await opened.useZone(converts ? named : undefined);
          yield* opened.stream(selectOf(selection, { label, tables }, driver.dialect, backslashes));
        } catch (error) {
          signal?.throwIfAborted();
          throw explain(error, driver, address, selection);
        }
      },
      async hidesColumns({ name, path }) {
        // PostgreSQL lists every column, and refuses one that is selected without a grant.
        if (driver.dialect !== 'mysql') return false;
        try {
          const from = path.map((part) => quoteName(part, 'mysql')).join('.');
          for await (const _ of opened.stream(`SELECT * FROM ${from} LIMIT 0`));
          return false;
        } catch (error) {
          signal?.throwIfAborted();
          if (driver.classify(error) === 'denied') return true;
          throw explain(error, driver, address, { table: name });
        }
      },
      close: () => opened.close(),
    };
  } catch (error) {
    await link?.close();
    signal?.throwIfAborted();
    throw explain(error, driver, address, 'login');
  }
}
