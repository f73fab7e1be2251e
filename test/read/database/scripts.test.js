// Scripts that people write by hand, and what definitions declare.

import { join } from 'node:path';
import Sqlite from 'libsql';
import { expect, test } from 'vitest';
import { recognizeDatabase } from '../../../dist/read/containers/database/index.js';
import { closeSqlite } from '../../../src/state/close-sqlite.js';
import { english } from '../../support/english.js';
import { declarationsOf } from './declared.js';
import { everything, failureOf, folder, openPath, openText, read, rowsOf, using } from './support.js';

function sqliteFile(script) {
  const path = join(folder(), 'app.db');
  const db = new Sqlite(path);
  db.exec(script);
  closeSqlite(db);
  return path;
}

test('keys, ids and collations that phpMyAdmin adds afterwards are read', async () => {
  const script = `CREATE DATABASE IF NOT EXISTS \`club\` DEFAULT CHARACTER SET utf8mb4; USE \`club\`;
    CREATE TABLE seats (who int, nick text, tag varchar(5) BINARY, role char(1));
    CREATE TABLE people (id int, login varchar(9), code char(3) CHARACTER SET latin1) DEFAULT COLLATE=utf8mb4_bin;
    INSERT INTO people VALUES (1, 'a', 'b');
    ALTER TABLE people ADD PRIMARY KEY (id), ADD UNIQUE KEY login (login(5));
    ALTER TABLE people MODIFY id int NOT NULL AUTO_INCREMENT, AUTO_INCREMENT=7;
    ALTER TABLE seats MODIFY role enum('a','b'), ADD CONSTRAINT f FOREIGN KEY (who) REFERENCES People (ID) ON DELETE CASCADE;
    INSERT INTO people (login) VALUES ('c');`;
  expect(await declarationsOf(openText(script))).toEqual({
    'seats.who': { references: { table: 'people', column: 'id' } },
    'seats.nick': { ignoresCase: true },
    'seats.tag': { ignoresCase: false },
    'seats.role': { ignoresCase: true, choices: ['a', 'b'] },
    'people.id': { isUnique: true },
    'people.login': { isUnique: true, ignoresCase: false },
    'people.code': { ignoresCase: true },
  });
  expect((await read(openText(script), 'people')).map(([id]) => id)).toEqual(['1', '7']);
  expect(await declarationsOf(openText('CREATE TABLE `t` (a text);'))).toEqual({});
});

test('an SQLite file and its script have the same declarations and ids', async () => {
  const script = `PRAGMA foreign_keys=OFF;
    CREATE TABLE people (id INTEGER PRIMARY KEY, login TEXT COLLATE NOCASE UNIQUE, code TEXT);
    CREATE TABLE seats (who REFERENCES people, [the role] TEXT CHECK ([the role] IN ('a', 'b')), n INT PRIMARY KEY);
    CREATE UNIQUE INDEX codes ON people (code);
    INSERT INTO people (login) VALUES ('a'); INSERT INTO people VALUES (9, 'b', NULL), (NULL, 'c', NULL);
    INSERT INTO seats (who) VALUES (1);`;
  const path = sqliteFile(script);
  for (const opening of [openPath(path), openText(script)]) {
    expect(await declarationsOf(opening)).toEqual({
      'people.id': { isUnique: true },
      'people.login': { isUnique: true, ignoresCase: true },
      'people.code': { isUnique: true },
      'seats.who': { references: { table: 'people', column: 'id' } },
      'seats.the role': { choices: ['a', 'b'] },
      'seats.n': { isUnique: true },
    });
  }
  expect(await everything(openText(script))).toEqual(await everything(openPath(path)));
});

test('no id is invented without a definition, or after the sequence was moved', async () => {
  expect(await read(openText("INSERT INTO t (id, a) VALUES (NULL, 'x');"), 't')).toEqual([[null, 'x']]);
  const moved = "CREATE TABLE t (id serial, a int);\nSELECT setval('t_id_seq', 9);\nINSERT INTO t (a) VALUES (1);";
  expect((await failureOf(read(openText(moved), 't'))).finding).toMatchObject({ code: 'bad-dump', line: 2 });
});

