// Tests the crash campaign's judge of friends and blocks against a scripted faulty client.
import { expect, test } from 'vitest';
import { ContactJudge } from '../../bench/campaign/contacts/judge.js';
import { ContactSource } from '../../bench/campaign/contacts/source.js';
import { contactCall } from '../../bench/campaign/contacts/target.js';
import { people } from '../support/people.js';
import { meddler, sandboxFor } from '../support/project.js';

/** The client's calls, all about U2 on the lists of U1. */
function callsOf(vendor, { remark, addedAt: AddTime } = {}) {
  if (vendor === 'netease') {
    const [accid, faccid] = ['u1', 'u2'];
    const relation = (value) => ['user/setSpecialRelation', { accid, targetAcc: faccid, relationType: 1, value }];
    return {
      read: ['friend/get', { accid, updatetime: 0 }],
      add: ['friend/add', { accid, faccid, type: 1 }],
      clear: ['friend/update', { accid, faccid, alias: '' }],
      remove: ['friend/delete', { accid, faccid }],
      readBlocks: ['user/listBlackAndMuteList', { accid }],
      block: relation(1),
      unblock: relation(0),
    };
  }
  const [From_Account, To_Account] = ['U1', ['U2']];
  const item = { To_Account: 'U2', AddSource: 'AddSource_Type_Migrate', Remark: remark, AddTime };
  const SnsItem = [{ Tag: 'Tag_SNS_IM_Remark', Value: remark }];
  return {
    read: ['friend_get', { From_Account, StartIndex: 0 }],
    check: ['black_list_check', { From_Account, To_Account, CheckType: 'BlackCheckResult_Type_Both' }],
    add: ['friend_import', { From_Account, AddFriendItem: [item] }],
    addUndated: ['friend_import', { From_Account, AddFriendItem: [{ ...item, AddTime: undefined }] }],
    edit: ['friend_update', { From_Account, UpdateItem: [{ To_Account: 'U2', SnsItem }] }],
    remove: ['friend_delete', { From_Account, To_Account, DeleteType: 'Delete_Type_Single' }],
    readBlocks: ['black_list_get', { From_Account, StartIndex: 0, MaxLimited: 100, LastSequence: 0 }],
    block: ['black_list_add', { From_Account, To_Account }],
    unblock: ['black_list_delete', { From_Account, To_Account }],
  };
}

/**
 * A script is steps such as `source list Old`, `run`, `run plain` (no flag to prune), `product add`, `person unfriend`,
 * `other block`, `later`, `kill`, `done`. The person is U1, and the other is U2.
 */
async function judged(vendor, script) {
  const sandbox = await sandboxFor(vendor);
  const judge = new ContactJudge(vendor, sandbox);
  const pair = vendor === 'netease' ? ['u1', 'u2'] : ['U1', 'U2'];
  for (const user of pair) meddler(sandbox, vendor).account(user);
  judge.observe('person');
  const source = new ContactSource(undefined, 'directed');
  const edits = {
    list: (remark = '') => source.friends.set('U1/U2', { remark, folders: [] }),
    mirror: () => source.friends.set('U2/U1', { remark: '', folders: [] }),
    drop: () => source.friends.clear(),
    block: () => source.blocks.add('U1/U2'),
    unblock: () => source.blocks.clear(),
  };
  const act = (who, name, ...values) => {
    people(sandbox, vendor)[name](...who, ...values);
    judge.observe('person');
  };
  const events = {
    source: (edit, remark) => edits[edit](remark),
    run: (plain) => judge.begin(source.wanted(vendor), { friend: !plain, block: !plain }),
    product(call) {
      const [name, body] = callsOf(vendor, source.wanted(vendor).get('friend/U1/U2'))[call];
      judge.arrived(contactCall({ name, body }));
      sandbox.call(name, body);
      judge.observe('product');
    },
    person: (...words) => act(pair, ...words),
    other: (...words) => act(pair.toReversed(), ...words),
    later: () => sandbox.configure({ clockSkewSeconds: 60 }),
    kill: () => judge.end(),
    done: () => [judge.end(true), judge.settle()],
  };
  for (const [event, ...words] of script.split('; ').map((step) => step.split(' '))) events[event](...words);
  const excuse = Object.keys(judge.tally).find((kind) => kind !== 'plain' && judge.tally[kind]);
  return judge.problems[0]?.split('\n')[0] ?? excuse ?? 'clean';
}

