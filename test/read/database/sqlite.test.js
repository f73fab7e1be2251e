import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import Sqlite from 'libsql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { closeSqlite } from '../../../src/state/close-sqlite.js';
import { folder as home } from '../../support/project.js';
import { exportWith } from '../exported.js';
import { randomRows, scriptOf } from './random-rows.js';
import { installed, run } from './servers.js';
import { everything, failureOf, folder, openPath, openText, read, rowsOf, using } from './support.js';

const sqlite = (path, input) => run('sqlite3', ['-bail', path], { input });
const MANY = 'CREATE TABLE t AS SELECT value AS n FROM generate_series(1, 5000);';

function created(script) {
  const path = join(folder(), 'app #1?.db');
  sqlite(path, script);
  return path;
}

/** A copy of the file in which one page of 4,096 bytes is zeros. */
function withoutPage(path, page) {
  const copy = join(folder(), 'damaged.db');
  writeFileSync(copy, readFileSync(path).fill(0, page * 4096, (page + 1) * 4096));
  return copy;
}

const MEMBERS = `CREATE TABLE members (group_id, user_id);
  INSERT INTO members SELECT 'g', 'u' || value FROM generate_series(1, 1500);`;
const exportText = (text) => exportWith({ files: [home().write('app.sql', text)] });

function folderOf(path) {
  return readdirSync(dirname(path)).map((name) => [name, readFileSync(join(dirname(path), name)).toString('hex')]);
}

/** An application that keeps the database open. */
function application(path) {
  const child = spawn('sqlite3', ['-bail', path]);
  onTestFinished(() => child.kill());
  return (sql) => {
    child.stdin.write(`${sql}; SELECT 'done';\n`);
    return once(child.stdout, 'data');
  };
}

