// Explains MySQL login failures caused by the account's authentication plugin. The driver's messages are too technical.

import { say } from '../../../../lang/say.js';
import { messageOf } from '../../../../model/errors.js';
import { faultsOf } from '../faults.js';
import type { Address } from './address.js';

/** The server's name for a plugin, where the client's differs. */
const SERVER_NAMES = new Map([
  ['client_ed25519', 'ed25519'],
  ['dialog', 'PAM'],
  ['auth_gssapi_client', 'GSSAPI'],
  // In the oldest protocol, the request names no plugin.
  ['', 'mysql_old_password'],
]);
const PLUGIN_NOT_LOADED = 1524;

/** Returns any other error unchanged. */
export function explainPlugin(error: unknown, { label }: Address): unknown {
  const { code, errno } = Object(error) as { code?: string; errno?: number };
  const text = messageOf(error);
  const remedy = say('databases.server.usePasswordUser');
  if (errno === PLUGIN_NOT_LOADED) {
    const method = /'(\w{1,64})'/.exec(text)?.[1] ?? '?';
    return faultsOf(label)('login-refused', say('databases.server.methodOff', { method }), remedy);
  }
  const plugin =
    code === 'MYSQL_CLEAR_PASSWORD_NOT_ENABLED'
      ? 'mysql_clear_password'
      : /^Server requests authentication using unknown plugin ([\w-]{0,64})/.exec(text)?.[1];
  if (plugin === undefined) return error;
  const method = SERVER_NAMES.get(plugin) ?? plugin;
  return faultsOf(label)('login-refused', say('databases.server.unknownMethod', { method }), remedy);
}
