// The unclear points of docs/vendors/tencent.md that concern friends and blocks.

import { say } from '../../lang/say.js';
import {
  BLOCK_POINTS,
  type ContactProber,
  clearing,
  FRIEND_POINTS,
  futureTime,
  invalidAdd,
  PROBE_REMARK,
} from '../contact-probe.js';
import { observed, untested } from '../probe.js';
import type { TencentClient } from './client.js';

/** One byte over the documented limit. */
const OVERLONG = PROBE_REMARK.padEnd(97, 'a');

export const contactProberOf = (client: TencentClient): ContactProber => ({
  assumptions: [
    {
      point: say('probe.contacts.points.mark'),
      async test(pair) {
        await pair.arrange('friend', true);
        const isMarked = (await pair.find('friend'))?.isMarked === true;
        return observed(isMarked, say('probe.contacts.seen.mark', { isMarked }));
      },
    },
    {
      point: say('probe.contacts.points.reimport'),
      async test(pair) {
        await pair.arrange('friend', true);
        const remark = `${PROBE_REMARK} ${Date.now()}`;
        const answer = await pair.send('friend', 'add', [{ id: pair.other, values: { remark } }]);
        const row = await pair.find('friend');
        const isReplaced = row?.values.remark === remark;
        return observed(!!row, say('probe.contacts.seen.reimport', { ...answer, isReplaced }));
      },
    },
    {
      point: say('probe.contacts.points.emptyFolders'),
      async test(pair) {
        // Use an existing folder, as a new one would be left behind.
        const friends = [...(await pair.list('friend', pair.owner)).values()];
        const folders = friends.map(({ values }) => values.friend_group).find(Boolean);
        return folders ? clearing(pair, 'friend_group', folders) : untested(say('probe.contacts.untried.noFolder'));
      },
    },
    {
      point: say('probe.contacts.points.unknownInBatch'),
      async test(pair) {
        const { answer, row } = await invalidAdd(
          pair,
          [pair.other, pair.stranger].map((id) => ({ id, values: {} })),
        );
        return observed(!!answer.code, say('probe.contacts.seen.batch', { ...answer, isListed: !!row }));
      },
    },
    {
      point: say('probe.contacts.points.overlong'),
      async test(pair) {
        const { answer, row } = await invalidAdd(pair, [{ id: pair.other, values: { remark: OVERLONG } }]);
        return observed(!row, say('probe.contacts.seen.batch', { ...answer, isListed: !!row }));
      },
    },
    { point: say('probe.contacts.points.namedTwice'), test: say('probe.untried.safeEitherWay') },
    { point: say('probe.contacts.points.futureTime'), test: (pair) => futureTime(pair, client.http.now()) },
    ...BLOCK_POINTS,
    ...FRIEND_POINTS,
    { point: say('probe.contacts.points.overlap'), test: say('probe.contacts.untried.needsRace') },
    { point: say('probe.contacts.points.pages'), test: say('probe.contacts.untried.needsMany') },
  ],
});
