// Parses the options after the ? of a database URL. It accepts each driver's names for the supported options.

import { say } from '../../../../lang/say.js';
import { UsageError } from '../../../../model/errors.js';
import type { Message } from '../../../../model/message.js';
import { SERVER } from './address-variable.js';

/** The supported options, each with its other names. Case, `-` and `_` are ignored. */
const NAMES = {
  user: 'username',
  password: '',
  host: '',
  port: '',
  socket: 'socketPath unixSocket localSocket',
  dbname: 'database',
  schema: 'currentSchema',
  search_path: 'schema_search_path',
  options: '',
  target_session_attrs: 'targetServerType',
  connect_timeout: '',
  read_timeout: '',
  allowPublicKeyRetrieval: '',
  channel_binding: '',
  sslmode: '',
  ssl: 'useSSL tls',
  sslrootcert: 'ssl-ca serverSslCert',
  sslcert: '',
  sslkey: '',
  sslnegotiation: '',
  ssl_min_protocol_version: 'enabledTLSProtocols tlsVersions tls-version enabledSslProtocolSuites',
  requireSSL: '',
  verifyServerCertificate: 'ssl_verify_cert',
  ssl_verify_identity: 'ssl-verify-server-cert',
  trustServerCertificate: '',
  sslaccept: '',
  sslfactory: '',
};

export type OptionName = keyof typeof NAMES;

/** One option of the URL. */
export interface Option {
  text: string;
  /** The name as it was written. Never shown, as it may be part of a password. */
  key: string;
  /** The environment variable that set it, if the URL did not. */
  variable?: string;
}

/** In the order of the URL. */
export type AddressOptions = ReadonlyMap<OptionName, Option>;

const plain = (key: string): string => key.toLowerCase().replace(/[-_]/g, '');
const KNOWN = new Map(
  Object.entries(NAMES).flatMap(([name, others]) =>
    `${name} ${others}`
      .trim()
      .split(' ')
      .map((spelling) => [plain(spelling), name as OptionName] as const),
  ),
);

/** Words in the name of an option that may affect the security or the destination of the connection. */
const SENSITIVE =
  /ssl|tls|ssh|gss|cert|crl|cipher|crypt|secur|trust|verif|requir|auth|pass|binding|key(?:store|file)|pub(?:lic)?key|hostaddr|service|socketfactory|proxy|socks|defaults?(?:extra)?(?:file|group)/;
/** A value of sslmode, or an option about TLS that a wrong separator has made part of a value. */
const SENSITIVE_VALUE = /^(?:required?|verify[-_](?:ca|full|identity))$|[?;,\s][\w-]*(?:ssl|tls|binding)[\w-]*=/i;
/** These contain such words but ask for no protection: they only permit something, or turn it off. */
const ASKS_NOTHING =
  /^(?:allow\w+=(?:true|1)|gssencmode=(?:disable|allow|prefer)|sslcertmode=allow|sslsni=1|ssldisabled=(?:false|0)|(?:sslcompression|gsslib|(?:default)?auth(?:entication)?plugin)=.*)$/;

/** Whether a name looks like a typo: it differs in one place, by two letters (in a short name, by one or a swap). */
function isTypo(typed: string, known: string): boolean {
  const [a, b] = [[...typed], [...known]];
  while (a.length > 0 && a[0] === b[0]) for (const letters of [a, b]) letters.shift();
  while (a.length > 0 && a.at(-1) === b.at(-1)) for (const letters of [a, b]) letters.pop();
  const differing = Math.max(a.length, b.length);
  return differing <= 1 || (differing === 2 && (known.length > 5 || a.reverse().join() === b.join()));
}

/** Whether an unknown option must be refused. Drivers have hundreds for pools, caches and types, which are ignored. */
function matters(name: string, text: string): boolean {
  if (ASKS_NOTHING.test(`${name}=${text.toLowerCase()}`)) return false;
  return SENSITIVE.test(name) || SENSITIVE_VALUE.test(text) || [...KNOWN.keys()].some((known) => isTypo(name, known));
}

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function readOptions(query: string): AddressOptions {
  const options = new Map<OptionName, Option>();
  let previous: OptionName | undefined;
  // An address from an XML file has &amp;.
  for (const [index, pair] of query.split(/&(?:amp;)?/).entries()) {
    if (pair === '') continue;
    const [key = '', ...value] = pair.split('=');
    const text = decoded(value.join('='));
    const spelling = plain(decoded(key));
    const name = KNOWN.get(spelling);
    const isRestOfPassword = previous === 'password' && value.length === 0;
    if (name) {
      options.delete(name);
      options.set(name, { text, key });
    } else if (isRestOfPassword || matters(spelling, text)) {
      const remedy = say('databases.url.knownOptions');
      throw new UsageError(say('databases.url.unknownOption', { position: index + 1 }), remedy);
    }
    previous = name;
  }
  return options;
}

/** How a message names an option: by its variable, or as part of the URL. */
export function placeOf(options: AddressOptions, name: OptionName): Message {
  return say('databases.url.place', { option: name, variable: options.get(name)?.variable ?? SERVER });
}

/** Parses an option's value. `meanings` has a pattern for each result, and `values` lists them for the error. */
export function meaningOf<T>(
  options: AddressOptions,
  name: OptionName,
  meanings: readonly (readonly [RegExp, T])[],
  values: string,
): T | undefined {
  const text = options.get(name)?.text.toLowerCase().replaceAll('_', '-');
  if (text === undefined) return undefined;
  const found = meanings.find(([pattern]) => pattern.test(text));
  if (found) return found[1];
  const remedy = say('databases.url.knownValues', { values: values.split(' ') });
  throw new UsageError(say('databases.url.unknownValue', { place: placeOf(options, name) }), remedy);
}
