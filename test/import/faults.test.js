import { describe, expect, test } from 'vitest';
import { FAULTS } from '../../src/sandbox/types.js';
import { HASTE } from '../support/cli.js';
import { example, meddler, project, table, VENDORS } from '../support/project.js';
import { sweep } from '../support/sweep.js';
import { World } from '../support/world.js';

const CREATE = { tencent: 'import_group', iflytek: 'group/create', netease: 'team/create' };
const INTERNAL = { tencent: 10002, iflytek: 30007, netease: 500 };
const IMPATIENT = { limits: { ...HASTE.limits, seconds: { retry: 0.5, settle: 0, timeout: 2 } } };
const many = (count, size) =>
  table(Object.fromEntries(Array.from({ length: count }, (_, index) => [`g${index}`, size])));

describe.each(VENDORS)('%s', (vendor) => {
  sweep(FAULTS, 2)('succeeds when the first call of each name gets %s', async (fault) => {
    const target = await project(vendor, { hangMs: 100 });
    const world = new World(11, { groups: 4 });
    for (const command of ['import', 'sync']) {
      const seen = new Set();
      target.sandbox.intercept = ({ name }) => (seen.has(name) ? undefined : seen.add(name) && fault);
      const result = await target[command](world.toCsv(), { prune: true, pruneGroups: true, maxRemovals: '100%' });
      expect(result.status, JSON.stringify([result.message, result.findings])).toBe('done');
      expect(world.discrepancies(vendor, target.sandbox.contents())).toEqual([]);
      for (let edits = 0; edits < 30; edits++) world.edit();
    }
  });

  test('an outage stops the run with no record failed, and the same command resumes', async () => {
    const target = await project(vendor);
    target.sandbox.onCall = () => target.groups().length === 5 && target.sandbox.configure({ outage: true });
    const stopped = await target.import(many(30, 3), IMPATIENT);
    expect(stopped).toMatchObject({ status: 'stopped', exitCode: 1, findings: { errors: 0 } });

    target.sandbox.onCall = undefined;
    target.sandbox.configure({ outage: false });
    expect((await target.import(many(30, 3))).status).toBe('done');
    expect(target.groups()).toHaveLength(30);
  });

  test('an outage stops a run long before its thousands of accounts have been tried', async () => {
    const target = await project(vendor, { faultRate: 1, faults: 'hang', hangMs: 100 });
    const result = await target.import(
      [...Array(20_000).keys()].map((index) => ({ user_id: `u${index}` })),
      IMPATIENT,
    );
    expect(result.status).toBe('stopped');
    expect(target.sandbox.calls.length).toBeLessThan(100);
  });

  test('a group on which the vendor always fails is the only failure, after a limited number of tries', async () => {
    const target = await project(vendor);
    target.sandbox.intercept = ({ name, body }) =>
      name === CREATE[vendor] && Object.values(body).includes('g1') ? { code: INTERNAL[vendor] } : undefined;
    const result = await target.import(many(3, 2), IMPATIENT);
    expect(result).toMatchObject({
      exitCode: 3,
      outcomes: { groups: { written: 2, failed: 1 }, members: { written: 4, failed: 2 } },
    });
    expect(target.calls(CREATE[vendor]).length).toBeLessThan(12);
  });

  test('when every creation fails in the same way, the run stops instead of failing them all', async () => {
    const target = await project(vendor);
    target.sandbox.intercept = ({ name }) => (name === CREATE[vendor] ? { code: INTERNAL[vendor] } : undefined);
    const result = await target.import(many(40, 2), IMPATIENT);
    expect(result.status).toBe('stopped');
    expect(result.outcomes.groups.failed).toBeLessThan(10);
  });

  test('a wrong key stops within a few calls and names its variable', async () => {
    const target = await project(vendor, { latencyMs: 50 });
    const variable = { tencent: 'TENCENT_IM_SECRET_KEY', iflytek: 'IFLYTEK_API_KEY', netease: 'NETEASE_APP_SECRET' }[
      vendor
    ];
    const result = await target.import(many(1, 150), { env: { ...target.sandbox.env, [variable]: 'a-wrong-key' } });
    expect(result).toMatchObject({ exitCode: 1, remedy: expect.stringContaining(variable) });
    expect(target.sandbox.calls.length).toBeLessThanOrEqual(4);
  });

  test('a clock that is a quarter of an hour off does no harm', async () => {
    expect((await (await project(vendor, { clockSkewSeconds: 900 })).import(many(2, 3))).status).toBe('done');
  });

  test('a vendor that echoes the credentials does not get them printed', async () => {
    const target = await project(vendor);
    const secrets = Object.entries(target.sandbox.env)
      .filter(([name]) => /KEY|SECRET/.test(name))
      .map(([, value]) => value);
    const code = { tencent: 10004, iflytek: 30003, netease: 419 }[vendor];
    target.sandbox.intercept = ({ name }) =>
      name === CREATE[vendor] ? { code, message: `rejected ${secrets.join(' ')}` } : undefined;
    const result = await target.import(many(1, 2));
    expect(example(result, 'write-failed').message).toContain('rejected [hidden]');
    for (const secret of secrets) expect(JSON.stringify([result, target.status()])).not.toContain(secret);
  });
});

