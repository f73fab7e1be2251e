import { describe, expect, test } from 'vitest';
import { codes, meddler, project, roles, table, VENDORS } from '../support/project.js';

const HEADER = 'group_id,user_id,role\n';

describe.each(VENDORS)('%s', (vendor) => {
  test('a new owner joins and takes over before the old one is removed, and removals come last', async () => {
    const target = await project(vendor);
    await target.import(`${HEADER}a,old,owner\na,u1,member\nb,u1,owner\n`);
    const result = await target.sync(`${HEADER}a,new,owner\na,u1,member\nb,u1,owner\nb,u2,member\nc,u2,owner\n`, {
      prune: true,
    });
    expect(result).toMatchObject({ status: 'done', removed: { members: 1 } });
    expect(roles(target.group('a'))).toEqual({ new: 'owner', u1: 'member' });
    expect(target.writes().at(-1)).toMatch(/delete_group_member|kick/);
  });

  test('without --prune, those who left are counted and stay', async () => {
    const target = await project(vendor);
    await target.import(table({ a: 3, b: 2 }));
    const result = await target.sync(`${HEADER}a,u1,owner\n`);
    expect(result).toMatchObject({ exitCode: 0, changes: { members: { kept: 4, removed: 0 }, groups: { kept: 1 } } });
    expect(roles(target.group('a'))).toEqual({ u0: 'member', u1: 'owner', u2: 'member' });
  });

  test('an owner who left with no successor stays, until --fix owners picks one permanently', async () => {
    const target = await project(vendor);
    await target.import(`${HEADER}a,boss,owner\na,u1,member\na,u2,admin\n`);
    const left = `${HEADER}a,u1,member\na,u2,admin\n`;
    const stranded = await target.sync(left, { prune: true });
    expect([stranded.exitCode, codes(stranded)]).toEqual([3, { 'warning owner-left': 1, 'warning account-left': 1 }]);
    expect(target.group('a').owner).toBe('boss');

    await target.sync(left, { prune: true, fix: 'owners' });
    expect(roles(target.group('a'))).toEqual({ u1: 'member', u2: 'owner' });
    const later = await target.sync(`${HEADER}a,u0,admin\n${left.slice(HEADER.length)}`, {
      prune: true,
      fix: 'owners',
    });
    expect([later.exitCode, target.group('a').owner]).toEqual([0, 'u2']);
  });

  test('a full group takes its new members once the old have gone', async () => {
    const target = await project(vendor, vendor === 'tencent' ? {} : { memberCap: 5 });
    const source = (members) => [{ group_id: 'a', owner: 'u0', max_members: 5, members }];
    await target.import(source(['u0', 'u1', 'u2', 'u3', 'u4']));
    expect((await target.sync(source(['u0', 'u1', 'u2', 'n1', 'n2']), { prune: true })).status).toBe('done');
    expect(Object.keys(target.group('a').members).sort()).toEqual(['n1', 'n2', 'u0', 'u1', 'u2']);
  });

  test('someone who joined on their own is never removed, even after a stay in the source', async () => {
    const target = await project(vendor);
    await target.import(table({ a: 2 }));
    meddler(target.sandbox, vendor).add(target.group('a'), 'u2');
    expect((await target.sync(table({ a: 3 }))).outcomes.members).toMatchObject({ already: 3 });
    await target.sync(table({ a: 2 }), { prune: true });
    expect(target.group('a').members.u2).toBeDefined();
  });
});

test('import leaves changes to sync, and says so', async () => {
  const target = await project();
  await target.import(table({ a: 2 }));
  const result = await target.import(`${HEADER}a,u0,member\na,u1,admin\na,u2,owner\n`);
  expect([result.exitCode, codes(result)]).toEqual([0, { 'warning needs-sync': 2 }]);
  expect(roles(target.group('a'))).toEqual({ u0: 'owner', u1: 'member', u2: 'member' });
});

