// Reads SOURCE_DATABASE_URL. No message here quotes it: in a malformed one, any part may be the password.

import { say } from '../../../../lang/say.js';
import { UsageError } from '../../../../model/errors.js';
import type { Message } from '../../../../model/message.js';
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
  /** Whether MySQL's login may, without TLS, encrypt the password with a key that the server sends unchecked. */
  takesServerKey: boolean;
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
const OPTIONS =
  'user password host port socket schema sslmode sslrootcert sslcert sslkey allowpublickeyretrieval connecttimeout readtimeout';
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
  /^(?:charset|characterencoding|useunicode|(?:server)?timezone|parsetime|loc|applicationname|autoreconnect|connectionlimit|pooltimeout)$/;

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
      const remedy = say('databases.url.knownOptions');
      throw new UsageError(say('databases.url.unknownOption', { position: index + 1 }), remedy);
    }
  }
  return options;
}

function seconds(text: string | undefined, usual: number): number {
  const value = Number(text ?? usual);
  if (value > 0 && value <= 86_400) return value;
  throw new UsageError(say('databases.url.badTimeout'), say('databases.url.giveSeconds'));
}

export function parseAddress(dialect: keyof typeof SERVERS, url: string | undefined): Address {
  const server = SERVERS[dialect];
  const form = say('databases.url.form', { dialect, port: server.port });
  const wrong = (message: Message, remedy = form): UsageError => new UsageError(message, remedy);
  if (!url?.trim()) throw wrong(say('databases.url.notSet'));
  const [, scheme, login = '', hostText = '', portText, path = '', query = ''] = URL_PARTS.exec(url.trim()) ?? [];
  if (!scheme) throw wrong(say('databases.url.notUrl'));
  if (!server.scheme.test(scheme)) throw wrong(say('databases.url.wrongScheme', { dialect }));
  if (/\?[\w-]+=/.test(login)) throw wrong(say('databases.url.ambiguous'), say('databases.url.escapePassword'));
  const options = readOptions(query);
  const [name = '', ...secret] = login.split(':');
  const user = options.get('user') ?? decoded(name);
  const host = options.get('socket') ?? options.get('host') ?? decoded(hostText.replace(/^\[|\]$/g, ''));
  const port = Number(options.get('port') ?? portText ?? server.port);
  const database = decoded(path);
  if (!user) throw wrong(say('databases.url.noUser'));
  if (!host) throw wrong(say('databases.url.noHost'));
  if (!database) throw wrong(say('databases.url.noDatabase'));
  if (!Number.isInteger(port) || port < 1 || port > 65_535) throw wrong(say('databases.url.badPort'));
  const place = host.startsWith('/') ? 'localhost' : `${host.includes(':') ? `[${host}]` : host}:${port}`;
  return {
    label: `${dialect}://${place}/${database}`,
    host,
    port,
    user,
    password: options.get('password') ?? decoded(secret.join(':')),
    database,
    tls: readTls(options, host),
    takesServerKey: /^(?:true|yes|1)$/i.test(options.get('allowpublickeyretrieval') ?? ''),
    schema: options.get('schema'),
    connectSeconds: seconds(options.get('connecttimeout'), 15),
    readSeconds: seconds(options.get('readtimeout'), 600),
  };
}
