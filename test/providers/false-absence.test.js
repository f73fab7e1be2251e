// Faults whose replies look like a missing record, and truncated lists.

import { describe, expect, test } from 'vitest';
import { codes, meddler, project, table } from '../support/project.js';
import { sweepSuites } from '../support/sweep.js';
import { asSource, edited, IMPATIENT, lost, PRUNE } from './support.js';

const CHAIN = 'group_id,user_id,role\na,u1,owner\na,u2,member\nb,u2,owner\nb,u3,member\nc,u3,owner\nc,u4,member\n';
const LIKE_MISSING = {
  netease: { code: 414, message: 'developer account not found' },
  iflytek: { code: 31001 },
};

async function imported(vendor, source = CHAIN, settings = {}) {
  const app = await project(vendor, { rateLimits: false, ...settings });
  expect((await app.import(source)).status).toBe('done');
  return app;
}

async function liveFrom(source, vendor, options) {
  const target = await project();
  const live = {
    ...IMPATIENT,
    from: vendor,
    fix: ['all'],
    env: { ...target.sandbox.env, ...asSource(source.sandbox) },
  };
  return { target, live: { ...live, ...options } };
}

function failFrom(sandbox, start, failure) {
  let calls = 0;
  sandbox.intercept = ({ name }) => (name !== 'getToken' && calls++ >= start ? failure : undefined);
}

sweepSuites(['developer account not found', 'account not found', 'team service not found'])(
  'NetEase: %s',
  (message) => {
    test('rollback records nothing as gone', async () => {
      const app = await imported('netease');
      failFrom(app.sandbox, 0, { code: 414, message });
      const result = await app.rollback({ yes: true, ...IMPATIENT });
      expect(result.exitCode).not.toBe(0);
      expect(result.removed.groups).toBe(0);
      app.sandbox.intercept = undefined;
      expect((await app.rollback({ yes: true })).removed.groups).toBe(3);
      expect(app.groups()).toEqual([]);
    });

    test('verify finds no account missing', async () => {
      const app = await imported('netease');
      failFrom(app.sandbox, 0, { code: 414, message });
      expect((await app.verify(IMPATIENT)).verification?.missing ?? 0).toBe(0);
    });

    test('a live source loses nothing to pruning', async () => {
      const source = await imported('netease');
      const { target, live } = await liveFrom(source, 'netease', { users: source.write('users.txt', 'u1\n') });
      await target.import(undefined, live);
      for (const start of [0, 3, 6]) {
        failFrom(source.sandbox, start, { code: 414, message });
        expect((await target.sync(undefined, { ...live, ...PRUNE })).exitCode).not.toBe(0);
        expect(target.groups()).toHaveLength(3);
      }
    });
  },
);

test('NetEase: a named team is missing only if a team read says so', async () => {
  const source = await imported('netease', CHAIN, { teamErrors: 414, missingWords: 'vague' });
  const [{ id }] = source.groups();
  const named = async (one) => {
    const { target, live } = await liveFrom(source, 'netease', { groups: source.write('groups.txt', one) });
    return target.import(undefined, live);
  };
  expect(codes(await named('12345'))).not.toHaveProperty('warning source-unread');
  for (const failing of [/^team\//, /^team\/queryDetail/]) {
    source.sandbox.intercept = ({ name }) => (failing.test(name) ? { code: 414, message: 'odd' } : undefined);
    const result = await named(id);
    expect(codes(result)).toHaveProperty('warning source-unread');
    expect(codes(result)).not.toHaveProperty('warning group-not-found');
    expect(result.exitCode).not.toBe(0);
  }
});

test.each([31001, 30004])('iFlytek: %d for a member just listed leaves the source unread', async (code) => {
  const source = await imported('iflytek');
  const { target, live } = await liveFrom(source, 'iflytek', { users: source.write('users.txt', 'u1\n') });
  failFrom(source.sandbox, 2, { code });
  const result = await target.import(undefined, live);
  expect(codes(result)).toHaveProperty('warning source-unread');
  expect(result.exitCode).toBe(3);
});

test('a member who leaves during a crawl is not a fault', async () => {
  const source = await imported('iflytek');
  const { target, live } = await liveFrom(source, 'iflytek', { users: source.write('users.txt', 'u1\n') });
  source.sandbox.intercept = ({ name, body }) => {
    if (name !== 'group/getlist' || body.uid !== 'u4') return;
    source.sandbox.intercept = undefined;
    meddler(source.sandbox, 'iflytek').remove(source.group('c'), 'u4');
  };
  expect((await target.import(undefined, live)).exitCode).toBe(0);
  expect(target.groups()).toHaveLength(3);
});

test.each(['iflytek', 'netease'])(
  '%s: a missing owner after a lost create reply does not cause a duplicate group',
  async (vendor) => {
    const app = await project(vendor);
    const env = await edited(app.sandbox, (reply, url) => {
      if (!/(group|team)\/create/.test(url)) return;
      for (const field of ['gid', 'tid']) delete reply[field];
      app.sandbox.intercept = ({ name }) => (/getlist|joinTeams/.test(name) ? LIKE_MISSING[vendor] : undefined);
    });
    expect((await app.import(table({ a: 2 }), { ...IMPATIENT, env })).exitCode).not.toBe(0);
    expect(app.groups()).toHaveLength(1);
    app.sandbox.intercept = undefined;
    expect((await app.import(table({ a: 2 }))).status).toBe('done');
    expect(app.groups()).toHaveLength(1);
  },
);

describe('a member list shorter than its count', () => {
  test.each([
    ['tencent', { listedMembers: 100 }, (reply) => reply.MemberList?.some(isStranger) && reply.MemberList.splice(0)],
    ['netease', { memberCap: 500 }, ({ tinfo }) => tinfo?.members.splice(tinfo.members.findIndex(isStranger), 1)],
  ])('%s verifies and dissolves nothing on it', async (vendor, settings, edit) => {
    const app = await imported(vendor, table({ a: 150 }), settings);
    meddler(app.sandbox, vendor).add(app.group('a'), 'stranger');
    const options = { ...IMPATIENT, env: await edited(app.sandbox, edit) };
    expect(await app.verify(options)).toMatchObject({ exitCode: 3, verification: { missing: 0 } });
    expect((await app.rollback({ ...options, yes: true })).exitCode).toBe(3);
    expect(app.groups()).toHaveLength(1);
  });

  test('members who join and leave on every page do not fail the read', async () => {
    const app = await imported('tencent', table({ a: 450 }), { listedMembers: 100 });
    const others = meddler(app.sandbox, 'tencent');
    let guests = 0;
    const env = await edited(app.sandbox, (_, url) => {
      if (!url.includes('/get_group_member_info')) return;
      others.add(app.group('a'), `guest${++guests}`);
      if (guests % 2 === 0) others.remove(app.group('a'), `guest${guests - 1}`);
    });
    expect((await app.verify({ env })).verification).toMatchObject({ unread: 0, missing: 0 });
  });
});

function isStranger({ Member_Account, accid }) {
  return (Member_Account ?? accid) === 'stranger';
}

test('the SupportTopic of a Community too large for one reply is reported as lost', async () => {
  const rows = 'group_id,user_id,role,group_type,support_topic\nm,a,owner,community,1\nm,b,member,community,1\n';
  const source = await imported('tencent', rows);
  const moved = async () => {
    const { target, live } = await liveFrom(source, 'tencent');
    return lost(await target.import(undefined, live)).support_topic;
  };
  expect(await moved()).toBeUndefined();
  source.sandbox.configure({ listedMembers: 1 });
  expect(await moved()).toBe(1);
});
