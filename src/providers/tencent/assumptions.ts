// The unclear points of docs/vendors/tencent.md, each with its experiment.

import { say, verbatim } from '../../lang/say.js';
import { fieldsOf } from '../../model/values.js';
import { type Assumption, codeOf, observed, oneBadMember, refusalOf, untested } from '../probe.js';
import { itemsOf, textOf } from '../reply.js';
import { capabilities } from './capabilities.js';
import type { TencentClient } from './client.js';

const { batch, text } = capabilities.limits;

export const assumptionsOf = (client: TencentClient): Assumption[] => [
  {
    point: say('tencent.points.batchSize'),
    async test({ limits, atLeast }) {
      const most = limits.batch?.add;
      if (most) return observed(most === batch.add, say('tencent.seen.batchSize', { most, first: batch.add }));
      return atLeast.batch?.add
        ? observed(false, say('probe.atLeast', { size: atLeast.batch.add }))
        : untested(say('tencent.seen.batchUnmeasured'));
    },
  },
  { point: say('tencent.points.tooBig'), test: say('tencent.seen.needsThousands') },
  { point: verbatim('60013'), test: say('tencent.seen.cannotProvoke') },
  { point: say('tencent.points.topics'), test: say('tencent.seen.notReadBack') },
  {
    point: say('tencent.points.textLimits'),
    async test({ limits, atLeast }) {
      const found = { ...atLeast.text, ...limits.text };
      const others = fieldsOf(found).filter((field) => found[field] !== text[field]);
      if (others.length > 0) return observed(false, say('tencent.seen.otherSet', { fields: others }));
      return found.group_name
        ? observed(true, say('tencent.seen.smallerSet'))
        : untested(say('tencent.seen.textsUnmeasured'));
    },
  },
  { point: say('tencent.points.ownerJoinTime'), test: say('tencent.seen.notCompared') },
  {
    point: say('tencent.points.badMember'),
    test: (probeGroup) =>
      oneBadMember(probeGroup, (ids) =>
        client.call('import_group_member', {
          GroupId: probeGroup.group.id,
          MemberList: ids.map((Member_Account) => ({ Member_Account })),
        }),
      ),
  },
  { point: say('tencent.points.accountForms'), test: say('tencent.seen.changesProfile') },
  { point: say('tencent.points.reimport'), test: say('tencent.seen.changesProfile') },
  {
    point: say('tencent.points.takenId'),
    async test({ target, group }) {
      const refusal = await refusalOf(target.createGroup({ ...group, members: [] }));
      return observed(refusal?.reaction === 'taken', say('tencent.seen.madeAgain', { code: codeOf(refusal) }));
    },
  },
  {
    point: say('tencent.points.unknownAccount'),
    async test({ target, owner, stranger }) {
      const profiles = await target.readAccounts?.([owner, stranger], true);
      const isRight = profiles?.has(owner) === true && !profiles.has(stranger);
      return observed(isRight, say('tencent.seen.accountsApart', { isRight }));
    },
  },
  { point: say('tencent.points.freedId'), test: say('probe.untried.safeEitherWay') },
  { point: say('tencent.points.joinOptions'), test: say('tencent.seen.needsClient') },
  {
    point: say('tencent.points.nonMembers'),
    async test({ target, group, owner, stranger }) {
      const members = [owner, stranger].map((id) => ({ id, values: {} }));
      const query = { ...group, values: {}, size: 3, readers: [], members, whole: false };
      const found = (await target.readGroups([query])).get(group.id)?.members;
      const isRight = found?.has(owner) === true && !found.has(stranger);
      return observed(isRight, say('tencent.seen.membersApart', { isRight }));
    },
  },
  {
    point: say('tencent.points.letterCase'),
    async test({ owner }) {
      const other = owner === owner.toLowerCase() ? owner.toUpperCase() : owner.toLowerCase();
      if (other === owner) return untested(say('tencent.seen.noLetter'));
      const { ResultItem } = await client.call('account_check', { CheckItem: [{ UserID: other }] });
      const status = textOf(itemsOf(ResultItem)[0]?.AccountStatus);
      if (!status) return untested(say('tencent.seen.unchecked'));
      return status === 'Imported'
        ? observed(false, say('tencent.seen.caseIgnored'))
        : observed(true, say('tencent.seen.caseMatters'));
    },
  },
];
