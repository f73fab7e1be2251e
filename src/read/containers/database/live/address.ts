// Reads SOURCE_DATABASE_URL. No message here quotes it: in a malformed one, any part may be the password.

import { say } from '../../../../lang/say.js';
import { UsageError } from '../../../../model/errors.js';
import type { Message } from '../../../../model/message.js';
import type { DatabaseOptions } from '../database.js';
import { type AddressOptions, decoded, placeOf, readOptions } from './address-options.js';
import { type PostgresSession, readSchema, readSession } from './postgres-session.js';
import { withVariables } from './postgres-variables.js';
import { readTls, type Tls } from './tls.js';

/** A parsed database URL. */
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
  /** Whether MySQL's login may, without TLS, encrypt the password with an unverified key from the server. */
  takesServerKey: boolean;
  /** PostgreSQL's search path. */
  schema: string | undefined;
  session: PostgresSession;
  connectSeconds: number;
  readSeconds: number;
}

const SERVERS = {
  mysql: { scheme: /^(?:mysql2?|mariadb)$/i, port: 3306 },
  postgres: { scheme: /^(?:postgres(?:ql)?|pgsql)$/i, port: 5432 },
};
/** The login ends at the last @, so a password may contain / ? # and @ unescaped. */
const URL_PARTS =
  /^(?:jdbc:)?(\w+)(?:\+\w+)?:\/\/(?:(.*)@)?(\[[\da-f:.]+\]|[^:/?#]*)(?::(\d{1,5}))?(?:\/([^?#]*))?(?:\?(.*))?$/is;
/** Go's way to write a host and a port. */
const GO_HOST = /@tcp\(([^()@]*)\)(?=\/[^@]*$)/;
const SEVERAL_HOSTS = /^[\w:+]+:\/\/(?:.*@)?[^@/?]*,[^@]*$/s;
const DAY = 86_400;
const UNITS: Readonly<Record<string, number>> = { ms: 0.001, s: 1, m: 60, h: 3600 };

/** Parses a timeout. `unit` applies to a bare number. All drivers read 0 as no limit, which here is one day. */
function seconds(options: AddressOptions, name: 'connect_timeout' | 'read_timeout', usual: number, unit = 's'): number {
  const text = options.get(name)?.text;
  if (text === undefined) return usual;
  const [, number = '', stated = unit] = /^(.*?)(ms|s|m|h)?$/s.exec(text) ?? [];
  const value = Number(number.trim() || Number.NaN) * (UNITS[stated] ?? 1);
  if (value >= 0 && value <= DAY) return value || DAY;
  const place = placeOf(options, name);
  throw new UsageError(say('databases.url.badTimeout', { place }), say('databases.url.giveSeconds'));
}

/** `env` has the run's environment variables. Only PostgreSQL uses them. */
export function parseAddress(
  dialect: keyof typeof SERVERS,
  url: string | undefined,
  env?: DatabaseOptions['env'],
): Address {
  const server = SERVERS[dialect];
  const form = say('databases.url.form', { dialect, port: server.port });
  const wrong = (message: Message, remedy = form): UsageError => new UsageError(message, remedy);
  if (!url?.trim()) throw wrong(say('databases.url.notSet'));
  const text = url.trim().replace(GO_HOST, '@$1');
  const [, scheme, login = '', hostText = '', portText, path = '', query = ''] = URL_PARTS.exec(text) ?? [];
  const severalHosts = (): UsageError => wrong(say('databases.url.severalHosts'), say('databases.url.keepOneHost'));
  if (!scheme && SEVERAL_HOSTS.test(text)) throw severalHosts();
  if (!scheme) throw wrong(say('databases.url.notUrl'));
  if (!server.scheme.test(scheme)) throw wrong(say('databases.url.wrongScheme', { dialect }));
  if (/\?[\w-]+=/.test(login)) throw wrong(say('databases.url.ambiguous'), say('databases.url.escapePassword'));
  const stated = readOptions(query);
  const [name = '', ...secret] = login.split(':');
  const user = stated.get('user')?.text ?? decoded(name);
  const host = (stated.get('socket') ?? stated.get('host'))?.text ?? decoded(hostText.replace(/^\[|\]$/g, ''));
  const port = Number(stated.get('port')?.text ?? portText ?? server.port);
  const database = stated.get('dbname')?.text ?? decoded(path);
  const isSocket = host.startsWith('/');
  if (!isSocket && host.includes(',')) throw severalHosts();
  if (!user) throw wrong(say('databases.url.noUser'));
  if (!host) throw wrong(say('databases.url.noHost'));
  if (!database) throw wrong(say('databases.url.noDatabase'));
  if (!Number.isInteger(port) || port < 1 || port > 65_535) throw wrong(say('databases.url.badPort'));
  const options = dialect === 'postgres' ? withVariables(stated, env, isSocket) : stated;
  const session = readSession(options);
  if (dialect === 'mysql' && session.channelBinding === 'require')
    throw wrong(say('databases.url.noBinding'), say('databases.url.verifyInstead'));
  // MySQL's drivers count connectTimeout in milliseconds, and connect_timeout in seconds. PostgreSQL's count seconds.
  const unit = dialect === 'mysql' && /^[a-z]+$/i.test(options.get('connect_timeout')?.key ?? '') ? 'ms' : 's';
  const place = isSocket ? 'localhost' : `${host.includes(':') ? `[${host}]` : host}:${port}`;
  return {
    label: `${dialect}://${place}/${database}`,
    host,
    port,
    user,
    password: options.get('password')?.text ?? decoded(secret.join(':')),
    database,
    tls: readTls(options, isSocket),
    takesServerKey: /^(?:true|yes|1)$/i.test(options.get('allowPublicKeyRetrieval')?.text ?? ''),
    schema: readSchema(options),
    session,
    connectSeconds: seconds(options, 'connect_timeout', 15, unit),
    readSeconds: seconds(options, 'read_timeout', 600),
  };
}