describe.runIf(installed('the tests of SQLite files', 'sqlite3'))('SQLite', () => {
  test.each(['UTF-8', 'UTF-16le'])(
    'a %s file, its bytes in a pipe and its dump give the same rows',
    async (encoding) => {
      const path = created(`PRAGMA encoding = '${encoding}';
      CREATE TABLE [a "b](id INTEGER PRIMARY KEY AUTOINCREMENT, key, -- it's (odd
        index_ TEXT);
      CREATE TABLE log (line);
      INSERT INTO [a "b] VALUES (9223372036854775807, 0.1, '群' || char(10, 13) || '\\n'), (2, 1001.0, X'00ff'), (3, 1e20, NULL);
      CREATE TRIGGER t AFTER DELETE ON log BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; INSERT INTO log VALUES (1); END;`);
      const rows = [
        ['2', '1001', '00ff'],
        ['3', '1e+20', null],
        ['9223372036854775807', '0.1', '群\n\r\\n'],
      ];
      for (const open of [
        () => openPath(path),
        () => openText(readFileSync(path)),
        () => openText(sqlite(path, '.dump')),
        () => openText(sqlite(path, '.dump --preserve-rowids')),
      ]) {
        expect(await everything(open())).toEqual({ 'a "b': rows, log: [] });
        await using(open(), ({ tables }) =>
          expect(tables[0]).toMatchObject({ primaryKey: ['id'], columns: [{ type: 'integer' }, {}, {}] }),
        );
      }
    },
  );

  test('random text and ids come back the same from the file and its dump', async () => {
    const property = fc.asyncProperty(randomRows, async (rows) => {
      const path = created(scriptOf(rows, (hex) => `CAST(X'${hex}' AS TEXT)`));
      expect(await read(openPath(path), 't')).toEqual(rows);
      expect(await read(openText(sqlite(path, '.dump'), {}, 97), 't')).toEqual(rows);
    });
    await fc.assert(property, { seed: 14, numRuns: 10, endOnFailure: true });
  });

  test('a table is read completely, whatever its row ids', async () => {
    const path = created(`${MANY} CREATE VIEW v AS SELECT n FROM t;
      CREATE TABLE keyed (n PRIMARY KEY) WITHOUT ROWID; INSERT INTO keyed SELECT n FROM t;
      CREATE TABLE shadowed AS SELECT n, 1 AS _ROWID_ FROM t;
      UPDATE t SET rowid = iif(n < 2500, -9223372036854775807 + n, 9223372036854770807 + n) WHERE n > 1;
      UPDATE t SET rowid = -9223372036854775807 - 1 WHERE n = 1;`);
    for (const table of ['t', 'v', 'keyed', 'shadowed']) {
      const numbers = (await read(openPath(path), { table, columns: ['n'] })).map(Number);
      expect(numbers, table).toEqual(Array.from({ length: 5000 }, (_, index) => index + 1));
    }
  });

  test('a dump with row ids has the rows of the file, whatever its columns are called', async () => {
    const path = created(`CREATE TABLE plain (a, b); CREATE TABLE named (rowid, b); CREATE TABLE two (rowid, _rowid_);
      CREATE TABLE keyed (id TEXT PRIMARY KEY, b); CREATE TABLE falling (id INTEGER PRIMARY KEY DESC, b);
      ${['plain', 'named', 'two', 'keyed', 'falling'].map((table) => `INSERT INTO ${table} VALUES (7, 'a' || char(10));`).join('')}`);
    const dump = sqlite(path, '.dump --preserve-rowids');
    expect(dump.toString()).toContain('plain(rowid,a,b)');
    expect(await everything(openText(dump))).toEqual(await everything(openPath(path)));
  });

  // Debian builds sqlite3 without the table that .recover needs.
  test('.recover gives the rows that it finds, and no list that is complete', async ({ skip }) => {
    const recovered = (path) => spawnSync('sqlite3', [path, '.recover']);
    const path = created(`${MEMBERS} CREATE TABLE t (id INTEGER PRIMARY KEY, a);
      INSERT INTO t VALUES (4, '群''' || char(10, 13) || '\\n'), (5, X'00ff'), (6, NULL);`);
    const { status, stdout, stderr } = recovered(path);
    if (status !== 0) {
      expect((await failureOf(openText(`${stderr}${stdout}`))).message).toContain('sql error');
      skip();
    }
    // It takes the pages in its own order.
    for (const table of ['members', 't'])
      expect((await read(openText(stdout), table)).sort()).toEqual((await read(openPath(path), table)).sort());
    const { groups, codes } = await exportText(recovered(withoutPage(path, 3)).stdout);
    expect([groups.g.split(' ').length < 1500, groups.g.endsWith('...'), codes]).toEqual([
      true,
      true,
      expect.arrayContaining(['partial-list']),
    ]);
  });

  test('a file is refused whichever page of a table is lost', async () => {
    const path = created(MEMBERS);
    const pages = readFileSync(path).length / 4096;
    expect(pages).toBeGreaterThan(4);
    for (let page = 1; page < pages; page++) {
      const { exitCode, codes } = await exportWith({ files: [withoutPage(path, page)] });
      expect([exitCode, codes], `${page}`).toEqual([2, ['file-truncated']]);
    }
  });

  test('a dump that reports damage is partial, even if its ROLLBACK was edited away', async ({ skip }) => {
    const dump = spawnSync('sqlite3', [withoutPage(created(MEMBERS), 3), '.dump']).stdout.toString();
    skip(!dump.includes('ROLLBACK'), 'This sqlite3 leaves no mark');
    expect((await exportText(dump.replace(/ROLLBACK;.*/, 'COMMIT;'))).codes).toContain('partial-list');
  });

  test('a dump with no COMMIT, or with ROLLBACK, is refused', async () => {
    const dump = sqlite(created(MANY), '.dump').toString();
    for (const end of ['', 'ROLLBACK; -- due to errors']) {
      expect((await failureOf(openText(dump.replace('COMMIT;', end)))).finding.code).toBe('file-truncated');
    }
  });

  test('queries read, and cannot write or end the transaction', async () => {
    const path = created(`${MANY} CREATE TABLE gone (a); CREATE VIEW broken AS SELECT a FROM gone; DROP TABLE gone;`);
    const before = folderOf(path);
    await using(openPath(path), async (database) => {
      const query =
        "WITH top AS (SELECT n FROM t ORDER BY n DESC LIMIT 2) SELECT n, 'a' || char(0) || ';' FROM top; -- x";
      expect(await rowsOf(database, { query })).toEqual([
        ['5000', 'a\0;'],
        ['4999', 'a\0;'],
      ]);
      expect((await rowsOf(database, { query: `SELECT ${Array(300).fill('n')} FROM t LIMIT 1` }))[0]).toHaveLength(300);
      for (const bad of [
        'COMMIT',
        'PRAGMA query_only = 0',
        `VACUUM INTO '${path}2'`,
        'WITH x AS (SELECT 1) DELETE FROM t RETURNING n',
        'SELECT 1; DELETE FROM t',
        'SELECT nothing FROM t',
        "SELECT json(iif(n < 3000, '1', '{')) FROM t",
      ]) {
        expect(await failureOf(rowsOf(database, { query: bad })), bad).toMatchObject({ name: 'InputError' });
      }
    });
    expect(folderOf(path)).toEqual(before);
  });

  test('text that is not valid is an error, and an encoding can be named', async () => {
    const path = created("CREATE TABLE t AS SELECT CAST(X'c8bac8cb' AS TEXT) AS a;");
    expect((await failureOf(read(openPath(path), 't'))).finding.code).toBe('bad-encoding');
    expect(await read(openPath(path, { encoding: 'gb18030' }), 't')).toEqual([['群人']]);
  });

  test('a file that is cut off or damaged is refused', async () => {
    for (const size of [20, 4096, 30_000]) {
      const path = created(MANY);
      truncateSync(path, size);
      expect((await failureOf(everything(openPath(path)))).finding.code, `${size}`).toBe('file-truncated');
    }
    const bytes = readFileSync(created(MANY));
    expect((await failureOf(everything(openText(bytes.subarray(0, -100))))).finding.code).toBe('file-truncated');
    expect((await failureOf(everything(openText(bytes.fill(7, 28_672, 32_768))))).finding.code).toBe('file-truncated');
  });

  test('damage that leaves every page readable is refused, in the tables that are read', async () => {
    const bytes = readFileSync(created(`${MEMBERS} CREATE VIEW people AS SELECT * FROM members; ${MANY}`));
    const page = (file, at) => file.subarray(at * 4096, (at + 1) * 4096);
    const [fewerCells, swapped] = [Buffer.from(bytes), Buffer.from(bytes)];
    page(fewerCells, 3).writeUInt16BE(10, 3);
    page(bytes, 3).copy(page(swapped, 4));
    page(bytes, 4).copy(page(swapped, 3));
    for (const file of [fewerCells, swapped]) {
      for (const selection of ['members', 'people', { query: 'SELECT user_id FROM people' }]) {
        const failure = await failureOf(using(openText(file), (database) => rowsOf(database, selection)));
        expect(failure.finding.code).toBe('file-truncated');
      }
      expect(await using(openText(file), (database) => rowsOf(database, 't'))).toHaveLength(5000);
    }
  });

  test("a broken constraint, or an index with the application's own collation, does not count as damage", async () => {
    const path =
      created(`CREATE TABLE t (n, CHECK (n > 5)); PRAGMA ignore_check_constraints = ON; INSERT INTO t VALUES (1);
      CREATE TABLE u (n); INSERT INTO u VALUES (2); CREATE INDEX by_n ON u (n COLLATE NOCASE); PRAGMA writable_schema = ON;
      UPDATE sqlite_schema SET sql = replace(sql, 'NOCASE', 'LOCALIZED');`);
    await using(openPath(path), async (database) => {
      expect([await rowsOf(database, 't'), await rowsOf(database, 'u')]).toEqual([[['1']], [['2']]]);
    });
  });

  test('blob ids are all hex if one is not text, in a file and in its dump', async () => {
    const path = created(`CREATE TABLE members (group_id, user_id BLOB);
      INSERT INTO members VALUES ('g', CAST('ann' AS BLOB)), ('g', x'ff00');`);
    for (const result of [await exportWith({ files: [path] }), await exportText(sqlite(path, '.dump'))])
      expect(result.groups).toEqual({ g: '616e6e ff00' });
  });

  test('a read that is left unfinished holds no lock after closing', async () => {
    const path = created(MANY);
    await using(openPath(path), async (database) => {
      for await (const _ of database.read({ query: 'SELECT n FROM t' })) break;
      expect(await rowsOf(database, 't')).toHaveLength(5000);
      expect(() => sqlite(path, 'DELETE FROM t')).toThrow('locked');
    });
    expect(sqlite(path, 'DELETE FROM t; SELECT count(*) FROM t').toString()).toBe('0\n');
  });

  test('a write-ahead log is read, nothing beside the file changes, and later writes do not show', async () => {
    const path = created(`PRAGMA journal_mode = WAL; ${MANY}`);
    const copy = join(folder(), 'copy.db');
    const expectRows = async (file, count) => {
      const before = folderOf(file);
      expect(await read(openPath(file), 't')).toHaveLength(count);
      expect(folderOf(file)).toEqual(before);
    };
    await expectRows(path, 5000);
    const write = application(path);
    await write('DELETE FROM t WHERE n > 4000');
    await expectRows(path, 4000);
    for (const end of ['', '-wal']) copyFileSync(path + end, copy + end);
    await expectRows(copy, 4000);
    copyFileSync(`${path}-shm`, `${copy}-shm`);
    await expectRows(copy, 4000);
    await using(openPath(path), async (database) => {
      await write('DELETE FROM t');
      expect(await rowsOf(database, 't')).toHaveLength(4000);
    });
  });

  test('a file that is read without locks is refused if it changes', async () => {
    const path = created(`PRAGMA journal_mode = WAL; ${MANY}`);
    await using(openPath(path), async (database) => {
      sqlite(path, 'DELETE FROM t WHERE n > 9');
      expect((await failureOf(rowsOf(database, 't'))).finding.code).toBe('file-changed');
    });
  });
});

