import { describe, expect, test } from 'vitest';
import { CONTACT_MODES } from '../../src/sandbox/index.js';
import { HASTE } from '../support/cli.js';
import { LONG, sweep, sweepSuites } from '../support/sweep.js';
import { ACCOUNTS, CONTACT_CALL, check, clinic, failures } from './support.js';

const [ANN, BOB, CYD] = ACCOUNTS;
const VENDORS = ['tencent', 'netease'];
const NEVER_TRIED = { tencent: 7, netease: 4 };

const ACTS = {
  tencent: {
    befriend: (From_Account, To_Account) => [
      'friend_import',
      {
        From_Account,
        AddFriendItem: [
          { To_Account, AddSource: 'AddSource_Type_App', Remark: 'old', GroupName: ['Work'], AddTime: 1e9 },
        ],
      },
    ],
    block: (From_Account, other) => ['black_list_add', { From_Account, To_Account: [other] }],
  },
  netease: {
    befriend: (accid, faccid) => ['friend/add', { accid, faccid, type: 1 }],
    block: (accid, targetAcc) => ['user/setSpecialRelation', { accid, targetAcc, relationType: 1, value: 1 }],
  },
};

/** An app in which users have done these things, each as `[act, who, to whom]`. */
async function appWith(vendor, acts = [], settings = {}) {
  const app = await clinic(vendor, settings);
  for (const [act, from, to] of acts) app.sandbox.call(...ACTS[vendor][act](from, to));
  app.remember();
  return app;
}

const contactWrites = (app) => app.writes().filter((name) => CONTACT_CALL.test(name));
const contactRows = ({ assumptions }) =>
  assumptions.slice(assumptions.findIndex(({ point }) => /AddSource|one add/.test(point)));
const seen = (result, words) => contactRows(result).find(({ point }) => point.includes(words));
const untried = (result) => contactRows(result).filter(({ outcome }) => outcome === 'not tested');

async function probed(app) {
  const result = await app.probe();
  expect(failures(result), JSON.stringify(result.checks)).toEqual([]);
  app.expectUntouched();
  expect(app.files()).toEqual([]);
  return result;
}

// The setting, words from the assumption's text, and what is seen without the setting and with it.
describe.each([
  [
    'tencent',
    [
      [{ existingFriend: 'refuse' }, 'friend again', /success.*overwritten/, /30001.*kept/],
      [{ importAcrossBlock: 'refuse' }, 'one blocks the other', /success.*success.*stayed/, /30515.*30525.*stayed/],
      [{ unknownFriend: 'item' }, 'unknown friend', /call gave code 30003.*is not on/, /item gave code 30003.*is on/],
      [{ badFriendItem: 'item' }, 'overlong', /call gave code 30001/, /item gave code 30001/],
      [{ selfContact: 'accept' }, 'oneself', /30001.*30001/, /success.*success/],
      [{ futureAddTime: 'store' }, 'future', /30001.*not stored/, /success.*was stored/],
      [{ blockKeepsFriends: true }, 'may end', /ended$/, /stayed/],
      [{ notFriendCode: 30001 }, 'Deleting', /31704/, /30001/],
    ],
  ],
  [
    'netease',
    [
      [{ repeatedAdd: 'refuse' }, 'friend again', /success/, /414/],
      [{ addAcrossBlock: 'refuse' }, 'one blocks the other', /success.*success/, /403.*403/],
      [{ contactRefusalCode: 419 }, 'unknown account', /414/, /419/],
      [{ contactRefusalCode: 419 }, 'oneself', /414.*414/, /419.*419/],
      [{ nonFriendReply: 200 }, 'Updating', /414/, /success.*is not on/],
      [{ repeatedUndo: 414 }, 'Deleting', /success/, /414/],
      [{ repeatedUndo: 414 }, 'Blocking', /success/, /414/],
      [{ repeatedUndo: 414 }, 'Unblocking', /success/, /414/],
      [{ blockKeepsFriends: false }, 'may end', /stayed/, /ended$/],
    ],
  ],
])('%s', (vendor, cases) => {
  sweep([{}, ...CONTACT_MODES[vendor]])('%j is detected', async (mode) => {
    const result = await probed(await appWith(vendor, [], mode));
    expect(check(result, 'contacts').outcome).toBe('ok');
    expect(untried(result)).toHaveLength(NEVER_TRIED[vendor]);
    expect(contactRows(result).filter(({ outcome }) => outcome === 'differs')).toEqual([]);
    for (const [setting, words, usual, other] of cases) {
      const [[name, value]] = Object.entries(setting);
      if (!(name in mode)) expect(seen(result, words).detail).toMatch(usual);
      else if (mode[name] === value) expect(seen(result, words).detail).toMatch(other);
    }
  });
});

