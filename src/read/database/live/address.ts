// Reads SOURCE_DATABASE_URL. No message here quotes it: in a malformed one, any part may be the password.
import { UsageError } from '../../../model/errors.js';
import { readTls, type Tls } from './tls.js';

export interface Address {
  /** Without the login, so it may be shown. */
  label: string;
  /** A name, an IP address, or the path of a Unix socket. */
  host: string;
  port: number;
  user: string;
  password: string;
  database: string;
  tls: Tls;
  /** PostgreSQL's search path. */
  schema: string | undefined;
  connectSeconds: number;
  readSeconds: number;
}

const SERVERS = {
  mysql: { scheme: /^(?:mysql2?|mariadb)$/i, port: 3306 },
  postgres: { scheme: /^(?:postgres(?:ql)?|pgsql)$/i, port: 5432 },
};
/** The login runs to the last @, so a password may hold / ? # and @ as they are. */
const URL_PARTS =
  /^(?:jdbc:)?(\w+)(?:\+\w+)?:\/\/(?:(.*)@)?(\[[\da-f:.]+\]|[^:/?#]*)(?::(\d{1,5}))?(?:\/([^?#]*))?(?:\?(.*))?$/is;
const OPTIONS = 'user password host port socket schema sslmode sslrootcert sslcert sslkey connecttimeout readtimeout';
const SYNONYMS = new Map(
  Object.entries({
    ssl: 'sslmode',
    usessl: 'sslmode',
    sslca: 'sslrootcert',
    socketpath: 'socket',
    unixsocket: 'socket',
    currentschema: 'schema',
  }),
);
/** An application's URL often has these. They are about its own driver. */
const HARMLESS =
  /^(?:charset|characterencoding|useunicode|(?:server)?timezone|parsetime|loc|applicationname|autoreconnect|allowpublickeyretrieval|connectionlimit|pooltimeout)$/;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function readOptions(query: string): Map<string, string> {
  const options = new Map<string, string>();
  for (const [index, pair] of query.split('&').entries()) {
    const [key = '', ...value] = pair.split('=');
    const plain = key.toLowerCase().replace(/[-_]/g, '');
    const name = SYNONYMS.get(plain) ?? plain;
    if (OPTIONS.split(' ').includes(name)) options.set(name, decoded(value.join('=')));
    else if (pair !== '' && !HARMLESS.test(name)) {
      // A misspelt sslmode must not quietly mean no TLS.
      const remedy = 'Use sslmode, sslrootcert, sslcert, sslkey, socket, schema, connect_timeout or read_timeout.';
      throw new UsageError(`Option ${index + 1} after the ? in SOURCE_DATABASE_URL is not known`, remedy);
    }
  }
  return options;
}

function seconds(text: string | undefined, usual: number): number {
  const value = Number(text ?? usual);
  if (value > 0 && value <= 86_400) return value;
  throw new UsageError('A timeout in SOURCE_DATABASE_URL is out of range', 'Give seconds, above 0 and up to 86400.');
}

export function parseAddress(dialect: keyof typeof SERVERS, url: string | undefined): Address {
  const server = SERVERS[dialect];
  const form = `Set it to ${dialect}://USER:PASSWORD@HOST:${server.port}/DATABASE, in the environment or in .env.`;
  const wrong = (what: string, remedy = form): UsageError => new UsageError(`SOURCE_DATABASE_URL ${what}`, remedy);
  if (!url?.trim()) throw wrong('is not set');
  const [, scheme, login = '', hostText = '', portText, path = '', query = ''] = URL_PARTS.exec(url.trim()) ?? [];
  if (!scheme) throw wrong('is not a database URL');
  if (!server.scheme.test(scheme)) throw wrong(`does not start with ${dialect}://`);
  if (/\?[\w-]+=/.test(login)) throw wrong('can be read in two ways', 'Write ? in a password as %3F, and @ as %40.');
  const options = readOptions(query);
  const [name = '', ...secret] = login.split(':');
  const user = options.get('user') ?? decoded(name);
  const host = options.get('socket') ?? options.get('host') ?? decoded(hostText.replace(/^\[|\]$/g, ''));
  const port = Number(options.get('port') ?? portText ?? server.port);
  const database = decoded(path);
  if (!user) throw wrong('names no user');
  if (!host) throw wrong('names no host');
  if (!database) throw wrong('names no database');
  if (!Number.isInteger(port) || port < 1 || port > 65_535) throw wrong('has a port that is out of range');
  const place = host.startsWith('/') ? 'localhost' : `${host.includes(':') ? `[${host}]` : host}:${port}`;
  return {
    label: `${dialect}://${place}/${database}`,
    host,
    port,
    user,
    password: options.get('password') ?? decoded(secret.join(':')),
    database,
    tls: readTls(options, host),
    schema: options.get('schema'),
    connectSeconds: seconds(options.get('connecttimeout'), 15),
    readSeconds: seconds(options.get('readtimeout'), 600),
  };
}
