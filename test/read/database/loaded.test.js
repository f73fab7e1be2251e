// Queries on inputs that cannot run them.
import { expect, test } from 'vitest';
import { queryTables } from '../../../dist/read/containers/database/loaded.js';
import { english } from '../../support/english.js';
import { failureOf, openText, read, rowsOf, using } from './support.js';

const DUMP = `SET client_encoding = 'UTF8';
CREATE TABLE public.people (id text, login citext, n int, gone boolean, paid numeric(5,2), seen timestamp);
CREATE TABLE public.seats (who int, login text, seen int);
CREATE TABLE public."群" ("名 称" text);
CREATE TABLE public.login (a int);
INSERT INTO people VALUES ('007', 'Ann', 10, false, 10.50, now()), ('7', 'Bo', 2, true, 2.00, now()),
  ('12345678901234567890', 'Cy', NULL, 'f', 0.00, now()), ('12345678901234567891', 'Di', 1, 't', NULL, now());
INSERT INTO seats VALUES (7, 'ann', 9223372036854775807);
INSERT INTO "群" VALUES ('登山');
INSERT INTO login SELECT 1;`;

test.each([
  ['SELECT id FROM people', '007 7 12345678901234567890 12345678901234567891'],
  ['SELECT login FROM people WHERE n = 1', 'Di'],
  ["SELECT login FROM people WHERE n = '1'", 'Di'],
  ['SELECT login FROM people WHERE n > 5', 'Ann'],
  ['SELECT login FROM people WHERE id BETWEEN 6 AND 10', 'Ann Bo'],
  ['SELECT login FROM people WHERE id <> 7 AND id < 10', 'Ann'],
  ['SELECT login FROM people WHERE paid > 5 OR paid = 0', 'Ann Cy'],
  ['SELECT login FROM people WHERE coalesce(n, 1) = 1', 'Cy Di'],
  ['SELECT login FROM people WHERE n IS NULL', 'Cy'],
  ['SELECT login FROM people ORDER BY n DESC LIMIT 1', 'Ann'],
  ['SELECT login FROM people WHERE id = 12345678901234567891', 'Di'],
  ["SELECT login FROM people WHERE id = '007'", 'Ann'],
  ...['gone = 0', 'gone = false', "gone = 'f'", "gone <> 'true'", 'NOT gone', 'gone IS NOT TRUE'].map((where) => [
    `SELECT login, gone FROM public.people WHERE ${where}`,
    'Ann false Cy false',
  ]),
  ['SELECT p.login, s.seen FROM seats s JOIN people AS p ON s.who = p.id', 'Bo 9223372036854775807'],
  ['SELECT people.id FROM seats, people WHERE seats.login = people.login', '007'],
  ['SELECT id FROM seats JOIN people USING (login)', '007'],
  ['SELECT login FROM people WHERE id IN (SELECT who FROM seats)', 'Bo'],
  ['WITH x AS (SELECT who FROM seats) SELECT x.who, count(*) FROM (SELECT 1 WHERE 1), x, People;', '7 4'],
  ['SELECT s.* FROM seats s, people p WHERE p.n = 1', '7 ann 9223372036854775807'],
  ['SELECT "名 称", `名 称` FROM 群 -- ok', '登山 登山'],
])('%s', async (query, cells) => {
  expect((await read(openText(DUMP), { query })).flat().join(' ')).toBe(cells);
});

test.each([
  ['DELETE FROM seats', 'bad-query', 'SELECT'],
  ['WITH x AS (SELECT 1) DELETE FROM seats', 'bad-query', 'SELECT'],
  ['SELECT 1; SELECT 2', 'bad-query', 'several'],
  ['SELECT nope FROM seats', 'bad-query', 'nope'],
  ['SELECT * FROM chairs', 'missing-table', 'chairs'],
  ['SELECT seen FROM people', 'bad-dump', 'expression'],
])('%s is refused', async (query, code, words) => {
  const { finding } = await failureOf(read(openText(DUMP), { query }));
  expect(finding).toMatchObject({ code, message: expect.stringContaining(words) });
});

/** Tables as a CSV file has them. Like a simple reader, it gives every column whatever is asked for. */
function files(contents) {
  const tables = Object.entries(contents).map(([name, [header]]) => ({
    name,
    path: [name],
    columns: header.map((column) => ({ name: column, type: '' })),
    primaryKey: [],
  }));
  async function* readTable({ table }) {
    const [columns, ...rows] = contents[table];
    for (let at = 0; at <= rows.length; at += 1000) yield { columns, rows: rows.slice(at, at + 1000) };
  }
  return { read: ({ query }) => queryTables({ label: 'files', tables, read: readTable }, query, {}) };
}

test('repeated and empty names, and any text, pass through', async () => {
  const rows = [
    ['1.10', "a'\0b", '😀"\\', '1e3', '9'],
    ['-0', '', null, ' 1', ''],
  ];
  const source = files({ 'my list.csv': [['a', 'A', '', '', 'n'], ...rows] });
  expect(await rowsOf(source, { query: 'SELECT * FROM "my list.csv"' })).toEqual(rows);
  expect(await rowsOf(source, { query: 'SELECT a FROM `my list.csv` WHERE n > 5' })).toEqual([['1.10']]);
});

test('joins of large tables take no quadratic time, even between numbers and text', async () => {
  const ids = Array.from({ length: 60_000 }, (_, n) => [String(n)]);
  const source = files({ a: [['id'], ...ids], b: [['who'], ['007'], ...ids] });
  for (const query of [
    'SELECT count(who) FROM a LEFT JOIN b ON a.id = b.who',
    'SELECT count(*) FROM a WHERE EXISTS (SELECT 1 FROM b WHERE who = id)',
  ])
    expect(await rowsOf(source, { query })).toEqual([['60000']]);
}, 20_000);

test('the result names the tables that it came from, with what they lack, and may be left unfinished', async () => {
  const rows = Array.from({ length: 3000 }, (_, n) => `(${n})`);
  const dump = `-- MySQL dump 10.13\nCREATE TABLE t (a int);\n-- Dumping data for table \`t\`\n-- WHERE:  a > 0
INSERT INTO t VALUES ${rows};\n-- Dump completed\n`;
  await using(openText(dump), async (database) => {
    const batches = database.read({ query: 'SELECT a FROM t' })[Symbol.asyncIterator]();
    expect(english((await batches.next()).value.tables[0].partial)).toContain('--where');
    expect(await batches.return()).toMatchObject({ done: true });
  });
});
