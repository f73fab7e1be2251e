// The TLS options of a database URL. The modes mean what they do to psql and mysql, under either's names.
import { readFileSync } from 'node:fs';
import { say } from '../../../../lang/say.js';
import { UsageError } from '../../../../model/errors.js';

export interface Tls {
  mode: 'disable' | 'prefer' | 'require' | 'verify-ca' | 'verify-full';
  files: { ca?: string; cert?: string; key?: string };
}

const MODES: readonly (readonly [RegExp, Tls['mode']])[] = [
  [/^(?:disabled?|false|0)$/, 'disable'],
  [/^(?:prefer|preferred|allow)$/, 'prefer'],
  [/^(?:required?|no-verify)$/, 'require'],
  [/^verify-ca$/, 'verify-ca'],
  [/^(?:verify-full|verify-identity|true|1)$/, 'verify-full'],
];

export function readTls(options: ReadonlyMap<string, string>, host: string): Tls {
  const files: Tls['files'] = {};
  for (const [part, option] of [
    ['ca', 'sslrootcert'],
    ['cert', 'sslcert'],
    ['key', 'sslkey'],
  ] as const) {
    const path = options.get(option);
    if (path === undefined) continue;
    try {
      files[part] = readFileSync(path, 'utf8');
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      throw new UsageError(say('databases.url.unreadableFile', { option, code }), say('databases.url.giveFullPath'));
    }
  }
  const usual = files.ca || files.cert ? 'require' : host.startsWith('/') ? 'disable' : 'prefer';
  const stated = (options.get('sslmode') ?? usual).toLowerCase().replace('_', '-');
  const mode = MODES.find(([names]) => names.test(stated))?.[1];
  if (!mode) {
    const remedy = say('databases.url.knownSslModes');
    throw new UsageError(say('databases.url.unknownSslMode'), remedy);
  }
  if (mode === 'verify-ca' && !files.ca) {
    throw new UsageError(say('databases.url.needsAuthority'), say('databases.url.addAuthority'));
  }
  // Whoever names an authority wants it checked.
  return { mode: files.ca && (mode === 'require' || mode === 'prefer') ? 'verify-ca' : mode, files };
}

export function isTlsFailure(error: unknown): boolean {
  const { code = '', message = '' } = error as NodeJS.ErrnoException;
  return /SSL|TLS|CERT|UNABLE_TO_VERIFY/.test(code) || (!/^\w{5}$/.test(code) && /SSL|TLS|certificate/.test(message));
}

/** Under `prefer`, a server that cannot do TLS is tried again without it. */
export async function connectAsPreferred<T>({ mode }: Tls, connect: (secure: boolean) => Promise<T>): Promise<T> {
  try {
    return await connect(mode !== 'disable');
  } catch (error) {
    if (mode !== 'prefer' || !isTlsFailure(error)) throw error;
    return connect(false);
  }
}