test('a dry run gives the diff and leaves the checkpoint as it was', async () => {
  const target = await project();
  await target.import('group_id,user_id,name_card\na,u1,Old\na,u2,\n');
  const next = 'group_id,user_id,name_card\na,u1,New\na,u3,\n';
  const { diff } = await target.sync(next, { prune: true, dryRun: true });
  expect(diff.lines).toMatchObject([
    { action: 'remove', user_id: 'u2' },
    { action: 'change', user_id: 'u1', field: 'name_card', from: 'Old', to: 'New' },
    { action: 'add', user_id: 'u3' },
  ]);
  expect((await target.sync(next, { prune: true })).diff).toEqual(diff);
  expect(target.calls('get_specified_group_member_info')).toHaveLength(1);
  expect(target.calls('delete_group_member')).toMatchObject([{ notified: false }]);
});

test('what no call can change is reported, and not tried', async () => {
  const target = await project();
  const source = (type, joined) =>
    `group_id,group_type,user_id,created_at,join_time\na,${type},u1,1500000000,${joined}\n`;
  await target.import(source('chatroom', 1_600_000_000));
  const result = await target.sync(source('public', 1_700_000_000));
  expect([result.exitCode, result.requests.sent, codes(result)]).toEqual([0, 0, { 'warning cannot-change': 2 }]);
});

test('a cut name, a lower-cased id and an active mute are not changes', async () => {
  const target = await project('netease');
  const source = `group_id,group_name,user_id,role,muted_until\na,${'x'.repeat(70)},Boss,owner,\na,,U1,member,4000000000\n`;
  expect((await target.sync(source, { fix: 'text' })).status).toBe('done');
  expect((await target.sync(source, { fix: 'text' })).requests.sent).toBe(0);
  await target.sync(source.replace('4000000000', '1500000000'), { fix: 'text' });
  expect(target.groups()[0].members.u1.mutedUntil).toBe(0);
});

test('a column that the source no longer has clears nothing', async () => {
  const target = await project();
  await target.import('group_id,group_name,user_id,user_name,role,name_card\na,Named,u1,One,admin,Card\n');
  expect((await target.sync('group_id,user_id\na,u1\n')).requests.sent).toBe(0);
});

test('a mute does not follow someone who leaves and returns unmuted', async () => {
  const target = await project();
  const header = 'group_id,user_id,muted_until\na,u0,\n';
  await target.sync(`${header}a,u1,4294967295\n`);
  await target.sync(header, { prune: true });
  await target.sync(`${header}a,u1,\n`);
  expect(target.group('a').members.u1.mutedUntil).toBe(0);
});

test('a profile that changed after its account was made in an interrupted run is still updated', async () => {
  const target = await project('netease');
  const aborter = new AbortController();
  target.sandbox.onCall = () => aborter.abort();
  const source = (name) => `group_id,user_id,user_name,role\na,u1,${name},owner\n`;
  expect((await target.sync(source('Old'), { signal: aborter.signal })).exitCode).toBe(130);
  await target.sync(source('New'));
  expect(target.sandbox.contents().users.u1.name).toBe('New');
});

test('the checkpoint distinguishes ids with line breaks, replaced ids and members that im-migrate did not add', async () => {
  const target = await project('tencent');
  meddler(target.sandbox, 'tencent').create('a', 'u0', ['theirs']);
  const exported = (users) => {
    const records = [
      { type: 'group', group_id: 'a', owner: 'u0', member_list: 'complete' },
      ...users.map((user_id) => ({
        type: 'member',
        group_id: 'a',
        user_id,
        name_card: user_id === 'u1' ? 'One' : null,
      })),
    ];
    return [{ type: 'header', format: 'im-migrate', version: 1 }, ...records, { type: 'end' }];
  };
  const everyone = exported(['u0', 'two\nlines', 'two', 'u1', 'theirs']);
  expect((await target.import(everyone, { adopt: true, fix: ['ids'] })).status).toBe('done');
  expect(await target.sync(everyone, { fix: ['ids'], prune: true })).toMatchObject({
    requests: { sent: 0 },
    outcomes: { members: { already: 5 } },
  });
  await target.sync(exported(['u0', 'two', 'u1']), { prune: true });
  expect(Object.keys(target.group('a').members).sort()).toEqual(['theirs', 'two', 'u0', 'u1']);
  expect(target.status().progress.members).toEqual({ done: 4, pending: 0, failed: 0 });
});
