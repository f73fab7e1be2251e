// Data that a source omits or holds twice is always reported.

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import Sqlite from 'libsql';
import { describe, expect, test } from 'vitest';
import { init } from '../../../src/index.js';
import { closeSqlite } from '../../../src/state/close-sqlite.js';
import { example, folder } from '../../support/project.js';
import { exportWith, flagsIn } from '../exported.js';
import { zip } from '../workbook.js';

const lite = (body) => `BEGIN TRANSACTION;\n${body}\nCOMMIT;\n`;
const list = (table, ...users) =>
  `CREATE TABLE ${table} (group_id, user_id);\n${users.map((user) => `INSERT INTO ${table} VALUES('g','${user}');`).join('\n')}`;
const read = (content, options) => exportWith({ files: [folder().write('app.sql', content)], ...options });

function sqliteFile(script) {
  const path = folder().path('app.db');
  const db = new Sqlite(path);
  db.exec(script);
  closeSqlite(db);
  return path;
}

test('a generated column without values stops the run only if it would matter', async () => {
  const dump = (name) =>
    lite(`CREATE TABLE members (group_id, user_id, st, ${name} GENERATED ALWAYS AS (st=7) STORED);
      INSERT INTO members VALUES('g','ann',1); INSERT INTO members VALUES('g','left',7);`);
  for (const name of ['is_deleted', 'has_quit', 'role', 'joined_at'])
    expect((await read(dump(name))).codes, name).toEqual(['missing-column']);
  const told = await read(dump('is_deleted'), { ignore: ['members.is_deleted'], gone: ['st=7'], strict: true });
  expect(told.groups, told.message).toEqual({ g: 'ann' });
  expect((await read(dump('lucky'))).inputs[0].ignored).toContain('lucky');
});

test('a compressed SQLite file is refused if its log is beside it', async () => {
  const db = readFileSync(sqliteFile(list('members', 'ann')));
  const zipped = (log) => exportWith({ files: [folder().write('a.zip', zip({ 'app.db': db, 'app.db-wal': log }))] });
  expect((await zipped('frames')).advice).toContain('Unpack both');
  expect((await zipped('')).groups).toEqual({ g: 'ann' });
  const home = folder();
  home.write('app.db-wal.gz', gzipSync('frames'));
  expect((await exportWith({ files: [home.write('app.db.gz', gzipSync(db))] })).advice).toContain('Unpack both');
});

function asFolder(files) {
  const home = folder();
  for (const [name, content] of Object.entries(files)) home.write(name, content);
  return home.dir;
}

describe.each([
  ['a folder', asFolder],
  ['a zip', (files) => folder().write('all.zip', zip(files))],
])('several dumps in %s', (_, save) => {
  const CLEAN = {
    'users.sql': lite("CREATE TABLE users (id, nickname); INSERT INTO users VALUES('ann','A'),('zoe','Z');"),
    'groups.sql': lite("CREATE TABLE groups (id, name); INSERT INTO groups VALUES('g','G');"),
    'group_members.sql': lite(list('group_members', 'ann')),
  };
  const NIGHTLY = { 'd1.sql': lite(list('members', 'ann', 'left')), 'd2.sql': lite(list('members', 'ann')) };

  test.each([
    [CLEAN, {}],
    [NIGHTLY, { table: ['d2.sql#members'] }],
  ])('are read the same on the config that init writes: %#', async (dumps, options) => {
    const [files, config] = [[save(dumps)], folder().path('im-migrate.json')];
    const direct = await exportWith({ files, ...options });
    expect(direct.groups, direct.message).toEqual({ g: 'ann' });
    expect((await init({ files, config, to: 'tencent', env: {}, ...options })).exitCode).toBe(0);
    const pinned = await exportWith({ config });
    expect([pinned.groups, pinned.users], pinned.message).toEqual([direct.groups, direct.users]);
  });

  test.each(['group_members_bak', 'group_member_20230101', 'group_visitor'])('ask about %s', async (name) => {
    const files = [save({ ...CLEAN, [`${name}.sql`]: lite(list(name, 'left')) })];
    const asked = await exportWith({ files });
    expect(asked.codes).toEqual(['unclear-table']);
    const table = flagsIn(asked.advice).table.map((given) => given.replace('NAME', 'group_members'));
    const result = await exportWith({ files, table });
    expect([result.groups, result.users.sort()]).toEqual([{ g: 'ann' }, ['ann', 'zoe']]);
  });

  test('ask about a table that two have, and read shards as one table', async () => {
    const files = [save(NIGHTLY)];
    for (const table of [undefined, ['members']])
      expect((await exportWith({ files, table })).codes).toEqual(['unclear-table']);
    expect((await exportWith({ files, table: ['d2.sql'] })).groups).toEqual({ g: 'ann' });
    const shards = { 'a.sql': lite(list('member_0', 'ann')), 'b.sql': lite(list('member_1', 'bob')) };
    expect((await exportWith({ files: [save(shards)] })).groups).toEqual({ g: 'ann bob' });
  });
});

