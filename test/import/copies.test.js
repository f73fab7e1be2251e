import { describe, expect, test } from 'vitest';
import { codes, project } from '../support/project.js';
import { exported, filesOf } from '../support/tables.js';

const ORDERS = {
  first: (own, members) => ({ ...own, 'members.csv': members }),
  last: (own, members) => ({ 'members.csv': members, ...own }),
};

describe.for(Object.keys(ORDERS))("a record's own table, read %s", (order) => {
  const read = async (own, members) => exported(await project(), ORDERS[order](own, members));

  test("overrides copies of a group's name and owner, and the stale owner gets no account", async () => {
    const { result, users, groups, members } = await read(
      { 'groups.csv': 'group_id,group_name,owner_id\ng1,Rowers,ann\n' },
      'group_id,user_id,group_name,owner_id\ng1,bob,Old,zed\ng1,ann,Older,bob\n',
    );
    expect(groups.g1).toMatchObject({ group_name: 'Rowers', owner: 'ann' });
    expect([members, Object.keys(users), codes(result)]).toEqual([['g1 ann owner', 'g1 bob'], ['ann', 'bob'], {}]);
  });

  test('overrides a copy that cannot be read', async () => {
    const { groups } = await read(
      { 'groups.csv': 'group_id,group_name,group_created_at\ng1,Rowers,1600000000\n' },
      'group_id,user_id,group_created_at\ng1,ann,1700000000\ng1,bob,some day\n',
    );
    expect(new Date(groups.g1.created_at * 1000).getUTCFullYear()).toBe(2020);
  });

  test('takes its other fields from the copies, and ignores rows that are marked as gone', async () => {
    const { groups } = await read(
      { 'groups.csv': 'group_id,group_name\ng1,Rowers\n' },
      'group_id,user_id,announcement,is_quit\ng1,cy,Old,1\ng1,ann,New,0\ng1,dee,Older,1\n',
    );
    expect(groups.g1.announcement).toBe('New');
  });

  test("overrides copies of a user's profile", async () => {
    const { result, users } = await read(
      { 'users.csv': 'user_id,user_name\nann,Ann\n' },
      'group_id,user_id,user_name,user_avatar\ng1,ann,Annie,https://example.com/a.png\ng2,ann,Nan,\n',
    );
    expect(users.ann).toMatchObject({ user_name: 'Ann', user_avatar: 'https://example.com/a.png' });
    expect(codes(result)).toEqual({});
  });
});

test("copies still conflict where no groups' table states the field", async () => {
  const app = await project();
  const members = 'group_id,user_id,announcement\ng1,ann,One\ng1,bob,Two\n';
  for (const own of [{}, { 'groups.csv': 'group_id,group_name\ng1,Rowers\n' }]) {
    const result = await app.import(undefined, { ...filesOf(app, ORDERS.first(own, members)), dryRun: true });
    expect(codes(result)).toEqual({ 'error conflicting-rows': 1 });
  }
});
