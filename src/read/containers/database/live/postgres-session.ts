// The URL's options for a PostgreSQL session, other than TLS.

import { say } from '../../../../lang/say.js';
import { UsageError } from '../../../../model/errors.js';
import { type AddressOptions, meaningOf, placeOf } from './address-options.js';

export interface PostgresSession {
  /** Whether the login proves that the TLS connection is not intercepted. */
  channelBinding: 'disable' | 'prefer' | 'require';
  /** Whether TLS starts at once, without asking the server first. */
  directTls: boolean;
  /** Server settings, as in `-c search_path=app`. The snapshot's own settings come later and override them. */
  options: string | undefined;
  /** The kind of server that is wanted, if it matters. */
  target: 'read-write' | 'read-only' | 'primary' | 'standby' | undefined;
}

const TARGETS: readonly (readonly [RegExp, PostgresSession['target']])[] = [
  [/^(?:any|prefer-?(?:standby|primary|secondary|slave))$/, undefined],
  [/^read-write$/, 'read-write'],
  [/^read-only$/, 'read-only'],
  [/^(?:primary|master)$/, 'primary'],
  [/^(?:standby|secondary|slave)$/, 'standby'],
];

export function readSession(options: AddressOptions): PostgresSession {
  const binding = options.get('channel_binding')?.text.toLowerCase();
  // Java and Go write a space as +.
  const settings = options.get('options')?.text.replace(/(?<=-c)\+|\+(?=-)/g, ' ');
  // A NUL would end the value, and the server would take the rest for other parts of the login.
  if (settings?.includes('\0')) {
    const place = placeOf(options, 'options');
    throw new UsageError(say('databases.url.unknownValue', { place }), say('databases.url.removeNul'));
  }
  return {
    channelBinding: binding === 'require' || binding === 'prefer' ? binding : 'disable',
    directTls: options.get('sslnegotiation')?.text.toLowerCase() === 'direct',
    options: settings,
    target: meaningOf(options, 'target_session_attrs', TARGETS, 'any read-write read-only primary standby'),
  };
}

/** The schemas to search, with commas between. `schema` has exact names, and `search_path` has them as in SQL. */
export function readSchema(options: AddressOptions): string | undefined {
  const exact = (name: string): string => /^"(.*)"$/.exec(name.trim())?.[1] ?? name.toLowerCase();
  return options.get('schema')?.text ?? options.get('search_path')?.text.split(',').map(exact).join();
}