test.each([1, 7, 65_536])('statements that lack their semicolon are all read, in chunks of %i', async (size) => {
  const script = `create database \`club\`
    DROP TABLE a
    CREATE TABLE a (n int, note text) ENGINE=InnoDB -- the first
    CREATE TABLE b (n int) INSERT INTO b VALUES (1)
    INSERT INTO a VALUES (1, 'x
INSERT INTO b VALUES (0)')
    INSERT INTO a VALUES (2, NULL) ON DUPLICATE KEY UPDATE n = 2
    INSERT INTO a VALUES (3, NULL)
    /* more */ INSERT INTO b VALUES (2)
    CREATE TRIGGER t AFTER DELETE ON a FOR EACH ROW
    INSERT INTO b VALUES (0);`;
  expect(await everything(openText(script, {}, size))).toEqual({
    a: [
      ['1', 'x\nINSERT INTO b VALUES (0)'],
      ['2', null],
      ['3', null],
    ],
    b: [['1'], ['2']],
  });
});

test('a change that follows a missing semicolon is not overlooked', async () => {
  const script = 'INSERT INTO a VALUES (1);\nINSERT INTO b VALUES (1)\nDELETE FROM a;';
  expect((await failureOf(read(openText(script), 'a'))).finding).toMatchObject({ line: 3 });
});

test('a script may start with anything, but SQL in a cell does not make the file a script', async () => {
  for (const start of ['Club database', 'CREATE USER app;', 'SHOW TABLES;', '// tables'])
    expect(await read(openText(`${start}\nINSERT INTO t VALUES (1);`), 't'), start).toEqual([['1']]);
  for (const text of ['id,note\n1,"a\nCREATE TABLE t (a int);"', 'note\n"a\nINSERT INTO t VALUES (1);"'])
    expect(recognizeDatabase(Buffer.from(text)), text).toBeUndefined();
});

test('a script for SQL Server is refused, with its line and a remedy', async () => {
  const script = '\uFEFFUSE [Team]\r\nGO\r\nCREATE TABLE [dbo].[Seats](\r\n[Id] [int])\r\nGO\r\n';
  expect((await failureOf(openText(Buffer.from(script, 'utf16le')))).finding).toMatchObject({
    line: 2,
    message: expect.stringContaining('SQL Server'),
    remedy: expect.stringContaining('CSV'),
  });
});

test('columns may be added and dropped before the first row', async () => {
  const script = `CREATE TABLE t (a int, x int); ALTER TABLE t ADD COLUMN d int DEFAULT 4, DROP COLUMN x;
    ALTER TABLE t ADD b int AFTER a, ADD z int FIRST; INSERT INTO t VALUES (0, 1, 2, DEFAULT);`;
  await using(openText(script), async (database) => {
    expect(database.tables[0].columns.map(({ name }) => name)).toEqual(['z', 'a', 'b', 'd']);
    expect(await rowsOf(database, 't')).toEqual([['0', '1', '2', '4']]);
  });
});

test('a table that is made again has its later rows, and one that is only dropped gets a warning', async () => {
  const made = (n) => `CREATE TABLE t (a int); INSERT INTO t VALUES (${n});\nDROP TABLE t;\n`;
  await using(openText(made(1) + made(2)), async (database) => {
    expect(await rowsOf(database, 't')).toEqual([['2']]);
    expect(english(database.tables[0].caveat.message)).toContain('line 4');
  });
});

test('UTF-8 that was stored as latin1 is repaired, and other text is left alone', async () => {
  const script = "CREATE TABLE t (a text); INSERT INTO t VALUES ('ZoÃ«'), ('ç¾¤'), ('Zoë'), ('ZoÃ« 群'), (NULL);";
  const options = { encoding: 'utf8-in-latin1' };
  for (const opening of [openText(script, options), openPath(sqliteFile(script), options)])
    expect((await read(opening, 't')).flat()).toEqual(['Zoë', '群', 'Zoë', 'ZoÃ« 群', null]);
  expect(await read(openText(script, options), { query: "SELECT a FROM t WHERE a = '群'" })).toEqual([['群']]);
});
