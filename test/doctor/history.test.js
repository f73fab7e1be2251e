import { expect, test } from 'vitest';
import { HISTORY_MODES } from '../../src/sandbox/index.js';
import { HASTE } from '../support/cli.js';
import { ACCOUNTS, check, clinic, failures } from './support.js';

const [IMPORT, READ] = ['import_group_msg', 'group_msg_get_simple'];
const WITH_MESSAGES = { with: 'messages' };

const seen = ({ history }, words) => history.find(({ point }) => point.includes(words));
const outcomesOf = ({ history }) => history.map(({ outcome }) => outcome);
const USUAL = [...Array(7).fill('confirmed'), 'not tested'];

async function probed(settings, { intercept, ...options } = {}) {
  const app = await clinic('tencent', settings);
  app.sandbox.intercept = intercept && ((call) => intercept(call, app.sandbox));
  const before = app.sandbox.history();
  const result = await app.probe(options);
  app.expectUntouched();
  expect([app.sandbox.history(), app.files()]).toEqual([before, []]);
  return result;
}

test('the sandbox with default settings', async () => {
  const result = await probed({}, WITH_MESSAGES);
  expect([result.exitCode, check(result, 'history').outcome, outcomesOf(result)]).toEqual([0, 'ok', USUAL]);
  expect(seen(result, 'older').detail).toMatch(/8 days.*success.*did not read back.*skips/);
  expect(seen(result, 'one second').detail).toMatch(/10004.*not both/);
  expect(seen(result, 'image').detail).toMatch(/10004.*its link/);
  expect(seen(result, 'mute').detail).toMatch(/a notice.*10004.*did not read back/);
});

test.each([
  [{ retentionDays: 30 }, 'older', 'differs', /as sent.*--history-days may be raised/],
  [{ retentionFrom: 'import' }, 'older', 'differs', /may still expire/],
  [{ expiredGroupImport: 'refuse' }, 'older', 'confirmed', /10004.*skips/],
  [{ sameSecond: 'accept' }, 'one second', 'confirmed', /success, and both/],
  [{ sameSecond: 'accept', messagePageSize: 1 }, 'one second', 'confirmed', /success, and both/],
  [{ groupElements: 'all' }, 'image', 'confirmed', /as sent.*as it is/],
  [{ noticesBlockHistory: false }, 'mute', 'confirmed', /a notice.*success.*as sent/],
])('%j is detected', async (settings, words, outcome, detail) => {
  const result = await probed(settings, WITH_MESSAGES);
  expect(check(result, 'history').outcome).toBe('ok');
  expect(seen(result, words)).toMatchObject({ outcome, detail: expect.stringMatching(detail) });
});

test('no other interpretation of the documents causes a false alarm', async () => {
  const modes = HISTORY_MODES.tencent.filter((mode) => !mode.retentionFrom);
  // If a setting has two values, the last one wins, so both orders are tried.
  for (const order of [modes, modes.toReversed()])
    expect(outcomesOf(await probed(Object.assign({}, ...order)))).toEqual(USUAL);
});

test('uses the given retention, and detects an app that keeps less', async () => {
  expect(outcomesOf(await probed({ retentionDays: 30 }, { historyDays: 30 }))).toEqual(USUAL);
  const result = await probed({}, { historyDays: 30 });
  expect(result.exitCode).toBe(0);
  expect(check(result, 'history')).toMatchObject({ outcome: 'warning', detail: expect.stringContaining('30 days') });
  expect(seen(result, 'mute').outcome).toBe('confirmed');
});

const altering =
  (change) =>
  ({ name, body }) =>
    void (name === IMPORT && Object.assign(body.MsgList[0], change(body.MsgList[0])));

test.each([
  ['is refused', ({ name }) => (name === IMPORT ? { code: 10007 } : undefined), /10007/],
  ['is dropped in silence', altering(() => ({ Random: 1 })), /success.*did not read back/],
  ['gets another sender', altering(() => ({ From_Account: ACCOUNTS[0] })), /a different sender/],
  ['gets another time', altering(({ SendTime }) => ({ SendTime: SendTime + 1 })), /a different sender/],
  [
    'gets another text',
    altering(() => ({ MsgBody: [{ MsgType: 'TIMTextElem', MsgContent: { Text: '*' } }] })),
    /a different sender, time or content/,
  ],
])('a plain message that %s fails a config that moves messages', async (_, intercept, detail) => {
  const result = await probed({}, { intercept, ...WITH_MESSAGES });
  expect(failures(result)).toEqual(['history']);
  expect(seen(result, 'hour ago')).toMatchObject({ outcome: 'differs', detail: expect.stringMatching(detail) });
  expect(seen(result, 'image')).toMatchObject({ outcome: 'not tested', detail: check(result, 'history').detail });
});

test('sends no message to a new group that already has one', async () => {
  const intercept = ({ name, body }, sandbox) => {
    expect(name).not.toBe(IMPORT);
    if (name === READ) sandbox.call('send_group_msg', { GroupId: body.GroupId });
  };
  const result = await probed({}, { intercept });
  expect(check(result, 'history')).toMatchObject({
    outcome: 'warning',
    detail: expect.stringContaining('would import no history'),
  });
  expect(outcomesOf(result)).toEqual(['differs', ...Array(7).fill('not tested')]);
});

test('an image that is accepted and then changed is reported as a difference', async () => {
  const text = [{ MsgType: 'TIMTextElem', MsgContent: { Text: '[image]' } }];
  const intercept = altering(({ MsgBody }) => MsgBody[0].MsgType === 'TIMImageElem' && { MsgBody: text });
  expect(seen(await probed({}, { intercept }), 'image').outcome).toBe('differs');
});

test.each([IMPORT, READ])(
  'a fault of %s is not reported as a difference, and what it echoes is hidden',
  async (call) => {
    const intercept = ({ name }) => (name === call ? { code: 10002, message: `echo ${ACCOUNTS[1]}` } : undefined);
    const result = await probed({}, { intercept, ...WITH_MESSAGES });
    expect([result.exitCode, check(result, 'history').outcome]).toEqual([0, 'warning']);
    expect(outcomesOf(result)).not.toContain('differs');
    expect(seen(result, 'mute').detail).toContain('echo [hidden]');
  },
);

test('Ctrl-C dissolves the group, and keeps what was seen', async () => {
  const aborter = new AbortController();
  const intercept = ({ name }) => void (name === IMPORT && aborter.abort());
  const result = await probed({}, { intercept, signal: aborter.signal });
  expect([result.exitCode, ...outcomesOf(result)]).toEqual([130, 'confirmed', ...Array(7).fill('not tested')]);
});

test('after kill -9, the next probe dissolves the group', async () => {
  const app = await clinic('tencent');
  app.write('im-migrate.json', { ...HASTE, to: 'tencent', state: 'state.db' });
  const run = app.spawn(['doctor', '--probe', ACCOUNTS.join()]);
  app.sandbox.onCall = ({ name }) => name === IMPORT && run.child.kill('SIGKILL');
  expect((await run).signal).toBe('SIGKILL');
  app.sandbox.onCall = undefined;
  expect(check(await app.probe(), 'clean-up').detail).toContain('1 group');
  app.expectUntouched();
});

test.each(['tencent', 'netease', 'iflytek'])('%s: history is announced and tried only on Tencent', async (vendor) => {
  const app = await clinic(vendor);
  const { plan } = await app.probe({ dryRun: true });
  const result = await app.probe();
  const found = [plan.join().includes('messages'), 'history' in result, !!check(result, 'history')];
  expect(found).toEqual(Array(3).fill(vendor === 'tencent'));
});
