import { describe, expect, test } from 'vitest';
import { measure } from '../../src/doctor/search.js';
import { ASSUMED_MODES } from '../../src/sandbox/index.js';
import { VENDORS } from '../support/project.js';
import { ACCOUNTS, clinic, failures } from './support.js';

// The expected values are the sandbox's own: the settings of each case, and the fixed limits in src/sandbox/.
const SMALL = { group_name: 30, introduction: 240, announcement: 300, group_avatar: 100, name_card: 50 };
const LARGE = { group_name: 100, introduction: 400, announcement: 400, group_avatar: 500, name_card: 50 };
const NETEASE_TEXT = {
  group_name: 64,
  introduction: 512,
  announcement: 1024,
  group_avatar: 1024,
  group_server_custom: 1024,
  name_card: 32,
  member_custom: 1024,
};
/** The longest text that the probe sends. */
const LONGEST = 10_000;
/** Measured last, so the probe runs out of calls before these if other limits are unusual. */
const LAST = ['batch.remove', 'batch.roles'];
/** By default iFlytek does not return these, so an accepted write proves nothing about them. */
const IFLYTEK_HIDDEN = ['text.group_avatar', 'text.group_custom'];

/** The complete outcome of a probe. Each limit is measured, "at least", not measurable, or not reached in 100 calls. */
function outcome(limits, atLeast = {}, unmeasured = [], outOfCalls = []) {
  return { limits, atLeast, unmeasured: unmeasured.toSorted(), outOfCalls: outOfCalls.toSorted() };
}

function outcomeOf({ limits, atLeast, unmeasured = {} }) {
  const names = Object.keys(unmeasured);
  const outOfCalls = names.filter((name) => unmeasured[name] === 'all 100 calls were used up');
  const others = names.filter((name) => !outOfCalls.includes(name));
  return outcome(limits, atLeast, others, outOfCalls);
}

const tencent = (add, membersPerGroup, text, membersPerLargeGroup = 100_000) =>
  outcome({ batch: { add, remove: 100 }, count: { membersPerGroup, membersPerLargeGroup }, text });
const netease = (membersPerGroup) =>
  outcome({ batch: { add: 200, remove: 200, roles: 10 }, count: { membersPerGroup }, text: NETEASE_TEXT });
const batches = (most) => ({ add: most, remove: most, roles: most });
const shownTexts = (most) => ({ group_name: most, introduction: most, announcement: most });
const allTexts = (most) => ({ ...shownTexts(most), group_avatar: most, group_custom: most });
const UNLIMITED_IFLYTEK = outcome({ count: { membersPerGroup: 200 } }, { text: shownTexts(LONGEST) }, [
  'batch.add',
  ...LAST,
  ...IFLYTEK_HIDDEN,
]);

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
  ['tencent', {}, tencent(500, 6000, SMALL)],
  ['tencent', { batchLimit: 20, memberCap: 20, memberFailure: 'batch' }, tencent(20, 20, SMALL)],
  ['tencent', { batchLimit: 100, memberCap: 200, textLimits: 'large' }, tencent(100, 200, LARGE)],
  [
    'tencent',
    { batchLimit: 300, memberCap: 2000, communityCap: 1e6, memberFailure: 'partial' },
    tencent(300, 2000, SMALL, 1e6),
  ],
  ['tencent', { batchLimit: 37, memberCap: 500, textLimits: 'large' }, tencent(37, 500, LARGE)],
  ['tencent', { batchLimit: 1000, memberCap: 1234 }, tencent(1000, 1234, SMALL)],
  ['netease', {}, netease(200)],
  ['netease', { memberCap: 500, tooLongCode: 405, memberFailure: 'skip' }, netease(500)],
  ['netease', { memberCap: 2000, emptyMembers: false, teamErrors: 414 }, netease(2000)],
  ['netease', { memberCap: 77, teamsPerOwner: 2 }, netease(77)],
  [
    'iflytek',
    { batchLimit: 50, textLimit: 100 },
    outcome({ batch: batches(50), count: { membersPerGroup: 200 }, text: allTexts(100) }),
  ],
  [
    'iflytek',
    { batchLimit: 7, textLimit: 333, memberCap: 30, memberFailure: 'skip' },
    outcome({ batch: { add: 7 }, count: { membersPerGroup: 30 }, text: allTexts(333) }, {}, [], LAST),
  ],
  [
    'iflytek',
    { batchLimit: 300, textLimit: 16, memberCap: 500, editClearsOmitted: true },
    // The shortest avatar address that the probe sends is already over 16 characters.
    outcome(
      { batch: { add: 300 }, count: { membersPerGroup: 500 }, text: { ...shownTexts(16), group_custom: 16 } },
      {},
      ['text.group_avatar'],
      LAST,
    ),
  ],
])('%s with %j', async (vendor, settings, expected) => {
  const result = await probed(vendor, settings);
  expect(outcomeOf(result)).toEqual(expected);
  expect(result.checks.filter(({ name }) => /^(import|sync|verify|rollback)$/.test(name))).toMatchObject(
    Array(4).fill({ outcome: 'ok' }),
  );
});

test.each(VENDORS)("%s under all other interpretations of the vendor's documents at once", async (vendor) => {
  const result = await probed(vendor, Object.assign({}, ...ASSUMED_MODES[vendor]));
  expect(outcomeOf(result)).toEqual(
    {
      tencent: tencent(20, 6000, SMALL),
      iflytek: outcome({ batch: batches(50), count: { membersPerGroup: 200 } }, { text: allTexts(LONGEST) }),
      netease: netease(200),
    }[vendor],
  );
  expect(result.assumptions.filter(({ outcome }) => outcome === 'differs').map(({ point }) => point)).toEqual(
    {
      tencent: ['Members per call: 500, 300, 100 or 20', 'Case in user ids'],
      iflytek: [],
      netease: ['How lengths are counted'],
    }[vendor],
  );
});