const NOTE = "replace(replace('a\\012b\\r\\n''x','\\012', char(10)),'\\r', char(13))";
const LOST = 'lost_and_found(rootpgno INTEGER, pgno INTEGER, nfield INTEGER, id INTEGER, c0, c1)';
const RECOVERED = `BEGIN;
PRAGMA writable_schema = on;
PRAGMA encoding = 'UTF-8';
CREATE TABLE sqlite_sequence(name,seq);
CREATE TABLE members(group_id,user_id,note);
INSERT OR IGNORE INTO 'members'(_rowid_, 'group_id', 'user_id', 'note') VALUES (1, 'g', 'ann', ${NOTE});
CREATE TABLE ${LOST};
INSERT INTO lost_and_found VALUES(4, 4, 2, 2, 'g', 'bob');
PRAGMA writable_schema = off;
COMMIT;
`;

test.each([
  [
    '3.39',
    `PRAGMA foreign_keys=OFF;
BEGIN;
PRAGMA writable_schema = on;
CREATE TABLE IF NOT EXISTS  members(group_id,user_id,note);
INSERT INTO "members"("_rowid_", "group_id", "user_id", "note") VALUES( 1, 'g', 'ann', ${NOTE} );
PRAGMA writable_schema = off;
COMMIT;
`,
  ],
  ['3.46', RECOVERED],
  ['3.53', `.dbconfig defensive off\n${RECOVERED}`],
])('a dump in the form of .recover %s is read as partial', async (_, text) => {
  expect(await read(openText(text), 'members')).toEqual([['g', 'ann', "a\nb\r\\n'x"]]);
  const { groups, codes } = await exportText(text);
  expect([groups, codes]).toEqual([{ g: 'ann ...' }, expect.arrayContaining(['partial-list'])]);
});

