// One file, so that each server starts once for the whole run.

import { afterAll, beforeAll, describe } from 'vitest';
import { LONG } from '../../support/sweep.js';
import { commandTests } from './server/commands.js';
import { connectionTests } from './server/connections.js';
import { mysqlDumpTests, postgresDumpTests } from './server/dump-gaps.js';
import { gapTests } from './server/gaps.js';
import { heirTests } from './server/heirs.js';
import { idTests } from './server/ids.js';
import { limitTests } from './server/limits.js';
import { mysqlTests } from './server/mysql.js';
import { mysqlLoginTests } from './server/mysql-logins.js';
import { postgresTests } from './server/postgres.js';
import { postgresLoginTests } from './server/postgres-logins.js';
import { snapshotTests } from './server/snapshots.js';
import { staleTests } from './server/stale.js';
import { swapTests } from './server/swaps.js';
import { installed, startMariadb, startMysql, startPostgres } from './servers.js';

const { MYSQL_BIN } = process.env;

const MYSQL_TESTS = [mysqlTests, mysqlDumpTests, mysqlLoginTests];
const POSTGRES_TESTS = [postgresTests, postgresDumpTests, postgresLoginTests, heirTests];
const SHARED_TESTS = [snapshotTests, gapTests, connectionTests, swapTests, limitTests, staleTests, idTests];

for (const [name, start, ownTests, tools] of [
  ['MariaDB', startMariadb, MYSQL_TESTS, ['mariadbd', 'mariadb-install-db', 'mariadb', 'mariadb-dump']],
  ['PostgreSQL', startPostgres, POSTGRES_TESTS, ['postgres', 'initdb', 'psql', 'pg_dump']],
  ...(MYSQL_BIN ? [['MySQL', (...flags) => startMysql(MYSQL_BIN, ...flags), MYSQL_TESTS, []]] : []),
]) {
  describe.runIf(installed(`the tests against ${name}`, ...tools, 'openssl'))(name, () => {
    const server = { start, dialect: name === 'PostgreSQL' ? 'postgres' : 'mysql' };
    beforeAll(async () => void Object.assign(server, await start()));
    afterAll(() => server.stop?.());
    for (const tests of [ownTests[0], commandTests]) tests(server);
    describe('in depth', LONG, () => {
      for (const tests of [...ownTests.slice(1), ...SHARED_TESTS]) tests(server);
    });
  });
}
