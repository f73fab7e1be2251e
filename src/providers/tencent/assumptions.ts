// The unclear points of docs/vendors/tencent.md, each with its experiment.

import { fieldsOf } from '../../model/values.js';
import { type Assumption, answerOf, observed, oneBadMember, refusalOf, untested } from '../probe.js';
import { itemsOf, textOf } from '../reply.js';
import { capabilities } from './capabilities.js';
import type { TencentClient } from './client.js';

const { batch, text } = capabilities.limits;

export const assumptionsOf = (client: TencentClient): Assumption[] => [
  {
    point: 'Members a call: 500, 300, 100 or 20',
    async test({ limits, atLeast }) {
      const most = limits.batch?.add;
      if (most) return observed(most === batch.add, `${most}, where the first try is ${batch.add}`);
      return atLeast.batch?.add ? observed(false, `at least ${atLeast.batch.add}`) : untested('it was not measured');
    },
  },
  { point: '10018 and 10054 may concern a call or one group of it', test: 'it takes a group of thousands' },
  { point: '60013', test: 'it cannot be provoked' },
  { point: '`SupportTopic` is in no documented filter', test: 'im-migrate does not read it back' },
  {
    point: 'Text limits: two sets',
    async test({ limits, atLeast }) {
      const found = { ...atLeast.text, ...limits.text };
      const others = fieldsOf(found).filter((field) => found[field] !== text[field]);
      if (others.length > 0) return observed(false, `not the smaller set for ${others.join(', ')}`);
      return found.group_name ? observed(true, 'the smaller set') : untested('they were not measured');
    },
  },
  { point: "The owner's join time", test: 'im-migrate neither sets nor compares it' },
  {
    point: 'One bad member may fail a batch, or get `Result` 0',
    test: (bench) =>
      oneBadMember(bench, (ids) =>
        client.call('import_group_member', {
          GroupId: bench.group.id,
          MemberList: ids.map((Member_Account) => ({ Member_Account })),
        }),
      ),
  },
  { point: 'Importing an account again overwrites its profile', test: 'it would change a profile' },
  {
    point: 'A taken id (10021, 10025)',
    async test({ target, group }) {
      const refusal = await refusalOf(target.createGroup({ ...group, members: [] }));
      return observed(refusal?.reaction === 'taken', `making the group again gave ${answerOf(refusal)}`);
    },
  },
  {
    point: 'An unknown account in `portrait_get` may fail its item or the call',
    async test({ target, owner, stranger }) {
      const profiles = await target.readAccounts?.([owner, stranger], true);
      const isRight = profiles?.has(owner) === true && !profiles.has(stranger);
      return observed(isRight, `a real and an unknown account are ${isRight ? '' : 'not '}told apart`);
    },
  },
  { point: "Anyone can take a dissolved group's id", test: 'im-migrate is safe either way' },
  { point: 'Join options outside Public', test: "only a user's own client can try to join" },
  {
    point: 'Non-members in `get_specified_group_member_info`',
    async test({ target, group, owner, stranger }) {
      const members = [owner, stranger].map((id) => ({ id, values: {} }));
      const query = { ...group, values: {}, size: 3, readers: [], members, whole: false };
      const found = (await target.readGroups([query])).get(group.id)?.members;
      const isRight = found?.has(owner) === true && !found.has(stranger);
      return observed(isRight, `a member and a non-member are ${isRight ? '' : 'not '}told apart`);
    },
  },
  {
    point: 'Case in user ids',
    async test({ owner }) {
      const other = owner === owner.toLowerCase() ? owner.toUpperCase() : owner.toLowerCase();
      if (other === owner) return untested('the first account has no letter');
      const { ResultItem } = await client.call('account_check', { CheckItem: [{ UserID: other }] });
      const status = textOf(itemsOf(ResultItem)[0]?.AccountStatus);
      if (!status) return untested('the account could not be checked');
      return status === 'Imported'
        ? observed(false, 'an account is also found in the other case, unless that is a second account')
        : observed(true, 'case matters');
    },
  },
];