test('a row id stands for the INTEGER PRIMARY KEY', async () => {
  const text =
    "BEGIN TRANSACTION;\nCREATE TABLE t (id INTEGER PRIMARY KEY, a); INSERT INTO t (rowid, a) VALUES (7, 'x'); COMMIT;";
  expect(await read(openText(text), 't')).toEqual([['7', 'x']]);
});

test('a file is read by its tables or by queries, with times in --timezone', async () => {
  const path = home().path('app.db');
  const database = new Sqlite(path);
  database.exec(`CREATE TABLE rooms (id INTEGER PRIMARY KEY, name, created_at); CREATE TABLE room_members (room_id, user_id);
    INSERT INTO rooms VALUES (9007199254740993, 'G', '2021-03-04 05:06:07');
    INSERT INTO room_members VALUES (9007199254740993, 'ann'), (9007199254740993, 'bob');`);
  closeSqlite(database);
  const whole = await exportWith({ files: [path], timezone: 'Asia/Tokyo' });
  expect(whole.groups).toEqual({ '9007199254740993': 'ann bob' });
  expect(new Date(whole.records.find(({ created_at }) => created_at).created_at * 1000)).toEqual(
    new Date('2021-03-03T20:06:07Z'),
  );
  const query = "SELECT room_id AS r, user_id FROM room_members WHERE user_id <> 'bob'";
  const inputs = [
    { path, table: 'rooms' },
    { path, query, map: { group_id: 'r' } },
  ];
  expect((await exportWith({ inputs })).groups).toEqual({ '9007199254740993': 'ann' });
  const csv = home().write('a.csv', 'group_id,user_id\ng,ann\n');
  expect((await exportWith({ inputs: [{ path: csv, query }] })).message).toContain('no table "room_members"');
});