test('times that may be UTC get a warning', async () => {
  const script = (type) => `CREATE TABLE \`members\` (group_id text, user_id text, joined_at ${type});
    INSERT INTO \`members\` VALUES ('g','ann','2021-07-01 12:00:00');`;
  const utc = script('datetime DEFAULT CURRENT_TIMESTAMP');
  for (const path of [
    folder().write('a.sql', script('timestamp')),
    folder().write('a.sql', lite(utc)),
    sqliteFile(utc),
  ]) {
    expect(example(await exportWith({ files: [path] }), 'table-caveat').message).toContain('--timezone');
    const { codes, records } = await exportWith({ files: [path], timezone: 'UTC' });
    expect(codes).not.toContain('table-caveat');
    expect(records.find(({ type }) => type === 'member').join_time).toBe(1625140800);
  }
  for (const dump of [script('datetime'), lite(script("text DEFAULT (datetime('now','localtime'))"))])
    expect((await read(dump)).codes).not.toContain('table-caveat');
});

test('refusals name their cause', async () => {
  const returns = await read(
    `-- MySQL dump 10.13\r${list('members', 'ann').replaceAll('\n', '\r')}\r-- Dump completed\r`,
  );
  expect(example(returns, 'bad-dump').message).toContain('carriage return');
  const float = sqliteFile("CREATE TABLE members (group_id real, user_id); INSERT INTO members VALUES (1e18, 'a')");
  expect(example(await exportWith({ files: [float] }), 'ruined-id').message).toContain('floating-point');
  const navicat = await read(
    `/*\n Navicat Premium Data Transfer\n Source Server Type : PostgreSQL\n*/\n${list('members', 'a')}`,
  );
  expect(example(navicat, 'dump-end-unproven').remedy).toContain('Navicat');
});

describe('a space that SQL takes for a letter', () => {
  const script = (statement) =>
    `CREATE TABLE members (group_id text, user_id text);\nINSERT INTO members VALUES ('g','ann');\n${statement};\n`;
  const read = (statement) => exportWith({ files: [folder().write('a.sql', script(statement))] });

  test.each([
    "INSERT\u00a0INTO members VALUES ('g','bob')",
    "\u00a0 INSERT INTO members VALUES ('g','bob')",
    "replace into\u2003members VALUES ('g','bob')",
    "INSERT INTO members\u3000VALUES ('g','bob')",
  ])('is refused in %j', async (statement) => {
    expect(example(await read(statement), 'bad-dump')).toMatchObject({
      line: 3,
      message: expect.stringContaining('no-break'),
    });
  });

  test.each([
    "\ufeffINSERT INTO members VALUES ('g','bob')",
    "INSERT /* 追加\u3000成员 */ INTO members VALUES ('g','b\u00a0b')",
    "INSERT INTO `旧\u3000表` VALUES (1); INSERT INTO members VALUES ('g','bob')",
  ])('does no harm in %j', async (statement) => {
    expect((await read(statement)).source.members).toBe(2);
  });
});
