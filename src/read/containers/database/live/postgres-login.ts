// Makes the driver's client for an address, and logs in with it.

import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import pg from 'pg';
import { say } from '../../../../lang/say.js';
import { type InputError, messageOf } from '../../../../model/errors.js';
import { faultsOf } from '../faults.js';
import type { Address } from './address.js';
import { tlsOptions } from './tls.js';

/** The parts of the driver that its types leave out. */
interface DriverInternals {
  connectionParameters: { options: string | undefined; replication: string | undefined };
  connection: { attachListeners(stream: EventEmitter): void };
}

/** Login methods by their number in the protocol. */
const METHODS: Readonly<Record<string, string>> = { 2: 'Kerberos', 6: 'SCM', 7: 'GSSAPI', 9: 'SSPI' };

function unsupported({ label }: Address, method: string): InputError {
  const message = say('databases.server.unknownMethod', { method });
  return faultsOf(label)('login-refused', message, say('databases.server.usePasswordRule'));
}

/**
 * Turns an exception in the driver's socket listener into a connection error, and reads nothing after it. The driver
 * throws there at an unknown login method, which would end the process.
 */
function catchThrows(client: pg.Client, socket: Socket, address: Address): void {
  const { connection } = client as pg.Client & DriverInternals;
  const attach = connection.attachListeners.bind(connection);
  connection.attachListeners = (stream) => {
    const guarded = new EventEmitter();
    attach(guarded);
    stream.on('data', (bytes: Buffer) => {
      try {
        guarded.emit('data', bytes);
      } catch (error) {
        guarded.removeAllListeners();
        const [, number] = /^Unknown authentication\w* message type (\d+)/.exec(messageOf(error)) ?? [];
        connection.emit('error', number ? unsupported(address, METHODS[number] ?? number) : error);
        socket.destroy();
      }
    });
  };
}

/**
 * Enforces `channel_binding=require`. The driver uses channel binding only if the server offers it. These listeners run
 * before the driver's own, so nothing derived from the password is sent without binding.
 */
function checkMethod({ connection }: pg.Client, address: Address): void {
  const refuseUnbound = (): void => {
    if (address.session.channelBinding !== 'require') return;
    throw faultsOf(address.label)('login-refused', say('databases.server.notBound'), say('databases.server.useScram'));
  };
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!mechanisms.some((name) => name.startsWith('SCRAM-SHA-256')))
      throw unsupported(address, /^[\w-]{1,20}$/.exec(mechanisms[0] ?? '')?.[0] ?? 'SASL');
    if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) refuseUnbound();
  });
  for (const event of ['authenticationCleartextPassword', 'authenticationMD5Password', 'readyForQuery'])
    connection.on(event, refuseUnbound);
  // This message has the server's proof. The driver checks it, and fails the login if it is wrong.
  connection.once('authenticationSASLFinal', () => connection.off('readyForQuery', refuseUnbound));
}

export function postgresClient(address: Address, secure: boolean, socket: Socket): pg.Client {
  const { host, port, user, password, database, tls, session } = address;
  const client = new pg.Client({
    stream: () => socket,
    host,
    port,
    user,
    // Given as a function, so that the driver does not fall back to PGPASSWORD or .pgpass if it is empty.
    password: () => password,
    database,
    ssl: secure && {
      ...tlsOptions(tls),
      ...(tls.mode !== 'verify-full' && { checkServerIdentity: (): undefined => undefined }),
    },
    sslnegotiation: session.directTls ? 'direct' : 'postgres',
    enableChannelBinding: secure && session.channelBinding !== 'disable',
    application_name: 'im-migrate',
    keepAlive: true,
  });
  // The driver fills these from the process's variables, which need not be those of this run.
  const { connectionParameters } = client as pg.Client & DriverInternals;
  connectionParameters.options = session.options;
  connectionParameters.replication = undefined;
  catchThrows(client, socket, address);
  checkMethod(client, address);
  return client;
}

/** Logs in, and checks that the server is of the kind that the address wants. */
export async function logInToPostgres(client: pg.Client, { label, session: { target } }: Address): Promise<void> {
  await client.connect();
  if (!target) return;
  const { rows } = await client.query<{ standby: boolean; locked: boolean }>(
    "SELECT pg_catalog.pg_is_in_recovery() AS standby, pg_catalog.current_setting('transaction_read_only') = 'on' AS locked",
  );
  const kinds = [rows[0]?.standby ? 'standby' : 'primary', rows[0]?.locked ? 'read-only' : 'read-write'];
  if (kinds.includes(target)) return;
  const message = say('databases.server.otherKind', { target });
  throw faultsOf(label)('unreachable', message, say('databases.server.nameOtherHost'));
}
