import { describe, expect, test } from 'vitest';
import { measure } from '../../src/doctor/search.js';
import { ASSUMED_MODES } from '../../src/sandbox/index.js';
import { VENDORS } from '../support/project.js';
import { ACCOUNTS, clinic, failures } from './support.js';

const SMALL = { group_name: 30, introduction: 240, announcement: 300, group_avatar: 100, name_card: 50 };
const LARGE = { group_name: 100, introduction: 400, announcement: 400, group_avatar: 500, name_card: 50 };
const NETEASE = {
  count: { membersPerGroup: 200 },
  batch: { add: 200, remove: 200, roles: 10 },
  text: {
    group_name: 64,
    introduction: 512,
    announcement: 1024,
    group_avatar: 1024,
    group_server_custom: 1024,
    name_card: 32,
    member_custom: 1024,
  },
};
const tencent = (add, membersPerGroup, text, membersPerLargeGroup = 100_000) => ({
  batch: { add },
  count: { membersPerGroup, membersPerLargeGroup },
  text,
});
const iflytek = (add, membersPerGroup, most) => ({
  batch: { add },
  count: { membersPerGroup },
  text: { group_name: most, introduction: most, announcement: most },
});

async function probed(vendor, settings, prepare) {
  const app = await clinic(vendor, settings);
  prepare?.(app.sandbox);
  const result = await app.probe();
  expect(failures(result), JSON.stringify(result.checks)).toEqual([]);
  expect(result.requests.sent).toBe(app.sandbox.calls.length);
  app.expectUntouched();
  expect(app.files()).toEqual([]);
  return result;
}

test.each([
  ['tencent', {}, { ...tencent(500, 6000, SMALL), batch: { add: 500, remove: 100 } }],
  ['tencent', { batchLimit: 20, memberCap: 20, memberFailure: 'batch' }, tencent(20, 20, SMALL)],
  ['tencent', { batchLimit: 100, memberCap: 200, textLimits: 'large' }, tencent(100, 200, LARGE)],
  [
    'tencent',
    { batchLimit: 300, memberCap: 2000, communityCap: 1e6, memberFailure: 'partial' },
    tencent(300, 2000, SMALL, 1e6),
  ],
  ['tencent', { batchLimit: 37, memberCap: 500, textLimits: 'large' }, tencent(37, 500, LARGE)],
  ['tencent', { batchLimit: 1000, memberCap: 1234 }, tencent(1000, 1234, SMALL)],
  ['netease', {}, NETEASE],
  [
    'netease',
    { memberCap: 500, tooLongCode: 405, memberFailure: 'skip' },
    { ...NETEASE, count: { membersPerGroup: 500 } },
  ],
  [
    'netease',
    { memberCap: 2000, emptyMembers: false, teamErrors: 414 },
    { ...NETEASE, count: { membersPerGroup: 2000 } },
  ],
  ['netease', { memberCap: 77, teamsPerOwner: 2 }, { ...NETEASE, count: { membersPerGroup: 77 } }],
  ['iflytek', { batchLimit: 50, textLimit: 100 }, iflytek(50, 200, 100)],
  ['iflytek', { batchLimit: 7, textLimit: 333, memberCap: 30, memberFailure: 'skip' }, iflytek(7, 30, 333)],
  ['iflytek', { batchLimit: 300, textLimit: 16, memberCap: 500, editClearsOmitted: true }, iflytek(300, 500, 16)],
])('%s with %j', async (vendor, settings, limits) => {
  const result = await probed(vendor, settings);
  expect(result.limits).toMatchObject(limits);
  expect(result.checks.filter(({ name }) => /^(import|sync|verify|rollback)$/.test(name))).toMatchObject(
    Array(4).fill({ outcome: 'ok' }),
  );
});

test.each(VENDORS)("%s under all other readings of the vendor's documents at once", async (vendor) => {
  const { limits, assumptions } = await probed(vendor, Object.assign({}, ...ASSUMED_MODES[vendor]));
  expect(limits).toMatchObject(
    {
      tencent: tencent(20, 6000, SMALL),
      iflytek: { batch: { add: 50 }, count: { membersPerGroup: 200 } },
      netease: NETEASE,
    }[vendor],
  );
  expect(assumptions.filter(({ outcome }) => outcome === 'differs').map(({ point }) => point)).toEqual(
    {
      tencent: ['Members a call: 500, 300, 100 or 20', 'Case in user ids'],
      iflytek: [],
      netease: ['How lengths are counted'],
    }[vendor],
  );
});

test('a type that is switched off is not available, and has no capacity', async () => {
  const { groupTypes, limits, unmeasured } = await probed('tencent', { communities: false });
  expect(groupTypes).toEqual({ Public: true, Private: true, ChatRoom: true, Community: false });
  expect(limits.count).toEqual({ membersPerGroup: 6000 });
  expect(unmeasured['count.membersPerLargeGroup']).toContain('11000');
});

