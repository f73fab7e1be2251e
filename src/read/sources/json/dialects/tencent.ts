import { say } from '../../../../lang/say.js';
import { TENCENT_WORDS } from '../../../../model/vocabulary.js';
import { JsonArray, type JsonObject } from '../../../containers/json/tree.js';
import type { Dialect } from './dialect.js';

/** A Community reports a join option, but anyone can join it and no import sets one. */
function hasIdleOption(group: JsonObject): boolean {
  return (
    group.get('Type') === 'Community' &&
    Boolean(group.get('ApplyJoinOption')) &&
    group.get('ApplyJoinOption') !== 'FreeAccess'
  );
}

export const TENCENT: Dialect = {
  name: 'Tencent',
  words: TENCENT_WORDS,
  envelope: ['ActionStatus'],
  lostIn: (group) =>
    hasIdleOption(group)
      ? [
          'join_policy',
          say('checks.lost.ignoredOption', { type: 'Community', option: group.text('ApplyJoinOption') ?? '' }),
        ]
      : undefined,
  shapes: [
    {
      kind: 'member',
      when: ['Member_Account'],
      fields: {
        role: ['Role', (member) => (member.get('Role') === 'NotMember' ? undefined : member.get('Role'))],
        deleted: ['Role', (member) => member.get('Role') === 'NotMember' || undefined],
      },
    },
    {
      kind: 'group',
      when: ['GroupId Owner_Account', 'GroupId ApplyJoinOption', 'GroupId Type Name'],
      inside: ['GroupId Type', 'GroupId Name'],
      fields: {
        join_policy: ['ApplyJoinOption', (group) => (hasIdleOption(group) ? undefined : group.get('ApplyJoinOption'))],
        member_count: 'MemberNum',
        member_list: [
          'MemberNum',
          (group) => {
            const list = group.get('MemberList');
            const short =
              list instanceof JsonArray && !list.drained && list.values.length < Number(group.text('MemberNum'));
            return short ? 'incomplete' : undefined;
          },
        ],
        members: 'MemberList',
      },
    },
    { kind: 'user', when: ['UserID Nick', 'UserID FaceUrl'], fields: {} },
  ],
};
