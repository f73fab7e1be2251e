// Addresses from applications, and login plugins, on MySQL and MariaDB.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { inspect } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { openLiveDatabase } from '../../../../dist/read/containers/database/index.js';
import { cli } from '../../../support/cli.js';
import { certificate, PASSWORD } from '../servers.js';
import { failureOf, folder, read } from '../support.js';

/** Listens on loopback until the test ends, and gives the port. */
export async function sandboxFor(serve) {
  const listener = createServer((socket) => {
    onTestFinished(() => void socket.destroy());
    serve(socket.on('error', () => {}));
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  onTestFinished(() => void listener.close());
  return listener.address().port;
}

export function mysqlLoginTests(server) {
  const open = (url, options) => openLiveDatabase('mysql', url, options);
  const at = (port) => server.url('mysql').replace(`:${server.port}/`, `:${port}/`);
  const one = { query: 'SELECT 1' };

  test("login: a Spring application's address is read, and allows one statement only", async () => {
    const name = server.create(`SET sql_mode = ''; CREATE TABLE t (day date); INSERT INTO t VALUES ('0000-00-00')`);
    const url = `jdbc:${server.url(name)}?zeroDateTimeBehavior=convertToNull&allowMultiQueries=true&useSSL=true&verifyServerCertificate=false`;
    expect(await read(open(url), 't')).toEqual(await read(open(server.url(name)), 't'));
    const several = await failureOf(read(open(url), { query: 'SELECT 1; COMMIT; DELETE FROM t' }));
    expect([several.message, server.sql(name, 'SELECT count(*) FROM t')]).toEqual([
      expect.stringContaining('several statements'),
      '1\n',
    ]);
  });

  test('login: verifyServerCertificate checks the certificate', async () => {
    const url = `${server.url('mysql')}?verifyServerCertificate=true`;
    expect((await failureOf(open(url))).message).toContain('No secure connection');
    expect(await read(open(`${url}&serverSslCert=${server.cert}&tlsVersions=TLSv1.3`), one)).toEqual([['1']]);
  });

  test('login: connectTimeout is in milliseconds', async () => {
    const error = await failureOf(open(`${at(await sandboxFor(() => {}))}?connectTimeout=20`));
    expect(error.message).toContain('did not answer for 0.02 s');
  });

  test("login: PostgreSQL's variables are ignored for MySQL", async () => {
    const env = { PGSSLMODE: 'verify-full', PGSSLROOTCERT: certificate(folder()).cert, PGCHANNELBINDING: 'require' };
    expect(await read(open(server.url('mysql'), { env }), one)).toEqual([['1']]);
  });

  test('login: an ed25519 user gets the cause, and a remedy that works', async ({ skip }) => {
    skip(!server.isMariadb);
    const name = server.create(`CREATE TABLE t (id int); INSERT INTO t VALUES (1); INSTALL SONAME 'auth_ed25519';
      CREATE USER curve IDENTIFIED VIA ed25519 USING PASSWORD('${PASSWORD}'); GRANT SELECT ON *.* TO curve`);
    const url = server.url(name).replace('app:', 'curve:');
    for (const [lang, cause] of [
      ['en', 'log in with ed25519'],
      ['zh', '以 ed25519 方式登录'],
    ]) {
      const run = { cwd: folder(), env: { SOURCE_DATABASE_URL: url } };
      const { code, text } = await cli(['export', '--from', 'mysql', '--lang', lang], run);
      expect([code, text]).toEqual([2, expect.stringContaining(cause)]);
      expect(text).not.toMatch(/TODO|7Qx/);
    }
    const [, script] = /`(.*)`/.exec((await failureOf(open(url))).remedy);
    server.sql(name, script.replaceAll('reader', 'plain').replace('PASSWORD', PASSWORD).replace('DATABASE_NAME', name));
    expect(await read(open(url.replace('curve:', 'plain:')), 't')).toEqual([['1']]);

    server.sql(name, "UNINSTALL SONAME 'auth_ed25519'; FLUSH PRIVILEGES");
    expect((await failureOf(open(url))).message).toContain('ed25519, which the server has not loaded');
  });

  test.for([
    ['dialog\0\x04Password: ', 'PAM'],
    ['auth_gssapi_client\0name\0', 'GSSAPI'],
    ['parsec\0nonce', 'parsec'],
    ['mysql_clear_password\0', 'mysql_clear_password'],
    ['', 'mysql_old_password'],
  ])('login: a request for %j is named %s, and gets no password', async ([request, method]) => {
    const heard = [];
    // The server's own greeting, and then the request that it would make with that plugin.
    const port = await sandboxFor((near) => {
      const far = connect(server.port, '127.0.0.1').once('data', (greeting) => {
        near.write(greeting);
        far.destroy();
      });
      near.on('data', (bytes) => heard.push(bytes));
      near.once('data', () => near.write(Buffer.from([request.length + 1, 0, 0, 2, 0xfe, ...Buffer.from(request)])));
    });
    const error = await failureOf(open(`${at(port)}?sslmode=disable`));
    expect(error.finding).toMatchObject({
      code: 'login-refused',
      message: expect.stringContaining(`log in with ${method},`),
      remedy: expect.stringContaining('CREATE USER'),
    });
    expect(inspect(error, { depth: 9 }) + Buffer.concat(heard)).not.toContain('7Qx');
  });
}
