// Applies psql's environment variables. Each one supplies an option that the URL does not set.

import { say } from '../../../../lang/say.js';
import { UsageError } from '../../../../model/errors.js';
import type { DatabaseOptions } from '../database.js';
import type { AddressOptions, OptionName } from './address-options.js';
import { turnsTlsOff } from './tls-mode.js';

const SUPPORTED: Readonly<Record<string, OptionName>> = {
  PGSSLMODE: 'sslmode',
  PGREQUIRESSL: 'requireSSL',
  PGSSLROOTCERT: 'sslrootcert',
  PGSSLCERT: 'sslcert',
  PGSSLKEY: 'sslkey',
  PGSSLNEGOTIATION: 'sslnegotiation',
  PGSSLMINPROTOCOLVERSION: 'ssl_min_protocol_version',
  PGCHANNELBINDING: 'channel_binding',
  PGTARGETSESSIONATTRS: 'target_session_attrs',
  PGCONNECT_TIMEOUT: 'connect_timeout',
  PGOPTIONS: 'options',
};
/** With these values, the variables ask for a protection that is not supported. */
const REFUSED: Readonly<Record<string, RegExp>> = {
  PGSSLCRL: /./,
  PGSSLCRLDIR: /./,
  PGSSLCERTMODE: /^(?!allow$)./,
  PGGSSENCMODE: /^(?!(?:disable|prefer)$)./,
  PGREQUIREAUTH: /./,
  PGREQUIREPEER: /./,
};

export function withVariables(stated: AddressOptions, env: DatabaseOptions['env'], isSocket: boolean): AddressOptions {
  const statesMode = stated.has('sslmode') || stated.has('ssl');
  // As in psql, a socket has no TLS.
  const isPlain = isSocket || turnsTlsOff(stated);
  const applies = (variable: string): boolean => {
    if (variable === 'PGREQUIREPEER') return isSocket;
    if (variable === 'PGREQUIRESSL' && env?.PGSSLMODE) return false;
    if (/^PG(?:SSLMODE|REQUIRESSL)$/.test(variable) && statesMode) return false;
    return !(isPlain && variable.includes('SSL'));
  };
  for (const [variable, values] of Object.entries(REFUSED)) {
    if (applies(variable) && values.test(env?.[variable] ?? ''))
      throw new UsageError(say('databases.url.unmetVariable', { variable }), say('databases.url.unset', { variable }));
  }
  const options = new Map(stated);
  for (const [variable, name] of Object.entries(SUPPORTED)) {
    const text = env?.[variable];
    if (text && applies(variable) && !stated.has(name)) options.set(name, { text, key: name, variable });
  }
  return options;
}
