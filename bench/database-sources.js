// The same memberships as a CSV, as dumps and on two live servers, each made by the database's own tools.
import { join } from 'node:path';
import { startMariadb, startPostgres } from '../test/read/database/servers.js';
import { dir } from './measure.js';

/** Groups of 25 whose rows lie far apart, and users who are in five groups each. */
function columns(size, divide, time) {
  const [groups, users] = [size / 25, size / 5 + 1];
  return `concat('group', seq % ${groups}) AS group_id, concat('user', seq % ${users}) AS user_id,
    CASE seq ${divide} ${groups} WHEN 0 THEN 'owner' WHEN 1 THEN 'admin' ELSE 'member' END AS role, ${time} AS join_time`;
}

const inMariadb = (size) =>
  `SELECT ${columns(size, 'DIV', 'from_unixtime(1500000000 + seq)')} FROM seq_0_to_${size - 1}`;
const inPostgres = (size) =>
  `SELECT ${columns(size, '/', 'to_timestamp(1500000000 + seq)')} FROM generate_series(0, ${size - 1}) AS seq`;

/**
 * Gives `work` a function from a number of memberships to their sources, by name. With `few`, there is one dump and no
 * CSV, and MariaDB makes its rows as they are read, which saves minutes of loading.
 */
export async function withDatabases(work) {
  const servers = [];
  try {
    for (const start of [startMariadb, startPostgres]) servers.push(await start());
    const [mariadb, postgres] = servers;
    const live = (server, name) => ({
      args: ['--from', server.dialect],
      env: { SOURCE_DATABASE_URL: server.url(name) },
    });
    const file = (name, write) => {
      write(join(dir, name));
      return { args: [join(dir, name)] };
    };
    await work((size, { few = false } = {}) => {
      const table =
        'TABLE members (group_id varchar(16), user_id varchar(16), role varchar(8), join_time timestamp NULL)';
      const my = mariadb.create(`CREATE ${few ? 'VIEW members AS' : table} ${inMariadb(size)}`);
      const pg = postgres.create(`CREATE UNLOGGED TABLE members AS ${inPostgres(size)}`);
      const always = {
        '`pg_dump`': file('pg.sql', (path) => postgres.dump(pg, `--file=${path}`)),
        MariaDB: live(mariadb, my),
        PostgreSQL: live(postgres, pg),
      };
      if (few) return always;
      const copy = (path) => `SET datestyle = ISO;\n\\copy members TO '${path}' CSV HEADER`;
      return {
        CSV: file('members.csv', (path) => postgres.sql(pg, copy(path))),
        '`mariadb-dump`': file('mariadb.sql', (path) => mariadb.dump(my, `--result-file=${path}`)),
        ...always,
      };
    });
  } finally {
    for (const server of servers) await server.stop();
  }
}
