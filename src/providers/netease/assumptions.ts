// The unclear points of docs/vendors/netease.md, each with its experiment.

import { say } from '../../lang/say.js';
import {
  type Assumption,
  codeOf,
  observed,
  oneBadMember,
  ownerCounting,
  type ProbeGroup,
  type Prober,
  refusalOf,
  untested,
} from '../probe.js';
import type { NeteaseClient } from './client.js';

async function holds({ target, group, read }: ProbeGroup, introduction: string): Promise<boolean> {
  const refusal = await refusalOf(target.apply(group, { op: 'edit-group', values: { introduction } }));
  return !refusal && (await read()).values.introduction === introduction;
}

export const assumptionsOf = (client: NeteaseClient, sendBatch: Prober['sendBatch']): Assumption[] => [
  { point: say('probe.points.repeatedCreate'), test: say('probe.untried.neverRepeated') },
  {
    point: say('netease.points.badParameter'),
    test: say('netease.seen.needsNewAccount'),
  },
  {
    point: say('netease.points.missingTeam'),
    when: 'dissolved',
    async test({ group }) {
      const refusal = await refusalOf(client.call('team/queryDetail', { tid: group.id }));
      return observed(
        [803, 414, 403].includes(refusal?.details.code ?? 0),
        say('probe.seen.answer', { code: codeOf(refusal) }),
      );
    },
  },
  { point: say('probe.points.emptyList'), test: say('probe.untried.safeEitherWay') },
  { point: say('netease.points.banned'), test: say('netease.seen.needsBan') },
  {
    point: say('netease.points.badMember'),
    test: (probeGroup) => oneBadMember(probeGroup, (ids) => sendBatch(probeGroup.group, 'add', ids)),
  },
  {
    point: say('netease.points.unknownAccount'),
    async test({ owner, stranger }) {
      const refusal = await refusalOf(client.call('user/getUinfos', { accids: [owner, stranger] }));
      return observed(!refusal || refusal.details.code === 414, say('probe.seen.answer', { code: codeOf(refusal) }));
    },
  },
  {
    point: say('netease.points.createAlone'),
    test: async ({ madeAlone }) =>
      observed(madeAlone, madeAlone ? say('netease.seen.madeAlone') : say('netease.seen.notMadeAlone')),
  },
  {
    point: say('netease.points.lengths'),
    async test(probeGroup) {
      const most = probeGroup.limits.text?.introduction;
      if (!most) return untested(say('netease.seen.noLength'));
      if (!(await holds(probeGroup, '群'.repeat(most)))) return observed(false, say('netease.seen.inBytes'));
      return (await holds(probeGroup, `😀${'群'.repeat(most - 1)}`))
        ? observed(false, say('netease.seen.inCharacters'))
        : observed(true, say('netease.seen.inUnits'));
    },
  },
  { point: say('probe.points.ownerCounted'), test: ownerCounting },
];
