import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { StopError, UsageError } from '../../src/model/errors.js';
import { Rates } from '../../src/sandbox/core/rates.js';
import { ASSUMED_MODES, CONTACT_MODES, HISTORY_MODES, startSandbox } from '../../src/sandbox/index.js';
import { rethrowInEnglish } from '../support/english.js';
import { ids, openIflytek, openNetease, openTencent } from './raw-clients.js';

function storePath() {
  const folder = mkdtempSync(join(tmpdir(), 'sandbox-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, 'store.jsonl');
}

async function whatArrives(pending) {
  const response = await pending.catch(() => undefined);
  if (!response) return 'nothing';
  const text = await response.text().catch(() => undefined);
  if (text === undefined) return 'half';
  if (response.status !== 200) return response.status;
  return text.startsWith('<') ? 'html' : JSON.parse(text).ErrorCode;
}

describe('settings', () => {
  it('lists the known names for an unknown one, and refuses a bad value', async () => {
    await expect(startSandbox('tencent', { settings: { latency: 5 } }).catch(rethrowInEnglish)).rejects.toThrow(
      /latency\..*latencyMs/,
    );
    await expect(startSandbox('netease', { settings: { faultRate: '2' } })).rejects.toThrow(UsageError);
    await expect(startSandbox('iflytek', { settings: { gidForm: 'roman' } }).catch(rethrowInEnglish)).rejects.toThrow(
      /gidForm.*digits/,
    );
  });

  it.each(Object.keys(ASSUMED_MODES))('takes every assumed mode of %s as text too', async (vendor) => {
    const sandbox = await startSandbox(vendor);
    onTestFinished(() => sandbox.close());
    for (const [name, value] of [...ASSUMED_MODES[vendor], ...CONTACT_MODES[vendor], ...HISTORY_MODES[vendor]].flatMap(
      Object.entries,
    )) {
      expect(() => sandbox.configure({ [name]: String(value) })).not.toThrow();
    }
  });

  it.each(Object.keys(ASSUMED_MODES))('documents every setting of %s', async (vendor) => {
    const { reason } = await startSandbox(vendor, { settings: { unheardOf: 1 } }).catch((error) => error);
    const page = readFileSync(new URL('../../docs/sandbox.md', import.meta.url), 'utf8');
    const names = reason.values.known;
    expect(names).toContain('latencyMs');
    expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });

  it('refuses a port in use', async () => {
    const { sandbox } = await openTencent();
    await expect(startSandbox('tencent', { port: Number(new URL(sandbox.url).port) })).rejects.toThrow(UsageError);
  });
});

describe('faults', () => {
  it.each([
    ['lost-reply', 'nothing', true],
    ['bad-gateway', 502, false],
    ['bad-gateway-applied', 502, true],
    ['cut-off', 'half', true],
    ['not-json', 'html', true],
    ['internal', 10002, false],
    ['throttle', 60007, false],
    ['expire', 70001, false],
  ])('%s gives %s', async (fault, seen, applied) => {
    const { sandbox, post } = await openTencent({ faultRate: 1, faults: fault });
    expect(await whatArrives(post('account_import', { UserID: 'ann' }))).toBe(seen);
    expect('ann' in sandbox.contents().users).toBe(applied);
    expect(sandbox.calls).toMatchObject([{ name: 'account_import', write: true, fault }]);
  });

  it('applies some hung calls and not others, the same ones for a seed', async () => {
    const run = async () => {
      const { sandbox, post } = await openTencent({ faultRate: 1, faults: ['hang'], hangMs: 1, seed: 7 });
      for (const UserID of ids(12)) expect(await whatArrives(post('account_import', { UserID }))).toBe('nothing');
      return Object.keys(sandbox.contents().users);
    };
    const applied = await run();
    expect(applied.length).toBeGreaterThan(0);
    expect(applied.length).toBeLessThan(12);
    expect(await run()).toEqual(applied);
  });

  it('loses the reply to every Nth creation, and keeps the group', async () => {
    const { sandbox, post } = await openTencent({ dropCreateReplyEvery: 2, latencyMs: 2 });
    const seen = [];
    for (const Name of ids(4)) seen.push(await whatArrives(post('import_group', { Type: 'Public', Name })));
    expect(seen).toEqual([0, 'nothing', 0, 'nothing']);
    expect(sandbox.contents().groups).toHaveLength(4);
  });

  it('lets a test refuse one call, and see each call once it is stored', async () => {
    const store = storePath();
    const { sandbox, code } = await openTencent({}, { store });
    const stored = [];
    sandbox.intercept = ({ body }) => (body.UserID === 'bob' ? { code: 70399 } : undefined);
    sandbox.onCall = () => stored.push(readFileSync(store, 'utf8').match(/ann|bob/g));
    expect(await code('account_import', { UserID: 'ann' })).toBe(0);
    expect(await code('account_import', { UserID: 'bob' })).toBe(70399);
    expect(stored).toEqual([['ann'], ['ann']]);
  });

  it('shows an outage, a skewed clock and its log over HTTP', async () => {
    const { sandbox, post } = await openNetease({ outage: 'true', clockSkewSeconds: -7200 });
    const response = await post('user/create', { accid: 'ann' });
    expect(response.status).toBe(502);
    expect(Math.round((Date.parse(response.headers.get('date')) - Date.now()) / 3_600_000)).toBe(-2);
    expect(await (await fetch(`${sandbox.url}/_sandbox/calls`)).json()).toMatchObject([{ code: 502, fault: 'outage' }]);
    expect(await (await fetch(`${sandbox.url}/_sandbox/contents`)).json()).toEqual({
      users: {},
      groups: [],
      friends: {},
      blocks: {},
    });
  });
});

describe('rates', () => {
  it('slides its window and does not count refusals', () => {
    const rates = new Rates();
    expect([0, 600, 900, 1000, 1100, 1600].map((at) => rates.allows('call', at, 2))).toEqual([
      true,
      true,
      false,
      true,
      false,
      true,
    ]);
  });

  it('throttles iFlytek with HTTP 429', async () => {
    const { post } = await openIflytek({ rate: 1 });
    const responses = await Promise.all(ids(20).map((uid) => post('user/import', { uid, name: uid })));
    expect(responses.map((response) => response.status)).toContain(429);
  });
});

describe('the store', () => {
  it('survives a restart and a half-written line, and holds no secret', async () => {
    const store = storePath();
    const first = await openNetease({}, { store });
    const team = { tname: '棋', owner: 'u0', members: ['u1', 'u2'], msg: 'Hi', magree: 0, joinmode: 2 };
    for (const accid of ids(3)) await first.send('user/create', { accid });
    const { tid } = await first.send('team/create', team);
    await first.send('team/kick', { tid, owner: 'u0', member: 'u1' });
    await first.send('team/muteTlist', { tid, owner: 'u0', accid: 'u2', mute: 1 });
    await first.sandbox.close();
    appendFileSync(store, '[["user","to');

    const second = await openNetease({}, { store });
    expect(second.sandbox.contents()).toEqual(first.sandbox.contents());
    expect((await second.send('team/create', team)).tid).not.toBe(tid);
    await second.sandbox.close();
    expect((await openNetease({}, { store })).sandbox.contents()).toEqual(second.sandbox.contents());
    expect(readFileSync(store, 'utf8')).not.toMatch(/sandbox-token|secret/);
  });

  const header = (fields) =>
    `${JSON.stringify({ format: 'im-migrate-sandbox', version: 1, vendor: 'tencent', ...fields })}\n`;

  it.each([
    ['a newer format', header({ version: 2 }), /newer/],
    ["another vendor's", header({ vendor: 'netease' }), /netease/],
    ['a damaged one', `${header()}nonsense\n[]\n`, /line 2/],
    ['a table', 'group_id,user_id\n', /not a sandbox store/],
    ['a file of one line', 'notes', /not a sandbox store/],
  ])('refuses %s and leaves it alone', async (_kind, text, message) => {
    const store = storePath();
    writeFileSync(store, text);
    await expect(startSandbox('tencent', { store }).catch(rethrowInEnglish)).rejects.toThrow(message);
    expect(readFileSync(store, 'utf8')).toBe(text);
  });

  it('stops when it cannot be written', async () => {
    const file = storePath();
    writeFileSync(file, '');
    await expect(startSandbox('tencent', { store: join(file, 'inside') })).rejects.toThrow(StopError);
  });
});
