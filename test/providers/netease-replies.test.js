import { expect, test } from 'vitest';
import { example, meddler, project, table } from '../support/project.js';

test.each([
  [{ regionMismatch: true }, 'NETEASE_REGION'],
  [{ badHeader: true }, 'NETEASE_APP_KEY'],
])('%j stops a rollback at once, and names %s', async (settings, variable) => {
  const target = await project('netease');
  await target.import(table({ a: 2, b: 2, c: 2 }));
  target.sandbox.configure(settings);
  expect(await target.rollback({ yes: true })).toMatchObject({
    exitCode: 1,
    remedy: expect.stringContaining(variable),
    removed: { groups: 0 },
  });
  expect(target.sandbox.calls.length).toBeLessThanOrEqual(3);
});

test.each([
  ['is new', { emptyMembers: false }, []],
  ['was there before', {}, ['u0', 'u1', 'u2', 'u3', 'u4']],
])('a banned member whose account %s fails alone', async (_, settings, existing) => {
  const target = await project('netease', { bannedAccounts: ['u1'], ...settings });
  for (const id of existing) meddler(target.sandbox, 'netease').account(id);
  const result = await target.import(table({ a: 5 }));
  expect(result).toMatchObject({ exitCode: 3, outcomes: { members: { written: 4, failed: 1 } } });
  expect(example(result, 'write-failed')).toMatchObject({ user_id: 'u1', message: expect.stringContaining('banned') });
  expect(target.groups().map(({ members }) => Object.keys(members).sort())).toEqual([['u0', 'u2', 'u3', 'u4']]);
});

test('detects that a team is gone even if the refusal does not say why', async () => {
  const target = await project('netease', { teamErrors: 414, missingWords: 'vague' });
  await target.import(table({ a: 3, b: 2 }));
  meddler(target.sandbox, 'netease').dissolve(target.group('a'));
  expect((await target.rollback({ yes: true })).status).toBe('done');
  expect(target.groups()).toEqual([]);
});
