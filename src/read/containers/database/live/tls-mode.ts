// Combines the TLS options of all drivers into one sslmode.

import { say } from '../../../../lang/say.js';
import { UsageError } from '../../../../model/errors.js';
import { type AddressOptions, meaningOf, type OptionName, placeOf } from './address-options.js';

/** From the weakest to the strongest. */
const ORDER = ['disable', 'prefer', 'require', 'verify-ca', 'verify-full'] as const;
export type TlsMode = (typeof ORDER)[number];

const MODES: readonly (readonly [RegExp, TlsMode])[] = [
  [/^(?:disabled?|false|0)$/, 'disable'],
  // psql's `allow` tries plain text first. It connects wherever `prefer` does.
  [/^(?:prefer|preferred|allow)$/, 'prefer'],
  [/^(?:required?|no-verify|skip-verify|trust|\{"rejectunauthorized": ?false\})$/, 'require'],
  [/^verify-ca$/, 'verify-ca'],
  [/^(?:verify-full|verify-identity|true|1|\{"rejectunauthorized": ?true\})$/, 'verify-full'],
];

/** The weakest mode that an option needs. `unchecked` means that `ssl=true` does not ask to check the certificate. */
type Demand = TlsMode | 'unchecked' | undefined;

/** For each option, its values and what each asks for. */
const DEMANDS: Partial<Record<OptionName, Readonly<Record<string, Demand>>>> = {
  requireSSL: { true: 'require', false: undefined },
  verifyServerCertificate: { true: 'verify-ca', false: 'unchecked' },
  ssl_verify_identity: { true: 'verify-full', false: undefined },
  trustServerCertificate: { true: 'unchecked', false: undefined },
  sslaccept: { strict: 'verify-full', accept_invalid_certs: 'unchecked' },
  sslnegotiation: { direct: 'require', postgres: undefined },
  channel_binding: { require: 'require', prefer: undefined, disable: undefined },
  sslfactory: {
    'org.postgresql.ssl.DefaultJavaSSLFactory': 'verify-full',
    'org.postgresql.ssl.NonValidatingFactory': 'unchecked',
  },
};
const TRUTHS: Readonly<Record<string, string>> = { true: 'true|yes|on|1', false: 'false|no|off|0' };

function demandsIn(options: AddressOptions): [OptionName, Demand][] {
  return [...options.keys()].flatMap((name): [OptionName, Demand][] => {
    const values = DEMANDS[name];
    if (!values) return [];
    const meanings = Object.entries(values).map(
      ([value, demand]) => [new RegExp(`^(?:${TRUTHS[value] ?? value.replaceAll('_', '-')})$`, 'i'), demand] as const,
    );
    return [[name, meaningOf(options, name, meanings, Object.keys(values).join(' '))]];
  });
}

const stronger = (a: TlsMode, b: TlsMode): TlsMode => (ORDER.indexOf(a) < ORDER.indexOf(b) ? b : a);

/** The mode from `sslmode` and `ssl`. The later one wins, but `ssl` never weakens an `sslmode`. */
function statedMode(options: AddressOptions, isUnchecked: boolean): TlsMode | undefined {
  const mode = meaningOf(options, 'sslmode', MODES, ORDER.join(' '));
  const said = meaningOf(options, 'ssl', MODES, 'true false');
  const flag = isUnchecked && said === 'verify-full' ? 'require' : said;
  const names = [...options.keys()];
  return mode && flag && names.indexOf('ssl') > names.indexOf('sslmode') ? stronger(mode, flag) : (mode ?? flag);
}

export function turnsTlsOff(options: AddressOptions): boolean {
  return statedMode(options, false) === 'disable';
}

export function readTlsMode(options: AddressOptions, isSocket: boolean): TlsMode {
  const inUrl = (name: OptionName): boolean => options.has(name) && !options.get(name)?.variable;
  const authority = options.get('sslrootcert')?.text;
  const hasOwnAuthority = authority !== undefined && authority !== 'system';
  const demands = demandsIn(options);
  // Anyone can get a certificate from a public authority, so with those the name must be checked too.
  if (authority === 'system') demands.push(['sslrootcert', 'verify-full']);
  const isUnchecked = demands.some(([, demand]) => demand === 'unchecked');
  const stated = statedMode(options, isUnchecked);
  const urlStates = inUrl('sslmode') || inUrl('ssl');
  let mode = stated ?? (isSocket ? 'disable' : 'prefer');
  // PGSSLMODE can make the URL's mode stronger, but never weaker.
  if (!urlStates && (inUrl('sslrootcert') || inUrl('sslcert'))) mode = stronger(mode, 'require');
  for (const [name, demand] of demands) {
    if (!demand || demand === 'unchecked') continue;
    if (stated === 'disable' && (urlStates || !inUrl(name))) {
      const off = placeOf(options, options.has('sslmode') ? 'sslmode' : 'ssl');
      const message = say('databases.url.contradiction', { on: placeOf(options, name), off });
      throw new UsageError(message, say('databases.url.removeOne'));
    }
    mode = stronger(mode, demand === 'verify-ca' && !hasOwnAuthority ? 'verify-full' : demand);
  }
  // A named authority must be checked. PGSSLROOTCERT alone does not ask for TLS, because it applies to all servers.
  if (hasOwnAuthority && (mode === 'require' || (mode === 'prefer' && inUrl('sslrootcert')))) return 'verify-ca';
  if (mode === 'verify-ca' && !hasOwnAuthority)
    throw new UsageError(say('databases.url.needsAuthority'), say('databases.url.addAuthority'));
  return mode;
}
