import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { openDatabaseFile, recognizeDatabase } from '../../../dist/read/containers/database/index.js';
import { english } from '../../support/english.js';
import { ROWS, SHAPES } from './shapes.js';
import { chunked, everything, failureOf, folder, openPath, openText, read, rowsOf, saved, using } from './support.js';

const mysql = (sql) => `SET NAMES utf8mb4;\n${sql}`;
const SAMPLE = new URL('../../../samples/legacy.sql', import.meta.url).pathname;

test.each(Object.entries(SHAPES))('%s, however it arrives and was saved', async (_, text) => {
  const crlf = text.replace(/\r?\n/g, '\r\n');
  for (const open of [
    () => openText(text, {}, 1),
    () => openPath(saved(text)),
    () => openText(`\uFEFF${crlf}`),
    () => openPath(saved(Buffer.from(`\uFEFF${crlf}`, 'utf16le'))),
  ]) {
    await using(open(), async (database) => {
      expect(database.tables).toMatchObject([{ name: 'm', primaryKey: ['id'], comment: '成员' }]);
      expect(database.tables[0].columns[0].comment).toBe('编号');
      expect(await rowsOf(database, 'm')).toEqual(ROWS);
    });
  }
});

test('the sample gives the columns asked for, with the line of each row', async () => {
  await using(openPath(SAMPLE), async (database) => {
    expect(english(database.format)).toBe('mysqldump');
    expect(database).toMatchObject({ encoding: 'utf-8', caveat: undefined });
    expect(database.tables.map(({ name }) => name)).toEqual(['im_group', 'im_group_member', 'im_user']);
    const batches = [];
    const columns = ['created_at', 'id', 'is_deleted', 'id'];
    for await (const batch of database.read({ table: 'im_group', columns, limit: 1 })) batches.push(batch);
    const line =
      readFileSync(SAMPLE, 'utf8')
        .split('\n')
        .findIndex((text) => text.startsWith('INSERT')) + 1;
    const id = '1764000000000000101';
    expect(batches).toEqual([{ columns, rows: [['2023-02-06 01:00:00Z', id, '0', id]], lines: [line] }]);
  });
});