const LOOK = 'run; product read; product check';
const ADD = `${LOOK}; product add; product read`;
const FRIENDS = `source list Old; ${ADD}; done`;
const EDIT = 'run; product read; product edit; product read';
const PRUNE = 'source drop; run; product read; product remove; product read; done';
const BLOCK = 'run; product readBlocks; product block; product readBlocks';
const BLOCKED = `source block; ${BLOCK}; done`;
const LIFT = 'source unblock; run; product readBlocks; product unblock; done';
const BARRED = `other block; source list; ${LOOK}; done; other unblock`;

test.each([
  ['clean', `${FRIENDS}; source list New; ${EDIT}; done; ${PRUNE}; ${FRIENDS}`],
  ['clean', `${FRIENDS}; person unfriend; source list New; run; product read; done`],
  ['clean', `${FRIENDS}; source list New; ${EDIT}; person setRemark Old; done`],
  ['clean', `${BARRED}; run; done`],
  [
    'clean',
    `${FRIENDS}; ${BLOCKED}; source unblock; run plain; done; ${LIFT.replace('; done', '; kill')}; ${ADD}; done`,
  ],
  ['overruled', `${FRIENDS}; person setRemark Mine; source list New; ${EDIT}; done`],
  ['overruled', `${FRIENDS}; person unfriend; ${BLOCKED}; source drop; ${LIFT}; ${FRIENDS}`],
  ['raced', `source list; ${LOOK}; other block; product add; done`],
  ['raced', `source list Old; ${LOOK}; person befriend; product add; done`],
  ['raced', `${FRIENDS}; source drop; run; product read; person unfriend; person befriend; product remove; done`],
  ['unrecorded', `source list; ${LOOK}; product add; kill; person unfriend; ${ADD}; done`],
  ['is missing', `source list; ${LOOK}; done`],
  ['is missing', `${FRIENDS}; ${PRUNE}; source list; run; done`],
  ['is missing', 'source block; run; done'],
  ['is still there', `${FRIENDS}; source drop; run; done`],
  ["has the remark 'Old'", `${FRIENDS}; source list New; run; done`],
  ["without the source's values", `source list; ${LOOK}; product addUndated`],
  ['does not ask for it', `source list; source block; ${ADD}`],
  ['across a block', `source list; other block; ${ADD}`],
  ['across a block', 'source list; run; product read; other block; product check; product add'],
  ['across a block', 'source list; run; product read; other block; product add'],
  ['a block had kept it off', `${BARRED}; ${ADD}`],
  ['people removed it', `source list; ${ADD}; kill; person unfriend; ${ADD}`],
  ['people removed it', `${FRIENDS}; person unfriend; source drop; run; product read; done; ${FRIENDS}`],
  ['people removed it', `${BLOCKED}; person unblock; source unblock; run; product readBlocks; done; ${BLOCKED}`],
  ["loses a person's remark", `${FRIENDS}; person setRemark Mine; ${EDIT}`],
  ["loses a person's remark", `${FRIENDS}; source list New; ${EDIT}; kill; person setRemark Old; ${EDIT}`],
  ['people made it', `person befriend; ${FRIENDS}`],
  ['people made it', `${FRIENDS}; person unfriend; person befriend; ${PRUNE}`],
  ['people made it', `${BLOCKED}; person unblock; later; person block; ${LIFT}`],
  ['without its flag', `${BLOCKED}; source unblock; run plain; product unblock`],
  ['the source lists it', `${FRIENDS}; run; product read; product remove`],
])('Tencent, %s: %s', async (verdict, script) => {
  expect(await judged('tencent', script)).toContain(verdict);
});

const PAIR = 'source list; source mirror; run; product read; product add; product read';

test.each([
  ['clean', 'source list; run; done'],
  ['clean', `${PAIR}; done; ${PRUNE}`],
  ['alike', `${BLOCKED}; person unblock; later; person block; ${LIFT}`],
  ['does not ask for it', 'source list; run; product read; product add'],
  [
    'clean',
    `${PAIR}; done; person setRemark Mine; ${PRUNE.replace('product remove', 'product clear; product remove')}`,
  ],
  ['people made it', 'person befriend; person setRemark Mine; run; product read; product clear'],
  ['is added twice', `${PAIR}; product add`],
  ['is still there', `${PAIR}; done; source drop; source list; run; done`],
  ['people made it', `${PAIR}; done; person unfriend; later; other befriend; ${PRUNE}`],
])('NetEase, %s: %s', async (verdict, script) => {
  expect(await judged('netease', script)).toContain(verdict);
});
