// A database's own count of members may have drifted, so `init` maps it only when asked to.
import Database from 'libsql';
import { expect, test } from 'vitest';
import { project } from '../support/project.js';

const dump = (counter, people) => `BEGIN;
CREATE TABLE groups (id text PRIMARY KEY, name text, owner_id text, ${counter} int);
CREATE TABLE members (group_id text, user_id text);
INSERT INTO groups VALUES ('g1','Rowers','ann',9);
INSERT INTO members VALUES ${people.map((id) => `('g1','${id}')`).join()};
COMMIT;
`;
const PEOPLE = ['ann', 'bob', 'cy', 'dee', 'eve'];

async function initialized(name, content, ...flags) {
  const app = await project();
  if (typeof content === 'function') content(app.path(name));
  else app.write(name, content);
  const init = async (...args) => {
    const { code, text, stdout } = await app.cli(['init', '--to', 'tencent', '--yes', '--json', ...args]);
    expect(code, text).toBe(0);
    const { inputs } = JSON.parse(app.read('im-migrate.json'));
    return { groups: inputs.find(({ kind }) => kind === 'groups'), shown: JSON.parse(stdout).inputs };
  };
  return { app, init, ...(await init(name, ...flags)) };
}

test.each(['member_count', 'member_num', 'members'])('a drifted %s is ignored, and stops no removal', async (name) => {
  const { app, init, groups, shown } = await initialized('chat.sql', dump(name, PEOPLE));
  expect(groups.map).not.toHaveProperty('member_count');
  expect(groups.ignore).toEqual([name]);
  expect(shown.flatMap(({ ignored }) => ignored)).toEqual([name]);
  expect((await init('--force')).groups).toEqual(groups);

  expect((await app.cli(['import'])).code).toBe(0);
  app.write('chat.sql', dump(name, PEOPLE.slice(0, -1)));
  expect((await app.cli(['sync', '--prune'])).code).toBe(0);
  expect(Object.keys(app.group('Rowers').members).sort()).toEqual(PEOPLE.slice(0, -1));
});

test('so is the counter of an SQLite file', async () => {
  const fill = (path) => new Database(path).exec(dump('member_count', PEOPLE));
  const { groups } = await initialized('chat.db', fill);
  expect([groups.map.member_count, groups.ignore]).toEqual([undefined, ['member_count']]);
});

test('a counter that is asked for is mapped, and --force keeps it', async () => {
  const { init, groups } = await initialized('chat.sql', dump('member_num', PEOPLE));
  const asked = (await init('--force', '--map', 'member_count=member_num')).groups;
  expect([asked.map, asked.ignore]).toEqual([{ ...groups.map, member_count: 'member_num' }, undefined]);
  expect((await init('--force')).groups).toEqual(asked);
  expect((await init('chat.sql', '--force', '--map', 'member_count=groups.member_num')).groups).toEqual(asked);
});

test("a file's counter is mapped by default", async () => {
  const { groups } = await initialized('groups.csv', 'group_id,owner_id,members,member_count\ng1,ann,ann;bob,2\n');
  expect(groups.map.member_count).toBe('member_count');
});

test("with no config, a table's counter still stops removals", async () => {
  const app = await project();
  await app.import(undefined, { files: [app.write('chat.sql', dump('member_count', PEOPLE))] });
  const files = [app.write('chat.sql', dump('member_count', PEOPLE.slice(0, -1)))];
  await app.sync(undefined, { files, prune: true });
  expect(Object.keys(app.group('Rowers').members).sort()).toEqual(PEOPLE);
});
