// Logging in to either server, and losing it.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openLiveDatabase } from '../../../../dist/read/containers/database/index.js';
import { english } from '../../../support/english.js';
import { certificate, freePort, PASSWORD } from '../servers.js';
import { failureOf, folder, read, rowsOf, using } from '../support.js';
import { numbers } from './snapshots.js';

/** A proxy between the reader and the server, and does `act` once the server has sent the given number of bytes. */
async function relay(port, after, act) {
  const state = { sent: 0, sockets: [] };
  const listener = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    state.sockets.push(near, far);
    for (const socket of [near, far]) socket.on('error', () => {});
    near.pipe(far).pipe(near);
    if (after === 0) act(near, far);
    far.on('data', ({ length }) => {
      state.sent += length;
      if (state.sent > after) act(near, far);
    });
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  onTestFinished(() => {
    for (const socket of state.sockets) socket.destroy();
    listener.close();
  });
  return Object.assign(state, { port: listener.address().port });
}

export function connectionTests(server) {
  const open = (url, options) => openLiveDatabase(server.dialect, url, options);
  const through = ({ port }) => server.url(server.create('')).replace(`:${server.port}/`, `:${port}/`);
  const large = () => ({ query: `SELECT seq, repeat('x', 1000) FROM ${numbers(200_000)}` });
  const silence = (near, far) => far.unpipe(near);

  test('a refused login and an unreachable server give different errors, and no password shows', async () => {
    const url = server.url(server.create(''));
    for (const [wrong, message] of [
      [url.replace('@127', 'x@127'), 'refused the login'],
      [`${url}x`, 'refused the login'],
      [url.replace(`:${server.port}/`, `:${await freePort()}/`), 'ECONNREFUSED'],
    ]) {
      const error = await failureOf(open(wrong));
      expect(error).toMatchObject({ name: 'InputError', message: expect.stringContaining(message) });
      expect(inspect(error, { depth: 9 })).not.toContain('7Qx');
    }
    const echoed = await failureOf(read(open(url), { query: `SELECT 1 '${PASSWORD}' '${PASSWORD}' FROM` }));
    expect(echoed.message).toContain('***');
    expect(inspect(echoed, { depth: 9 })).not.toContain('7Qx');
  });

  test('a password may be unescaped, and a socket may replace the host', async () => {
    const url = server.url(server.create(''));
    for (const other of [url.replace(encodeURIComponent(PASSWORD), PASSWORD), `${url}?socket=${server.socket}`]) {
      expect(await read(open(other), { query: 'SELECT 1' })).toEqual([['1']]);
    }
  });

  test('each sslmode encrypts and checks as it says', async () => {
    const url = server.url(server.create(''));
    const status = server.isMariadb ? 'information_schema.SESSION_STATUS' : 'performance_schema.session_status';
    const query =
      server.dialect === 'mysql'
        ? `SELECT IF(VARIABLE_VALUE = '', 'false', 'true') FROM ${status} WHERE VARIABLE_NAME = 'Ssl_cipher'`
        : 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
    const outcome = (options, host = '127.0.0.1') =>
      read(open(`${url.replace('127.0.0.1', host)}?${options}`), { query }).then(String, ({ reason }) =>
        english(reason),
      );
    const refused = expect.stringContaining('No secure connection');
    expect(await outcome('')).toBe('true');
    expect(await outcome('sslmode=disable')).toBe('false');
    expect(await outcome('ssl-mode=REQUIRED')).toBe('true');
    expect(await outcome(`sslmode=verify-full&sslrootcert=${server.cert}`)).toBe('true');
    expect(await outcome(`sslmode=verify-ca&ssl-ca=${server.cert}`, 'localhost')).toBe('true');
    expect(await outcome(`sslmode=verify-full&sslrootcert=${server.cert}`, 'localhost')).toEqual(refused);
    expect(await outcome('sslmode=verify-full')).toEqual(refused);
    expect(await outcome(`sslrootcert=${certificate(folder()).cert}`)).toEqual(refused);
  });

  test('a server without TLS is read by default, and refused under sslmode=require', async () => {
    const url = server.url(server.create(''));
    await server.withoutTls(async () => {
      expect(await read(open(`${url}?allowPublicKeyRetrieval=true`), { query: 'SELECT 1' })).toEqual([['1']]);
      expect((await failureOf(open(`${url}?sslmode=require`))).message).toContain('No secure connection');
    });
    // After a restart, MySQL lets the later tests in without TLS only once it has seen the password.
    await read(open(url), { query: 'SELECT 1' });
  });

  test('a connection that is lost within a result is an error, not its end', async () => {
    for (const mode of ['disable', 'require']) {
      const cut = await relay(server.port, 3_000_000, (near, far) => far.unpipe(near) && near.end());
      const error = await failureOf(read(open(`${through(cut)}?sslmode=${mode}&read_timeout=20`), large()));
      expect(error.message).toContain('connection was lost');
    }
  });

  test('a connection that is lost between two reads is an error', async () => {
    const link = await relay(server.port, Number.POSITIVE_INFINITY);
    await using(open(`${through(link)}?read_timeout=20`), async (database) => {
      for (const socket of link.sockets) socket.destroy();
      await sleep(100);
      expect((await failureOf(rowsOf(database, { query: 'SELECT 1' }))).message).toContain('connection was lost');
    });
  });

  test('a server that never answers, or stops, times out', async () => {
    const mute = await relay(server.port, 0, silence);
    expect((await failureOf(open(`${through(mute)}?connect_timeout=0.3`))).remedy).toContain('connect_timeout');
    const stalled = await relay(server.port, 1_000_000, silence);
    expect((await failureOf(read(open(`${through(stalled)}?read_timeout=2`), large()))).remedy).toContain(
      'read_timeout',
    );
  });

  test('an interruption ends the wait', async () => {
    const stop = new AbortController();
    const stalled = await relay(server.port, 1_000_000, (near, far) => silence(near, far) && stop.abort('stop'));
    expect(await failureOf(read(open(through(stalled), { signal: stop.signal }), large()))).toBe('stop');
  });

  test('a slow reader slows the server down, and closing ends the connection', async () => {
    const link = await relay(server.port, Number.POSITIVE_INFINITY);
    await using(open(`${through(link)}?sslmode=disable`), async (database) => {
      for await (const _ of database.read(large())) {
        await sleep(2000);
        expect(link.sent).toBeLessThan(40_000_000);
        break;
      }
    });
    await vi.waitFor(() => expect(link.sockets[0].destroyed).toBe(true), 5000);
  });
}
