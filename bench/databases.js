// Measures the database readers alone, beside a bare CSV pass: node bench/databases.js [MEMBERSHIPS]
import { createReadStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createGunzip } from 'node:zlib';
import { run, startMariadb, startPostgres } from '../test/database/servers.js';
import { start } from '../test/support/cli.js';

async function countRows(source, table) {
  let count = 0;
  if (source.endsWith('.csv')) {
    const { parse } = await import('csv-parse');
    for await (const _ of createReadStream(source).pipe(parse())) count++;
    return count;
  }
  const { openDatabaseFile, openLiveDatabase } = await import('../dist/read/database/index.js');
  const dialect = /^(\w+):/.exec(source)?.[1];
  const reopen = () => createReadStream(source).pipe(createGunzip({ chunkSize: 65_536 }));
  const file = () =>
    source.endsWith('.gz') ? { bytes: reopen(), reopen } : { bytes: createReadStream(source), path: source };
  const database = await (dialect ? openLiveDatabase(dialect, source) : openDatabaseFile({ label: source, ...file() }));
  for await (const { rows } of database.read({ table })) count += rows.length;
  await database.close();
  return count;
}

async function measure(name, source, expected, table = 'members') {
  const { code, stdout, stderr } = await start(
    process.execPath,
    [fileURLToPath(import.meta.url), 'read', source, table],
    {},
  );
  const [count, cpu, wall, megabytes] = stdout.split(' ').map(Number);
  if (code !== 0 || count !== expected) throw new Error(`${name} gave ${count} rows of ${expected}\n${stderr}`);
  const size = source.includes('://') ? '' : `${Math.round(statSync(source).size / 2 ** 20)} MB`;
  console.log(`| ${name} | ${size} | ${cpu.toFixed(2)} s | ${wall.toFixed(2)} s | ${Math.round(megabytes)} MB |`);
}

async function main(count) {
  const dir = mkdtempSync(join(tmpdir(), 'im-migrate-bench-'));
  const file = join(dir, 'dump.sql');
  const script = (rows, time) => `CREATE TABLE few (n int); INSERT INTO few VALUES (1);
    CREATE TABLE members (group_id bigint, user_id bigint, role varchar(8), name_card varchar(32), join_time ${time});
    INSERT INTO members SELECT 1764000000000000000 + seq / 100, 100000 + seq, 'member',
      CASE WHEN seq % 4 = 0 THEN '群名片' END, '2024-03-01 08:00:00' FROM ${rows};`;
  console.log(`| ${count} memberships from | Size | CPU | Wall | Peak memory |\n|---|---|---|---|---|`);
  const servers = [];
  try {
    const sqlite = join(dir, 'app.db');
    const csv = join(dir, 'members.csv');
    const input = `${script(`(SELECT value AS seq FROM generate_series(1, ${count}))`, 'text')}
.once ${file}\n.dump\n.mode csv\n.once ${csv}\nSELECT * FROM members;`;
    run('sqlite3', [sqlite], { input });
    await measure('CSV, by `csv-parse` alone', csv, count);
    await measure('SQLite file', sqlite, count);
    await measure('`sqlite3 .dump`', file, count);

    const mariadb = await startMariadb();
    servers.push(mariadb);
    const name = mariadb.create(script(`seq_1_to_${count}`, 'timestamp'));
    await measure('MariaDB, over TLS', mariadb.url(name), count);
    mariadb.dump(name, `--result-file=${file}`, '--skip-extended-insert', '--complete-insert');
    await measure('`mariadb-dump`, an INSERT a row', file, count);
    mariadb.dump(name, `--result-file=${file}`);
    await measure('`mariadb-dump`', file, count);
    await measure('`mariadb-dump`, passing over them', file, 1, 'few');
    run('gzip', ['-1', file]);
    await measure('`mariadb-dump`, gzipped', `${file}.gz`, count);

    const postgres = await startPostgres();
    servers.push(postgres);
    const other = postgres.create(script(`generate_series(1, ${count}) AS seq`, 'timestamptz'));
    await measure('PostgreSQL, over TLS', postgres.url(other), count);
    postgres.dump(other, `--file=${file}`);
    await measure('`pg_dump`', file, count);
    await measure('`pg_dump`, passing over them', file, 1, 'few');
  } finally {
    for (const server of servers) await server.stop();
    rmSync(dir, { recursive: true, force: true });
  }
}

const [first, source, table] = process.argv.slice(2);
if (first === 'read') {
  const count = await countRows(source, table);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  console.log(`${count} ${(userCPUTime + systemCPUTime) / 1e6} ${process.uptime()} ${maxRSS / 1024}`);
} else await main(Number(first ?? 1_000_000));
