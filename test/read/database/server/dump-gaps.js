// Dumps that look complete but lack rows, and dumps that contain messages from the dump tool.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { english } from '../../../support/english.js';
import { folder, project } from '../../../support/project.js';
import { exportWith } from '../../exported.js';
import { find, PASSWORD, run } from '../servers.js';
import { everything, failureOf, openText, using } from '../support.js';

/** As MySQL 9.6 prints them. */
const NO_TABLESPACES =
  "mysqldump: Error: 'Access denied; you need (at least one of) the PROCESS privilege(s) for this operation' when trying to dump tablespaces\n";
const MYSQL_WARNINGS = `WARNING: --compress is deprecated and will be removed in a future version. Use --compression-algorithms instead.
mysqldump: [Warning] Using a password on the command line interface can be insecure.
Warning: A partial dump from a server that has GTIDs will by default include the GTIDs of all transactions, even those that changed suppressed parts of the database. If you don't want to restore GTIDs, pass --set-gtid-purged=OFF. To make a complete dump, pass --all-databases --triggers --routines --events. 
Warning: A dump from a server that has GTIDs enabled will by default include the GTIDs of all transactions, even those that were executed during its extraction and might not be represented in the dumped data. This might result in an inconsistent data dump. 
In order to ensure a consistent backup of the database, pass --single-transaction or --lock-all-tables or --source-data. 
`;
const NO_MARKS = '--skip-add-locks --skip-disable-keys';
/** Each form writes at least one marker statement around a table's rows. */
const MARKED_FORMS = [
  '--opt',
  '--skip-add-locks',
  '--skip-disable-keys',
  '--no-autocommit',
  `${NO_MARKS} --no-autocommit`,
  '--skip-extended-insert',
  '--skip-comments',
  '--skip-comments --no-create-info',
  '--skip-quote-names --skip-add-locks',
  '--single-transaction --databases',
];

const filesOf = (dump) => ({ files: [folder().write('app.sql', dump)] });

/** The reason why each partial table is partial. */
const gapsIn = (dump) =>
  using(openText(dump), ({ tables }) =>
    Object.fromEntries(tables.flatMap(({ name, partial }) => (partial ? [[name, english(partial)]] : []))),
  );

/** Syncs a complete dump, then a short one under --prune. Gives the second run's exit code and writes. */
async function pruneWith(whole, short) {
  const app = await project();
  const sync = (dump) => app.sync(undefined, { ...filesOf(dump), prune: true, pruneGroups: true, force: true });
  expect((await sync(whole)).exitCode).toBe(0);
  return [(await sync(short)).exitCode, app.writes()];
}

