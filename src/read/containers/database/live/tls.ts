// TLS for a database connection. The modes mean the same as in psql and mysql, and both sets of names work.
import { readFileSync } from 'node:fs';
import { say } from '../../../../lang/say.js';
import { messageOf, UsageError } from '../../../../model/errors.js';
import { type AddressOptions, meaningOf, placeOf } from './address-options.js';
import { readTlsMode, type TlsMode } from './tls-mode.js';

export interface Tls {
  mode: TlsMode;
  files: { ca?: string; cert?: string; key?: string };
  /** Set only if Node's default minimum, TLS 1.2, is too low. */
  minVersion: 'TLSv1.3' | undefined;
  /** The environment variables that affected TLS, for error messages. */
  variables: string[];
}

type NodeTls = Tls['files'] & { rejectUnauthorized: boolean; minVersion?: 'TLSv1.3' };

/** A version, or a list of those that are allowed. */
const VERSIONS: readonly (readonly [RegExp, Tls['minVersion']])[] = [
  [/^tlsv1\.3$/, 'TLSv1.3'],
  [/^(?:tlsv1(?:\.[0-3])?(?:, ?|$))+$/, undefined],
];
const FILES = [
  ['ca', 'sslrootcert'],
  ['cert', 'sslcert'],
  ['key', 'sslkey'],
] as const;

export function readTls(options: AddressOptions, isSocket: boolean): Tls {
  const mode = readTlsMode(options, isSocket);
  const files: Tls['files'] = {};
  for (const [part, name] of FILES) {
    const { text: path, variable } = options.get(name) ?? {};
    if (path === undefined || (variable && mode === 'disable') || (part === 'ca' && path === 'system')) continue;
    const place = placeOf(options, name);
    const unreadable = (code: string): UsageError =>
      new UsageError(say('databases.url.unreadableFile', { place, code }), say('databases.url.giveFullPath'));
    try {
      files[part] = readFileSync(path, 'utf8');
    } catch (error) {
      throw unreadable((error as NodeJS.ErrnoException).code ?? '');
    }
    // Node would ignore an empty authority, and trust the public ones.
    if (part === 'ca' && files.ca === '') throw unreadable('ENODATA');
  }
  return {
    mode,
    files,
    minVersion: meaningOf(options, 'ssl_min_protocol_version', VERSIONS, 'TLSv1.2 TLSv1.3'),
    variables: [...options.values()].flatMap(({ variable = '' }) => (/SSL|BINDING/.test(variable) ? [variable] : [])),
  };
}

/** The TLS options that both drivers pass to Node. */
export function tlsOptions({ mode, files, minVersion }: Tls): NodeTls {
  return {
    ...files,
    ...(minVersion && { minVersion }),
    rejectUnauthorized: mode.startsWith('verify') || files.ca !== undefined,
  };
}

export function isTlsFailure(error: unknown): boolean {
  const { code = '', message = '' } = error as NodeJS.ErrnoException;
  return /SSL|TLS|CERT|UNABLE_TO_VERIFY/.test(code) || (!/^\w{5}$/.test(code) && /SSL|TLS|certificate/.test(message));
}

const codeOf = (error: unknown): string => String((error as NodeJS.ErrnoException).code);

/**
 * Connects. Under `prefer`, it retries without TLS if the server cannot do TLS. Like psql, it also retries if
 * PostgreSQL refuses the login (class 28), because pg_hba.conf may have other rules for plain text. Unlike psql, it
 * does not retry if certificates or a TLS version that the user named have failed.
 */
export async function connectAsPreferred<T>(tls: Tls, connect: (secure: boolean) => Promise<T>): Promise<T> {
  try {
    return await connect(tls.mode !== 'disable');
  } catch (first) {
    const isRefused = /^28\w{3}$/.test(codeOf(first));
    const isParticular = Object.keys(tls.files).length > 0 || tls.minVersion;
    const lacksTls = isParticular ? /does not support (?:SSL|secure)/.test(messageOf(first)) : isTlsFailure(first);
    if (tls.mode !== 'prefer' || !(isRefused || lacksTls)) throw first;
    return connect(false).catch((second: unknown) => {
      // An error that pg_hba.conf has no rule for plain text would hide the real cause, such as a wrong password.
      throw isRefused && codeOf(second) === '28000' ? first : second;
    });
  }
}