test('an owner with no room for another group makes no type unavailable', async () => {
  const { groupTypes, limits } = await probed('tencent', { groupsPerUser: 2 });
  expect(groupTypes).toEqual({ Public: true });
  expect(limits.count).toEqual({ membersPerGroup: 6000 });
});

test('where no ceiling is hit there is no limit', async () => {
  const { limits, atLeast, assumptions } = await probed('iflytek', { transferDiscussions: false });
  expect(limits).toEqual({ count: { membersPerGroup: 200 } });
  expect(atLeast).toEqual({ text: { group_name: 10_000, introduction: 10_000, announcement: 10_000 } });
  expect(assumptions.find(({ point }) => point.includes('transfer')).outcome).toBe('differs');
});

describe('on servers that answer otherwise than the sandbox', () => {
  test('a batch refused with 10004, and a capacity that only creation checks', async () => {
    const { limits } = await probed('tencent', {}, (sandbox) => {
      sandbox.intercept = ({ name, body }) => {
        if (name === 'import_group_member' && body.MemberList.length > 20) return { code: 10004, message: 'no' };
        if (name === 'import_group' && body.MaxMemberCount > 200) return { code: 10038 };
      };
    });
    expect(limits).toMatchObject(tencent(20, 200, SMALL));
  });

  test('texts and a capacity that are cut in silence', async () => {
    const { limits } = await probed('netease', {}, (sandbox) => {
      sandbox.intercept = ({ body }) => {
        if (body.tname) body.tname = body.tname.slice(0, 40);
        if (body.nick) body.nick = body.nick.slice(0, 32);
        if (body.teamMemberLimit) body.teamMemberLimit = String(Math.min(body.teamMemberLimit, 150));
      };
    });
    expect(limits).toMatchObject({ text: { group_name: 40, name_card: 32 }, count: { membersPerGroup: 150 } });
  });

  test('limits behind "internal error"', async () => {
    const { limits } = await probed('iflytek', {}, (sandbox) => {
      sandbox.intercept = ({ body }) =>
        body.members?.length > 20 || body.describe?.length > 200 ? { code: 30011 } : undefined;
    });
    expect(limits).toMatchObject({ batch: { add: 20 } });
    expect(limits.text).toEqual({ introduction: 200 });
  });

  test('a full group is not taken for a limit on the batch', async () => {
    const { limits } = await probed('iflytek', {}, (sandbox) => {
      sandbox.intercept = ({ name, body }) =>
        name === 'group/add' && body.members.length > 197 ? { code: 30015 } : undefined;
    });
    expect(limits.batch).toBeUndefined();
  });
});

test('test accounts with many other groups do not use up the calls', async () => {
  const app = await clinic('netease');
  for (let index = 0; index < 60; index++) app.others.create(`theirs ${index}`, ACCOUNTS[0], [ACCOUNTS[1]]);
  expect(await app.probe()).toMatchObject({ exitCode: 0, limits: NETEASE });
  expect(app.groups()).toHaveLength(61);
});

test('the search finds every limit, whether too much is refused, cut or ignored', async () => {
  for (let limit = 2; limit <= 1300; limit++) {
    for (const habit of ['refuses', 'cuts', 'ignores']) {
      let stored = 0;
      const write = async (size) => {
        if (size <= limit || habit === 'cuts') stored = Math.min(size, limit);
        return size <= limit || habit !== 'refuses';
      };
      const found = await measure({ likely: [30, 100], least: 1, most: 1300, write, held: async () => stored });
      expect(found, `${limit} ${habit}`).toEqual(limit < 1300 ? { limit } : { atLeast: limit });
    }
  }
});

test('one stray refusal is no limit', async () => {
  for (let stray = 0; stray < 12; stray++) {
    let calls = 0;
    const write = async (size) => calls++ !== stray && size <= 700;
    const { limit = 700 } = await measure({ likely: [], least: 1, most: 10_000, write });
    expect(limit, `call ${stray}`).toBe(700);
  }
});

test.each([
  ['tencent', { batchLimit: 100, memberCap: 200 }, { ...tencent(100, 200, SMALL), batch: { add: 100, remove: 100 } }],
  ['netease', {}, NETEASE],
  ['iflytek', {}, { count: { membersPerGroup: 200 } }],
])('%s: passing faults make no limit wrong, and leave no group', async (vendor, settings, truth) => {
  for (const seed of [1, 2, 3]) {
    const app = await clinic(vendor, { ...settings, seed, faultRate: 0.06, hangMs: 20 });
    const { limits = {} } = await app.probe();
    expect(limits.count, `seed ${seed}`).toBeDefined();
    expect(truth, `seed ${seed}`).toMatchObject(limits);
    app.expectUntouched();
  }
});
