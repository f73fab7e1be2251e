// What reading MySQL and reading PostgreSQL have in common.
import { KnownError, messageOf } from '../../../model/errors.js';
import { quote } from '../../../model/values.js';
import type { Zone } from '../../values/zone.js';
import type { Batch, Database, DatabaseOptions, Selection, Table } from '../database.js';
import { faultsOf } from '../faults.js';
import { selectOf } from '../sql/select.js';
import type { Address } from './address.js';
import { connectAsPreferred, isTlsFailure } from './tls.js';
import { Silence } from './watch.js';

export type Trouble = 'login' | 'missing-table' | 'denied' | 'changed' | 'query' | 'connection';

export interface Snapshot {
  format: string;
  tables: Table[];
  /** Whether a backslash escapes in a query's strings. */
  backslashes: boolean;
}

export interface Link {
  /** Starts the read-only transaction. */
  begin(): Promise<Snapshot>;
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

function explain(error: unknown, driver: Driver, address: Address, selection: Selection | 'login'): Error {
  if (error instanceof KnownError) return error;
  const fault = faultsOf(address.label);
  const said = messageOf(error) || String((error as NodeJS.ErrnoException).code);
  const reason = address.password ? said.replaceAll(address.password, '***') : said;
  const trouble = driver.classify(error);
  if (error instanceof Silence) {
    const option = selection === 'login' ? 'connect_timeout' : 'read_timeout';
    const remedy = `Check the host, the port and any firewall. To wait longer, add ${option}=SECONDS to the URL.`;
    return fault('unreachable', `The server gave no answer for ${error.seconds} s`, remedy);
  }
  if (selection === 'login') {
    if (trouble === 'login' || trouble === 'denied') {
      const remedy = 'Check the user, the password, the database and sslmode in SOURCE_DATABASE_URL.';
      return fault('login-refused', `The server refused the login: ${reason}`, remedy);
    }
    if (isTlsFailure(error)) {
      const remedy = "Check sslmode in SOURCE_DATABASE_URL, and name the server's authority with sslrootcert=FILE.";
      return fault('unreachable', `No secure connection could be made: ${reason}`, remedy);
    }
    const remedy = 'Check the host and the port in SOURCE_DATABASE_URL, and that the server is running.';
    return fault('unreachable', `The server cannot be read: ${reason}`, remedy);
  }
  const subject = 'query' in selection ? 'the query' : `the table ${quote(selection.table)}`;
  if (trouble === 'connection') {
    return fault(
      'unreachable',
      `The connection was lost while reading ${subject}: ${reason}`,
      'Run the command again.',
    );
  }
  const message = `The server cannot read ${subject}: ${reason}`;
  if (trouble === 'changed') return fault('changed', message, 'A table was rebuilt meanwhile. Run the command again.');
  if (trouble === 'missing-table') return fault('missing-table', message, 'Check the name of the table.');
  if (trouble === 'query') return fault('bad-query', message, 'Try it in a database client, as the same user.');
  return fault('login-refused', message, 'Let this user SELECT all its rows.');
}

export async function openServer(driver: Driver, address: Address, { signal }: DatabaseOptions): Promise<Database> {
  const { label } = address;
  let link: Link | undefined;
  try {
    link = await connectAsPreferred(address.tls, driver.connect);
    const opened = link;
    const { format, tables, backslashes } = await opened.begin();
    return {
      label,
      format,
      tables,
      async *read(selection) {
        try {
          yield* opened.stream(selectOf(selection, { label, tables }, driver.dialect, backslashes));
        } catch (error) {
          signal?.throwIfAborted();
          throw explain(error, driver, address, selection);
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