test.each([
  ['tencent', 'TENCENT_IM_REGION'],
  ['netease', 'NETEASE_REGION'],
])('%s: a wrong region names %s', async (vendor, variable) => {
  expect((await (await project(vendor, { regionMismatch: true })).import(many(1, 2))).remedy).toContain(variable);
});

test('a server that allows less than the configured rate slows the run, and loses nothing', async () => {
  const target = await project('tencent', { rate: 30 });
  const result = await target.import(many(40, 2), { rate: 100, limits: {} });
  expect(result).toMatchObject({ status: 'done', outcomes: { members: { written: 80 } } });
  expect(result.requests.retried).toBeGreaterThan(0);
  expect(result.requests.retried).toBeLessThan(result.requests.planned);
});

test("NetEase's 416 pauses every worker", async () => {
  const target = await project('netease');
  let calls = 0;
  target.sandbox.intercept = () => (++calls === 5 ? 'throttle' : undefined);
  await target.import(many(1, 12), { rate: 20, limits: { seconds: { pause: 1 } } });
  const throttledAt = target.sandbox.calls[4].at;
  // Calls that were already sent may arrive, but no steady stream.
  expect(
    target.sandbox.calls.filter(({ at }) => at > throttledAt && at < throttledAt + 1000).length,
  ).toBeLessThanOrEqual(2);
});

test("iFlytek's token is fetched once, and once more when it expires", async () => {
  const target = await project('iflytek', { newTokenRevokesOld: true, latencyMs: 10 });
  target.sandbox.onCall = () => target.sandbox.calls.length === 20 && target.sandbox.expireCredentials();
  expect((await target.import(many(3, 40))).status).toBe('done');
  expect(target.calls('getToken')).toHaveLength(2);
});

test("NetEase's faccid is a failure, though the code is 200", async () => {
  const target = await project('netease', { groupsPerUser: 1 });
  const result = await target.import('group_id,user_id,role\na,o1,owner\na,busy,member\nb,o2,owner\nb,busy,member\n');
  expect(result).toMatchObject({ exitCode: 3, outcomes: { members: { written: 3, failed: 1 } } });
  expect(example(result, 'write-failed').message).toContain('faccid');
});

test('NetEase admins go ten a call, and those over its cap stay members', async () => {
  const target = await project('netease', { adminCap: 22 });
  const result = await target.import(many(1, 26).replaceAll(',member', ',admin'));
  expect(result.outcomes.members).toMatchObject({ written: 23, failed: 3 });
  expect(Object.keys(target.group('g0').members)).toHaveLength(26);
});

describe.each(['iflytek', 'netease'])('%s: a create call that was assumed lost', (vendor) => {
  /** The first create fails with no effect. `land` applies it late, as a stalled gateway would. */
  async function withStalledCreate() {
    const target = await project(vendor);
    let stalled;
    target.sandbox.intercept = ({ name, body }) => {
      if (name !== CREATE[vendor] || stalled) return undefined;
      stalled = body;
      return 'bad-gateway';
    };
    return { target, land: () => target.sandbox.call(CREATE[vendor], stalled) };
  }

  test('is reported if it takes effect during the run', async () => {
    const { target, land } = await withStalledCreate();
    target.sandbox.onCall = () => target.groups().length === 1 && land();
    const result = await target.import(many(1, 3));
    expect(result.exitCode).toBe(3);
    expect(example(result, 'group-doubled')).toMatchObject({ group_id: 'g0', value: target.groups()[1].id });
  });

  test('is found by verify if it takes effect later, even after a rename, until it is dissolved', async () => {
    const { target, land } = await withStalledCreate();
    const other = meddler(target.sandbox, vendor);
    other.create('g0', 'u0', ['x1', 'x2', 'x3']);
    expect((await target.import(many(1, 3))).status).toBe('done');
    expect((await target.verify()).status).toBe('done');
    const renamed = many(1, 3).replace('role', 'role,group_name').replaceAll(/er\n/g, 'er,New\n');
    expect((await target.sync(renamed)).changes.groups.changed).toBe(1);

    land();
    const twin = target.groups()[2];
    const result = await target.verify();
    expect(result).toMatchObject({ exitCode: 3, findings: { errors: 1 } });
    expect(example(result, 'group-doubled').value).toBe(twin.id);
    other.dissolve(twin);
    expect((await target.verify()).status).toBe('done');
  });

  test('is waited for after a crash, also when it was the second try', async () => {
    const target = await project(vendor);
    const limits = { ...HASTE.limits, seconds: { ...HASTE.limits.seconds, settle: 2 } };
    target.write('im-migrate.json', { ...HASTE, limits, state: 'state.db', to: vendor });
    const tries = [];
    const run = target.spawn(['import', target.write('source.csv', many(1, 3))]);
    target.sandbox.intercept = ({ name, body }) => {
      if (name !== CREATE[vendor]) return undefined;
      if (tries.push(body) === 2) run.child.kill('SIGKILL');
      return 'bad-gateway';
    };
    await run;

    target.sandbox.intercept = undefined;
    let looks = 0;
    target.sandbox.onCall = ({ name }) =>
      /getlist|joinTeams/.test(name) && ++looks === 1 && target.sandbox.call(CREATE[vendor], tries[1]);
    expect((await target.import(many(1, 3), { limits })).findings.kinds).toEqual([]);
    expect(target.groups()).toHaveLength(1);
  });
});
