// A group, member or account that reads as absent is permanently recorded as absent. No failed read may have that
// effect.

import { copyFileSync, readdirSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { project, table, VENDORS } from '../support/project.js';
import { LONG } from '../support/sweep.js';
import { asSource, edited, IMPATIENT, PRUNE } from './support.js';

const FAILURES = {
  tencent: [{ code: 19999 }, { code: 0 }],
  iflytek: [{ code: 39999 }, { code: 0 }],
  netease: [{ code: 414, message: 'something new' }, { code: 404, message: 'route not found' }, { code: 200 }],
};
const SOURCE = table({ a: 3, b: 2 });

/**
 * Runs a command once for each call at which a failure can start, until it no longer reaches that call. Each run
 * starts from the same checkpoint.
 */
async function fromEveryCall(target, failing, failure, run, judge, lasts = Infinity) {
  const files = () => readdirSync(target.dir).filter((name) => name.startsWith('state.db'));
  const saved = files().filter((name) => !/-(wal|shm)$/.test(name));
  for (let start = 0; ; start++) {
    const state = target.path(`run${start}.db`);
    for (const name of saved) copyFileSync(target.path(name), state + name.slice('state.db'.length));
    let calls = 0;
    failing.intercept = ({ name }) =>
      name !== 'getToken' && calls++ >= start && calls <= start + lasts ? failure : undefined;
    const result = await run({ ...IMPATIENT, state });
    failing.intercept = undefined;
    if (calls <= start) return expect(start).toBeGreaterThan(0);
    await judge(result, { state });
  }
}

async function imported(vendor, settings) {
  const target = await project(vendor, settings);
  expect((await target.import(SOURCE, { report: target.path('report') })).status).toBe('done');
  return target;
}

/** Whether the checkpoint still has every record as present. Only then is a change in the source written. */
async function expectNothingWrittenOff(target, options) {
  const verified = await target.verify(options);
  expect(verified).toMatchObject({ status: 'done', verification: { checked: { groups: 2, members: 5 } } });
  expect(verified.findings.kinds).toEqual([]);
}

const cases = VENDORS.flatMap((vendor) =>
  FAILURES[vendor].map((failure) => [vendor, JSON.stringify(failure), failure]),
);

describe.each(cases)('%s answers %s from any call on', LONG, (vendor, _, failure) => {
  test('rollback reports only what is gone, and finishes later', async () => {
    for (let start = 0; ; start++) {
      const target = await imported(vendor);
      let calls = 0;
      target.sandbox.intercept = ({ name }) => (name !== 'getToken' && calls++ >= start ? failure : undefined);
      const result = await target.rollback({ yes: true, ...IMPATIENT });
      expect(result.removed.groups).toBeLessThanOrEqual(2 - target.groups().length);
      if (target.groups().length > 0) expect(result.exitCode).not.toBe(0);
      target.sandbox.intercept = undefined;
      expect((await target.rollback({ yes: true })).status).toBe('done');
      expect(target.groups()).toEqual([]);
      if (calls <= start) return;
    }
  });

  test.each([Infinity, 1])('a live source loses nothing to pruning, if it lasts %d calls', async (lasts) => {
    const source = await imported(vendor, { rateLimits: false });
    const target = await project(vendor);
    const live = {
      ...PRUNE,
      ...IMPATIENT,
      from: vendor,
      fix: ['times'],
      env: { ...target.sandbox.env, ...asSource(source.sandbox) },
    };
    if (vendor !== 'tencent') live.users = target.write('users.txt', 'u0\n');
    expect((await target.sync(undefined, live)).status).toBe('done');
    const before = target.groups();
    const sync = (options) => target.sync(undefined, { ...live, ...options });
    await fromEveryCall(target, source.sandbox, failure, sync, () => expect(target.groups()).toEqual(before), lasts);
  });

  test('sync treats nothing as dissolved, kicked or deleted', async () => {
    const named = (name) =>
      `group_id,user_id,role,group_name,user_name\n${SOURCE.trim()
        .split('\n')
        .slice(1)
        .map((row) => `${row},${name} ${row[0]},${name}\n`)
        .join('')}`;
    for (let start = 0; ; start++) {
      const target = await project(vendor);
      await target.import(named('Old'));
      let calls = 0;
      target.sandbox.intercept = ({ name }) => (name !== 'getToken' && calls++ >= start ? failure : undefined);
      await target.sync(named('New'), { ...PRUNE, ...IMPATIENT });
      target.sandbox.intercept = undefined;
      const again = await target.sync(named('New'), PRUNE);
      // A write that was answered with success is never repeated automatically, so one that had no effect is a
      // conflict.
      const isConfirmed = [0, 200].includes(failure.code);
      const isAboutName = ({ code, field }) => isConfirmed && code === 'conflict' && field.endsWith('_name');
      const findings = again.findings.kinds.flatMap(({ examples }) => examples);
      expect(
        findings.filter((finding) => !isAboutName(finding)),
        `from call ${start}`,
      ).toEqual([]);
      if (findings.length > 0) expect((await target.verify({ repair: true })).status).toBe('done');
      expect(
        target
          .groups()
          .map(({ name }) => name)
          .sort(),
      ).toEqual(['New a', 'New b']);
      if (calls <= start) return;
    }
  });

  test('verify finds nothing missing', async () => {
    const target = await imported(vendor);
    await fromEveryCall(target, target.sandbox, failure, target.verify, async (result, options) => {
      expect(result.verification?.missing ?? 0).toBe(0);
      await expectNothingWrittenOff(target, options);
    });
  });

  test.each(['by their ids', 'by resemblance'])(
    'adoption %s neither duplicates a group nor records it as gone',
    async (how) => {
      const target = await imported(vendor);
      for (const name of readdirSync(target.dir)) if (name.startsWith('state.db')) rmSync(target.path(name));
      const adopt = (options) =>
        target.import(SOURCE, {
          adopt: true,
          reclaim: true,
          ids: how === 'by their ids' ? target.path('report/ids.csv') : undefined,
          ...options,
        });
      await fromEveryCall(target, target.sandbox, failure, adopt, async (_, options) => {
        expect((await adopt(options)).status).toBe('done');
        expect(target.groups()).toHaveLength(2);
        await expectNothingWrittenOff(target, options);
      });
    },
  );
});

test.each(VENDORS)('%s: a run stops early when every call fails in the same way', async (vendor) => {
  const target = await project(vendor);
  target.sandbox.intercept = ({ name }) => (name === 'getToken' ? undefined : FAILURES[vendor][0]);
  const sizes = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`g${index}`, 150]));
  const result = await target.import(table(sizes), { concurrency: 4 });
  expect(result).toMatchObject({
    exitCode: 1,
    message: expect.stringContaining('Every call fails with the same error'),
  });
  expect(target.sandbox.calls.length).toBeLessThan(40);
});

const without = (list, ...fields) => {
  for (const item of [list ?? []].flat()) for (const field of fields) delete item[field];
};

test.each([
  ['tencent', 'no account status', (reply) => without(reply.ResultItem, 'AccountStatus')],
  ['tencent', 'no member lists', (reply) => without([reply, ...(reply.GroupInfo ?? [])], 'MemberList')],
  ['netease', 'no accounts', (reply) => without(reply, 'uinfos')],
  ['netease', 'no members', (reply) => without(reply.tinfo, 'members')],
  ['netease', 'no members and no size', (reply) => without(reply.tinfo, 'members', 'size')],
  ['iflytek', 'no members', (reply) => without(reply.info, 'members')],
])('%s: a success with %s does not prove that a record is absent', async (vendor, _, edit) => {
  const target = await imported(vendor);
  const result = await target.verify({ ...IMPATIENT, env: await edited(target.sandbox, edit) });
  expect(result.exitCode).not.toBe(0);
  expect(result.verification?.missing ?? 0).toBe(0);
  await expectNothingWrittenOff(target);
});
