import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { settingsForEdition } from '../../src/sandbox/index.js';
import { people, RefusedAct } from '../support/people.js';
import { openIflytek, openNetease, openTencent } from './raw-clients.js';

const OPEN = { tencent: openTencent, netease: openNetease };
const USERS = ['a', 'b', 'c', '__proto__'];

/** Starts from a store that holds accounts and knows nothing of contacts. */
async function fromOldStore(vendor) {
  const folder = mkdtempSync(join(tmpdir(), 'sandbox-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const store = join(folder, 'store.jsonl');
  const lines = [{ format: 'im-migrate-sandbox', version: 1, vendor }, USERS.map((id) => ['user', id, {}])];
  writeFileSync(store, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  const { sandbox } = await OPEN[vendor]({}, { store });
  const reopened = async () => {
    await sandbox.close();
    return (await OPEN[vendor]({}, { store })).sandbox.contents();
  };
  return { sandbox, reopened, they: people(sandbox, vendor) };
}

it.each([
  ['tencent', ['__proto__', 'a', 'c']],
  ['netease', ['__proto__', 'a']],
])('keeps what users do on %s in the store', async (vendor, owners) => {
  const { sandbox, reopened, they } = await fromOldStore(vendor);
  for (const other of USERS.slice(1)) they.befriend('a', other);
  they.setRemark('a', '__proto__', 'Pro');
  they.unfriend('a', 'b');
  they.dropFriend('a', 'c');
  they.block('b', 'c');
  they.block('c', 'b');
  they.unblock('c', 'b');
  expect(() => they.setRemark('a', 'b', 'Bo')).toThrow(RefusedAct);
  const contents = sandbox.contents();
  expect([Object.keys(contents.friends).sort(), contents.blocks]).toEqual([owners, { b: ['c'] }]);
  expect(Object.values(contents.friends.a)).toMatchObject([{ remark: 'Pro' }]);
  expect(await reopened()).toEqual(contents);
});

it('removes a deleted account from every list', async () => {
  const { sandbox, reopened, they } = await fromOldStore('tencent');
  they.befriend('a', 'b');
  they.setFolders('a', 'b', ['Work']);
  expect(sandbox.contents().friends.a.b.folders).toEqual(['Work']);
  they.block('c', 'b');
  they.deleteAccount('b');
  const { friends, blocks } = await reopened();
  expect([friends, blocks]).toEqual([{}, {}]);
});

it('has no contacts on iFlytek', async () => {
  const { sandbox } = await openIflytek();
  expect(() => people(sandbox, 'iflytek').befriend('a', 'b')).toThrow(RefusedAct);
});

it.each([
  ['tencent', 200, 60007, ['friend_get', { StartIndex: 0 }], ['friend_get', { StartIndex: 0 }]],
  ['netease', 100, 416, ['user/getUinfos', { accids: ['a'] }], ['friend/get', { accid: 'a', updatetime: 0 }]],
])('limits contact calls on %s to a rate of %i', async (vendor, rate, throttled, filler, last) => {
  const { code } = await OPEN[vendor]();
  // A stopped clock puts every call in one window, however slow the machine.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  onTestFinished(() => clock.mockRestore());
  for (let sent = 0; sent < rate; sent++) expect(await code(...filler)).not.toBe(throttled);
  expect(await code(...last)).toBe(throttled);
});

it('takes the finite contact caps of a plan', () => {
  const plan = { membersPerGroup: 9, text: {}, friendsPerUser: 20, blocksPerUser: Number.POSITIVE_INFINITY };
  for (const vendor of Object.keys(OPEN)) {
    expect(settingsForEdition(vendor, plan)).toMatchObject({ friendCap: 20 });
    expect(settingsForEdition(vendor, plan)).not.toHaveProperty('blockCap');
  }
  expect(settingsForEdition('iflytek', plan)).toEqual({ memberCap: 9 });
});
