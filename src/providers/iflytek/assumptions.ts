// The unclear points of docs/vendors/iflytek.md, each with its experiment.

import { type Assumption, answerOf, observed, ownerCounting, refusalOf } from '../probe.js';
import type { Reply } from '../reply.js';
import type { IflytekClient } from './client.js';

export const assumptionsOf = (
  client: IflytekClient,
  ask: (name: string, body: Reply) => Promise<void>,
): Assumption[] => [
  { point: 'Nothing makes `create` safe to repeat', test: 'im-migrate never repeats it without a look' },
  {
    point: '"Internal error" may hide a full group or a repeated member',
    async test({ group, owner, members: [member] }) {
      const body = { gid: group.id, uid: owner, members: [member], type: Number(group.kind) };
      const refusal = await refusalOf(ask('group/add', body));
      const code = refusal?.details.code ?? 0;
      return observed(!refusal || (code >= 30006 && code <= 30016), `a repeated member gave ${answerOf(refusal)}`);
    },
  },
  {
    point: "Whether the owner's invitation needs approval",
    async test({ members, read }) {
      const joined = (await read()).members;
      const isWhole = members.every((id) => joined.has(id));
      return observed(isWhole, `the invited members ${isWhole ? 'joined' : 'did not join'}`);
    },
  },
  {
    point: '`appointmgr` or `appiontmgr`',
    async test({ target, group, members: [id], read }) {
      const refusal = await refusalOf(target.apply(group, { op: 'promote', members: [{ id, values: {} }] }));
      const works = (await read()).members.get(id)?.role === 'admin';
      return observed(works, works ? 'one of them appoints an admin' : `no admin after ${answerOf(refusal)}`);
    },
  },
  {
    point: '31001 is a missing group or a missing user',
    when: 'dissolved',
    async test({ group, owner }) {
      const refusal = await refusalOf(client.call('group/getinfo', { gid: group.id, uid: owner }));
      return observed(refusal?.details.code === 31001, `a dissolved group gave ${answerOf(refusal)}`);
    },
  },
  {
    point: 'An empty member list may be left out',
    when: 'type 0',
    async test({ group, read }) {
      const { size } = (await read(group)).members;
      return observed(size === 1, `a group with only its owner reads as one of ${size}`);
    },
  },
  { point: 'Whether `members` and `size` count the owner', test: ownerCounting },
  {
    point: 'Whether `edit` clears what it omits, or takes empty text',
    async test({ group, owner, read }) {
      const base = { gid: group.id, uid: owner, gname: group.values.group_name };
      await ask('group/edit', { ...base, describe: 'first' });
      await ask('group/edit', { ...base, announcement: 'second' });
      const { introduction, announcement } = (await read()).values;
      const omitted = introduction ? 'keeps' : 'clears';
      return observed(announcement === 'second', `it ${omitted} what it omits; empty text is never sent`);
    },
  },
  {
    point: "Whether `transfer` works on type 0, and the old owner's role",
    when: 'type 0',
    async test({ target, group, owner, members: [, heir], read }) {
      await target.apply(group, { op: 'add', members: [{ id: heir, values: {} }] });
      const refusal = await refusalOf(target.apply(group, { op: 'transfer', to: heir }));
      if (refusal) return observed(false, `it gave ${answerOf(refusal)}, so such a group keeps its owner`);
      const { values, members } = await read(group);
      if (values.owner === owner) return observed(false, 'it reported success and changed nothing');
      return observed(true, `it works, and the old owner is then ${members.get(owner)?.role ?? 'out of the group'}`);
    },
  },
  { point: "The unit of a token's `expire`", test: 'im-migrate does not read it' },
];
