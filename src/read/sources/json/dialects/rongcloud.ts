import { JsonObject } from '../../../containers/json/tree.js';
import type { Compute, JsonDialect } from './dialect.js';

/** `groupProfile` is JSON held in a string. */
function profile(key: string): readonly [string, Compute] {
  const compute: Compute = (group) => {
    const value = group.get('groupProfile');
    if (value instanceof JsonObject) return value.get(key);
    if (typeof value !== 'string' || value === '') return undefined;
    try {
      const inner = (JSON.parse(value) as Record<string, unknown> | null)?.[key];
      return typeof inner === 'string' ? inner : undefined;
    } catch {
      // Return an object, so that the field is reported as unreadable. Undefined would drop it silently.
      return group;
    }
  };
  return ['groupProfile', compute];
}

export const RONGCLOUD: JsonDialect = {
  name: 'RongCloud',
  words: {
    role: [
      [3, 'owner'],
      [2, 'admin'],
      [1, 'member'],
    ],
  },
  envelope: ['code members', 'code profiles', 'code users'],
  shapes: [
    { kind: 'member', when: [], inside: ['id'], alone: true, fields: { user_id: 'id' } },
    {
      kind: 'member',
      when: ['userId role time extra'],
      inside: ['userId role time'],
      fields: { name_card: 'nickname', join_time: 'time', member_custom: 'extra' },
    },
    {
      kind: 'group',
      when: ['groupId groupProfile'],
      fields: {
        introduction: profile('introduction'),
        announcement: profile('announcement'),
        group_avatar: profile('portraitUrl'),
        group_custom: 'groupExtProfile',
      },
    },
  ],
};