export function mysqlDumpTests(server) {
  /** The tool's output, whatever its exit code. `redirect` is the shell's. */
  function dump(flags, redirect = '') {
    const tool = server.isMariadb ? 'mariadb-dump' : join(process.env.MYSQL_BIN, 'mysqldump');
    const args = [tool, '--no-defaults', `--socket=${server.socket}`, '--user=root', ...flags.split(' ')];
    return spawnSync('sh', ['-c', `"$@" ${redirect}`, 'sh', ...args], { encoding: 'utf8', maxBuffer: 2 ** 26 }).stdout;
  }

  const create = () =>
    server.create(`CREATE TABLE a (n int); INSERT INTO a VALUES (1); CREATE TABLE blank (n int);
      CREATE TABLE members (group_id int, user_id int, pad varchar(9) DEFAULT 'aaaaaaaaa') ENGINE=MyISAM;
      INSERT INTO members (group_id, user_id) VALUES (1, 1), (1, 2), (1, 3), (1, 4);
      CREATE TABLE z (n int); INSERT INTO z VALUES (1); CREATE VIEW v AS SELECT n FROM z;`);

  /** Corrupts one row of `members` in its file, so that the server fails when it gets there. */
  function damage(name, row) {
    server.sql(name, 'FLUSH TABLES');
    const path = join(dirname(server.socket), 'data', name, 'members.MYD');
    const bytes = readFileSync(path);
    const at = (bytes.length / 4) * row;
    writeFileSync(path, bytes.fill(255, at, at + 4));
  }

  /** The flags of a new user, who has these rights. */
  function loginWith(name, grants) {
    const granted = grants.map((grant) => `GRANT ${grant} TO ${name};`).join(' ');
    server.sql(name, `CREATE USER ${name} IDENTIFIED BY '${PASSWORD}'; ${granted}`);
    return `--user=${name} --password=${PASSWORD} --skip-lock-tables --no-tablespaces`;
  }

  test('dump gaps: a complete dump of any form has none', async () => {
    const name = create();
    for (const form of [...MARKED_FORMS, NO_MARKS, '--skip-opt', '--compact', '--compact --add-locks']) {
      const text = dump(`--force ${form} ${name}`);
      expect([(await everything(openText(text))).members.length, await gapsIn(text)], form).toEqual([4, {}]);
    }
    const system = server.isMariadb ? '--system=stats,timezones mysql' : '--databases mysql';
    await using(openText(dump(`--no-autocommit ${system}`)), ({ caveat }) => expect(caveat).toBeUndefined());
  });

  test.each([
    ['midway', 2],
    ['before its first row', 0],
  ])('dump gaps: a table that fails %s under --force is cut off', async (_, row) => {
    const name = create();
    const whole = dump(name);
    damage(name, row);
    for (const form of MARKED_FORMS) {
      for (const tables of ['', ...(form.includes('--databases') ? [] : [' a members'])]) {
        const text = dump(`--force ${form} ${name}${tables}`);
        expect(text).toContain('SET SQL_MODE=@OLD_SQL_MODE');
        const { finding } = await failureOf(openText(text));
        expect(finding, form + tables).toMatchObject({
          code: 'file-truncated',
          message: expect.stringMatching(/cut off in the rows of (?:"members"|a table)/),
          remedy: expect.stringContaining('--force'),
        });
        expect(text.split('\n')[finding.line - 1]).toMatch(/members|autocommit/i);
      }
    }
    expect(await pruneWith(whole, dump(`--force ${name}`))).toEqual([2, []]);
    // With no marker statements, only the error shows it.
    const merged = await failureOf(openText(dump(`--force ${NO_MARKS} ${name}`, '2>&1')));
    expect(merged.message).toContain(`when dumping table \`members\` at row: ${row}`);
  });

  test('dump gaps: a table whose rows the server refuses under --force is partial', async () => {
    const name = create();
    const login = loginWith(name, ['SELECT ON a', 'SELECT ON blank', 'INSERT ON members', 'SELECT ON z']);
    for (const form of ['--opt', '--skip-add-locks', '--skip-disable-keys', '--skip-comments']) {
      const gaps = await gapsIn(dump(`--force ${form} ${login} ${name}`));
      expect(gaps, form).toEqual({ members: expect.stringContaining('does not include its rows') });
    }
    expect(await gapsIn(dump(`--force ${login} ${name} members`))).toHaveProperty('members');
  });

  test('dump gaps: an error of the tool stops the run, wherever in the dump it lands', async () => {
    const name = create();
    const login = loginWith(name, ['SELECT ON a', 'SELECT (user_id) ON members', 'SELECT ON z']);
    const merged = dump(`--force ${login} ${name}`, '2>&1');
    const [error] = /(?:mysqldump|mariadb-dump): Couldn't execute 'show create table.*\n/.exec(merged);
    const whole = dump(name);
    const texts = [merged, dump(`--force ${name} a nothing`, '2>&1'), dump('nowhere', '2>&1')];
    for (let at = 0; at <= whole.length; at += 37) texts.push(whole.slice(0, at) + error + whole.slice(at));
    for (const text of texts) {
      const { finding } = await failureOf(openText(text, {}, 61));
      const quoted = /rows may be missing: (.*dump: .*)/.exec(finding.message)?.[1];
      expect(text.split('\n')[finding.line - 1], finding.message).toContain(quoted ?? 'an error');
    }
  });

  test('dump gaps: warnings are skipped, and so is a row that quotes an error', async () => {
    const name = create();
    server.sql(name, "CREATE TABLE said (s text); INSERT INTO said VALUES ('a\\nmysqldump: Got error: 1045\\n')");
    const login = loginWith(name, ['SELECT, SHOW VIEW ON *']);
    const noisy = `${login} --compress --net-buffer-length=1${server.isMariadb ? ' --skip-dump-d' : ''}`;
    for (const form of ['--comments', '--skip-comments', '--compact']) {
      const plain = dump(`${form} ${name}`);
      const merged = dump(`${noisy} ${form} ${name}`, '2>&1');
      expect(merged).toMatch(/^(?:mysqldump: \[Warning\]|WARNING:|Warning:|Info:) /);
      const between = plain.replace(/^(?=CREATE TABLE|INSERT|UNLOCK)/gm, MYSQL_WARNINGS);
      const rows = await everything(openText(plain));
      expect(rows.said).toEqual([['a\nmysqldump: Got error: 1045\n']]);
      for (const text of [merged, merged.replaceAll('\n', '\r\n'), MYSQL_WARNINGS + plain, between])
        expect(await everything(openText(text, {}, 61)), form).toEqual(rows);
    }
    expect((await exportWith(filesOf(MYSQL_WARNINGS + dump(name)))).groups).toEqual({ 1: '1 2 3 4' });
  });

  test('dump gaps: a login that may not see tablespaces gives a complete dump', async () => {
    const name = create();
    const login = loginWith(name, ['SELECT, SHOW VIEW ON *']).replace(' --no-tablespaces', '');
    const merged = dump(`${login} ${name}`, '2>&1');
    // MariaDB asks for no grant here, so it gets MySQL's line.
    const text = server.isMariadb ? NO_TABLESPACES + merged : merged;
    expect(text).toContain(NO_TABLESPACES);
    expect((await exportWith(filesOf(text))).groups).toEqual({ 1: '1 2 3 4' });
  });
}

