// psql's variables, addresses from applications, and login methods, on PostgreSQL.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TLSSocket } from 'node:tls';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openLiveDatabase } from '../../../../dist/read/containers/database/index.js';
import { doctor, init } from '../../../../src/index.js';
import { cli } from '../../../support/cli.js';
import { english } from '../../../support/english.js';
import { exportWith } from '../../exported.js';
import { certificate, run } from '../servers.js';
import { failureOf, folder, read } from '../support.js';
import { sandboxFor } from './mysql-logins.js';

const ENCRYPTED = 'SELECT ssl::text FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
const MEMBERS = "CREATE TABLE members (group_id text, user_id text); INSERT INTO members VALUES ('g1', 'u1')";
const INSECURE = expect.stringContaining('No secure connection');
const UNBOUND = expect.stringContaining('Channel binding is required');

/** A request of the login, by its number in the protocol. */
function request(number, text = '') {
  const bytes = Buffer.from(`R${'\0'.repeat(8)}${text}`);
  bytes.writeInt32BE(bytes.length - 1, 1);
  bytes.writeInt32BE(number, 5);
  return bytes;
}

export function postgresLoginTests(server) {
  const open = (url, env) => openLiveDatabase('postgres', url, { env });
  const address = (options) => `${server.url('postgres')}?${options}`;
  /** The query's one value, or why there is none. */
  const outcome = (options, env, query = ENCRYPTED) =>
    read(open(address(options), env), { query }).then(String, ({ reason }) => english(reason));
  const useRules = (...rules) => {
    onTestFinished(() => server.setRules('host scram-sha-256'));
    return server.setRules(...rules);
  };

  function psql(options, variables) {
    const env = { HOME: folder(), PGGSSENCMODE: 'disable', ...variables };
    try {
      return String(run('psql', ['-XAtw', '-c', ENCRYPTED, address(options)], { env })).trim();
    } catch {
      return 'refused';
    }
  }

  test.for(['host', 'hostssl', 'hostnossl'])('login: under a %s rule, the variables work as in psql', async (type) => {
    await useRules(`${type} scram-sha-256`);
    const [right, wrong] = [{ PGSSLROOTCERT: server.cert }, { PGSSLROOTCERT: certificate(folder()).cert }];
    for (const [options, env] of [
      ['', {}],
      ['', right],
      ...['disable', 'prefer', 'require', 'verify-ca', 'verify-full'].map((PGSSLMODE) => ['', { PGSSLMODE, ...right }]),
      ...['disable', 'require', 'verify-ca', 'verify-full'].map((PGSSLMODE) => ['', { PGSSLMODE, ...wrong }]),
      ['', { PGREQUIRESSL: '1' }],
      ['', { PGCHANNELBINDING: 'require' }],
      ['sslmode=require', wrong],
      ['sslmode=disable', { PGSSLMODE: 'require' }],
      ['sslmode=disable', { PGCHANNELBINDING: 'require' }],
      [`sslrootcert=${server.cert}`, { PGSSLMODE: 'verify-full', ...wrong }],
      [`host=${server.socket}`, { PGSSLMODE: 'verify-full', ...wrong }],
    ]) {
      const ours = (await outcome(options, env)).replace(/^(?!true$|false$).+/s, 'refused');
      expect(ours, `${options} ${JSON.stringify(env)}`).toBe(psql(options, env));
    }
    // Where psql would choose plain text, though the server has TLS.
    expect(await outcome('', { PGSSLMODE: 'allow' })).toBe(String(type !== 'hostnossl'));
    expect(await outcome('', { PGSSLMODE: 'prefer', ...wrong })).toEqual(INSECURE);
    expect(await outcome('password=wrong')).toContain('password authentication failed');
  });

  test('login: PGSSLROOTCERT alone does not shut out a server without TLS', async () => {
    const env = { PGSSLROOTCERT: server.cert };
    await server.withoutTls(async () => {
      expect([await outcome('', env), psql('', env)]).toEqual(['false', 'false']);
      expect(await outcome('', { ...env, PGSSLMODE: 'require' })).toEqual(INSECURE);
    });
  });

  test('login: PGSSLCERT and PGSSLKEY give the client certificate', async () => {
    const { cert, key } = certificate(folder());
    writeFileSync(join(server.socket, 'clients.crt'), readFileSync(cert));
    server.sql('postgres', `ALTER SYSTEM SET ssl_ca_file = '${server.socket}/clients.crt'`);
    await useRules('hostssl scram-sha-256 clientcert=verify-ca');
    try {
      expect(await outcome('')).toContain('client certificate');
      expect(await outcome('', { PGSSLCERT: cert, PGSSLKEY: key })).toBe('true');
    } finally {
      server.sql('postgres', 'ALTER SYSTEM RESET ssl_ca_file');
    }
  });

  test("login: every command takes the variables from the library's env, and from .env", async () => {
    const cwd = folder();
    const good = { SOURCE_DATABASE_URL: server.url(server.create(MEMBERS)), PGSSLMODE: 'verify-full' };
    const source = { from: 'postgres', to: 'tencent', env: { ...good, PGSSLROOTCERT: certificate(cwd).cert } };
    expect((await exportWith({ from: 'postgres', env: source.env })).codes).toEqual(['database-unreachable']);
    expect(JSON.stringify(await init({ ...source, config: join(cwd, 'made.json') }))).toEqual(INSECURE);
    const { checks } = await doctor({ ...source, sandbox: true, state: join(cwd, 'state.db') });
    expect(checks.at(-1)).toMatchObject({ detail: INSECURE, remedy: expect.stringContaining('PGSSLROOTCERT') });

    const exported = (line) => {
      writeFileSync(join(cwd, '.env'), `SOURCE_DATABASE_URL=${good.SOURCE_DATABASE_URL}\n${line}\n`);
      return cli(['export', '--from', 'postgres'], { cwd });
    };
    expect(await exported('PGSSLMODE=verify-full')).toMatchObject({ code: 2, text: INSECURE });
    expect(await exported('set PGSSLMODE=verify-full')).toMatchObject({
      code: 2,
      text: expect.stringContaining('PGSSLMODE'),
    });
    expect((await exported(`PGSSLMODE=verify-full\nPGSSLROOTCERT=${server.cert}`)).code).toBe(0);
  });

  test("login: the driver takes nothing from the process's variables", async () => {
    onTestFinished(() => void vi.unstubAllEnvs());
    const strays = { PGOPTIONS: '-c work_mem=77kB', PGREPLICATION: 'database', PGSSLNEGOTIATION: 'direct' };
    for (const [name, value] of Object.entries(strays)) vi.stubEnv(name, value);
    const query = "SELECT current_setting('work_mem')";
    expect(await outcome('', {}, query)).toBe('4MB');
    expect(await outcome('', { PGOPTIONS: '-c work_mem=88kB' }, query)).toBe('88kB');
  });

  test('login: sslrootcert=system trusts what Node trusts', async () => {
    const url = `${server.url(server.create(MEMBERS))}?sslrootcert=system`;
    const exported = (env) => cli(['export', '--from', 'postgres'], { cwd: folder(), env });
    const trusted = { NODE_EXTRA_CA_CERTS: server.cert };
    expect((await exported({ SOURCE_DATABASE_URL: url, ...trusted })).code).toBe(0);
    expect((await exported({ SOURCE_DATABASE_URL: url })).text).toEqual(INSECURE);
    expect((await exported({ SOURCE_DATABASE_URL: `${url}&host=localhost`, ...trusted })).text).toEqual(INSECURE);
  });

  test("login: an application's address is read, from the kind of server that it asks for", async () => {
    const copied = 'sslmode=require&channel_binding=require&pgbouncer=true&connect_timeout=0';
    const locked = 'options=-c%20default_transaction_read_only%3Don';
    for (const kind of ['any', 'read-write', 'primary', 'prefer-standby', `read-only&${locked}`])
      expect(await outcome(`${copied}&target_session_attrs=${kind}`), kind).toBe('true');
    for (const kind of ['read-only', 'standby', `read-write&${locked}`])
      expect(await outcome(`target_session_attrs=${kind}`), kind).toContain(
        'does not match the requested target_session_attrs',
      );
  });

  test('login: options reach the server, and cannot undo the snapshot', async () => {
    const name = server.create(`CREATE SCHEMA app; CREATE TABLE app.t AS SELECT 7 AS id; CREATE SEQUENCE n;
      CREATE ROLE fenced; CREATE TABLE hidden AS SELECT 1 AS id; GRANT SELECT ON hidden TO fenced;
      ALTER TABLE hidden ENABLE ROW LEVEL SECURITY`);
    const having = (...settings) =>
      open(`${server.url(name)}?options=${encodeURIComponent(settings.map((one) => `-c ${one}`).join(' '))}`);
    const loose = ['default_transaction_read_only=off', 'default_transaction_isolation=read\\ committed'];
    const query = "SELECT id, current_setting('transaction_isolation') FROM t";
    expect(await read(having('search_path=app', ...loose), { query })).toEqual([['7', 'repeatable read']]);
    const write = read(having(...loose, 'transaction_read_only=off'), { query: "SELECT nextval('n')" });
    expect((await failureOf(write)).message).toContain('read-only transaction');
    const fenced = read(having('role=fenced', 'row_security=on'), 'hidden');
    expect((await failureOf(fenced)).message).toContain('row-level security');
    expect((await failureOf(having('no_such=1'))).remedy).toContain('PGOPTIONS');
  });

  test.for(['trust', 'password'])('login: channel_binding=require refuses the method %s', async (method) => {
    await useRules(`host ${method}`);
    expect(await outcome('channel_binding=require')).toEqual(UNBOUND);
    expect(await outcome('channel_binding=prefer')).toBe('true');
  });

  test('login: a proxy that ends TLS is sent no password under channel_binding=require', async () => {
    const { cert, key } = certificate(folder());
    const ready = Buffer.from('Z\0\0\0\x05I');
    for (const asked of [request(3), request(5, 'salt'), request(10, 'SCRAM-SHA-256\0\0'), ready]) {
      const heard = [];
      let closed;
      const port = await sandboxFor((socket) =>
        socket.once('data', () => {
          socket.write('S');
          const tls = new TLSSocket(socket, { isServer: true, cert: readFileSync(cert), key: readFileSync(key) });
          closed = new Promise((resolve) => tls.on('error', () => {}).on('close', resolve));
          tls.on('data', (bytes) => heard.push(bytes)).once('data', () => tls.write(asked));
        }),
      );
      expect(await outcome(`port=${port}&channel_binding=require`)).toEqual(UNBOUND);
      await closed;
      expect(heard).toHaveLength(1);
    }
  });

  test('login: a GSSAPI rule is reported as the cause, with a remedy', async () => {
    await useRules('host gss');
    for (const [lang, cause] of [
      ['en', 'log in with GSSAPI'],
      ['zh', '以 GSSAPI 方式登录'],
    ]) {
      const env = { SOURCE_DATABASE_URL: address('') };
      const { code, text } = await cli(['export', '--from', 'postgres', '--lang', lang], { cwd: folder(), env });
      expect([code, text]).toEqual([2, expect.stringContaining(cause)]);
      expect(text).toContain('scram-sha-256');
      expect(text).not.toContain('7Qx');
    }
  });

  test.for([
    ['SSPI', request(9)],
    ['OAUTHBEARER', request(10, 'OAUTHBEARER\0\0')],
  ])('login: a request for %s is named', async ([method, asked]) => {
    const port = await sandboxFor((socket) => socket.once('data', () => socket.write(asked)));
    expect(await outcome(`port=${port}&sslmode=disable`)).toContain(`log in with ${method},`);
  });
}
