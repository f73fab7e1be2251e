// The files are really read. What the reader concludes about them is given by each test.
import { beforeEach, expect, test, vi } from 'vitest';
import { say } from '../../src/lang/say.js';
import { codes, example, project, table, VENDORS } from '../support/project.js';
import { exported, filesOf } from '../support/tables.js';

const reader = vi.hoisted(() => ({ concludes: undefined }));
vi.mock('../../src/read/index.js', async (original) => {
  const real = await original();
  const readInputs = async (inputs, options, sink) => {
    await real.readInputs(inputs, options, sink);
    reader.concludes?.(sink);
  };
  return { ...real, readInputs };
});
beforeEach(() => {
  reader.concludes = undefined;
});

function leaveOut(marks) {
  reader.concludes = (sink) => {
    for (const [group, why] of marks) sink.leaveOut(group, why, { file: 'groups.csv', line: 2 });
  };
}

const TABLES = {
  'users.csv': 'user_id,user_name\nann,Ann\ncy,Cy\n',
  'groups.csv': 'group_id,group_name,owner_id\ng1,Rowers,ann\nd1,Chat,zed\n',
  'members.csv': 'group_id,user_id\ng1,ann\ng1,bob\nd1,bob\nd1,dee\nf1,cy\nf1,eve\nf1,fay\n',
};

test('the members of skipped groups are skipped too, and both are counted', async () => {
  leaveOut([
    ['d1', 'filtered'],
    ['d1', 'direct'],
    ['f1', 'filtered'],
    ['d1', 'direct'],
    ['f2', 'filtered'],
    ['g1', 'filtered'],
  ]);
  const { result, users, members } = await exported(await project(), TABLES);
  expect(members).toEqual(['g1 ann owner', 'g1 bob']);
  expect(Object.keys(users)).toEqual(['ann', 'bob', 'cy']);
  expect(codes(result)).toEqual({ 'warning direct-chat': 1, 'warning group-filtered': 2 });
  expect(example(result, 'direct-chat')).toMatchObject({
    group_id: 'd1',
    line: 2,
    message: expect.stringMatching(/2 members/),
  });
  expect(example(result, 'group-filtered').remedy).toMatch(/2 groups with 3 members/);
});

test('only the groups that --groups lists are reported', async () => {
  const app = await project();
  leaveOut([
    ['d1', 'direct'],
    ['f1', 'filtered'],
  ]);
  const { result } = await exported(app, TABLES, { groups: app.write('only.txt', 'g1\nd1\n') });
  expect(codes(result)).toEqual({ 'warning direct-chat': 1 });
});

test('one-to-one chats do not affect whether creators are listed', async () => {
  leaveOut([['d1', 'direct']]);
  const { members } = await exported(await project(), {
    'groups.csv': 'group_id,name,creator_id\ng1,Rowers,eve\nd1,Chat,ann\n',
    'members.csv': 'group_id,user_id\ng1,ann\nd1,ann\nd1,bob\n',
  });
  expect(members).toEqual(['g1 ann', 'g1 eve owner']);
});

test.for(VENDORS)(
  '%s: chats that an earlier run wrote are removed only on request, subject to the safety brake, with the reason',
  async (vendor) => {
    const app = await project(vendor, { rateLimits: false });
    const source = table({ g1: 3, d1: 2, d2: 2 });
    await app.import(source);
    leaveOut([
      ['d1', 'direct'],
      ['d2', 'direct'],
    ]);
    const braked = await app.sync(source, { pruneGroups: true });
    expect([braked.exitCode, braked.message]).toEqual([4, expect.stringMatching(/include 2 one-to-one chats/)]);

    const [once, again] = [await app.sync(source), await app.sync(source)];
    expect(once.news.findings.filter(({ code }) => code === 'now-left-out')).toHaveLength(2);
    expect([once.exitCode, again.exitCode, again.news, app.groups().length]).toEqual([0, 0, undefined, 3]);

    const allowed = await app.sync(source, { pruneGroups: true, maxRemovals: 2 });
    expect([allowed.exitCode, codes(allowed)['warning now-left-out'], app.groups().length]).toEqual([0, 2, 1]);
    expect(codes(await app.sync(source, { pruneGroups: true }))).toEqual({ 'warning direct-chat': 2 });
  },
);

test('a doubt about the mapping is reported once for each column, whatever its counts', async () => {
  const app = await project();
  const sync = async (columns, day) => {
    const message = say('checks.owners.counted', { groups: day });
    reader.concludes = (sink) => {
      for (const value of columns)
        sink.finding({ code: 'mapping-doubt', severity: 'warning', file: `day${day}.csv`, message, value });
    };
    const { exitCode, news } = await app.sync(undefined, filesOf(app, { 'members.csv': table({ g1: 2 }) }));
    return [exitCode, news?.findings.map(({ value }) => value).join('')];
  };
  expect(await sync('abcdef', 1)).toEqual([0, 'abcdef']);
  expect(await sync('abcdef', 2)).toEqual([0, undefined]);
  expect(await sync('abcdefg', 3)).toEqual([0, 'g']);
  expect(app.status().standing).toHaveLength(7);
});