const WITHOUT_COMMUNITIES = outcome(
  { batch: { add: 500, remove: 100 }, count: { membersPerGroup: 6000 }, text: SMALL },
  {},
  ['count.membersPerLargeGroup'],
);

test('a type that is switched off is not available, and has no capacity', async () => {
  const result = await probed('tencent', { communities: false });
  expect(result.groupTypes).toEqual({ Public: true, Private: true, ChatRoom: true, Community: false });
  expect(outcomeOf(result)).toEqual(WITHOUT_COMMUNITIES);
  expect(result.unmeasured['count.membersPerLargeGroup']).toContain('11000');
});

test('an owner with no room for another group does not make a type look unavailable', async () => {
  const result = await probed('tencent', { groupsPerUser: 2 });
  expect(result.groupTypes).toEqual({ Public: true });
  const untried = ['count.membersPerLargeGroup', 'type ChatRoom', 'type Community', 'type Private'];
  expect(outcomeOf(result)).toEqual(outcome(WITHOUT_COMMUNITIES.limits, {}, untried));
});

test('reports no limit if none is reached', async () => {
  const result = await probed('iflytek', { transferDiscussions: false });
  expect(outcomeOf(result)).toEqual(UNLIMITED_IFLYTEK);
  expect(result.assumptions.find(({ point }) => point.includes('transfer')).outcome).toBe('differs');
});

describe('on servers that answer differently from the sandbox', () => {
  test('a batch refused with 10004, and a capacity that only creation checks', async () => {
    const result = await probed('tencent', {}, (sandbox) => {
      sandbox.intercept = ({ name, body }) => {
        if (name === 'import_group_member' && body.MemberList.length > 20) return { code: 10004, message: 'no' };
        if (name === 'import_group' && body.MaxMemberCount > 200) return { code: 10038 };
      };
    });
    expect(outcomeOf(result)).toEqual(tencent(20, 200, SMALL));
  });

  test('texts and a capacity that are silently cut', async () => {
    const result = await probed('netease', {}, (sandbox) => {
      sandbox.intercept = ({ body }) => {
        if (body.tname) body.tname = body.tname.slice(0, 40);
        if (body.nick) body.nick = body.nick.slice(0, 32);
        if (body.teamMemberLimit) body.teamMemberLimit = String(Math.min(body.teamMemberLimit, 150));
      };
    });
    const limits = { batch: { add: 200 }, count: { membersPerGroup: 150 }, text: { ...NETEASE_TEXT, group_name: 40 } };
    expect(outcomeOf(result)).toEqual(outcome(limits, {}, [], LAST));
  });

  test('limits that are reported as "internal error"', async () => {
    const result = await probed('iflytek', {}, (sandbox) => {
      sandbox.intercept = ({ body }) =>
        body.members?.length > 20 || body.describe?.length > 200 ? { code: 30011 } : undefined;
    });
    expect(outcomeOf(result)).toEqual(
      outcome(
        { batch: { add: 20, remove: 20 }, count: { membersPerGroup: 200 }, text: { introduction: 200 } },
        { text: { group_name: LONGEST, announcement: LONGEST } },
        IFLYTEK_HIDDEN,
        ['batch.roles'],
      ),
    );
  });

  test('a full group is not mistaken for a limit on the batch', async () => {
    const result = await probed('iflytek', {}, (sandbox) => {
      sandbox.intercept = ({ name, body }) =>
        name === 'group/add' && body.members.length > 197 ? { code: 30015 } : undefined;
    });
    const { limits, atLeast } = UNLIMITED_IFLYTEK;
    expect(outcomeOf(result)).toEqual(outcome(limits, atLeast, ['batch.add', ...IFLYTEK_HIDDEN], LAST));
  });
});

test('test accounts with many other groups do not use up the calls', async () => {
  const app = await clinic('netease');
  for (let index = 0; index < 60; index++) app.others.create(`theirs ${index}`, ACCOUNTS[0], [ACCOUNTS[1]]);
  const result = await app.probe();
  expect(result.exitCode).toBe(0);
  expect(outcomeOf(result)).toEqual(netease(200));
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
      const found = await measure({ likely: [30, 100], least: 1, most: 1300, write, readBack: async () => stored });
      expect(found, `${limit} ${habit}`).toEqual(limit < 1300 ? { limit } : { atLeast: limit });
    }
  }
});

test('one isolated refusal is not a limit', async () => {
  for (let stray = 0; stray < 12; stray++) {
    let calls = 0;
    const write = async (size) => calls++ !== stray && size <= 700;
    expect(await measure({ likely: [], least: 1, most: 10_000, write }), `call ${stray}`).toEqual({ limit: 700 });
  }
});

test.each([
  ['tencent', { batchLimit: 100, memberCap: 200 }, tencent(100, 200, SMALL)],
  ['netease', {}, netease(200)],
  ['iflytek', {}, UNLIMITED_IFLYTEK],
])('%s: temporary faults change no result, and leave no group', async (vendor, settings, expected) => {
  for (const seed of [1, 2, 3]) {
    const app = await clinic(vendor, { ...settings, seed, faultRate: 0.06, hangMs: 20 });
    const result = await app.probe();
    expect(outcomeOf(result), `seed ${seed}`).toEqual(expected);
    app.expectUntouched();
  }
});
