// A fault must never be mistaken for a healthy app, a limit, or a dissolved group.

import { mkdirSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { measure } from '../../src/doctor/search.js';
import { ASSUMED_MODES } from '../../src/sandbox/index.js';
import { project } from '../support/project.js';
import { check, clinic, failures } from './support.js';

test.each([
  ['iflytek', { code: 31001 }],
  ['iflytek', { code: 30004 }],
  ['netease', { code: 414, message: 'developer account not found' }],
])('%s: %j from midway on fails the clean-up, saves nothing and keeps the journal', async (vendor, failure) => {
  const app = await clinic(vendor);
  let calls = 0;
  app.sandbox.intercept = ({ name }) => (++calls >= 46 && name !== 'getToken' ? failure : undefined);
  const result = await app.probe({ save: true, config: app.write('config.json', '{}') });
  expect(failures(result)).toContain('clean-up');
  expect(result.saved).toBeUndefined();
  expect(app.read('config.json')).toBe('{}');
  app.sandbox.intercept = undefined;
  expect(check(await app.probe(), 'clean-up').outcome).toBe('ok');
  app.expectUntouched();
});

test('a series of refusals never gives a wrong limit, wherever it starts and however long it lasts', async () => {
  for (const limit of [30, 77, 100, 400])
    for (const length of [1, 2, 3, 17, Infinity])
      for (let start = 0; start < 25; start++) {
        let calls = 0;
        const write = async (size) => (++calls <= start || calls > start + length) && size <= limit;
        const found = await measure({ likely: [30, 100], least: 1, most: 10_000, write });
        expect(found.limit ?? limit, `${length} from call ${start}`).toBe(limit);
      }
});

test('one isolated refusal of a create call changes no capacity and no type in the result', async () => {
  const app = await clinic('tencent');
  const refused = new Set();
  app.sandbox.intercept = ({ name, body }) => {
    const what = name === 'import_group' && (body.MaxMemberCount === 6000 ? 'large' : body.Type);
    if (!['large', 'Private'].includes(what) || refused.has(what)) return;
    refused.add(what);
    return { code: 99999 };
  };
  expect(await app.probe()).toMatchObject({
    limits: { count: { membersPerGroup: 6000 } },
    groupTypes: { Private: true },
  });
  expect(refused.size).toBe(2);
  app.expectUntouched();
});

test('edits that start to fail give no limit, and a warning', async () => {
  const app = await clinic('tencent', { textLimits: 'large' });
  let isDown = false;
  app.sandbox.intercept = ({ name, body }) => {
    if (name !== 'modify_group_base_info') return;
    if (isDown) return { code: 80001 };
    isDown = body.Name?.length >= 30;
  };
  const result = await app.probe();
  expect(result.limits.text?.group_name).toBeUndefined();
  expect(check(result, 'probe').outcome).toBe('warning');
});

test.each([
  [/^team\//, { code: 403, message: 'team function not enabled' }],
  [/./, { code: 414, message: 'developer account not found' }],
])('NetEase fails the checks when %s gives %j', async (calls, failure) => {
  const app = await clinic('netease');
  app.sandbox.intercept = ({ name }) => (calls.test(name) ? failure : undefined);
  expect(failures(await app.doctor())).toEqual(['credentials']);
});

test('an empty NetEase app passes under every interpretation of the documents', async () => {
  const doctor = await clinic('netease');
  for (const mode of ASSUMED_MODES.netease) {
    const { sandbox } = await project('netease', mode);
    expect(failures(await doctor.doctor({ env: sandbox.env })), JSON.stringify(mode)).toEqual([]);
  }
});

test('a missing input fails, and a folder counts as its files', async () => {
  const app = await clinic('netease');
  const withInput = (path) => app.doctor({ config: app.write('config.json', { inputs: [{ path }] }) });
  expect(failures(await withInput('missing.csv'))).toEqual(['source']);
  mkdirSync(app.path('in/deep'), { recursive: true });
  // Sparse, so they take no room.
  for (const name of ['in/a.csv', 'in/deep/b.csv']) truncateSync(app.write(name, ''), 10 << 20);
  expect(check(await withInput('in'), 'temporary disk').detail).toContain('about 100 MB needed');
});
