import { describe, expect, test } from 'vitest';
import { example, project } from '../support/project.js';

const users = (count, hasProfile = () => true) =>
  `user_id,user_name,user_avatar\n${Array.from({ length: count }, (_, index) =>
    hasProfile(index) ? `u${index},Name ${index},https://example.com/${index}.png\n` : `u${index},,\n`,
  ).join('')}`;

function expectProfiles(target, count, hasProfile = () => true) {
  const held = Object.entries(target.sandbox.contents().users);
  expect(held).toHaveLength(count);
  for (const [id, profile] of held) {
    const index = Number(id.slice(1));
    expect(profile).toMatchObject(
      hasProfile(index) ? { name: `Name ${index}`, avatar: `https://example.com/${index}.png` } : { name: '' },
    );
  }
}

/** Refuses every import that names the account, as a server does with one that was deleted. */
function bar(target, id) {
  target.sandbox.intercept = ({ name, body }) =>
    name.endsWith('account_import') && JSON.stringify(body).includes(`"${id}"`) ? { code: 70399 } : undefined;
}

describe('a server that knows only the Accounts form', () => {
  const OLD = { accountForms: 'old', rateLimits: false };

  test.each([1, 16])('is asked about the form once, with %i calls at a time', async (concurrency) => {
    const target = await project('tencent', { ...OLD, latencyMs: 2 });
    const result = await target.import(users(300), { concurrency });
    expect(result).toMatchObject({ exitCode: 0, outcomes: { users: { written: 300 } }, requests: { sent: 308 } });
    expect(target.calls('multiaccount_import')).toHaveLength(2);
    expectProfiles(target, 300);
    expect((await target.verify()).exitCode).toBe(0);
  });

  test('still gets the accounts with no profile in batches', async () => {
    const target = await project('tencent', OLD);
    const hasProfile = (index) => index % 10 === 0;
    expect((await target.import(users(300, hasProfile))).exitCode).toBe(0);
    expect(target.calls('account_import')).toHaveLength(30);
    expect(target.calls('multiaccount_import').length).toBeLessThanOrEqual(5);
    expectProfiles(target, 300, hasProfile);
  });

  test('that refuses the very account on which the form is tried fails only that one', async () => {
    const target = await project('tencent', OLD);
    let barred;
    target.sandbox.intercept = ({ name, body }) => {
      if (name !== 'account_import') return undefined;
      barred ??= body.UserID;
      return body.UserID === barred ? { code: 70399 } : undefined;
    };
    const result = await target.import(users(300));
    expect(result).toMatchObject({ exitCode: 3, outcomes: { users: { written: 299, failed: 1 } } });
    expect(example(result, 'write-failed')).toMatchObject({ user_id: barred, message: expect.stringMatching(/70399/) });
    expect(target.calls('multiaccount_import')).toHaveLength(4);
    expectProfiles(target, 299);
  });

  test.each([
    ['with', 'u150'],
    ['without', 'u151'],
  ])('finds the bad account, %s a profile', async (_, id) => {
    const target = await project('tencent', OLD);
    const hasProfile = (index) => index % 2 === 0;
    bar(target, id);
    const result = await target.import(users(300, hasProfile));
    expect(result).toMatchObject({ exitCode: 3, outcomes: { users: { written: 299, failed: 1 } } });
    expect(example(result, 'write-failed').user_id).toBe(id);
    expect(result.requests.sent).toBeLessThan(190);
    expectProfiles(target, 299, hasProfile);
  });
});

test('a bad account does not make a server that knows AccountList look like an old one', async () => {
  const target = await project();
  bar(target, 'u57');
  const result = await target.import(users(100));
  expect(result).toMatchObject({ exitCode: 3, outcomes: { users: { written: 99, failed: 1 } } });
  expect(example(result, 'write-failed').user_id).toBe('u57');
  expect(target.calls('account_import')).toEqual([]);
  expect(result.requests.sent).toBeLessThan(25);
  expectProfiles(target, 99);
});
