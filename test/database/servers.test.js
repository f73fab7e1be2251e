// One file, so that each server starts once for the whole run.
import { afterAll, beforeAll, describe } from 'vitest';
import { commandTests } from './server/commands.js';
import { connectionTests } from './server/connections.js';
import { mysqlDumpTests, postgresDumpTests } from './server/dump-gaps.js';
import { gapTests } from './server/gaps.js';
import { mysqlTests } from './server/mysql.js';
import { postgresTests } from './server/postgres.js';
import { snapshotTests } from './server/snapshots.js';
import { installed, startMariadb, startMysql, startPostgres } from './servers.js';

const { MYSQL_BIN } = process.env;

for (const [name, start, ownTests, tools] of [
  [
    'MariaDB',
    startMariadb,
    [mysqlTests, mysqlDumpTests],
    ['mariadbd', 'mariadb-install-db', 'mariadb', 'mariadb-dump'],
  ],
  ['PostgreSQL', startPostgres, [postgresTests, postgresDumpTests], ['postgres', 'initdb', 'psql', 'pg_dump']],
  ...(MYSQL_BIN ? [['MySQL', () => startMysql(MYSQL_BIN), [mysqlTests, mysqlDumpTests], []]] : []),
]) {
  describe.runIf(installed(`the tests against ${name}`, ...tools, 'openssl'))(name, () => {
    const server = {};
    beforeAll(async () => void Object.assign(server, await start()));
    afterAll(() => server.stop?.());
    for (const tests of [...ownTests, snapshotTests, commandTests, gapTests, connectionTests]) tests(server);
  });
}
