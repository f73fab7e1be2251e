// The unclear points of docs/vendors/iflytek.md, each with its experiment.

import { say } from '../../lang/say.js';
import { type Assumption, codeOf, observed, ownerCounting, refusalOf } from '../probe.js';
import type { Reply } from '../reply.js';
import type { IflytekClient } from './client.js';

export const assumptionsOf = (
  client: IflytekClient,
  ask: (name: string, body: Reply) => Promise<void>,
): Assumption[] => [
  { point: say('probe.points.repeatedCreate'), test: say('probe.untried.neverRepeated') },
  {
    point: say('iflytek.points.internalError'),
    async test({ group, owner, members: [member] }) {
      const body = { gid: group.id, uid: owner, members: [member], type: Number(group.kind) };
      const refusal = await refusalOf(ask('group/add', body));
      const code = refusal?.details.code ?? 0;
      return observed(
        !refusal || (code >= 30006 && code <= 30016),
        say('iflytek.seen.repeatedMember', { code: codeOf(refusal) }),
      );
    },
  },
  {
    point: say('iflytek.points.approval'),
    async test({ members, read }) {
      const joined = (await read()).members;
      const isWhole = members.every((id) => joined.has(id));
      return observed(isWhole, say(isWhole ? 'iflytek.seen.joined' : 'iflytek.seen.notJoined'));
    },
  },
  {
    point: say('iflytek.points.appointPath'),
    async test({ target, group, members: [id], read }) {
      const refusal = await refusalOf(target.apply(group, { op: 'promote', members: [{ id, values: {} }] }));
      const works = (await read()).members.get(id)?.role === 'admin';
      return observed(
        works,
        works ? say('iflytek.seen.appointed') : say('iflytek.seen.notAppointed', { code: codeOf(refusal) }),
      );
    },
  },
  {
    point: say('iflytek.points.unknown'),
    when: 'dissolved',
    async test({ group, owner }) {
      const refusal = await refusalOf(client.call('group/getinfo', { gid: group.id, uid: owner }));
      return observed(refusal?.details.code === 31001, say('iflytek.seen.dissolved', { code: codeOf(refusal) }));
    },
  },
  {
    point: say('probe.points.emptyList'),
    when: 'type 0',
    async test({ group, read }) {
      const { size } = (await read(group)).members;
      return observed(size === 1, say('iflytek.seen.ownerAlone', { size }));
    },
  },
  { point: say('probe.points.ownerCounted'), test: ownerCounting },
  {
    point: say('iflytek.points.edit'),
    async test({ group, owner, read }) {
      const base = { gid: group.id, uid: owner, gname: group.values.group_name };
      await ask('group/edit', { ...base, describe: 'first' });
      await ask('group/edit', { ...base, announcement: 'second' });
      const { introduction, announcement } = (await read()).values;
      return observed(
        announcement === 'second',
        say(introduction ? 'iflytek.seen.editKeeps' : 'iflytek.seen.editClears'),
      );
    },
  },
  {
    point: say('iflytek.points.transfer'),
    when: 'type 0',
    async test({ target, group, owner, members: [, newOwner], read }) {
      await target.apply(group, { op: 'add', members: [{ id: newOwner, values: {} }] });
      const refusal = await refusalOf(target.apply(group, { op: 'transfer', to: newOwner }));
      if (refusal) return observed(false, say('iflytek.seen.transferRefused', { code: codeOf(refusal) }));
      const { values, members } = await read(group);
      if (values.owner === owner) return observed(false, say('iflytek.seen.transferIdle'));
      return observed(true, say('iflytek.seen.transferred', { role: members.get(owner)?.role }));
    },
  },
  { point: say('iflytek.points.expiry'), test: say('iflytek.seen.expiryUnread') },
];