export function postgresDumpTests(server) {
  /** Gives a function that dumps a new database as a user to whom policies apply. */
  function secured(script) {
    const name = server.create(script);
    server.sql(name, `CREATE USER ${name}; GRANT SELECT ON ALL TABLES IN SCHEMA public TO ${name}`);
    const limited = (...flags) => server.dump(name, `--username=${name}`, '--enable-row-security', ...flags);
    return { whole: server.dump(name), limited };
  }
  const policyOn = (table) =>
    `ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY; CREATE POLICY p ON ${table} USING (user_id = 1);`;
  const POLICY = expect.stringContaining('a policy may hide rows');
  const UNKNOWN = expect.stringContaining('does not show whether');

  test('dump gaps: a table that a policy may hide rows of is partial', async () => {
    const { whole, limited } = secured(`CREATE TABLE members (group_id int, user_id int); ${policyOn('members')}
      INSERT INTO members VALUES (1, 1), (1, 2), (2, 2); CREATE TABLE "Open" (n int); INSERT INTO "Open" VALUES (1);`);
    expect(await gapsIn(whole)).toEqual({});
    for (const flag of ['--no-owner', '--inserts', '--column-inserts', '--quote-all-identifiers', '--clean'])
      expect(await gapsIn(limited(flag)), flag).toEqual({ members: POLICY });
    for (const flags of [['--data-only'], ['--data-only', '--inserts'], ['--section=pre-data', '--section=data']])
      expect(await gapsIn(limited(...flags)), `${flags}`).toEqual({ members: UNKNOWN, Open: UNKNOWN });
    const input = limited('--format=custom');
    expect(await gapsIn(run('pg_restore', ['--enable-row-security', '--file=-'], { input }))).toEqual({
      members: POLICY,
    });
    expect((await failureOf(openText(input))).remedy).toContain('--enable-row-security');
    const { groups, codes } = await exportWith(filesOf(limited()));
    expect([groups, codes.includes('partial-list')]).toEqual([{ 1: '1 ...' }, true]);
    expect(await pruneWith(whole, limited())).toEqual([0, []]);
  });

  test("dump gaps: a partition's policy makes its table partial, and the table's own hides nothing", async () => {
    const parted = (name) => `CREATE TABLE ${name} (group_id int, user_id int) PARTITION BY LIST (user_id);
      CREATE TABLE ${name}0 PARTITION OF ${name} DEFAULT; INSERT INTO ${name} VALUES (1, 1), (1, 2);`;
    const { limited } = secured(`${parted('a')} ${parted('b')} ${policyOn('a0')} ${policyOn('b')}`);
    expect(await gapsIn(limited())).toEqual({ a: POLICY });
    expect(await everything(openText(limited()))).toMatchObject({ a: { length: 1 }, b: { length: 2 } });
    expect(await gapsIn(limited('--load-via-partition-root'))).toMatchObject({ a: POLICY });
  });

  test('dump gaps: a warning of pg_dump is skipped, and an error is named', async () => {
    const name = server.create(`CREATE TABLE t (n int PRIMARY KEY, m int REFERENCES t); INSERT INTO t VALUES (1, 1)`);
    const client = `--host=${server.socket} --port=${server.port} --username=postgres`;
    const merged = (flags) =>
      run('sh', ['-c', `${find('pg_dump')} ${client} ${flags} ${name} 2>&1 || true`]).toString();
    expect(merged('--data-only')).toMatch(/^pg_dump: warning: /);
    expect(await everything(openText(merged('--data-only')))).toEqual({ t: [['1', '1']] });
    expect((await failureOf(openText(merged('--table=nothing')))).message).toContain('pg_dump: error: no matching');
  });
}
