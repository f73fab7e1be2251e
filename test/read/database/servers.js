// Starts database servers on loopback, each in a temporary folder. The benchmark uses this too.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';
const FOLDERS = [
  ...(process.env.POSTGRES_BIN ? [process.env.POSTGRES_BIN] : []),
  ...(existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : []).map((v) => join(DEBIAN_POSTGRES, v, 'bin')),
  ...(process.env.PATH ?? '').split(delimiter),
  '/usr/sbin',
];
export const PASSWORD = 'p@ss/w#rd?-7Qx';

const LOCAL_RULES = 'local all all trust\nlocal replication all trust\n';

export const find = (tool) => FOLDERS.map((dir) => resolve(dir, tool)).find(existsSync);

export function run(tool, args, options) {
  return execFileSync(find(tool), args, { maxBuffer: 2 ** 30, stdio: 'pipe', ...options });
}

/** Says what is skipped because a tool is missing, or fails under REQUIRE_DATABASES=1. */
export function installed(what, ...tools) {
  const missing = tools.filter((tool) => !find(tool)).join(', ');
  if (missing && process.env.REQUIRE_DATABASES === '1') throw new Error(`${what} need ${missing}`);
  if (missing) process.stderr.write(`Skipped: ${what}, as these are not installed: ${missing}\n`);
  return !missing;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A certificate for 127.0.0.1 alone, which is its own authority. */
export function certificate(dir, name = 'server') {
  const [key, cert] = [join(dir, `${name}.key`), join(dir, `${name}.crt`)];
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  run('openssl', [...request.split(' '), '-keyout', key, '-out', cert]);
  chmodSync(key, 0o600);
  return { key, cert };
}

async function serve(dir, tool, args, options, ask) {
  let child;
  let ended;
  // For both servers, this means to shut down without waiting for clients.
  const quit = () => child.kill(tool === 'postgres' ? 'SIGINT' : 'SIGTERM');
  const halt = () => {
    quit();
    return ended;
  };
  const stop = () => halt().then(() => rmSync(dir, { recursive: true, force: true }));
  async function start(tls) {
    child = spawn(find(tool), args(tls), { stdio: 'ignore', cwd: dir, ...options });
    ended = once(child, 'exit');
    for (let tries = 0; ; tries++) {
      try {
        return ask();
      } catch (error) {
        if (tries > 400 || child.exitCode !== null) return stop().then(() => Promise.reject(error));
        await sleep(150);
      }
    }
  }
  process.once('exit', quit);
  await start(true);
  const restart = (tls) => halt().then(() => start(tls));
  return {
    stop,
    withoutTls: (work) =>
      restart(false)
        .then(work)
        .finally(() => restart(true)),
  };
}

export const startMariadb = (...more) =>
  startMysqlKind(
    { server: 'mariadbd', client: 'mariadb', dump: 'mariadb-dump' },
    (common) => run('mariadb-install-db', [...common, '--auth-root-authentication-method=normal', '--skip-test-db']),
    { always: ['--innodb-log-file-size=16M', ...more], withoutTls: '--skip-ssl' },
  );

/** Oracle's MySQL, which Debian does not package, from the folder that holds its programs. */
export const startMysql = (bin, ...more) =>
  startMysqlKind(
    { server: join(bin, 'mysqld'), client: join(bin, 'mysql'), dump: join(bin, 'mysqldump') },
    (common) => run(join(bin, 'mysqld'), [...common, '--initialize-insecure']),
    {
      always: ['--loose-mysqlx=OFF', '--skip-log-bin', '--event-scheduler=OFF', ...more],
      withoutTls: '--tls-version=',
    },
  );

// No server's zone is UTC, so a reader that relies on it fails. Its limits are the default ones, as users have them.
async function startMysqlKind(tools, install, flags) {
  const dir = mkdtempSync(join(tmpdir(), 'im-migrate-mysql-'));
  const port = await freePort();
  const { key, cert } = certificate(dir);
  const socket = join(dir, 'socket');
  const common = ['--no-defaults', `--datadir=${dir}/data`, `--user=${userInfo().username}`, ...flags.always];
  install(common);
  const client = ['--no-defaults', `--socket=${socket}`, '--user=root', '--default-character-set=utf8mb4'];
  const sql = (database, input) =>
    run(tools.client, [...client, '--binary-mode', '-NB', database], { input }).toString();
  const settings = [`--socket=${socket}`, `--port=${port}`, '--bind-address=127.0.0.1', '--skip-name-resolve'];
  settings.push('--default-time-zone=+05:00', '--character-set-server=utf8mb4', '--innodb-flush-log-at-trx-commit=0');
  const args = (tls) => [
    ...common,
    ...settings,
    ...(tls ? [`--ssl-key=${key}`, `--ssl-cert=${cert}`] : [flags.withoutTls]),
  ];
  const control = await serve(dir, tools.server, args, {}, () => sql('mysql', 'SELECT 1'));
  sql('mysql', `CREATE USER app IDENTIFIED BY '${PASSWORD}'; GRANT ALL ON *.* TO app`);
  return {
    ...access('mysql', port, (name) => sql('mysql', `CREATE DATABASE ${name}`), sql),
    isMariadb: tools.server === 'mariadbd',
    cert,
    socket,
    ...control,
    dump: (database, ...options) => run(tools.dump, [...client, ...options, database]),
  };
}

/** With `primary`, it is a standby of that server. */
export async function startPostgres(primary) {
  const dir = mkdtempSync(join(tmpdir(), 'im-migrate-postgres-'));
  const port = await freePort();
  const { key, cert } = certificate(dir);
  // PostgreSQL refuses to run as root.
  const id = (flag) => Number(run('id', [flag, 'nobody']));
  const owner = process.getuid() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
  if (owner.uid) for (const path of [dir, key]) chownSync(path, owner.uid, owner.gid);
  const data = join(dir, 'data');
  const [tool, ...how] = primary
    ? ['pg_basebackup', '-h', primary.socket, '-p', `${primary.port}`, '-R', '-c', 'fast']
    : ['initdb', '-E', 'UTF8', '--no-locale', '-A', 'trust'];
  run(tool, ['-D', data, '-U', 'postgres', '--no-sync', ...how], { ...owner, cwd: dir });
  writeFileSync(join(data, 'pg_hba.conf'), `${LOCAL_RULES}host all all 127.0.0.1/32 scram-sha-256\n`);
  const client = ['-h', dir, '-p', `${port}`, '-U', 'postgres'];
  const env = { PGCLIENTENCODING: 'UTF8' };
  const sql = (database, input) =>
    run('psql', [...client, '-XqAt', '-v', 'ON_ERROR_STOP=1', database], { input, env }).toString();
  const settings = ['listen_addresses=127.0.0.1', 'fsync=off', 'timezone=Etc/GMT-5', 'datestyle=SQL,DMY'];
  settings.push(`ssl_key_file=${key}`, `ssl_cert_file=${cert}`);
  const args = (tls) => [
    '-D',
    data,
    '-p',
    `${port}`,
    '-k',
    dir,
    ...[...settings, `ssl=${tls}`].map((setting) => `--${setting}`),
  ];
  const control = await serve(dir, 'postgres', args, owner, () => sql('postgres', 'SELECT 1'));
  if (!primary) sql('postgres', `CREATE USER app SUPERUSER PASSWORD '${PASSWORD}'`);
  return {
    ...access('postgres', port, (name) => sql('postgres', `CREATE DATABASE ${name}`), sql),
    cert,
    socket: dir,
    /** Replaces the rule for loopback in pg_hba.conf by rules of a type and a method, as in `hostssl trust`. */
    async setRules(...rules) {
      const lines = rules.map((rule) => `${rule.replace(' ', ' all all 127.0.0.1/32 ')}\n`);
      writeFileSync(join(data, 'pg_hba.conf'), LOCAL_RULES + lines.join(''));
      const loaded = () => sql('postgres', 'SELECT pg_conf_load_time()');
      const before = loaded();
      sql('postgres', 'SELECT pg_reload_conf()');
      while (loaded() === before) await sleep(20);
    },
    ...control,
    dump: (database, ...flags) => run('pg_dump', [...client, ...flags, database]),
    dumpAll: () => run('pg_dumpall', client),
  };
}

function access(dialect, port, createDatabase, sql) {
  let count = 0;
  return {
    dialect,
    port,
    sql,
    url: (database) => `${dialect}://app:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/${database}`,
    /** Makes a new database from a script, and gives its name. */
    create(script) {
      const name = `db${++count}`;
      createDatabase(name);
      sql(name, script);
      return name;
    },
  };
}
