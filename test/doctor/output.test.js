import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withLimits } from '../../src/doctor/save-limits.js';
import { doctor } from '../../src/index.js';
import { HASTE, ROOT } from '../support/cli.js';
import { folder, VENDORS } from '../support/project.js';
import { ACCOUNTS, check, clinic } from './support.js';

test.each(VENDORS)("%s: the assumptions are those of the vendor's page", async (vendor) => {
  const files = folder();
  const { exitCode, assumptions } = await doctor({
    ...HASTE,
    to: vendor,
    env: {},
    sandbox: true,
    probe: 'ann,bob,cyd',
    state: files.path('state.db'),
  });
  const [, table] = /^## Where the documents? \w+ unclear\n\n(.*?)\n\n/ms.exec(
    readFileSync(`${ROOT}docs/vendors/${vendor}.md`, 'utf8'),
  );
  const points = table
    .split('\n')
    .slice(2)
    .map((row) => row.split(' | ')[0].slice(2));
  expect(exitCode).toBe(0);
  expect(assumptions.map(({ point }) => point)).toEqual(points);
  expect(assumptions.filter(({ outcome }) => outcome === 'differs')).toEqual([]);
  expect(assumptions.filter(({ outcome }) => outcome === 'confirmed').length).toBeGreaterThan(5);
});

test.each([
  ['tencent', 'en', 10004],
  ['tencent', 'zh', 10004],
  ['iflytek', 'en', 31005],
  ['netease', 'zh', 414],
])('%s in %s: what a vendor echoes of accounts and credentials is hidden', async (vendor, lang, code) => {
  const app = await clinic(vendor);
  app.others.account('x7');
  const probe = [...ACCOUNTS.slice(0, 2), 'x7'];
  const secrets = [
    ...probe,
    ...Object.entries(app.sandbox.env).flatMap(([name, value]) => (/ENDPOINT|REGION/.test(name) ? [] : [value])),
  ];
  app.sandbox.intercept = ({ name }) =>
    /modify_group|update|edit/.test(name)
      ? { code, message: `echo ${secrets.join(' ')} ${probe[0].toUpperCase()}` }
      : undefined;
  const lines = [];
  const result = await app.probe({
    probe,
    lang,
    onCall: (line) => lines.push(line),
    onFirstWrite: (line) => lines.push(line),
  });
  const text = JSON.stringify([result, lines])
    .replace(/probe-\w+|im-migrate-\w+/g, '')
    .toLowerCase();
  expect(result.exitCode).toBe(1);
  expect(text).toContain('echo [hidden]');
  expect(secrets.filter((secret) => text.includes(secret.toLowerCase()))).toEqual([]);
  expect(app.groups()).toHaveLength(1);
});

test('the plan comes before the first write, and a dry run stops there', async () => {
  const app = await clinic('tencent');
  expect((await app.probe({ dryRun: true })).plan[0]).toContain('at most 280 calls');
  expect([app.writes(), app.files()]).toEqual([[], []]);
  const writesSoFar = [];
  await app.probe({ onFirstWrite: () => writesSoFar.push(app.writes().length) });
  expect(new Set(writesSoFar)).toEqual(new Set([0]));
});

test('--save writes the limits of --json, and the next import uses them', async () => {
  const app = await clinic('tencent', { textLimits: 'large', batchLimit: 20 });
  const name = 'n'.repeat(100);
  app.write('members.csv', `group_id,group_name,user_id\ng1,${name},u1\n`);
  expect(check(await app.probe(), 'limits')).toMatchObject({
    outcome: 'warning',
    remedy: expect.stringContaining('--save'),
  });
  const { code, stdout } = await app.cli(['doctor', '--to', 'tencent', '--probe', ACCOUNTS.join(), '--save', '--json']);
  expect(code).toBe(0);
  expect(JSON.parse(app.read('im-migrate.json'))).toEqual({ to: 'tencent', limits: JSON.parse(stdout).limits });
  expect(await app.cli(['import', 'members.csv'])).toMatchObject({ code: 0 });
  expect(app.group('g1').name).toBe(name);
});

test('saving keeps the rest of the file as it was typed', () => {
  const measured = { batch: { add: 20 }, text: { group_name: 100 } };
  const [head, tail] = [
    '{\n\t"set": {"limits": "}\\""},\n\t"where": {"id": [12345678901234567890]},\n\t"limits": ',
    ',\n\t"role-map": {"2": "admin", "1": "owner"}\n}\n',
  ];
  const saved = withLimits(
    `${head}{"batch": {"remove": 5}, "tencent": {"text": {"group_name": 9}}}${tail}`,
    measured,
    'tencent',
  );
  expect([saved.startsWith(head), saved.endsWith(tail)]).toEqual([true, true]);
  expect(JSON.parse(saved).limits).toEqual({ batch: { remove: 5, add: 20 }, tencent: { text: { group_name: 100 } } });
  expect(JSON.parse(withLimits('{}', measured, 'tencent'))).toEqual({ limits: measured });
  expect(JSON.parse(withLimits('{"to": "netease"}', measured, 'tencent'))).toEqual({
    to: 'netease',
    limits: { tencent: measured },
  });
});
