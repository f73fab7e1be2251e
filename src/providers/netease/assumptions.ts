// The unclear points of docs/vendors/netease.md, each with its experiment.

import {
  type Assumption,
  answerOf,
  type Bench,
  observed,
  oneBadMember,
  ownerCounting,
  type Prober,
  refusalOf,
  untested,
} from '../probe.js';
import type { NeteaseClient } from './client.js';

async function holds({ target, group, read }: Bench, introduction: string): Promise<boolean> {
  const refusal = await refusalOf(target.apply(group, { op: 'edit-group', values: { introduction } }));
  return !refusal && (await read()).values.introduction === introduction;
}

export const assumptionsOf = (client: NeteaseClient, sendBatch: Prober['sendBatch']): Assumption[] => [
  { point: 'Nothing makes `create` safe to repeat', test: 'im-migrate never repeats it without a look' },
  {
    point: '414 is a bad parameter, failed authentication or an account that exists',
    test: 'it would take a call that makes an account',
  },
  {
    point: 'A missing team may be 803, 414 or 403',
    when: 'dissolved',
    async test({ group }) {
      const refusal = await refusalOf(client.call('team/queryDetail', { tid: group.id }));
      return observed([803, 414, 403].includes(refusal?.details.code ?? 0), `it gave ${answerOf(refusal)}`);
    },
  },
  { point: 'An empty member list may be left out', test: 'im-migrate is safe either way' },
  { point: 'A banned account may fail any call that names it', test: 'it would take banning an account' },
  {
    point: 'One bad member may fail a batch or be skipped',
    test: (bench) => oneBadMember(bench, (ids) => sendBatch(bench.group, 'add', ids)),
  },
  {
    point: '`getUinfos` may fail on an unknown id',
    async test({ owner, stranger }) {
      const refusal = await refusalOf(client.call('user/getUinfos', { accids: [owner, stranger] }));
      return observed(!refusal || refusal.details.code === 414, `it gave ${answerOf(refusal)}`);
    },
  },
  {
    point: 'Whether `create` takes no members',
    test: async ({ madeAlone }) => observed(madeAlone, madeAlone ? 'it does' : 'it refused an empty list'),
  },
  {
    point: 'How lengths are counted',
    async test(bench) {
      const most = bench.limits.text?.introduction;
      if (!most) return untested('no length was measured');
      if (!(await holds(bench, '群'.repeat(most))))
        return observed(false, 'Chinese text has less room, as if in bytes: set limits.text to a third');
      return (await holds(bench, `😀${'群'.repeat(most - 1)}`))
        ? observed(false, 'in characters, which leaves more room')
        : observed(true, 'in UTF-16 units');
    },
  },
  { point: 'Whether `members` and `size` count the owner', test: ownerCounting },
];