sweepSuites(VENDORS)('%s', (vendor) => {
  test('it skips pairs that have a friendship or a block', async () => {
    const app = await appWith(vendor, [
      ['befriend', BOB, ANN],
      ['block', CYD, ANN],
    ]);
    const result = await probed(app);
    // With an existing folder to use, the probe can test one more assumption.
    expect(untried(result)).toHaveLength(vendor === 'tencent' ? 6 : 4);
    if (vendor === 'tencent') expect(seen(result, 'folders').outcome).toBe('confirmed');
  });

  test('with no free pair it writes nothing, and says why', async () => {
    const app = await appWith(vendor, [
      ['befriend', ANN, BOB],
      ['block', ANN, CYD],
      ['befriend', CYD, BOB],
    ]);
    const result = await probed(app);
    expect(check(result, 'contacts').outcome).toBe('skipped');
    expect(seen(result, 'one blocks the other')).toMatchObject({
      outcome: 'not tested',
      detail: expect.stringContaining('no friendship'),
    });
    expect(contactWrites(app)).toEqual([]);
  });

  test.each([CONTACT_CALL, /friend_import|friend\/add/, /black_list_add|setSpecial/])(
    'refusing %s is only a warning',
    async (calls) => {
      const app = await appWith(vendor);
      const code = vendor === 'tencent' ? 60009 : 403;
      app.sandbox.intercept = ({ name }) => (calls.test(name) ? { code } : undefined);
      const result = await probed(app);
      expect([result.exitCode, check(result, 'contacts').outcome]).toEqual([0, 'warning']);
      expect(seen(result, 'one blocks the other')).toMatchObject({
        outcome: 'not tested',
        detail: expect.stringContaining(`${code}`),
      });
    },
  );

  test('faults change no observation, and leave no row', LONG, async () => {
    const truth = contactRows(await probed(await appWith(vendor)));
    for (const seed of [1, 2, 3, 4]) {
      const app = await appWith(vendor);
      app.sandbox.onCall = ({ name }) => {
        if (!CONTACT_CALL.test(name)) return;
        app.sandbox.onCall = undefined;
        app.sandbox.configure({ seed, faultRate: 0.12, hangMs: 20 });
      };
      const tried = contactRows(await probed(app)).filter(({ outcome }) => outcome !== 'not tested');
      expect(tried.length, `seed ${seed}`).toBeGreaterThan(8);
      expect(truth, `seed ${seed}`).toEqual(expect.arrayContaining(tried));
    }
  });

  test('Ctrl-C removes the rows first', async () => {
    const app = await appWith(vendor);
    const aborter = new AbortController();
    app.sandbox.onCall = ({ name }) => /black_list_add|setSpecial/.test(name) && aborter.abort();
    expect((await app.probe({ signal: aborter.signal })).exitCode).toBe(130);
    app.expectUntouched();
    expect(app.files()).toEqual([]);
  });

  test('after kill -9, the next probe removes the rows, whichever accounts it is given', async () => {
    const app = await appWith(vendor, [['befriend', ANN, BOB]]);
    app.write('im-migrate.json', { ...HASTE, to: vendor, state: 'state.db' });
    const run = app.spawn(['doctor', '--probe', ACCOUNTS.join()]);
    app.sandbox.onCall = ({ name }) => /black_list_add|setSpecial/.test(name) && run.child.kill('SIGKILL');
    expect((await run).signal).toBe('SIGKILL');
    app.sandbox.onCall = undefined;
    expect(app.sandbox.contents().blocks[ANN]).toEqual([CYD]);
    expect(check(await app.doctor(), 'clean-up').outcome).toBe('warning');
    expect(failures(await app.probe({ probe: [CYD, BOB, ANN] }))).toEqual([]);
    app.expectUntouched();
    expect(app.files()).toEqual(['im-migrate.json']);
  });

  test('a row that cannot be removed fails the probe, and is remembered for the next probe', async () => {
    const app = await appWith(vendor);
    app.sandbox.intercept = ({ name }) => (/friend.delete/.test(name) ? { code: 99999 } : undefined);
    expect(failures(await app.probe())).toEqual(['contacts']);
    app.sandbox.intercept = undefined;
    await probed(app);
  });

  test('a dry run says who is notified, and reads no list', async () => {
    const app = await appWith(vendor);
    const plan = (await app.probe({ dryRun: true })).plan.join('\n');
    expect(plan).toContain('friendships and blocks');
    expect(plan.includes('those two are notified')).toBe(vendor === 'netease');
    expect(app.sandbox.calls.filter(({ name }) => CONTACT_CALL.test(name))).toEqual([]);
  });
});

test('Tencent: a friendship that users made after the probe stopped stays', async () => {
  const app = await appWith('tencent');
  app.sandbox.onCall = ({ name }) => name === 'black_list_delete' && app.sandbox.configure({ outage: true });
  expect(failures(await app.probe())).toEqual(['contacts']);
  app.sandbox.onCall = undefined;
  app.sandbox.configure({ outage: false });
  for (const From_Account of [ANN, BOB]) app.sandbox.call('friend_delete_all', { From_Account });
  app.sandbox.call(...ACTS.tencent.befriend(ANN, BOB));
  app.remember();
  await probed(app);
});

test.each([true, false])('NetEase: the aliases of an ended friendship survive (%s)', async (blockKeepsFriends) => {
  for (const aliases of [
    ['mine', 'yours'],
    ['', 'yours'],
    ['', ''],
  ]) {
    const app = await appWith('netease', [['befriend', ANN, BOB]], { blockKeepsFriends });
    const { sandbox } = app;
    sandbox.call('friend/update', { accid: ANN, faccid: BOB, alias: aliases[0] });
    sandbox.call('friend/update', { accid: BOB, faccid: ANN, alias: aliases[1] });
    sandbox.call('friend/delete', { accid: ANN, faccid: BOB });
    app.remember();
    await probed(app);
    sandbox.call(...ACTS.netease.befriend(ANN, BOB));
    const { friends } = sandbox.contents();
    expect([friends[ANN][BOB].remark, friends[BOB][ANN].remark]).toEqual(aliases);
  }
});

test('reports a difference if an empty remark clears nothing', async () => {
  const app = await appWith('tencent');
  app.sandbox.intercept = ({ name, body }) =>
    name === 'friend_update' && body.UpdateItem[0].SnsItem[0].Value === '' ? { code: 30001 } : undefined;
  expect(seen(await probed(app), 'clears a remark').outcome).toBe('differs');
});
