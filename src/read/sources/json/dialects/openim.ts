import type { Compute, JsonDialect } from './dialect.js';

const DISSOLVED = '2';
const MUTED = '3';

function statusIs(status: string): readonly [string, Compute] {
  return ['status', (group) => (group.has('status') ? group.text('status') === status : undefined)];
}

export const OPENIM: JsonDialect = {
  name: 'OpenIM',
  words: {
    // The current levels and the older ones do not overlap.
    role: [
      [100, 'owner'],
      [60, 'admin'],
      [20, 'member'],
      [2, 'owner'],
      [3, 'admin'],
      [1, 'member'],
    ],
  },
  envelope: ['errCode errMsg'],
  shapes: [
    {
      kind: 'member',
      when: ['userID roleLevel', 'group_id user_id role_level mute_end_time'],
      fields: { name_card: 'nickname', user_avatar: 'faceURL|face_url', member_custom: 'ex' },
    },
    {
      kind: 'group',
      when: [
        'groupID ownerUserID',
        'groupID creatorUserID',
        'groupID groupName faceURL',
        'group_id creator_user_id notification',
      ],
      inside: ['groupID groupName'],
      fields: { deleted: statusIs(DISSOLVED), mute_all: statusIs(MUTED), member_count: 'memberCount' },
      // The creator need not be the owner, and the type is a storage mode.
      unused: 'creatorUserID creator_user_id groupType group_type',
    },
  ],
};