test('lines and rows stay right across many windows, comments and other tables', async () => {
  const numbers = Array.from({ length: 30_000 }, (_, n) => n);
  const row = (n) => `(${n}, '${n % 7 ? '群' : 'two\nlines'}')`;
  const insert = (n) =>
    `${n % 1000 ? '' : "-- it's\nINSERT INTO other VALUES (';');\n"}INSERT INTO t VALUES ${row(n)};`;
  for (const text of [
    mysql(`INSERT INTO t VALUES\n${numbers.map(row).join(',\n')};`),
    mysql(numbers.map(insert).join('\n')),
    `SET client_encoding = 'UTF8';\nCOPY t (a, b)\nFROM stdin;\n${numbers.map((n) => `${n}\t群\n`).join('')}\\.\n`,
  ]) {
    const found = [];
    await using(openText(text, {}, 1009), async (database) => {
      for await (const { rows, lines } of database.read({ table: 't' }))
        found.push(...rows.map(([n], at) => `${n}@${lines[at]}`));
    });
    const expected = text
      .split('\n')
      .flatMap((line, at) => /(?:^|\()(\d+)[,\t]/.exec(line)?.[1].concat(`@${at + 1}`) ?? []);
    expect(found.join()).toBe(expected.join());
  }
});

test.each([
  [
    'NO_BACKSLASH_ESCAPES',
    "SET sql_mode = 'NO_BACKSLASH_ESCAPES'; INSERT INTO t VALUES ('a\\', 'b''c');",
    ['a\\', "b'c"],
  ],
  [
    'escapes',
    `INSERT INTO t VALUES ('\\0\\Z\\%\\q', "a\\"b""", - 1.5e+3, TRUE, N'x', X'41');`,
    ['\0\x1a\\%q', 'a"b"', '-1.5e+3', '1', 'x', 'A'],
  ],
  ['comments in a row', "INSERT INTO t VALUES ( 1 /* ' */ , # )\n 2 ) ON DUPLICATE KEY UPDATE a = ';';", ['1', '2']],
  [
    'defaults',
    "CREATE TABLE t (a int, b int DEFAULT -1, c text DEFAULT 'x', d int); INSERT t (A, c) VALUE (1, DEFAULT);",
    ['1', '-1', 'x', null],
  ],
  [
    'a named zone',
    "SET time_zone = 'Asia/Shanghai'; CREATE TABLE t (a timestamp, b datetime); INSERT INTO t VALUES ('2024-01-01 08:00:00', '2024-01-01 08:00:00');",
    ['2024-01-01 08:00:00+08:00', '2024-01-01 08:00:00'],
  ],
  [
    'a zone that was put back',
    "SET @z = @@time_zone, time_zone = '+00:00'; SET time_zone = @z; CREATE TABLE t (a timestamp); INSERT INTO t VALUES ('2024-01-01 08:00:00');",
    ['2024-01-01 08:00:00'],
  ],
  [
    'a routine with no DELIMITER',
    'CREATE PROCEDURE p() BEGIN IF 1 THEN SELECT 1; END IF; INSERT INTO t VALUES (2); END; INSERT INTO t VALUES (1);',
    ['1'],
  ],
])('%s', async (_, sql, row) => {
  expect(await read(openText(mysql(sql)), 't')).toEqual([row]);
});

test('a dump with no definitions has the columns that its INSERTs name, or numbered ones', async () => {
  await using(
    openText("INSERT INTO `a` (`x`, `y`) VALUES (1, 2);\nINSERT INTO `b` VALUES (f(1, 2), ',');"),
    (database) => {
      expect(database.tables).toMatchObject([
        { columns: [{ name: 'x' }, { name: 'y' }] },
        { columns: [{ name: 'column1' }, { name: 'column2' }], unnamed: true },
      ]);
      expect(english(database.caveat.message)).toContain('no end marker');
    },
  );
});

test('backslashes of no known dialect are not guessed', async () => {
  const text = "INSERT INTO t VALUES (1);\nINSERT INTO t VALUES ('a\\n');";
  expect((await failureOf(openText(text))).finding).toMatchObject({ code: 'escapes-unclear', line: 2 });
  expect(await read(openText(text, { escapes: 'mysql' }), 't')).toEqual([['1'], ['a\n']]);
  expect(await read(openText(text, { escapes: 'none' }), 't')).toEqual([['1'], ['a\\n']]);
});

test('text that is not valid is refused at its line if it is read, and an encoding can be named', async () => {
  const gbk = Buffer.from(mysql("INSERT INTO t (a, b) VALUES (1, 'x'),\n(2, '\xc8\xba\xc8\xcb');"), 'latin1');
  expect((await failureOf(read(openText(gbk), 't'))).finding).toMatchObject({ code: 'bad-encoding', line: 3 });
  expect(await read(openText(gbk), { table: 't', columns: ['a'] })).toEqual([['1'], ['2']]);
  expect((await read(openText(gbk, { encoding: 'gb18030' }), 't'))[1]).toEqual(['2', '群人']);
});

test.each(
  [
    ['INSERT INTO t VALUES (1, 2);', '2 values'],
    ['INSERT INTO t VALUES (NOW());', 'expression'],
    ['INSERT INTO t VALUES (1 + 1);', 'expression'],
    [`INSERT INTO t VALUES (${'char('.repeat(50_000)}1${')'.repeat(50_000)});`, 'expression'],
    ['INSERT INTO t VALUES (1) (2);', 'not followed by a comma'],
    ['INSERT INTO t SELECT 1;', 'no list of VALUES'],
    ['UPDATE t SET a = 2;', 'UPDATE changes its rows'],
    ['DELETE FROM t WHERE a = 0;', 'DELETE changes its rows'],
    ['CREATE TABLE t (a int);', 'a second time'],
    ['ALTER TABLE t ADD gone int DEFAULT 1;', 'changes its columns'],
    [`INSERT INTO t VALUES ('${'x'.repeat(17 << 20)}');`, 'over 16 MB'],
  ].map(([sql, message]) => [message, sql]),
)('what cannot be read is refused at its line, for its table alone: %s', async (message, sql) => {
  const text = mysql(`CREATE TABLE t (a int); INSERT INTO t VALUES (0);\n${sql}\nINSERT INTO u VALUES (1);`);
  await using(openText(text), async (database) => {
    const { finding } = await failureOf(rowsOf(database, 't'));
    expect(finding).toMatchObject({ line: 3, message: expect.stringContaining(message), remedy: expect.any(String) });
    expect(await rowsOf(database, 'u')).toEqual([['1']]);
  });
});

test.each([
  ['DO $$ BEGIN IF true THEN INSERT INTO t VALUES (1); END IF; END $$;', 'INSERT'],
  ['DO LANGUAGE plpgsql $x$ BEGIN DELETE FROM t; END $x$;', 'DELETE'],
  ['WITH n AS (DELETE FROM t RETURNING a) SELECT * FROM n;', 'DELETE'],
  ['MERGE INTO t USING u ON true WHEN MATCHED THEN DELETE;', 'MERGE'],
])('rows that only a server can work out are refused: %s', async (sql, verb) => {
  const harmless =
    'DO $$ BEGIN ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES u ON UPDATE CASCADE ON DELETE SET NULL; END $$;';
  const text = `SET standard_conforming_strings = on; CREATE TABLE t (a int); INSERT INTO t VALUES (0);
${sql}
CREATE TABLE u (a int); INSERT INTO u VALUES (1); ${harmless}`;
  await using(openText(text), async (database) => {
    const { finding } = await failureOf(rowsOf(database, 't'));
    expect(finding).toMatchObject({ line: 2, message: expect.stringContaining(`${verb} changes its rows`) });
    expect(await rowsOf(database, 'u')).toEqual([['1']]);
  });
});

test.each([
  ['Navicat for MySQL', 'FOREIGN_KEY_CHECKS = 0;', 'FOREIGN_KEY_CHECKS = 1'],
  ['phpMyAdmin', 'START TRANSACTION;', 'SET CHARACTER_SET_CLIENT=@OLD'],
  ["MySQL 8's mysqldump", 'Distrib', '-- Dump complete'],
])('%s is refused wherever it is cut', async (name, from, to) => {
  const text = SHAPES[name];
  for (let end = text.indexOf(from) + from.length; end < text.indexOf(to) + to.length; end += 3) {
    const outcome = await everything(openText(text.slice(0, end))).catch((error) => error.finding.code);
    expect(outcome, text.slice(0, end)).toBe('file-truncated');
  }
});

test('a truncated dump is refused even if a complete one follows it', async () => {
  const whole = SHAPES["MySQL 8's mysqldump"];
  const error = await failureOf(openText(whole.slice(0, whole.indexOf('INSERT')) + whole));
  expect(error.message).toContain('"-- Dump completed"');
});

test('a warning above the dump is skipped, and a dump of another kind of server is named', async () => {
  const warning = 'mysqldump: [Warning] Using a password on the command line interface can be insecure.\n';
  expect(await read(openText(warning + SHAPES["MySQL 8's mysqldump"]), 'm')).toEqual(ROWS);
  const foreign = SHAPES['Navicat for PostgreSQL'].replace('PostgreSQL', 'SQL Server');
  expect((await failureOf(openText(foreign))).message).toContain('a dump of SQL Server');
});

test.each([
  "/usr/bin/mysqldump: Deprecated program name. It will be removed in a future release, use 'mariadb-dump' instead\n",
  "Warning! A wording that's new; it goes on\n  over lines, and they don't have labels.\n\nNor does this one\n",
  'Defaulted container "db" out of: db, init\nUnable to use a TTY\n',
  'C:\\Program Files\\MySQL\\mysqldump.exe: [Note] Something\n',
  'Enter password: ',
])('messages of any wording above a dump are skipped: %s', async (lines) => {
  const text = lines + SHAPES["MySQL 8's mysqldump"];
  for (const content of [text, Buffer.from(`\uFEFF${text}`, 'utf16le')]) {
    await using(openText(content, {}, 7), async (database) => {
      expect([english(database.format), database.caveat]).toEqual(['mysqldump', undefined]);
      expect(await rowsOf(database, 'm')).toEqual(ROWS);
    });
  }
});

test.each([
  'mysqldump: Something that no version says yet',
  'ERROR 2013 (HY000): Lost connection',
  'sql error: SQL logic error (1)',
  'The second step failed',
])('a message that may be an error is refused at its line: %s', async (line) => {
  const { finding } = await failureOf(openText(`Warning: first\n${line}\n${SHAPES["MySQL 8's mysqldump"]}`));
  expect(finding).toMatchObject({ code: 'file-truncated', line: 2, message: expect.stringContaining(line) });
});

test('no statement is mistaken for the second line of a warning', async () => {
  const inserts = [
    'insert into t values (1),\n(2);',
    'Insert t\nvalues (3);',
    'INSERT\nt VALUES (4);',
    'insert\nt values (5);',
    'replace t values (6),\n(7);',
  ];
  const text = mysql(inserts.map((sql) => `Warning: one\nand two\n${sql}\n`).join(''));
  expect((await read(openText(text), 't')).join()).toBe('1,2,3,4,5,6,7');
});

test('a script written by hand may omit the closing statements that a tool would write', async () => {
  const text = mysql(`LOCK TABLES t WRITE; ALTER TABLE t DISABLE KEYS; INSERT INTO t VALUES (1);
    LOCK TABLES u WRITE; INSERT INTO u VALUES (2); UNLOCK TABLES;`);
  expect(await everything(openText(text))).toEqual({ t: [['1']], u: [['2']] });
});

test('long text is skipped correctly, wherever its backslashes and the chunks fall', async () => {
  const texts = Array.from({ length: 300 }, (_, n) => `${'x'.repeat(n)}${'\\'.repeat(n % 4)}';${'\\'.repeat(n % 3)}`);
  const text = mysql(texts.map((cell) => `INSERT INTO t VALUES ('${cell.replace(/['\\]/g, '\\$&')}');`).join('\n'));
  for (const size of [1, 29, 65_536]) expect((await read(openText(text, {}, size), 't')).flat()).toEqual(texts);
});

test('tables that only look like SQL are not mistaken for a dump', () => {
  for (const text of [
    'set,name\n1,2',
    'Create Table Time,id\n',
    'insert time,use\n',
    '# note\nid,name',
    '-- dump\na,b',
    '/* x */ {}',
    'Warning: confidential\nid,name\n1,ann\n',
    'Warning: confidential\nquery,user\nSET a=1,ann\n',
    'Note: one column\nann\nbob\n',
    'note\n"see\n-- MySQL dump 10.13\n/*!40101 SET NAMES utf8 */;\n"\n',
    'id,note\n1,a\n-- MySQL dump 10.13,b\n2,c\n',
    '',
  ]) {
    expect(recognizeDatabase(Buffer.from(text)), text).toBeUndefined();
  }
});

test('a file that changes between the passes is refused', async () => {
  const path = saved(SHAPES.phpMyAdmin);
  await using(openPath(path), async (database) => {
    appendFileSync(path, '\n');
    expect((await failureOf(rowsOf(database, 'm'))).finding.code).toBe('file-changed');
  });
});

test('a large table is unpacked again only if it is wanted, and no copy is left in the temporary folder', async () => {
  const big = `INSERT INTO big (a) VALUES ('${'x'.repeat(1 << 20)}');\n`.repeat(70);
  const text = Buffer.from(mysql(`${big}INSERT INTO small VALUES (1);\n`));
  const reopen = vi.fn(() => chunked(text));
  const temporary = folder();
  vi.stubEnv('TMPDIR', temporary);
  await using(openDatabaseFile({ label: 'a.sql.gz', bytes: chunked(text), reopen }), async (database) => {
    expect(readdirSync(temporary)).toEqual([]);
    expect(await rowsOf(database, 'small')).toEqual([['1']]);
    expect(await rowsOf(database, { table: 'big', limit: 2 })).toHaveLength(2);
    expect(reopen).not.toHaveBeenCalled();
    expect((await rowsOf(database, 'big')).map(([cell]) => cell.length)).toEqual(Array(70).fill(1 << 20));
    expect(reopen).toHaveBeenCalledOnce();
  }).finally(() => vi.unstubAllEnvs());
});

test('too many tables are refused', async () => {
  const text = mysql(Array.from({ length: 100_001 }, (_, n) => `CREATE TABLE t${n} (a int);`).join('\n'));
  expect((await failureOf(openText(text))).finding.code).toBe('input-too-large');
});
