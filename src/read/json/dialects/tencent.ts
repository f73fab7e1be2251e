import { TENCENT_WORDS } from '../../../model/vocabulary.js';
import { JsonArray } from '../tree.js';
import type { Dialect } from './dialect.js';

export const TENCENT: Dialect = {
  name: 'Tencent',
  words: TENCENT_WORDS,
  envelope: ['ActionStatus'],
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
        // A Community reports an option that has no effect on it and cannot be set.
        join_policy: [
          'ApplyJoinOption',
          (group) => (group.get('Type') === 'Community' ? undefined : group.get('ApplyJoinOption')),
        ],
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
